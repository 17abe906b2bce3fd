package org.svarkit.numerics.regression;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.Regression;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;

/** The Gaussian likelihood of a system of regressions. */
public final class Gaussian {
    private Gaussian() {}

    /** At the ML covariance U'U/T, with the 2π term. */
    public static double logLikelihood(Matrix residualCrossProduct, int observations) {
        int size = residualCrossProduct.rows();
        return -0.5
                * observations
                * (size * (1 + Math.log(2 * Math.PI)) + logDeterminant(residualCrossProduct, observations));
    }

    /** log det(U'U/T). */
    public static double logDeterminant(Matrix residualCrossProduct, int observations) {
        return Cholesky.ofResiduals(residualCrossProduct).logDeterminant()
                - residualCrossProduct.rows() * Math.log(observations);
    }

    /** tr(base⁻¹ · other), for two cross products of residuals. */
    public static double traceOfRatio(Matrix base, Matrix other) {
        Cholesky factor = Cholesky.ofResiduals(base);
        Matrix ratio = factor.whiten(factor.whiten(other).transpose());
        return IntStream.range(0, ratio.rows())
                .mapToDouble(i -> ratio.get(i, i))
                .sum();
    }

    /** The likelihood of the dates that count, at its maximum over Σ. A date's scale v adds −K·log v. */
    public static double logLikelihood(Regression regression) {
        Matrix residuals = regression.residuals();
        return logLikelihood(Algebra.crossProduct(residuals, residuals), residuals.rows())
                - residuals.columns()
                        * Arrays.stream(regression.rows())
                                .mapToDouble(regression::scale)
                                .map(Math::log)
                                .sum();
    }
}
