package org.svarkit.timevarying.volatility;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.Dependence;
import org.svarkit.timevarying.RandomWalk;
import org.svarkit.timevarying.VolatilityPaths;

/**
 * A VAR y_t = Πx_t + Γσ_t + u_t with A u_t = σ_t ∘ ε_t, whose log variances are independent random walks. A state holds
 * Π row by row, then Γ, then A, and then each walk.
 *
 * @param inMean the variables whose σ enters the mean, one for each column of Γ
 * @param means of the prior, [equation][regressor]: those of Π, then those of Γ
 * @param variances likewise; 0 for a coefficient that is zero
 * @param scales the variables' residual variances under the prior
 */
record VolatilityLayout(
        Sample sample,
        int lags,
        int[] inMean,
        double[][] means,
        double[][] variances,
        double[] scales,
        List<RandomWalk> walks) {
    /** @param effectSd the prior standard deviation of Γ, with both sides in units of their scales */
    static VolatilityLayout of(
            Sample sample, VolatilityOptions options, int[] inMean, double effectSd, RunContext context) {
        int size = sample.variables().size();
        int count = Coefficients.count(sample, options.lags());
        Dependence.checkSeries(sample, context);
        double[] scales = options.coefficients().scales(sample);
        Matrix centres = options.coefficients().means(sample, options.lags(), 1, context);
        double[][] priorVariances = options.coefficients().variances(sample, options.lags());
        List<RandomWalk> walks = new ArrayList<>();
        for (int i = 0, place = size * (count + inMean.length + size);
                i < size;
                place = walks.get(i++).end()) {
            walks.add(options.volatility().walk(place, sample.fittedRows(), new double[] {scales[i]}, true, 0.1, 5));
        }
        return new VolatilityLayout(
                sample,
                options.lags(),
                inMean,
                Dense.rows(Stacks.beside(centres, Matrix.zeros(size, inMean.length))),
                Dense.rows(Stacks.beside(
                        Matrix.ofRows(priorVariances),
                        Matrix.of(size, inMean.length, (i, k) -> effectSd * effectSd * scales[i] / scales[inMean[k]]))),
                scales,
                walks);
    }

    int size() {
        return scales.length;
    }

    /** The regressors of Π. */
    int count() {
        return Coefficients.count(sample, lags);
    }

    /** Where a coefficient is; the regressors of Γ follow those of Π. */
    int coefficient(int equation, int regressor) {
        int count = count();
        return regressor < count
                ? equation * count + regressor
                : size() * count + equation * inMean.length + regressor - count;
    }

    /** Where an element of A is. */
    int contemporaneous(int row, int column) {
        return size() * (count() + inMean.length + row) + column;
    }

    /** A, row by row. */
    double[][] links(double[] state) {
        double[][] links = Dense.rows(state, contemporaneous(0, 0), size(), size());
        for (int i = 0; i < links.length; i++) {
            links[i][i] = 1;
        }
        return links;
    }

    /** The Cholesky factor of Σ, for these log variances. */
    double[][] factor(double[] state, IntToDoubleFunction logVariance) {
        return VolatilityPaths.factor((i, j) -> state[contemporaneous(i, j)], logVariance, size());
    }

    double[][] factorAt(double[] state, int date) {
        return factor(state, i -> state[walks.get(i).at(date)]);
    }

    /** The standard deviation of a step in a log variance. */
    double stepSize(double[] state, int variable) {
        return Math.sqrt(state[walks.get(variable).end() - 1]);
    }

    /** The VAR with the covariance of one date, and without Γ. */
    LinearModel at(double[] state, int date) {
        return VolatilityPaths.model(sample, Dense.rows(state, 0, size(), count()), factorAt(state, date));
    }

    String name(int cell) {
        List<String> variables = sample.variables();
        int effect = cell - size() * count();
        int element = cell - contemporaneous(0, 0);
        if (effect < 0) {
            return Coefficients.names(sample, lags).get(cell % count()) + " in " + variables.get(cell / count());
        } else if (element < 0) {
            return "volatility of " + variables.get(inMean[effect % inMean.length]) + " in "
                    + variables.get(effect / inMean.length);
        } else if (element < size() * size()) {
            return "link of " + variables.get(element / size()) + " to " + variables.get(element % size());
        }
        int variable = (cell - walks.get(0).at(0)) / (sample.fittedRows() + 1);
        return walks.get(variable)
                .name(cell, sample.fittedDates(), unused -> "log variance of " + variables.get(variable));
    }
}
