package org.svarkit.regimes.transition;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.nonlinear.Regime;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.ErrorCorrection;
import org.svarkit.numerics.regression.LagRegression;

/**
 * The regression that holds in each regime: a VAR, or a VECM on the relation, the terms and the lagged differences.
 *
 * @param map takes the regressors of the VAR in levels to these
 * @param base takes them to what is subtracted from y_t
 */
record RegimeRegression(
        Sample sample, Matrix regressors, Matrix targets, Matrix map, Matrix base, Optional<double[]> beta) {

    static RegimeRegression of(Sample sample, int lags, Optional<double[]> beta) {
        Matrix all = LagRegression.rawRegressors(sample, lags);
        int terms = sample.terms().size();
        int size = sample.variables().size();
        Matrix base = Matrix.of(all.columns(), size, (row, i) -> beta.isPresent() && row == terms + i ? 1 : 0);
        Matrix identity = Matrix.identity(all.columns());
        Matrix map = beta.map(weights -> Stacks.beside(
                        Algebra.times(base, Stacks.column(weights)),
                        identity.block(0, 0, all.columns(), terms),
                        ErrorCorrection.differences(size, lags, terms, 1)))
                .orElse(identity);
        return new RegimeRegression(
                sample,
                Algebra.times(all, map),
                Algebra.minus(LagRegression.rawTargets(sample), Algebra.times(all, base)),
                map,
                base,
                beta);
    }

    /** @param coefficients [regressor, equation] */
    LinearModel inLevels(Matrix coefficients, Matrix covariance) {
        return Regime.linear(
                sample, Algebra.plus(base, Algebra.times(map, coefficients)).transpose(), covariance);
    }

    /** The same regression in well-conditioned terms: orthonormal regressors, and the residuals of the linear model as targets. */
    RegimeRegression orthonormal() {
        LeastSquares fit = LeastSquares.of(regressors, targets);
        if (!fit.hasFullRank()) {
            throw new NoSolutionException("The regressors are collinear, as happens when a sample explodes.");
        }
        int count = regressors.columns();
        Matrix root = LeastSquares.solveUpper(fit.factor().block(0, 0, count, count), Matrix.identity(count));
        return new RegimeRegression(
                sample,
                Algebra.times(regressors, root),
                Algebra.minus(targets, Algebra.times(regressors, fit.coefficients())),
                Algebra.times(map, root),
                Algebra.plus(base, Algebra.times(map, fit.coefficients())),
                beta);
    }

    /** For a VECM, its relation and each regime's coefficients [regressor, equation] in this form. */
    Findings report(List<String> regimes, List<Matrix> coefficients, int lags) {
        return beta.map(weights -> Findings.of(
                                "beta",
                                LabelledArray.of(weights, new Axis("variable", sample.variables()))
                                        .shownAs(Chart.TABLE, "The cointegrating relation"))
                        .with(
                                "error_correction_coefficients",
                                LabelledArray.of(
                                                coefficients.stream()
                                                        .flatMapToDouble(own -> Arrays.stream(
                                                                own.transpose().toArray()))
                                                        .toArray(),
                                                new Axis("regime", regimes),
                                                new Axis("equation", sample.variables()),
                                                new Axis(
                                                        "regressor",
                                                        Stream.concat(
                                                                        Stream.of("relation"),
                                                                        Coefficients.names(sample, lags - 1).stream()
                                                                                .map(name -> name.contains("(-")
                                                                                        ? "Δ" + name
                                                                                        : name))
                                                                .toList()))
                                        .shownAs(Chart.TABLE, "Coefficients of the error-correction form")))
                .orElse(Findings.EMPTY);
    }
}
