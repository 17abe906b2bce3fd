package org.svarkit.statistical.criteria;

import java.util.Arrays;
import java.util.List;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.model.LinearModel;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.linear.Vech;
import org.svarkit.numerics.optimise.Objective;
import org.svarkit.numerics.statistics.LongRunCovariance;
import org.svarkit.statistical.distributions.RegimeSamples;

/**
 * Minus half the weighted squared distance from an estimated covariance (Kilian and Lütkepohl 2017, equation 14.3.7).
 *
 * @param variance of the estimate's lower triangle
 */
public record CovarianceDistance(Matrix estimate, Matrix variance) {

    /** How the variance of an estimated covariance is found. */
    public enum Weights {
        /** From the residuals' fourth moments. */
        SAMPLE,
        /** As if they were Gaussian. */
        GAUSSIAN;

        public static final String OPTION =
                "The variance of the estimated covariances: from the residuals' fourth moments, or as if they were Gaussian.";
    }

    /** @param residuals [date, variable] */
    static CovarianceDistance of(Matrix residuals, Weights weights) {
        Matrix estimate = LongRunCovariance.autocovariance(residuals, 0);
        int size = estimate.rows();
        double[] row = Vech.of(size, (i, j) -> i);
        double[] column = Vech.of(size, (i, j) -> j);
        Matrix variance = weights == Weights.SAMPLE
                ? LongRunCovariance.autocovariance(Algebra.centred(Vech.products(residuals)), 0)
                : Matrix.of(
                        row.length,
                        row.length,
                        (a, b) -> estimate.get((int) row[a], (int) row[b])
                                        * estimate.get((int) column[a], (int) column[b])
                                + estimate.get((int) row[a], (int) column[b])
                                        * estimate.get((int) column[a], (int) row[b]));
        return new CovarianceDistance(estimate, Algebra.scaled(1.0 / residuals.rows(), variance));
    }

    /** For the difference of two independent estimates. */
    CovarianceDistance less(CovarianceDistance other) {
        return new CovarianceDistance(Algebra.minus(estimate, other.estimate), Algebra.plus(variance, other.variance));
    }

    /** The distance of BΛB', in a point that holds B by rows and then the logs of Λ's diagonal. */
    Objective ofFactors(int columns) {
        Matrix weights = Cholesky.of(variance)
                .orElseThrow(
                        () -> new NoSolutionException(
                                "A regime has too few dates to estimate the variance of its covariances. Set 'weighting' to \"gaussian\"."))
                .inverse();
        int size = estimate.rows();
        return (point, gradient) -> {
            Matrix impact = Matrix.adopt(size, columns, Arrays.copyOf(point, size * columns));
            Matrix scaled = Matrix.of(size, columns, (i, k) -> impact.get(i, k) * Math.exp(point[size * columns + k]));
            double[] gaps = Vech.of(size, Algebra.minus(estimate, Algebra.times(scaled, impact.transpose()))::get);
            double[] weighted = Algebra.times(weights, Stacks.column(gaps)).toArray();
            Matrix byImpact = Algebra.times(
                    Matrix.of(
                            size,
                            size,
                            (i, j) -> (i == j ? 2 : 1)
                                    * weighted[Math.max(i, j) * (Math.max(i, j) + 1) / 2 + Math.min(i, j)]),
                    scaled);
            System.arraycopy(byImpact.toArray(), 0, gradient, 0, size * columns);
            for (int k = 0; k < columns; k++) {
                gradient[size * columns + k] = Subspaces.dot(byImpact.column(k), impact.column(k)) / 2;
            }
            return -Subspaces.dot(gaps, weighted) / 2;
        };
    }

    /** One for each regime, of the residuals whitened by the model's covariance. */
    static List<CovarianceDistance> inRegimes(LinearModel model, RegimeSamples regimes, Weights weights) {
        Matrix white = Cholesky.ofResiduals(model.covariance())
                .whiten(model.regression().residuals().transpose())
                .transpose();
        return Arrays.stream(regimes.rows())
                .map(rows -> of(white.selectRows(rows), weights))
                .toList();
    }
}
