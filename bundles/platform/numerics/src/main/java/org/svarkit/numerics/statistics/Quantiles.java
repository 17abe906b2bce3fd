package org.svarkit.numerics.statistics;

import java.util.Arrays;

/**
 * Exact sample quantiles by linear interpolation between order statistics (Hyndman and Fan's type 7, the default of R
 * and numpy). One pass counts the values into buckets, and only the buckets that hold a wanted rank are sorted. Holds
 * working storage for one thread.
 */
public final class Quantiles {
    private static final int FEW = 400;

    private final int count;
    /** Where each quantile stands among the sorted values, from 0. */
    private final double[] positions;

    private final int[] bucketOf;
    private final int[] counts;
    private final boolean[] wanted;
    private final double[] gathered;
    /** For each quantile, where the lower of its two order statistics stands among the gathered values. */
    private final int[] places;

    /**
     * Storage for these quantiles of so many values.
     *
     * @param probabilities ascending
     */
    public Quantiles(int count, double... probabilities) {
        this(
                Arrays.stream(probabilities)
                        .map(probability -> probability * (count - 1))
                        .toArray(),
                count);
    }

    Quantiles(double[] positions, int count) {
        this.count = count;
        this.positions = positions;
        bucketOf = new int[count];
        counts = new int[count / 6 + 1];
        wanted = new boolean[counts.length];
        gathered = new double[count + 1];
        places = new int[positions.length];
    }

    /** One quantile of values that are already sorted, by the same rule. */
    public static double ofSorted(double[] sorted, double probability) {
        double position = probability * (sorted.length - 1);
        return between(sorted[(int) position], sorted[(int) Math.ceil(position)], position - (int) position);
    }

    static double between(double low, double high, double fraction) {
        return fraction == 0 || low == high || Double.isInfinite(low) ? low : low + fraction * (high - low);
    }

    /** The quantiles of {@code count} values, which are left as they are. All are NaN if any value is. */
    public double[] of(double[] values) {
        double least = values[0];
        double most = values[0];
        boolean missing = false;
        for (int i = 0; i < count; i++) {
            double value = values[i];
            if (!(value >= least && value <= most)) {
                missing |= Double.isNaN(value);
                least = Math.min(least, value);
                most = Math.max(most, value);
            }
        }
        double[] quantiles = new double[positions.length];
        if (missing || least == most) {
            Arrays.fill(quantiles, least);
            return quantiles;
        }
        double scale = (counts.length - 1) / (most - least);
        fillBuckets(values, least, Double.isFinite(scale) ? scale : 0);
        markBuckets();
        int size = gather(values);
        if (size > FEW && size < count) {
            // Heavy tails have crowded the values into a few buckets, which are counted again without the tails.
            double[] among = new double[positions.length];
            Arrays.setAll(among, q -> places[q] + positions[q] % 1);
            return new Quantiles(among, size).of(gathered);
        }
        Arrays.sort(gathered, 0, size);
        for (int q = 0; q < quantiles.length; q++) {
            double position = positions[q];
            quantiles[q] = between(gathered[places[q]], gathered[places[q] + 1], position - (int) position);
        }
        return quantiles;
    }

    private void fillBuckets(double[] values, double least, double scale) {
        Arrays.fill(counts, 0);
        for (int i = 0; i < count; i++) {
            bucketOf[i] = (int) ((values[i] - least) * scale);
        }
        for (int i = 0; i < count; i++) {
            counts[bucketOf[i]]++;
        }
    }

    private void markBuckets() {
        Arrays.fill(wanted, false);
        int bucket = 0;
        int below = 0;
        int skipped = 0;
        for (int q = 0; q < positions.length; q++) {
            int rank = (int) positions[q];
            for (; below + counts[bucket] <= rank; bucket++) {
                below += counts[bucket];
                skipped += wanted[bucket] ? 0 : counts[bucket];
            }
            places[q] = rank - skipped;
            for (int next = bucket, reached = below;
                    reached <= Math.min(rank + 1, count - 1);
                    reached += counts[next++]) {
                wanted[next] = true;
            }
        }
    }

    private int gather(double[] values) {
        int size = 0;
        for (int i = 0; i < count; i++) {
            if (wanted[bucketOf[i]]) {
                gathered[size++] = values[i];
            }
        }
        return size;
    }
}
