package org.svarkit.timevarying.volatility;

import java.util.random.RandomGenerator;
import org.svarkit.common.volatility.RandomWalk;
import org.svarkit.numerics.regimes.MarkovChain;

/**
 * Draws a scalar random walk under any likelihood, by particle Gibbs with ancestor sampling (Lindsten, Jordan and Schön
 * 2014). It leaves the posterior unchanged with any number of particles. Holds working storage for one chain.
 */
final class Particles {
    private static final int COUNT = 16;

    private final double[][] values;
    private final int[][] parents;
    private final double[] logWeights = new double[COUNT];
    private final double[] chances = new double[COUNT];

    @FunctionalInterface
    interface Likelihood {
        double log(int date, double value);
    }

    Particles(int dates) {
        values = new double[dates][COUNT];
        parents = new int[dates][COUNT];
    }

    /** Particle 0 follows the path that is in the state. */
    void draw(RandomWalk walk, double step, double[] state, RandomGenerator random, Likelihood likelihood) {
        for (int t = 0; t < values.length; t++) {
            values[t][0] = state[walk.at(t)];
            double total = t == 0 ? 0 : weigh();
            for (int p = 1; p < COUNT; p++) {
                if (t == 0) {
                    values[t][p] =
                            walk.mean()[0] + Math.sqrt(walk.initialCovariance().get(0, 0)) * random.nextGaussian();
                } else {
                    parents[t][p] = MarkovChain.pick(chances, total * random.nextDouble());
                    values[t][p] = values[t - 1][parents[t][p]] + step * random.nextGaussian();
                }
            }
            if (t > 0) {
                for (int p = 0; p < COUNT; p++) {
                    double move = (values[t][0] - values[t - 1][p]) / step;
                    logWeights[p] -= move * move / 2;
                }
                parents[t][0] = MarkovChain.pick(chances, weigh() * random.nextDouble());
            }
            for (int p = 0; p < COUNT; p++) {
                logWeights[p] = likelihood.log(t, values[t][p]);
            }
        }
        for (int t = values.length - 1, p = MarkovChain.pick(chances, weigh() * random.nextDouble());
                t >= 0;
                p = parents[t--][p]) {
            state[walk.at(t)] = values[t][p];
        }
    }

    /** Turns the log weights into chances, and returns their sum. */
    private double weigh() {
        double largest = Double.NEGATIVE_INFINITY;
        for (double logWeight : logWeights) {
            largest = Math.max(largest, logWeight);
        }
        double total = 0;
        for (int p = 0; p < COUNT; p++) {
            chances[p] = Math.exp(logWeights[p] - largest);
            total += chances[p];
        }
        return total;
    }
}
