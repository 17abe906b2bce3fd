package org.svarkit.numerics.linear;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;

/**
 * The factor L of a positive definite matrix Σ = LL'.
 *
 * @param lower L, lower triangular
 */
public record Cholesky(Matrix lower) {
    /** A variable whose variance is explained to within this share by the earlier ones adds nothing of its own. */
    private static final double SINGULAR_SHARE = 1e-14;

    /** Empty if the matrix is not positive definite, whatever the units of its variables. */
    public static Optional<Cholesky> of(Matrix symmetric) {
        DMatrixRMaj factor = Ejml.from(symmetric);
        if (!new CholeskyDecompositionInner_DDRM(true).decompose(factor)) {
            return Optional.empty();
        }
        for (int i = 0; i < symmetric.rows(); i++) {
            if (!(factor.get(i, i) * factor.get(i, i) > SINGULAR_SHARE * symmetric.get(i, i))) {
                return Optional.empty();
            }
        }
        return Optional.of(new Cholesky(Ejml.toMatrix(factor)));
    }

    /**
     * The factor of a covariance of residuals.
     *
     * @throws NoSolutionException if this covariance of residuals is singular
     */
    public static Cholesky ofResiduals(Matrix covariance) {
        return of(covariance)
                .orElseThrow(() -> new NoSolutionException(
                        "The residuals are linearly dependent. Drop a redundant variable or use fewer lags."));
    }

    /** L⁻¹ · right. */
    public Matrix whiten(Matrix right) {
        double[] solution = right.toArray();
        TriangularSolver_DDRM.solveL(lower.toArray(), solution, lower.rows(), right.columns());
        return Matrix.adopt(right.rows(), right.columns(), solution);
    }

    /** Σ⁻¹. */
    public Matrix inverse() {
        Matrix root = whiten(Matrix.identity(lower.rows()));
        return Algebra.crossProduct(root, root);
    }

    /** log det Σ. */
    public double logDeterminant() {
        double sum = 0;
        for (int i = 0; i < lower.rows(); i++) {
            sum += 2 * Math.log(lower.get(i, i));
        }
        return sum;
    }
}
