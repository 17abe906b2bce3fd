package org.svarkit.numerics.statistics;

import java.util.Arrays;
import java.util.OptionalDouble;

/** The values of one cell that lie around one of its quantiles, and the count of those below. It narrows as the values come in. */
final class Bracket {
    /** In standard errors of the quantile's rank. Independent draws leave such a bracket about once in 25 million. */
    private static final double HALF_WIDTH = 5.5;

    private static final int SPARE = 256;

    private final double probability;
    private double low = -Double.MAX_VALUE;
    private double high = Double.MAX_VALUE;
    private double[] kept = {};
    private int size;
    private int below;

    Bracket(double probability) {
        this.probability = probability;
    }

    void add(double[] values) {
        if (kept.length < size + values.length) {
            kept = Arrays.copyOf(kept, size + size / 4 + values.length);
        }
        sift(values, values.length);
    }

    /** By sign bits, since a branch on a random value is often mispredicted. */
    private void sift(double[] values, int length) {
        double[] into = kept;
        double least = low;
        double most = high;
        int next = size;
        long under = 0;
        for (int i = 0; i < length; i++) {
            double value = values[i];
            long overLow = Double.doubleToRawLongBits(value - least);
            into[next] = value;
            next += (int) (~(overLow | Double.doubleToRawLongBits(most - value)) >>> 63);
            under += overLow >>> 63;
        }
        size = next;
        below += (int) under;
    }

    /** @param until how many values there will be at the next narrowing, to make room for those */
    void narrow(int seen, int until, int total) {
        if (size == 0) {
            return;
        }
        double centre = probability * (seen - 1) - below;
        // The constant allows for the skewness of a count in a far tail.
        double reach =
                HALF_WIDTH * Math.sqrt(probability * (1 - probability) * seen * (total - seen) / total) + HALF_WIDTH;
        double first = Math.floor(centre - reach);
        double last = Math.ceil(centre + reach);
        double[] ends = new Quantiles(
                        new double[] {Math.max(0, Math.min(size - 1, first)), Math.max(0, Math.min(size - 1, last))},
                        size)
                .of(kept);
        // Both zeros belong inside.
        low = first <= 0 ? low : ends[0] == 0 ? -0.0 : ends[0];
        high = last >= size - 1 ? high : ends[1] == 0 ? 0.0 : ends[1];
        int before = size;
        size = 0;
        sift(kept, before);
        kept = Arrays.copyOf(kept, (int) Math.min(total, (size + 3 * Math.sqrt(size)) * until / seen) + SPARE);
    }

    /** Empty if the quantile has left the bracket. */
    OptionalDouble quantile(int total) {
        double position = probability * (total - 1) - below;
        return position < 0 || position > size - 1
                ? OptionalDouble.empty()
                : OptionalDouble.of(new Quantiles(new double[] {position}, size).of(kept)[0]);
    }
}
