package org.svarkit.numerics.regression;

import java.util.Arrays;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/**
 * The regression changes = levels · βα' + others · Γ' + errors. The three blocks hold the triangular factor of the
 * data, which has the same cross products in far fewer rows.
 *
 * @param others the regressors whose coefficients are free
 * @param levels the regressors whose coefficients have reduced rank
 * @param changes the targets
 * @param observations T
 */
public record ReducedRank(Matrix others, Matrix levels, Matrix changes, int observations) {

    /**
     * The solution of Johansen's eigenvalue problem.
     *
     * @param eigenvalues the squared canonical correlations, descending
     * @param vectors [level, eigenvalue], with β'S11β = I
     */
    public record Canonical(double[] eigenvalues, Matrix vectors) {
        /** β of this rank: the first vectors. */
        public Matrix leading(int rank) {
            return vectors.block(0, 0, vectors.rows(), rank);
        }
    }

    /**
     * Compresses the data, each block [observation, column].
     *
     * @throws NoSolutionException if the regressors are collinear or not finite
     */
    public static ReducedRank of(Matrix others, Matrix levels, Matrix changes, int observations) {
        LeastSquares fit = LeastSquares.of(Stacks.beside(others, levels), changes);
        Matrix factor = fit.factor();
        if (!fit.hasFullRank() || !factor.isFinite()) {
            throw new NoSolutionException(
                    "The regressors are collinear, as happens when a sample is too short or explodes.");
        }
        int rows = factor.rows();
        return new ReducedRank(
                factor.block(0, 0, rows, others.columns()),
                factor.block(0, others.columns(), rows, levels.columns()),
                factor.block(0, others.columns() + levels.columns(), rows, changes.columns()),
                observations);
    }

    /** K. */
    public int size() {
        return changes.columns();
    }

    /** The levels and changes net of the other regressors. */
    public ReducedRank concentrated() {
        int skipped = others.columns();
        int rows = others.rows() - skipped;
        return new ReducedRank(
                Matrix.zeros(rows, 0),
                levels.block(skipped, 0, rows, levels.columns()),
                changes.block(skipped, 0, rows, size()),
                observations);
    }

    /** Johansen's eigenvalue problem (Kilian and Lütkepohl 2017, equations 3.2.7 to 3.2.11), as a singular value problem. */
    public Canonical canonical() {
        ReducedRank net = concentrated();
        int count = levels.columns();
        Subspaces.Directions directions =
                Subspaces.of(Cholesky.ofResiduals(Algebra.crossProduct(net.changes, net.changes))
                        .whiten(net.changes.block(0, 0, count, size()).transpose()));
        return new Canonical(
                Arrays.stream(directions.values(), 0, Math.min(count, size()))
                        .map(value -> value * value)
                        .toArray(),
                Algebra.scaled(
                        Math.sqrt(observations),
                        LeastSquares.solveUpper(net.levels.block(0, 0, count, count), directions.vectors())));
    }

    /** The regression on the relations, then the other regressors. */
    public LeastSquares regression(Matrix beta) {
        LeastSquares fit = LeastSquares.of(Stacks.beside(Algebra.times(levels, beta), others), changes);
        if (!fit.hasFullRank()) {
            throw new NoSolutionException(
                    "The cointegrating relations are linearly dependent, or one is zero. Check their restrictions.");
        }
        return fit;
    }

    /** Least squares, which is ML given β. */
    public Estimates given(Matrix beta) {
        Matrix coefficients = regression(beta).coefficients().transpose();
        int rank = beta.columns();
        return with(
                coefficients.block(0, 0, size(), rank), beta, coefficients.block(0, rank, size(), others.columns()));
    }

    /** These α and β, with Γ by least squares. */
    public Estimates given(Matrix alpha, Matrix beta) {
        Matrix rest = Algebra.minus(changes, Algebra.times(Algebra.times(levels, beta), alpha.transpose()));
        return with(alpha, beta, LeastSquares.of(others, rest).coefficients().transpose());
    }

    /** These coefficients, with the ML covariance of their residuals. */
    public Estimates with(Matrix alpha, Matrix beta, Matrix gamma) {
        Matrix errors = Algebra.minus(
                changes,
                Algebra.times(
                        Stacks.beside(Algebra.times(levels, beta), others),
                        Stacks.beside(alpha, gamma).transpose()));
        return new Estimates(
                alpha, beta, gamma, Algebra.scaled(1.0 / observations, Algebra.crossProduct(errors, errors)));
    }

    /** The Gaussian log-likelihood at these estimates. */
    public double logLikelihood(Estimates estimates) {
        return Gaussian.logLikelihood(Algebra.scaled(observations, estimates.covariance()), observations);
    }

    /** The maximum at a rank. */
    public double logLikelihood(int rank) {
        return logLikelihood(given(canonical().leading(rank)));
    }
}
