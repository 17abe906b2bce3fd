package org.svarkit.common.volatility;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.sampling.Variates;

/**
 * Errors with A u_t = σ_t ∘ ε_t, where A is unit lower triangular and the log variances are independent random walks. Its part of a state
 * holds A row by row, without the diagonal's ones, and then each walk.
 *
 * @param scales the variables' residual variances under the prior
 * @param linkVariance of an element of A under the prior, in units of the scales
 */
public record RecursiveVolatility(
        int offset, double[] scales, double linkVariance, VolatilityPrior prior, List<RandomWalk> walks) {
    public static final String LINK_VARIANCE =
            "The prior variance of a contemporaneous coefficient, with both residuals in units of their scales.";

    public static RecursiveVolatility of(
            int offset, int dates, double[] scales, double linkVariance, VolatilityPrior prior) {
        List<RandomWalk> walks = new ArrayList<>();
        for (int i = 0, place = offset + scales.length * scales.length;
                i < scales.length;
                place = walks.get(i++).end()) {
            walks.add(prior.walk(place, dates, new double[] {scales[i]}, true, 0.1, 5));
        }
        return new RecursiveVolatility(offset, scales, linkVariance, prior, walks);
    }

    /** Where an element of A is. */
    public int link(int row, int column) {
        return offset + scales.length * row + column;
    }

    /** Where the next part of the state starts. */
    public int end() {
        return walks.get(scales.length - 1).end();
    }

    /** A, row by row. */
    public double[][] links(double[] state) {
        double[][] links = Dense.rows(state, offset, scales.length, scales.length);
        for (int i = 0; i < links.length; i++) {
            links[i][i] = 1;
        }
        return links;
    }

    /** The Cholesky factor of Σ, for these log variances. */
    public double[][] factor(double[] state, IntToDoubleFunction logVariance) {
        return VolatilityPaths.factor((i, j) -> state[link(i, j)], logVariance, scales.length);
    }

    public double[][] factorAt(double[] state, int date) {
        return factor(state, i -> state[walks.get(i).at(date)]);
    }

    /** The standard deviation of a step in a log variance. */
    public double stepSize(double[] state, int variable) {
        return Math.sqrt(state[walks.get(variable).end() - 1]);
    }

    /** Tells the model each 1/σ². */
    public void findPrecisions(WeightedVar model, double[] state) {
        for (int i = 0; i < scales.length; i++) {
            double[] precisions = model.precisions(i);
            for (int t = 0, first = walks.get(i).at(0); t < precisions.length; t++) {
                precisions[t] = Math.exp(-state[first + t]);
            }
        }
    }

    /** Draws A given the model's residuals and precisions, and leaves the model its shocks. */
    public void drawLinks(WeightedVar model, double[] state, RandomGenerator random) {
        for (int i = 1; i < scales.length; i++) {
            double[] precisions = model.precisions(i);
            double[][] system = WeightedMoments.of(
                    Arrays.copyOf(model.residuals(), i + 1), precisions, new double[precisions.length]);
            for (int k = 0; k < i; k++) {
                system[k][k] += scales[k] / scales[i] / linkVariance;
                system[k][i] = -system[k][i];
            }
            System.arraycopy(Variates.normal(Arrays.copyOf(system, i), random), 0, state, link(i, 0), i);
        }
        model.findShocks(links(state));
    }

    /** Draws one variable's log variances, and the variance of their steps, given its shocks. */
    public void drawVolatility(int variable, double[] shocks, double[] state, RandomGenerator random) {
        double floor = prior.offset(scales[variable]);
        RandomWalk walk = walks.get(variable);
        HiddenPath path = new HiddenPath(shocks.length);
        for (int t = 0; t < shocks.length; t++) {
            LogChiSquareMixture.observe(path, t, Math.log(shocks[t] * shocks[t] + floor), state[walk.at(t)], random);
        }
        walk.drawScalar(path, state, random);
    }

    public String name(int cell, Sample sample) {
        List<String> variables = sample.variables();
        if (cell < walks.get(0).at(0)) {
            return "link of " + variables.get((cell - offset) / scales.length) + " to "
                    + variables.get((cell - offset) % scales.length);
        }
        int variable = (cell - walks.get(0).at(0)) / (sample.fittedRows() + 1);
        return walks.get(variable)
                .name(cell, sample.fittedDates(), unused -> "log variance of " + variables.get(variable));
    }
}
