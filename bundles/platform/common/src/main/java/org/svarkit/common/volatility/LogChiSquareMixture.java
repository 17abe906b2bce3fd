package org.svarkit.common.volatility;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** Seven normals that stand in for log χ²(1), so that log w² is linear and Gaussian in the log variance (Kim, Shephard and Chib 1998). */
public final class LogChiSquareMixture {
    private static final double MEAN = -1.2704;
    private static final double[] WEIGHTS = {0.00730, 0.10556, 0.00002, 0.04395, 0.34001, 0.24566, 0.25750};
    private static final double[] MEANS = {-10.12999, -3.97281, -8.56686, 2.77786, 0.61942, 1.79518, -1.08819};
    private static final double[] VARIANCES = {5.79596, 2.61369, 5.17950, 0.16735, 0.64009, 0.34023, 1.26261};
    private static final double[] ROOTS =
            Arrays.stream(VARIANCES).map(variance -> 1 / Math.sqrt(variance)).toArray();
    private static final int BORDERS = WEIGHTS.length - 1;
    private static final int LOWEST_GAP = -16;
    private static final int HIGHEST_GAP = 4;
    /** Between nodes so close, a straight line misses no probability by more than 0.0001. */
    private static final int NODES_PER_UNIT = 64;

    private static final int NODES = (HIGHEST_GAP - LOWEST_GAP) * NODES_PER_UNIT;
    /** The {@link #borders} at each node, which spare a draw seven exponentials. */
    private static final double[] TABLE = IntStream.rangeClosed(0, NODES)
            .mapToObj(node -> borders(LOWEST_GAP + (double) node / NODES_PER_UNIT))
            .flatMapToDouble(Arrays::stream)
            .toArray();

    private LogChiSquareMixture() {}

    /**
     * The component at a quantile of its posterior.
     *
     * @param gap log w² less the log variance
     */
    public static int component(double gap, double quantile) {
        double place = (gap - LOWEST_GAP) * NODES_PER_UNIT;
        if (!(place >= 0 && place < NODES)) {
            return (int) Arrays.stream(borders(gap))
                    .filter(border -> border < quantile)
                    .count();
        }
        int node = (int) place;
        double share = place - node;
        long passed = 0;
        for (int c = 0; c < BORDERS; c++) {
            double left = TABLE[node * BORDERS + c];
            double border = left + share * (TABLE[(node + 1) * BORDERS + c] - left);
            // The sign bit, since a branch would be guessed wrong half the time.
            passed += Double.doubleToRawLongBits(border - quantile) >>> (Long.SIZE - 1);
        }
        return (int) passed;
    }

    /** The cumulative posterior probabilities of all components but the last. */
    private static double[] borders(double gap) {
        double[] exponents = new double[WEIGHTS.length];
        Arrays.setAll(exponents, c -> -Math.pow(gap - MEAN - MEANS[c], 2) / VARIANCES[c] / 2);
        double[] sums = new double[WEIGHTS.length];
        // The first component is the widest, so against it no other overflows.
        for (int c = 0; c < sums.length; c++) {
            sums[c] = (c == 0 ? 0 : sums[c - 1]) + WEIGHTS[c] * ROOTS[c] * Math.exp(exponents[c] - exponents[0]);
        }
        double[] borders = new double[BORDERS];
        Arrays.setAll(borders, c -> sums[c] / sums[BORDERS]);
        return borders;
    }

    /** Draws a date's component given its log variance, and tells the path what log w² then says. */
    public static void observe(
            HiddenPath path, int date, double logSquare, double logVariance, RandomGenerator random) {
        int component = component(logSquare - logVariance, random.nextDouble());
        path.observe(date, logSquare - mean(component), ROOTS[component] * ROOTS[component]);
    }

    /** The mean of log w² less the log variance, in a component. */
    public static double mean(int component) {
        return MEAN + MEANS[component];
    }

    /** One over its standard deviation. */
    public static double weight(int component) {
        return ROOTS[component];
    }
}
