package org.svarkit.numerics.sampling;

import java.util.Arrays;

/**
 * Whether chains agree, and how many independent draws they are worth (Gelman et al. 2013, sections 11.4 and 11.5).
 * Each chain is split in halves, so that a drift shows too.
 *
 * @param rHat the dispersion of all draws over that within halves; 1 in the limit, and NaN for a constant
 * @param effectiveSize how many independent draws all chains together are worth
 */
public record Convergence(double rHat, double effectiveSize) {
    /**
     * The diagnostics of one quantity.
     *
     * @param chains [chain][draw], equally long, with at least four draws
     */
    public static Convergence of(double[][] chains) {
        int length = chains[0].length / 2;
        double[][] halves = new double[2 * chains.length][];
        double[] means = new double[halves.length];
        boolean varies = false;
        for (int h = 0; h < halves.length; h++) {
            double[] half = Arrays.copyOfRange(chains[h / 2], h % 2 * length, (h % 2 + 1) * length);
            for (double value : half) {
                means[h] += value / length;
                varies |= value != chains[0][0];
            }
            for (int t = 0; t < length; t++) {
                half[t] -= means[h];
            }
            halves[h] = half;
        }
        double total = (double) halves.length * length;
        if (!varies) {
            return new Convergence(Double.NaN, total);
        }
        double mean = Arrays.stream(means).average().orElseThrow();
        double between =
                Arrays.stream(means).map(own -> (own - mean) * (own - mean)).sum() / (halves.length - 1);
        double within = autocovariance(halves, 0) * length / (length - 1);
        double pooled = within * (length - 1) / length + between;
        // Geyer (1992): sums of neighbouring autocorrelations are positive and fall, until noise takes over.
        double time = -1;
        double last = Double.POSITIVE_INFINITY;
        for (int lag = 0; lag + 1 < length; lag += 2) {
            double pair = 2 - (2 * within - autocovariance(halves, lag) - autocovariance(halves, lag + 1)) / pooled;
            if (!(pair > 0)) {
                break;
            }
            last = Math.min(last, pair);
            time += 2 * last;
        }
        return new Convergence(Math.sqrt(pooled / within), total / Math.max(time, 1));
    }

    private static double autocovariance(double[][] centred, int lag) {
        double sum = 0;
        for (double[] half : centred) {
            for (int t = lag; t < half.length; t++) {
                sum += half[t] * half[t - lag];
            }
        }
        return sum / centred.length / centred[0].length;
    }
}
