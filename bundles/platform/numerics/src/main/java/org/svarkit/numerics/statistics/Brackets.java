package org.svarkit.numerics.statistics;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The values of one cell that lie in a bracket around one of its quantiles. The brackets narrow as the values come in. A grid sorts the values into
 * buckets, and those in a bucket that meets no bracket are only counted. The grid is monotone even after rounding, so the ranks stay exact.
 */
final class Brackets {
    /** In standard errors of the quantile's rank. Independent draws leave such a bracket about once in 25 million. */
    private static final double HALF_WIDTH = 5.5;

    private static final int BUCKETS = 256;

    private final double[] probabilities;
    private final int total;
    /** The low and the high end of each bracket. */
    private final double[] ends;
    /** For each bracket, the values below it that earlier grids dropped. */
    private final int[] below;

    private final int[] counts = new int[BUCKETS];
    private final byte[] wanted = new byte[BUCKETS];
    private double origin;
    private double scale;
    private double[] kept = {};
    private int size;

    /** For {@code total} values in all. */
    Brackets(double[] probabilities, int total) {
        this.probabilities = probabilities;
        this.total = total;
        below = new int[probabilities.length];
        ends = new double[2 * probabilities.length];
        Arrays.setAll(ends, end -> end % 2 == 0 ? -Double.MAX_VALUE : Double.MAX_VALUE);
        wanted[0] = 1;
    }

    /** False if a value is NaN. */
    boolean add(double[] values) {
        if (kept.length < size + values.length) {
            kept = Arrays.copyOf(kept, size + size / 4 + values.length);
        }
        return sift(values, values.length);
    }

    /** Without a branch on the values, which would often be mispredicted. */
    private boolean sift(double[] values, int length) {
        int next = size;
        for (int i = 0; i < length; i++) {
            double value = values[i];
            if (Double.isNaN(value)) {
                return false;
            }
            int bucket = bucket(value);
            counts[bucket]++;
            kept[next] = value;
            next += wanted[bucket];
        }
        size = next;
        return true;
    }

    private int bucket(double value) {
        int bucket = (int) ((value - origin) * scale);
        bucket &= ~(bucket >> 31);
        return (bucket | (BUCKETS - 1 - bucket) >> 31) & (BUCKETS - 1);
    }

    /** Draws the brackets in, after so many values. */
    void narrow(int seen) {
        settle();
        if (size == 0) {
            return;
        }
        int[] ranks = new int[ends.length];
        for (int q = 0; q < below.length; q++) {
            double p = probabilities[q];
            // The constant allows for the skewness of a count in a far tail.
            double reach = HALF_WIDTH * Math.sqrt(p * (1 - p) * seen * (total - seen) / total) + HALF_WIDTH;
            ranks[2 * q] = (int) Math.floor(p * (seen - 1) - reach) - below[q];
            ranks[2 * q + 1] = (int) Math.ceil(p * (seen - 1) + reach) - below[q];
        }
        double[] found = orderStatistics(ranks);
        for (int end = 0; end < ends.length; end++) {
            ends[end] = isInside(end / 2, found[end]) ? found[end] : ends[end];
        }
        layGrid();
        int before = size;
        size = 0;
        sift(kept, before);
    }

    private boolean isInside(int q, double value) {
        return value >= ends[2 * q] && value <= ends[2 * q + 1];
    }

    /** Books what the present grid has dropped. */
    private void settle() {
        for (int bucket = 0, dropped = 0; bucket < BUCKETS; bucket++) {
            dropped += wanted[bucket] == 0 ? counts[bucket] : 0;
            counts[bucket] = dropped;
        }
        for (int q = 0; q < below.length; q++) {
            below[q] += counts[bucket(ends[2 * q])];
        }
        Arrays.fill(counts, 0);
    }

    /** From the lowest end to the highest, with the first and the last bucket left to the tails. */
    private void layGrid() {
        double least = Double.MAX_VALUE;
        double most = -Double.MAX_VALUE;
        for (double end : ends) {
            if (Math.abs(end) < Double.MAX_VALUE) {
                least = Math.min(least, end);
                most = Math.max(most, end);
            }
        }
        double width = (most - least) / (BUCKETS - 3);
        boolean spread = width > 0 && Double.isFinite(1 / width) && Double.isFinite(least - 1.5 * width);
        origin = spread ? least - 1.5 * width : 0;
        scale = spread ? 1 / width : 0;
        Arrays.fill(wanted, (byte) 0);
        for (int end = 0; end < ends.length; end += 2) {
            Arrays.fill(wanted, bucket(ends[end]), bucket(ends[end + 1]) + 1, (byte) 1);
        }
    }

    /** The kept values of these ranks; NaN where there is none. */
    private double[] orderStatistics(int[] ranks) {
        double[] ascending = IntStream.of(ranks)
                .filter(rank -> rank >= 0 && rank < size)
                .asDoubleStream()
                .toArray();
        Arrays.sort(ascending);
        double[] values = size == 0 ? ascending : new Quantiles(ascending, size).of(kept);
        double[] found = new double[ranks.length];
        for (int i = 0; i < ranks.length; i++) {
            int place = Arrays.binarySearch(ascending, ranks[i]);
            found[i] = place < 0 ? Double.NaN : values[place];
        }
        return found;
    }

    /** After all values; empty if a quantile has left its bracket. */
    Optional<double[]> quantiles() {
        settle();
        int[] ranks = new int[ends.length];
        for (int q = 0; q < below.length; q++) {
            ranks[2 * q] = (int) (probabilities[q] * (total - 1)) - below[q];
            ranks[2 * q + 1] = (int) Math.ceil(probabilities[q] * (total - 1)) - below[q];
        }
        double[] found = orderStatistics(ranks);
        double[] quantiles = new double[below.length];
        for (int q = 0; q < below.length; q++) {
            if (!isInside(q, found[2 * q]) || !isInside(q, found[2 * q + 1])) {
                return Optional.empty();
            }
            quantiles[q] = Quantiles.between(found[2 * q], found[2 * q + 1], probabilities[q] * (total - 1) % 1);
        }
        return Optional.of(quantiles);
    }
}
