package org.svarkit.numerics.regression;

import java.util.List;
import java.util.Optional;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Algebra;

/**
 * The coefficients of a {@link ReducedRank} regression.
 *
 * @param alpha [equation, relation]
 * @param beta [level, relation]
 * @param gamma [equation, other regressor]
 * @param covariance of the errors, [equation, equation]
 */
public record Estimates(Matrix alpha, Matrix beta, Matrix gamma, Matrix covariance) {
    /** The number of relations. */
    public int rank() {
        return beta.columns();
    }

    /** Π = αβ'. */
    public Matrix product() {
        return Algebra.times(alpha, beta.transpose());
    }

    /** The same Π with β · divisor⁻¹ for β; empty if the divisor is singular. */
    public Optional<Estimates> over(Matrix divisor) {
        return Algebra.solve(divisor.transpose(), beta.transpose())
                .map(scaled -> new Estimates(
                        Algebra.times(alpha, divisor.transpose()), scaled.transpose(), gamma, covariance));
    }

    /** The same Π with the identity in these rows of β; empty if they are singular. */
    public Optional<Estimates> normalised(List<Integer> pivots) {
        return over(beta.selectRows(pivots.stream().mapToInt(row -> row).toArray()))
                .map(scaled -> new Estimates(
                        scaled.alpha,
                        Matrix.of(
                                beta.rows(),
                                rank(),
                                (i, j) -> pivots.contains(i) ? (pivots.get(j) == i ? 1 : 0) : scaled.beta.get(i, j)),
                        gamma,
                        covariance));
    }
}
