package org.svarkit.numerics.uncertainty;

import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.svarkit.api.Cube;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.CoefficientCovariance;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Refit;
import org.svarkit.api.model.Regression;
import org.svarkit.api.model.Reweighting;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.LagRegression;

/** The {@link Reweighting} of the common kinds of estimator. */
public final class Reweightings {
    private Reweightings() {}

    /** Whether the estimator has said how it responds to weights, or is least squares. */
    public static boolean isKnown(LinearModel model) {
        return model.facet(Reweighting.class).isPresent() || isLeastSquares(model);
    }

    /** Whether the residuals are orthogonal to every regressor of the regression as it was estimated. */
    public static boolean isLeastSquares(LinearModel model) {
        Regression regression = model.regression();
        Matrix regressors = regression.regressors();
        LeastSquares fit = LeastSquares.of(regressors, regression.residuals());
        Matrix before = fit.residualCrossProduct(0);
        Matrix after = fit.residualCrossProduct();
        return regression.coefficients() == regressors.columns()
                && IntStream.range(0, model.size()).allMatch(i -> after.get(i, i) > (1 - 1e-10) * before.get(i, i));
    }

    /**
     * For least squares, and for GLS or Gaussian ML under restrictions on the coefficients alone. An observation's share of
     * the error is then V · (Σ⁻¹u_t ⊗ z_t).
     */
    public static Reweighting efficient(LinearModel model) {
        Regression regression = model.regression();
        Matrix residuals = regression.residuals();
        Matrix influence = influence(model, regression, residuals);
        int size = model.size();
        return weights -> {
            double[] coefficients = Coefficients.of(model).toArray();
            double[] covariance = model.covariance().toArray();
            for (int t = 0; t < weights.length; t++) {
                for (int cell = 0; weights[t] != 0 && cell < coefficients.length; cell++) {
                    coefficients[cell] += weights[t] * influence.get(t, cell);
                }
                for (int i = 0; weights[t] != 0 && i < size; i++) {
                    for (int j = 0; j < size; j++) {
                        covariance[i * size + j] += weights[t]
                                * (residuals.get(t, i) * residuals.get(t, j) / model.divisor()
                                        - model.covariance().get(i, j) / weights.length);
                    }
                }
            }
            return Coefficients.replace(
                    model,
                    Matrix.adopt(size, coefficients.length / size, coefficients),
                    Matrix.adopt(size, size, covariance));
        };
    }

    /** For an estimator that sees its raw rows only through their cross products, efficient or not: it is run again. */
    public static Reweighting ofCrossProducts(LinearModel model) {
        Refit.OnRows refit = SamplingTheory.refit(model).onRows().orElseThrow();
        Matrix regressors = LagRegression.rawRegressors(model.sample(), model.lags());
        Matrix targets = LagRegression.rawTargets(model.sample());
        return weights -> {
            Matrix centred = model.regression().dated(Algebra.centred(Stacks.column(weights)));
            UnaryOperator<Matrix> weigh = all ->
                    Matrix.of(all.rows(), all.columns(), (t, j) -> Math.sqrt(1 + centred.get(t, 0)) * all.get(t, j));
            return refit.fit(model.sample(), weigh.apply(regressors), weigh.apply(targets));
        };
    }

    /** [observation, coefficient]. The dummies of excluded dates have no score, and move only through V. */
    private static Matrix influence(LinearModel model, Regression regression, Matrix residuals) {
        CoefficientCovariance covariance = SamplingTheory.covariance(model);
        Matrix regressors = regression.weighted(LagRegression.rawRegressors(model.sample(), model.lags()));
        int count = regressors.columns();
        Matrix precise = Algebra.times(
                residuals, Cholesky.ofResiduals(model.covariance()).inverse());
        Matrix scores = Cube.of(
                        precise.rows(), model.size(), count, (t, i, j) -> precise.get(t, i) * regressors.get(t, j))
                .unfolded();
        return Algebra.times(
                scores, covariance.among(IntStream.range(0, scores.columns()).toArray()));
    }
}
