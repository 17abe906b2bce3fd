package org.svarkit.zeros.solver;

import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;

/** What the concentrated Gaussian log likelihood loses to the restrictions (Kilian and Lütkepohl 2017, section 9.4). */
public final class LikelihoodMisfit implements CovarianceMisfit {
    private static final double DIAGONAL = Math.sqrt(0.5);

    /** (tr S − log det S − K) / 2, where S is the sample covariance of the implied shocks. */
    @Override
    public double value(Position<?> position) {
        Matrix shocks = shockCovariance(position);
        double trace = 0;
        for (int i = 0; i < shocks.rows(); i++) {
            trace += shocks.get(i, i) - 1;
        }
        return (trace - Cholesky.of(shocks).map(Cholesky::logDeterminant).orElse(Double.NEGATIVE_INFINITY)) / 2;
    }

    /** S − I, weighted so that the cross product of the effects is the information matrix. */
    @Override
    public double[] misfit(Position<?> position) {
        Matrix shocks = shockCovariance(position);
        return CovarianceMisfit.lowerTriangle(
                shocks.rows(), (i, j) -> i == j ? DIAGONAL * (shocks.get(i, i) - 1) : shocks.get(i, j));
    }

    @Override
    public double[] effect(Position<?> position, double[] tangent) {
        int size = position.whitened().rows();
        return CovarianceMisfit.lowerTriangle(
                size, (i, j) -> (i == j ? DIAGONAL : 1) * (tangent[i * size + j] + tangent[j * size + i]));
    }

    private static Matrix shockCovariance(Position<?> position) {
        Matrix transposed = position.inverse().transpose();
        return Algebra.crossProduct(transposed, transposed);
    }
}
