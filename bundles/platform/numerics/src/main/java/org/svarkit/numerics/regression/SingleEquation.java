package org.svarkit.numerics.regression;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.statistics.LongRunCovariance;
import org.svarkit.numerics.statistics.TestStatistic;

/** One equation by least squares or two-stage least squares, with classical and robust covariances. */
public final class SingleEquation {
    /** The regressors, or under 2SLS their projections on the instruments. */
    private final Matrix projected;

    private final Matrix inverseGram;
    private final double[] coefficients;
    private final double[] residuals;

    private SingleEquation(Matrix projected, Matrix inverseGram, double[] coefficients, double[] residuals) {
        this.projected = projected;
        this.inverseGram = inverseGram;
        this.coefficients = coefficients;
        this.residuals = residuals;
    }

    private static List<SingleEquation> each(Matrix targets, Matrix regressors, Matrix projected) {
        LeastSquares fit = fit(projected, targets);
        Matrix solution = fit.coefficients();
        Matrix residuals = Algebra.minus(targets, Algebra.times(regressors, solution));
        Matrix inverseGram = fit.inverseGram();
        return IntStream.range(0, targets.columns())
                .mapToObj(i -> new SingleEquation(projected, inverseGram, solution.column(i), residuals.column(i)))
                .toList();
    }

    /**
     * By ordinary least squares.
     *
     * @param regressors [observation, regressor]
     * @throws NoSolutionException if they are collinear, or no fewer than the observations
     */
    public static SingleEquation leastSquares(double[] target, Matrix regressors) {
        return leastSquares(Stacks.column(target), regressors).get(0);
    }

    /** One equation for each column of the targets, from one factorisation. */
    public static List<SingleEquation> leastSquares(Matrix targets, Matrix regressors) {
        return each(targets, regressors, regressors);
    }

    /**
     * By two-stage least squares.
     *
     * @param instruments [observation, instrument], the exogenous regressors among them
     */
    public static SingleEquation twoStage(double[] target, Matrix regressors, Matrix instruments) {
        return twoStage(Stacks.column(target), regressors, instruments).get(0);
    }

    /** One equation for each column of the targets, from one first stage. */
    public static List<SingleEquation> twoStage(Matrix targets, Matrix regressors, Matrix instruments) {
        return each(
                targets,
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

    /** A copy of the estimates, in the order of the regressors. */
    public double[] coefficients() {
        return coefficients.clone();
    }

    /** X̂: the regressors, or under 2SLS their fitted values in the first stage. */
    public Matrix projected() {
        return projected;
    }

    /** (X̂'X̂)⁻¹. */
    public Matrix inverseGram() {
        return inverseGram;
    }

    /** A copy of the residuals, by observation. */
    public double[] residuals() {
        return residuals.clone();
    }

    /** That of the residuals. */
    public double sumOfSquares() {
        return Arrays.stream(residuals).map(residual -> residual * residual).sum();
    }

    /** Observations less regressors. */
    public int degreesOfFreedom() {
        return residuals.length - coefficients.length;
    }

    /**
     * The covariance of the coefficients.
     *
     * @param lags the last autocovariance that HAC uses; see {@link LongRunCovariance#usualLags}
     */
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
