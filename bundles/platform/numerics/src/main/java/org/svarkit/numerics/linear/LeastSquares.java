package org.svarkit.numerics.linear;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.qr.QRDecompositionHouseholderColumn_DDRM;
import org.svarkit.api.Matrix;

/**
 * The regression of Y on X by Householder QR of [X Y]. Its triangular factor holds the coefficients, and the residual
 * cross products of every regression on leading columns of X.
 */
public final class LeastSquares {
    private static final double SINGULAR = 1e-11;

    private final int regressors;
    private final Matrix factor;

    LeastSquares(int regressors, Matrix factor) {
        this.regressors = regressors;
        this.factor = factor;
    }

    /**
     * Regresses each column of the targets, [observation, target], on the same regressors.
     *
     * @param regressors X, [observation, regressor]; ask {@link #hasFullRank} before using the result
     */
    public static LeastSquares of(Matrix regressors, Matrix targets) {
        int count = regressors.columns();
        int width = count + targets.columns();
        // EJML gives up at a column that is exactly dependent; rows of a negligible multiple of I prevent that.
        DMatrixRMaj both = new DMatrixRMaj(regressors.rows() + width, width);
        CommonOps_DDRM.insert(Ejml.from(regressors), both, 0, 0);
        CommonOps_DDRM.insert(Ejml.from(targets), both, 0, count);
        for (int j = 0; j < width; j++) {
            both.set(regressors.rows() + j, j, 1e-150);
        }
        QRDecompositionHouseholderColumn_DDRM qr = new QRDecompositionHouseholderColumn_DDRM();
        qr.decompose(both);
        return new LeastSquares(count, Ejml.toMatrix(qr.getR(null, true)));
    }

    /** R, upper triangular, with R'R = [X Y]'[X Y]. */
    public Matrix factor() {
        return factor;
    }

    /** Whether no column of X is, to working precision, a combination of the earlier ones. */
    public boolean hasFullRank() {
        for (int j = 0; j < regressors; j++) {
            double squares = 0;
            for (int i = 0; i <= j; i++) {
                squares += factor.get(i, j) * factor.get(i, j);
            }
            if (!(Math.abs(factor.get(j, j)) > Math.max(1e-140, SINGULAR * Math.sqrt(squares)))) {
                return false;
            }
        }
        return true;
    }

    /** [regressor, target]. */
    public Matrix coefficients() {
        return solveUpper(
                factor.block(0, 0, regressors, regressors),
                factor.block(0, regressors, regressors, factor.columns() - regressors));
    }

    /** U'U, for the residuals U. */
    public Matrix residualCrossProduct() {
        return residualCrossProduct(regressors);
    }

    /** U'U when only the first {@code leading} regressors are used. */
    public Matrix residualCrossProduct(int leading) {
        Matrix rest = factor.block(leading, regressors, factor.rows() - leading, factor.columns() - regressors);
        return Algebra.crossProduct(rest, rest);
    }

    /** (X'X)⁻¹. */
    public Matrix inverseGram() {
        Matrix root = solveUpper(factor.block(0, 0, regressors, regressors), Matrix.identity(regressors))
                .transpose();
        return Algebra.crossProduct(root, root);
    }

    /** The upper triangular M for which the columns of X·M are orthogonal with mean square 1. */
    public static Matrix orthonormalising(Matrix regressors) {
        Matrix upper = of(regressors, Matrix.zeros(regressors.rows(), 0)).factor();
        return Algebra.scaled(Math.sqrt(regressors.rows()), solveUpper(upper, Matrix.identity(upper.rows())));
    }

    /** upper⁻¹ · right, for an upper triangular matrix. */
    public static Matrix solveUpper(Matrix upper, Matrix right) {
        double[] solution = right.toArray();
        int size = upper.rows();
        TriangularSolver_DDRM.solveU(upper.toArray(), 0, size, size, solution, 0, right.columns(), right.columns());
        return Matrix.adopt(size, right.columns(), solution);
    }
}
