package org.svarkit.nearunitroot;

import java.util.Arrays;
import java.util.random.RandomGenerator;

/** The limiting distribution of the Dickey-Fuller t-statistic when the root is 1 + λ/T, by simulation. */
final class AdfDistribution {
    private static final int STEPS = 400;

    private AdfDistribution() {}

    /** Sorted draws of the statistic, from a regression with a constant, and a trend if asked. */
    static double[] simulate(double lambda, boolean trend, int draws, RandomGenerator random) {
        double[] level = new double[STEPS];
        double[] change = new double[STEPS];
        double[] statistics = new double[draws];
        for (int draw = 0; draw < draws; draw++) {
            double current = 0;
            for (int t = 0; t < STEPS; t++) {
                level[t] = current;
                change[t] = lambda / STEPS * current + random.nextGaussian();
                current += change[t];
            }
            double squares = netProduct(level, level, trend);
            double slope = netProduct(level, change, trend) / squares;
            statistics[draw] = slope
                    * Math.sqrt(squares
                            * (STEPS - (trend ? 3 : 2))
                            / (netProduct(change, change, trend) - slope * slope * squares));
        }
        Arrays.sort(statistics);
        return statistics;
    }

    /** The product of two series once the terms are taken out of them. */
    private static double netProduct(double[] x, double[] y, boolean trend) {
        double product = 0;
        double sumX = 0;
        double sumY = 0;
        double timeX = 0;
        double timeY = 0;
        for (int t = 0; t < STEPS; t++) {
            double time = t - (STEPS - 1) / 2.0;
            product += x[t] * y[t];
            sumX += x[t];
            sumY += y[t];
            timeX += time * x[t];
            timeY += time * y[t];
        }
        return product - sumX * sumY / STEPS - (trend ? timeX * timeY * 12 / (STEPS * (STEPS * STEPS - 1.0)) : 0);
    }
}
