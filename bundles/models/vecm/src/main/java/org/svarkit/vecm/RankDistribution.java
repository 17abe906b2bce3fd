package org.svarkit.vecm;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.hipparchus.distribution.continuous.GammaDistribution;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.statistics.PValues;
import org.svarkit.numerics.statistics.Quantiles;

/** The limiting distribution of a rank statistic. */
interface RankDistribution {
    double pValue(double statistic);

    double criticalValue(double level);

    /** The distributions of both statistics for one number of common trends. */
    record Pair(RankDistribution trace, RankDistribution largest) {}

    /**
     * A gamma distribution with the mean and variance of the response surfaces in Doornik (1998), "Approximations to the
     * asymptotic distributions of cointegration tests". An unrestricted term is taken to give the data its trend.
     */
    record Gamma(double mean, double variance) implements RankDistribution {
        /** For each case, the weights of n², n, √n, 1, [n = 1] and [n = 2], for n common trends. */
        private static final double[][] TRACE_MEAN = {
            {2, -1, 0, 0.07, 0.07, 0},
            {2, 2.01, 0, 0, 0.06, 0.05},
            {2, 1.05, 0, -1.55, -0.5, -0.23},
            {2, 4.05, 0, 0.5, -0.23, -0.07},
            {2, 2.85, 1.35, -5.1, -0.1, -0.06}
        };

        private static final double[][] TRACE_VARIANCE = {
            {3, -0.33, 0, -0.55, 0, 0},
            {3, 3.6, 0, 0.75, -0.4, -0.3},
            {3, 1.8, 0, 0, -2.8, -1.1},
            {3, 5.7, 0, 3.2, -1.3, -0.5},
            {3, 4, 0, 0.8, -5.8, -2.66}
        };
        private static final double[][] LARGEST_MEAN = {
            {0, 6.0019, -2.7764, -2.7558, 0.67185, 0.1149},
            {0, 5.9498, -2.3669, 0.43402, 0.04836, 0.018198},
            {0, 5.8271, -1.5666, -1.6487, -1.6118, -0.25949},
            {0, 5.8658, -1.7552, 2.5595, -0.34443, -0.077991},
            {0, 5.6364, -0.21447, -0.90531, -3.5166, -0.47966}
        };
        private static final double[][] LARGEST_VARIANCE = {
            {0, 1.8806, 14.714, -15.499, 1.1136, 0.070508},
            {0, 2.2231, 12.058, -7.9064, 0.58592, -0.034324},
            {0, 2.0785, 13.074, -9.7846, -3.368, -0.24528},
            {0, 1.9955, 12.841, -5.5428, 1.2425, 0.41949},
            {0, 2.0899, 12.393, -5.3303, -7.1523, -0.2526}
        };

        static Pair of(Trending trending, int trends) {
            double[] at = {trends * trends, trends, Math.sqrt(trends), 1, trends == 1 ? 1 : 0, trends == 2 ? 1 : 0};
            int row = trending.ordinal();
            return new Pair(
                    new Gamma(Subspaces.dot(TRACE_MEAN[row], at), Subspaces.dot(TRACE_VARIANCE[row], at)),
                    new Gamma(Subspaces.dot(LARGEST_MEAN[row], at), Subspaces.dot(LARGEST_VARIANCE[row], at)));
        }

        @Override
        public double pValue(double statistic) {
            return PValues.chiSquare(2 * statistic * mean / variance, 2 * mean * mean / variance);
        }

        @Override
        public double criticalValue(double level) {
            return new GammaDistribution(mean * mean / variance, variance / mean)
                    .inverseCumulativeProbability(1 - level);
        }
    }

    /** The limit with Brownian motions replaced by random walks without drift. */
    record Simulated(double[] draws) implements RankDistribution {
        /** The length used by Osterwald-Lenum (1992). */
        private static final int STEPS = 400;

        /**
         * @param breaks where each regime starts, as a share of the sample
         * @return for 1, 2, … common trends
         */
        static List<Pair> of(Trending trending, double[] breaks, int mostTrends, int count, RunContext context) {
            int[] starts = Arrays.stream(breaks)
                    .mapToInt(share -> (int) Math.round(share * STEPS))
                    .toArray();
            Matrix others = trending.unrestricted(STEPS, starts);
            Matrix given = Stacks.beside(others, trending.restricted(STEPS, starts));
            double[][] traces = new double[mostTrends][count];
            double[][] largest = new double[mostTrends][count];
            context.inParallel(count, draw -> {
                RandomGenerator random = context.random(draw);
                double[] walk = new double[mostTrends];
                double[] steps = new double[STEPS * mostTrends];
                double[] walks = new double[steps.length];
                for (int cell = 0; cell < steps.length; cell++) {
                    steps[cell] = random.nextGaussian();
                    walks[cell] = walk[cell % mostTrends];
                    walk[cell % mostTrends] += steps[cell];
                }
                Matrix factor = LeastSquares.of(
                                Stacks.beside(given, Matrix.adopt(STEPS, mostTrends, walks)),
                                Matrix.adopt(STEPS, mostTrends, steps))
                        .factor();
                for (int trends = 1; trends <= mostTrends; trends++) {
                    double[] values = Subspaces.of(factor.block(
                                    others.columns(),
                                    given.columns() + mostTrends,
                                    given.columns() - others.columns() + trends,
                                    trends))
                            .values();
                    traces[trends - 1][draw] = Subspaces.dot(values, values);
                    largest[trends - 1][draw] = values[0] * values[0];
                }
            });
            return IntStream.range(0, mostTrends)
                    .mapToObj(n -> new Pair(new Simulated(traces[n]), new Simulated(largest[n])))
                    .toList();
        }

        @Override
        public double pValue(double statistic) {
            return PValues.simulated(statistic, draws);
        }

        @Override
        public double criticalValue(double level) {
            return new Quantiles(draws.length, 1 - level).of(draws)[0];
        }
    }
}
