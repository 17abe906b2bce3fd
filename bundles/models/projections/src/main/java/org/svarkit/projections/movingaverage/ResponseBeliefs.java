package org.svarkit.projections.movingaverage;

import java.util.Arrays;
import org.svarkit.numerics.linear.Subspaces;

/**
 * Plagborg-Møller's prior, as a map from standard normal numbers: one for each response, [variable][shock][lag], and
 * then one for each shock's size. A path is its means plus its spreads times an AR(1), and a size is lognormal.
 */
record ResponseBeliefs(double[] means, double[] spreads, double[] smoothness, double[] sizes, double sizeSpread) {
    int terms() {
        return means.length / smoothness.length;
    }

    int dimension() {
        return means.length + sizes.length;
    }

    double size(double[] state, int shock) {
        return sizes[shock] * Math.exp(sizeSpread * state[means.length + shock]);
    }

    /** The responses to shocks of unit variance. */
    double[] responses(double[] state) {
        double[] responses = new double[means.length];
        for (int path = 0; path < smoothness.length; path++) {
            double size = size(state, path % sizes.length);
            double level = 0;
            for (int lag = 0, cell = path * terms(); lag < terms(); lag++, cell++) {
                level = smoothness[path] * level + innovation(path, lag) * state[cell];
                responses[cell] = size * (means[cell] + spreads[cell] * level);
            }
        }
        return responses;
    }

    private double innovation(int path, int lag) {
        return lag == 0 ? 1 : Math.sqrt(1 - smoothness[path] * smoothness[path]);
    }

    /** The log posterior of the state and its gradient, up to a constant. */
    double logPosterior(Whittle likelihood, double[] state, double[] gradient) {
        double[] responses = responses(state);
        double[] byResponse = new double[responses.length];
        double sum = likelihood.logLikelihood(responses, byResponse) - Subspaces.dot(state, state) / 2;
        Arrays.setAll(gradient, cell -> -state[cell]);
        for (int path = 0; path < smoothness.length; path++) {
            int shock = path % sizes.length;
            double size = size(state, shock);
            double byLevel = 0;
            for (int lag = terms() - 1, cell = path * terms() + lag; lag >= 0; lag--, cell--) {
                byLevel = smoothness[path] * byLevel + size * spreads[cell] * byResponse[cell];
                gradient[cell] += innovation(path, lag) * byLevel;
                gradient[means.length + shock] += sizeSpread * responses[cell] * byResponse[cell];
            }
        }
        return sum;
    }
}
