package org.svarkit.numerics.statistics;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.svarkit.numerics.lanes.Sieve;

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

    void add(double[] values, Sieve sieve) {
        add(values, values.length, sieve);
    }

    private void add(double[] values, int length, Sieve sieve) {
        sieve.sift(values, length, low, high);
        if (kept.length < size + sieve.count()) {
            kept = Arrays.copyOf(kept, size + size / 8 + sieve.count());
        }
        sieve.copyTo(kept, size);
        size += sieve.count();
        below += sieve.below();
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
        low = first <= 0 ? low : ends[0];
        high = last >= size - 1 ? high : ends[1];
        int before = size;
        size = 0;
        add(kept, before, new Sieve(before, 0));
    }

    /** Empty if the quantile has left the bracket. */
    OptionalDouble quantile(int total) {
        double position = probability * (total - 1) - below;
        return position < 0 || position > size - 1
                ? OptionalDouble.empty()
                : OptionalDouble.of(new Quantiles(new double[] {position}, size).of(kept)[0]);
    }
}
