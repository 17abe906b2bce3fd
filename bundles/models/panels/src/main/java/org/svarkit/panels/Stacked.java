package org.svarkit.panels;

import java.util.Optional;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.UnitEquations;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.uncertainty.RowPerturbation;

/**
 * The units' equations, one under the other: G_0 y_t = G x_t + e_t, where x_t holds the stacked VAR's regressors.
 *
 * @param current G_0
 * @param coefficients G, [equation, regressor]
 * @param regressors the coefficients estimated for each equation, on average
 */
record Stacked(Matrix current, Matrix coefficients, double regressors) {
    /** @param equations [column, equation], where the current values follow the stacked VAR's regressors */
    static Stacked of(Matrix equations, double regressors) {
        Matrix rows = equations.transpose();
        int size = rows.rows();
        int known = rows.columns() - size;
        return new Stacked(
                Algebra.minus(Matrix.identity(size), rows.block(0, known, size, size)),
                rows.block(0, 0, size, known),
                regressors);
    }

    /** With Σ_e from the residuals. */
    LinearModel model(Sample sample, Matrix past, Matrix targets, Units units, UnitErrors errors, double divisor) {
        if (current.equals(Matrix.identity(current.rows()))) {
            Matrix residuals = Algebra.minus(targets, Algebra.times(past, coefficients.transpose()));
            return reducedForm(
                            sample,
                            units,
                            coefficients.transpose(),
                            errors.covariance(units, residuals, divisor),
                            divisor)
                    .withResiduals(residuals);
        }
        Matrix inverse = inverse();
        Matrix transposed = Algebra.times(inverse, coefficients).transpose();
        Matrix residuals = Algebra.minus(targets, Algebra.times(past, transposed));
        Matrix own = errors.covariance(units, Algebra.times(residuals, current.transpose()), divisor);
        return reducedForm(
                        sample,
                        units,
                        transposed,
                        Algebra.times(Algebra.times(inverse, own), inverse.transpose()),
                        divisor)
                .withResiduals(residuals);
    }

    /** The reduced form: A = G_0⁻¹G and Σ = G_0⁻¹Σ_e G_0⁻¹'. */
    LinearModel model(Sample sample, Units units, Matrix own, double divisor) {
        Matrix inverse = inverse();
        return reducedForm(
                sample,
                units,
                Algebra.times(inverse, coefficients).transpose(),
                Algebra.times(Algebra.times(inverse, own), inverse.transpose()),
                divisor);
    }

    private Matrix inverse() {
        return Algebra.inverse(current)
                .orElseThrow(
                        () -> new NoSolutionException(
                                "The units' equations cannot be solved for their current values. Use fewer foreign variables."));
    }

    private LinearModel reducedForm(Sample sample, Units units, Matrix transposed, Matrix covariance, double divisor) {
        return LagRegression.model(sample, transposed, new LinearModel.Covariance(covariance, divisor, regressors))
                .with(Units.class, units)
                .with(UnitEquations.class, new UnitEquations(units.list(), current, false));
    }

    static LeastSquares regression(Matrix regressors, Matrix targets, String owner) {
        LeastSquares fit = LeastSquares.of(regressors, targets);
        if (!fit.hasFullRank()) {
            throw new NoSolutionException("The regressors of " + owner
                    + " are linearly dependent. Drop a series that follows from the others, or use fewer lags.");
        }
        return fit;
    }

    /** Reports the likelihood under the model's own covariance, and warns if that is singular. */
    static LinearModel described(LinearModel model, Findings details, RunContext context) {
        int dates = model.sample().fittedRows();
        Optional<Cholesky> factor = Cholesky.of(Algebra.scaled(model.divisor() / dates, model.covariance()));
        if (factor.isEmpty()) {
            context.warn(
                    "singular-covariance",
                    "The covariance of " + model.size() + " series from " + dates
                            + " observations is singular, so there is no likelihood, and no scheme can identify across units. Set \"errors\": \"by-unit\", or use fewer units.");
        }
        OwnSpans.warnIfCut(model, context);
        return RowPerturbation.added(model)
                .withDetails(details.with(
                                "units", model.facet(Units.class).orElseThrow().count())
                        .with(
                                "log_likelihood",
                                factor.map(root -> -dates
                                                / 2.0
                                                * (model.size() * Math.log(2 * Math.PI)
                                                        + root.logDeterminant()
                                                        + model.size()))
                                        .orElse(Double.NaN)));
    }
}
