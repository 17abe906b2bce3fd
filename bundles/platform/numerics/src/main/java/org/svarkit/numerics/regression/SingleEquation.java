package org.svarkit.numerics.regression;

import java.util.Arrays;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.statistics.LongRunCovariance;
import org.svarkit.numerics.statistics.TestStatistic;

/** One equation by least squares or two-stage least squares, with classical and robust covariances. */
public final class SingleEquation {
    /** The regressors, or under 2SLS their projections on the instruments. */
    private final Matrix projected;

    private final Matrix inverseGram;
    private final double[] coefficients;
    private final double[] residuals;

    private SingleEquation(double[] target, Matrix regressors, Matrix projected) {
        LeastSquares fit = fit(projected, Matrix.rowMajor(target.length, 1, target));
        Matrix solution = fit.coefficients();
        Matrix fitted = Algebra.times(regressors, solution);
        this.projected = projected;
        this.inverseGram = fit.inverseGram();
        this.coefficients = solution.toArray();
        this.residuals = new double[target.length];
        Arrays.setAll(residuals, t -> target[t] - fitted.get(t, 0));
    }

    /**
     * @param regressors [observation, regressor]
     * @throws NoSolutionException if they are collinear, or no fewer than the observations
     */
    public static SingleEquation leastSquares(double[] target, Matrix regressors) {
        return new SingleEquation(target, regressors, regressors);
    }

    /** @param instruments [observation, instrument], the exogenous regressors among them */
    public static SingleEquation twoStage(double[] target, Matrix regressors, Matrix instruments) {
        return new SingleEquation(
                target,
                regressors,
                Algebra.times(instruments, fit(instruments, regressors).coefficients()));
    }

    private static LeastSquares fit(Matrix regressors, Matrix targets) {
        if (regressors.rows() <= regressors.columns()) {
            throw new NoSolutionException("A regression has " + regressors.columns() + " coefficients for "
                    + regressors.rows() + " observations. Use fewer lags or a longer sample.");
        }
        LeastSquares fit = LeastSquares.of(regressors, targets);
        if (!fit.hasFullRank()) {
            throw new NoSolutionException(
                    "The regressors are collinear. Drop a series that does not vary or that follows from the others.");
        }
        return fit;
    }

    public double[] coefficients() {
        return coefficients.clone();
    }

    public double[] residuals() {
        return residuals.clone();
    }

    public double sumOfSquares() {
        return Arrays.stream(residuals).map(residual -> residual * residual).sum();
    }

    /** Observations less regressors. */
    public int degreesOfFreedom() {
        return residuals.length - coefficients.length;
    }

    /** @param lags the last autocovariance that HAC uses; see {@link LongRunCovariance#usualLags} */
    public Matrix covariance(StandardErrors kind, int lags) {
        if (kind == StandardErrors.CLASSICAL) {
            return Algebra.scaled(sumOfSquares() / degreesOfFreedom(), inverseGram);
        }
        return Algebra.scaled(
                residuals.length, LongRunCovariance.bartlett(influence(), kind == StandardErrors.HAC ? lags : 0));
    }

    /** [observation, regressor]: each observation's share of the estimation error, (X'X)⁻¹x_t·u_t. */
    private Matrix influence() {
        Matrix weights = Algebra.times(projected, inverseGram);
        return Matrix.of(weights.rows(), weights.columns(), (t, j) -> weights.get(t, j) * residuals[t]);
    }

    /** The Wald test that {@code count} coefficients from {@code first} on are all zero. */
    public TestStatistic zeros(int first, int count, StandardErrors kind, int lags) {
        return TestStatistic.wald(
                Arrays.copyOfRange(coefficients, first, first + count),
                covariance(kind, lags).block(first, first, count, count));
    }
}
