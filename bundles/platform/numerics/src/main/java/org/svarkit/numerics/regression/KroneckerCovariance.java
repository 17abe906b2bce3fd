package org.svarkit.numerics.regression;

import java.util.Arrays;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.CoefficientCovariance;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.LeastSquares;

/** Σ ⊗ (Z'Z)⁻¹, the covariance of least squares (Kilian and Lütkepohl 2017, equation 2.3.3). */
public final class KroneckerCovariance implements CoefficientCovariance {
    private final Matrix errors;
    private final Matrix errorRoot;
    private final Matrix gramRoot;
    private final Matrix inverseGram;

    /**
     * The covariance of this fit's coefficients.
     *
     * @param errors Σ
     */
    public KroneckerCovariance(LeastSquares fit, Matrix errors) {
        int count = fit.factor().columns() - errors.rows();
        this.errors = errors;
        this.errorRoot = Cholesky.ofResiduals(errors).lower();
        this.gramRoot = LeastSquares.solveUpper(fit.factor().block(0, 0, count, count), Matrix.identity(count))
                .transpose();
        this.inverseGram = Algebra.crossProduct(gramRoot, gramRoot);
    }

    private KroneckerCovariance(KroneckerCovariance regressors, Matrix errors) {
        this.errors = errors;
        this.errorRoot = Cholesky.ofResiduals(errors).lower();
        this.gramRoot = regressors.gramRoot;
        this.inverseGram = regressors.inverseGram;
    }

    /** The same regressors with another Σ. */
    public KroneckerCovariance withErrors(Matrix other) {
        return new KroneckerCovariance(this, other);
    }

    /** One element of V. */
    public double between(int first, int second) {
        int count = inverseGram.rows();
        return errors.get(first / count, second / count) * inverseGram.get(first % count, second % count);
    }

    /** V times the cells of a matrix [equation, regressor], in the same shape. */
    public Matrix times(Matrix cells) {
        return Algebra.times(Algebra.times(errors, cells), inverseGram);
    }

    @Override
    public Matrix among(int[] cells) {
        int[] equations =
                Arrays.stream(cells).map(cell -> cell / inverseGram.rows()).toArray();
        int[] regressors =
                Arrays.stream(cells).map(cell -> cell % inverseGram.rows()).toArray();
        double[] values = new double[cells.length * cells.length];
        for (int i = 0; i < cells.length; i++) {
            double[] error = errors.row(equations[i]);
            double[] gram = inverseGram.row(regressors[i]);
            for (int j = 0; j < cells.length; j++) {
                values[i * cells.length + j] = error[equations[j]] * gram[regressors[j]];
            }
        }
        return Matrix.adopt(cells.length, cells.length, values);
    }

    @Override
    public int directions() {
        return errors.rows() * inverseGram.rows();
    }

    @Override
    public Matrix deviation(double[] z) {
        return Algebra.times(Algebra.times(errorRoot, Matrix.rowMajor(errors.rows(), inverseGram.rows(), z)), gramRoot);
    }
}
