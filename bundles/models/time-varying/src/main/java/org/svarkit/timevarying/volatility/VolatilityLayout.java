package org.svarkit.timevarying.volatility;

import java.util.List;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.common.volatility.RecursiveVolatility;
import org.svarkit.common.volatility.VolatilityPaths;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.Dependence;

/**
 * A VAR y_t = Πx_t + Γσ_t + u_t with A u_t = σ_t ∘ ε_t, whose log variances are independent random walks. A state holds
 * Π row by row, then Γ, then A, and then each walk.
 *
 * @param inMean the variables whose σ enters the mean, one for each column of Γ
 * @param means of the prior, [equation][regressor]: those of Π, then those of Γ
 * @param variances likewise; 0 for a coefficient that is zero
 */
record VolatilityLayout(
        Sample sample, int lags, int[] inMean, double[][] means, double[][] variances, RecursiveVolatility errors) {
    /** @param effectSd the prior standard deviation of Γ, with both sides in units of their scales */
    static VolatilityLayout of(
            Sample sample, VolatilityOptions options, int[] inMean, double effectSd, RunContext context) {
        int size = sample.variables().size();
        int count = Coefficients.count(sample, options.lags());
        Dependence.checkSeries(sample, context);
        double[] scales = options.coefficients().scales(sample);
        Matrix centres = options.coefficients().means(sample, options.lags(), 1, context);
        double[][] priorVariances = options.coefficients().variances(sample, options.lags());
        return new VolatilityLayout(
                sample,
                options.lags(),
                inMean,
                Dense.rows(Stacks.beside(centres, Matrix.zeros(size, inMean.length))),
                Dense.rows(Stacks.beside(
                        Matrix.ofRows(priorVariances),
                        Matrix.of(size, inMean.length, (i, k) -> effectSd * effectSd * scales[i] / scales[inMean[k]]))),
                RecursiveVolatility.of(
                        size * (count + inMean.length),
                        sample.fittedRows(),
                        scales,
                        options.linkVariance(),
                        options.volatility()));
    }

    int size() {
        return means.length;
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

    /** The VAR with the covariance of one date, and without Γ. */
    LinearModel at(double[] state, int date) {
        return VolatilityPaths.model(sample, Dense.rows(state, 0, size(), count()), errors.factorAt(state, date));
    }

    String name(int cell) {
        List<String> variables = sample.variables();
        int effect = cell - size() * count();

        if (effect < 0) {
            return Coefficients.names(sample, lags).get(cell % count()) + " in " + variables.get(cell / count());
        } else if (cell < errors.offset()) {
            return "volatility of " + variables.get(inMean[effect % inMean.length]) + " in "
                    + variables.get(effect / inMean.length);
        }
        return errors.name(cell, sample);
    }
}
