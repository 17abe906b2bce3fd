package org.svarkit.numerics.regression;

import org.svarkit.api.Cube;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;

/**
 * The least-squares regression of each variable on the terms and on lags 1 to p (Kilian and Lütkepohl 2017, section 2.3.1).
 *
 * @param sample the data
 * @param lags p
 * @param fit on the columns of {@link #rawRegressors}
 */
public record LagRegression(Sample sample, int lags, LeastSquares fit) {

    /** Regresses on all fitted dates. */
    public static LagRegression of(Sample sample, int lags) {
        return new LagRegression(sample, lags, LeastSquares.of(rawRegressors(sample, lags), rawTargets(sample)));
    }

    /** On any rows of the regression. If there are fewer than T, they are scaled up so that the usual divisors hold. */
    public static LagRegression ofRows(Sample sample, int lags, Matrix regressors, Matrix targets) {
        double factor = Math.sqrt((double) sample.fittedRows() / targets.rows());
        return new LagRegression(
                sample, lags, LeastSquares.of(Algebra.scaled(factor, regressors), Algebra.scaled(factor, targets)));
    }

    /** @deprecated it overlooks excluded dates and error scales. Use {@link LinearModel#regression}, or {@link #rawRegressors}. */
    @Deprecated
    public static Matrix regressors(Sample sample, int lags) {
        return rawRegressors(sample, lags);
    }

    /** @deprecated it overlooks excluded dates and error scales. Use {@link LinearModel#regression}, or {@link #rawTargets}. */
    @Deprecated
    public static Matrix targets(Sample sample) {
        return rawTargets(sample);
    }

    /** [fitted date, regressor], unscaled: the terms, then all variables at lag 1, at lag 2, and so on. */
    public static Matrix rawRegressors(Sample sample, int lags) {
        Matrix values = sample.values();
        Cube lagged = Cube.of(
                sample.fittedRows(),
                lags,
                values.columns(),
                (t, lag, j) -> values.get(sample.initialRows() + t - 1 - lag, j));
        return Stacks.beside(sample.termValues(), lagged.unfolded());
    }

    /** [fitted date, variable], unscaled. */
    public static Matrix rawTargets(Sample sample) {
        return sample.values()
                .block(
                        sample.initialRows(),
                        0,
                        sample.fittedRows(),
                        sample.variables().size());
    }

    /** The model with these coefficients, [regressor, equation], in the order of {@link #rawRegressors}. */
    public static LinearModel model(Sample sample, Matrix coefficients, LinearModel.Covariance covariance) {
        int terms = sample.terms().size();
        Matrix byEquation = coefficients.transpose();
        return new LinearModel(
                sample,
                byEquation.block(0, terms, byEquation.rows(), byEquation.columns() - terms),
                byEquation.block(0, 0, byEquation.rows(), terms),
                covariance);
    }

    /** The regressors of one equation. */
    public int count() {
        return sample.terms().size() + sample.variables().size() * lags;
    }

    /**
     * The fitted model, with the residuals' cross product over this divisor as its covariance.
     *
     * @throws NoSolutionException if the regressors are collinear or not finite
     */
    public LinearModel model(double divisor) {
        if (!fit.hasFullRank() || !fit.factor().isFinite()) {
            throw new NoSolutionException("The regressors are collinear, as happens when a sample explodes.");
        }
        return model(
                sample,
                fit.coefficients(),
                new LinearModel.Covariance(Algebra.scaled(1 / divisor, fit.residualCrossProduct()), divisor, count()));
    }
}
