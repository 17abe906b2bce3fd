package org.svarkit.bayes.structural;

import org.svarkit.api.Matrix;
import org.svarkit.common.algebra.Frames;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/**
 * The instruments' equation m = c + Γe + N(0, Ω).
 *
 * @param coefficients [instrument, the constant and then the shocks]
 */
record ProxyMeasurement(Matrix coefficients, Matrix noise) {
    int count() {
        return noise.rows();
    }

    Matrix loadings() {
        return coefficients.block(0, 1, count(), count());
    }

    /** The least eigenvalue of (ΓΓ' + Ω)⁻¹ΓΓ'. */
    double relevance() {
        Matrix explained = Algebra.times(loadings(), loadings().transpose());
        return Math.pow(
                Subspaces.of(Cholesky.ofResiduals(Algebra.plus(explained, noise))
                                .whiten(loadings()))
                        .values()[count() - 1],
                2);
    }

    /** The orthogonal R for which ΓR is lower triangular with a positive diagonal. The data cannot tell e from R'e. */
    Matrix turn() {
        return Frames.orthonormal(loadings().transpose());
    }

    ProxyMeasurement turned(Matrix turn) {
        return withLoadings(Algebra.times(loadings(), turn));
    }

    /** @param triangular lower triangular but for rounding */
    ProxyMeasurement withLoadings(Matrix triangular) {
        return new ProxyMeasurement(
                Stacks.beside(
                        coefficients.block(0, 0, count(), 1),
                        Matrix.of(count(), count(), (i, j) -> j > i ? 0 : triangular.get(i, j))),
                noise);
    }

    /**
     * Up to a constant.
     *
     * @param moments [1 u m]'[1 u m] over the dates that have the instruments
     * @param weights e = weights'·u
     */
    double logLikelihood(Matrix moments, Matrix weights) {
        Matrix errors = Cholesky.ofResiduals(noise)
                .whiten(Stacks.beside(
                        Algebra.scaled(
                                -1,
                                Stacks.beside(
                                        coefficients.block(0, 0, count(), 1),
                                        Algebra.times(loadings(), weights.transpose()))),
                        Matrix.identity(count())));
        return -Subspaces.dot(Algebra.times(errors, moments).toArray(), errors.toArray()) / 2;
    }
}
