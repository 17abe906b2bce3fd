package org.svarkit.numerics.statistics;

import java.util.Arrays;
import java.util.OptionalDouble;

/** The values of one cell that lie around one of its quantiles, and the count of those below. It narrows as the values come in. */
final class Bracket {
    /** In standard errors of the quantile's rank. Independent draws leave such a bracket about once in 25 million. */
    private static final double HALF_WIDTH = 5.5;

    private final double probability;
    private double low = -Double.MAX_VALUE;
    private double high = Double.MAX_VALUE;
    private double[] kept;
    private int size;
    private int below;

    /** For {@code total} values in all, with a narrowing each time their number has doubled. */
    Bracket(double probability, int total) {
        this.probability = probability;
        // A bracket is fullest at the end, when it holds twice what the narrowing at half way left.
        kept = new double[Math.min(total, (int) (4.4 * reach(total / 2, total)))];
    }

    /** @param scratch at least as long as the values */
    void add(double[] values, double[] scratch) {
        int inside = sift(values, values.length, scratch);
        if (kept.length < size + inside) {
            kept = Arrays.copyOf(kept, size + size / 8 + inside);
        }
        System.arraycopy(scratch, 0, kept, size, inside);
        size += inside;
    }

    /** Copies the values that lie inside, and returns their number. By sign bits, since a branch on a random value is often mispredicted. */
    private int sift(double[] values, int length, double[] into) {
        double least = low;
        double most = high;
        int next = 0;
        long under = 0;
        for (int i = 0; i < length; i++) {
            double value = values[i];
            long overLow = Double.doubleToRawLongBits(value - least);
            into[next] = value;
            next += (int) (~(overLow | Double.doubleToRawLongBits(most - value)) >>> 63);
            under += overLow >>> 63;
        }
        below += (int) under;
        return next;
    }

    /** In ranks. The constant allows for the skewness of a count in a far tail. */
    private double reach(int seen, int total) {
        return HALF_WIDTH * Math.sqrt(probability * (1 - probability) * seen * (total - seen) / total) + HALF_WIDTH;
    }

    void narrow(int seen, int total) {
        if (size == 0) {
            return;
        }
        double centre = probability * (seen - 1) - below;
        double reach = reach(seen, total);
        double first = Math.floor(centre - reach);
        double last = Math.ceil(centre + reach);
        double[] ends = new Quantiles(
                        new double[] {Math.max(0, Math.min(size - 1, first)), Math.max(0, Math.min(size - 1, last))},
                        size)
                .of(kept);
        // Both zeros belong inside.
        low = first <= 0 ? low : ends[0] == 0 ? -0.0 : ends[0];
        high = last >= size - 1 ? high : ends[1] == 0 ? 0.0 : ends[1];
        size = sift(kept, size, kept);
    }

    /** Empty if the quantile has left the bracket. */
    OptionalDouble quantile(int total) {
        double position = probability * (total - 1) - below;
        return position < 0 || position > size - 1
                ? OptionalDouble.empty()
                : OptionalDouble.of(new Quantiles(new double[] {position}, size).of(kept)[0]);
    }
}
