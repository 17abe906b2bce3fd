package org.svarkit.diagnostics;

import java.util.Objects;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Ejml;
import org.svarkit.numerics.statistics.LongRunCovariance;

/** How residuals are made uncorrelated before their skewness and kurtosis are tested. */
public enum Standardisation {
    CHOLESKY,
    SQUARE_ROOT,
    DOORNIK_HANSEN;

    /** [component, date], from the centred residuals and their ML covariance. */
    Matrix components(Matrix residuals) {
        Matrix centred = Algebra.centred(residuals);
        Matrix covariance = LongRunCovariance.autocovariance(centred, 0);
        Cholesky factor = Cholesky.ofResiduals(covariance);
        if (this == CHOLESKY) {
            return factor.whiten(centred.transpose());
        }
        Matrix scaled = this == SQUARE_ROOT
                ? centred
                : Matrix.of(
                        centred.rows(),
                        centred.columns(),
                        (t, i) -> centred.get(t, i) / Math.sqrt(covariance.get(i, i)));
        return Algebra.times(inverseRoot(LongRunCovariance.autocovariance(scaled, 0)), scaled.transpose());
    }

    /** The chi-square statistics, each of one degree of freedom, of a skewness and a kurtosis. */
    double[] statistics(double skewness, double kurtosis, double n) {
        if (this != DOORNIK_HANSEN) {
            return new double[] {n * skewness * skewness / 6, n * Math.pow(kurtosis - 3, 2) / 24};
        }
        // Doornik and Hansen (2008), appendix: D'Agostino's transform of skewness, Wilson-Hilferty's of kurtosis.
        double beta = 3 * (n * n + 27 * n - 70) * (n + 1) * (n + 3) / ((n - 2) * (n + 5) * (n + 7) * (n + 9));
        double omega = Math.sqrt(2 * (beta - 1)) - 1;
        double y = skewness * Math.sqrt((omega - 1) * (n + 1) * (n + 3) / (12 * (n - 2)));
        double first = Math.log(y + Math.sqrt(y * y + 1)) / Math.sqrt(Math.log(omega) / 2);
        double common = (n + 5) * (n + 7) / (6 * (n - 3) * (n + 1) * (n * n + 15 * n - 4));
        double alpha = common * ((n - 2) * (n * n + 27 * n - 70) + skewness * skewness * (n - 7) * (n * n + 2 * n - 5));
        double chi = (kurtosis - 1 - skewness * skewness) * common * (n * n * n + 37 * n * n + 11 * n - 313);
        double second = (Math.cbrt(chi / (2 * alpha)) - 1 + 1 / (9 * alpha)) * Math.sqrt(9 * alpha);
        return new double[] {first * first, second * second};
    }

    private static Matrix inverseRoot(Matrix symmetric) {
        int size = symmetric.rows();
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(size, true, true);
        eigen.decompose(Ejml.from(symmetric));
        Matrix half = Matrix.of(
                size,
                size,
                (k, i) -> Objects.requireNonNull(eigen.getEigenVector(k)).get(i)
                        / Math.pow(eigen.getEigenvalue(k).real, 0.25));
        return Algebra.crossProduct(half, half);
    }
}
