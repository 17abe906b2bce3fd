package org.svarkit.timevarying.drifting;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.Gaussian;
import org.svarkit.numerics.simulation.Lanes;

/**
 * The Kalman filter of coefficients μ + a_t with a_t = ρ·a_(t-1) + η_t and Var(η) = Σ ⊗ Q (Kilian and Lütkepohl 2017,
 * equations 18.2.3 and 18.5.8). With that structure all equations share one filter. The regressors are filtered beside
 * the data, which makes the diffuse μ a GLS estimate (de Jong 1991).
 */
final class DriftFilter {
    private final Matrix regressors;
    private final double persistence;
    private final int count;
    private final int size;

    /** For each date: Q-scaled variance of a_t given the past, the gain, and the innovations' variance. */
    private final double[][][] variances;

    private final double[][] gains;
    private final double[] scales;

    /** For each date: the forecast of a_t [column][regressor] and the innovation of each column, the regressors first. */
    private final double[][][] forecasts;

    private final double[][] innovations;
    private final LeastSquares mean;

    /**
     * @param coefficients [equation, regressor]
     * @param variance of each equation's coefficients, over its residual variance
     */
    record Smoothed(Matrix coefficients, Matrix variance) {}

    /** @param drift Q; a random walk starts at μ, and anything else from its stationary distribution */
    DriftFilter(Matrix regressors, Matrix targets, Matrix drift, double persistence) {
        this.regressors = regressors;
        this.persistence = persistence;
        this.count = regressors.columns();
        this.size = targets.columns();
        int dates = regressors.rows();
        this.variances = new double[dates][][];
        this.gains = new double[dates][count];
        this.scales = new double[dates];
        this.forecasts = new double[dates][][];
        this.innovations = Dense.rows(Stacks.beside(regressors, targets));
        double[][] noise = Dense.rows(drift);
        double[][] variance =
                Dense.rows(Algebra.scaled(persistence < 1 ? 1 / (1 - persistence * persistence) : 0, drift));
        double[][] states = new double[count + size][count];
        for (int t = 0; t < dates; t++) {
            double[] x = regressors.row(t);
            variances[t] = Dense.copy(variance);
            forecasts[t] = Dense.copy(states);
            double[] covarianceWithError = Arrays.stream(variance)
                    .mapToDouble(row -> Subspaces.dot(row, x))
                    .toArray();
            scales[t] = 1 + Subspaces.dot(covarianceWithError, x);
            Lanes.add(1 / scales[t], covarianceWithError, gains[t]);
            for (int column = 0; column < states.length; column++) {
                innovations[t][column] -= Subspaces.dot(states[column], x);
                for (int j = 0; j < count; j++) {
                    states[column][j] = persistence * (states[column][j] + gains[t][j] * innovations[t][column]);
                }
            }
            for (int i = 0; i < count; i++) {
                for (int j = 0; j < count; j++) {
                    variance[i][j] = persistence * persistence * (variance[i][j] - covarianceWithError[i] * gains[t][j])
                            + noise[i][j];
                }
            }
        }
        Matrix white = Matrix.of(dates, count + size, (t, column) -> innovations[t][column] / Math.sqrt(scales[t]));
        this.mean = LeastSquares.of(white.block(0, 0, dates, count), white.block(0, count, dates, size));
    }

    /** Σ at its maximum, whose divisor leaves out the diffuse coefficients. */
    Matrix covariance() {
        return Algebra.scaled(1.0 / (scales.length - count), mean.residualCrossProduct());
    }

    /** With μ integrated out under a flat prior. */
    double logLikelihood() {
        double logs = Arrays.stream(scales).map(Math::log).sum()
                + IntStream.range(0, count)
                        .mapToDouble(j -> 2 * Math.log(Math.abs(mean.factor().get(j, j))))
                        .sum();
        return Gaussian.logLikelihood(mean.residualCrossProduct(), scales.length - count) - size * logs / 2;
    }

    /** μ, [equation, regressor]. */
    Matrix mean() {
        return mean.coefficients().transpose();
    }

    /** By the backward recursions of Durbin and Koopman (2012, section 4.4), with the error in μ added. */
    List<Smoothed> smoothed() {
        Smoothed[] smoothed = new Smoothed[scales.length];
        Matrix estimate = mean.coefficients();
        Matrix uncertainty = mean.inverseGram();
        Matrix sums = Matrix.zeros(count, count + size);
        Matrix information = Matrix.zeros(count, count);
        for (int date = scales.length - 1; date >= 0; date--) {
            int t = date;
            double[] x = regressors.row(t);
            Matrix carry = Matrix.of(count, count, (i, j) -> persistence * ((i == j ? 1 : 0) - gains[t][i] * x[j]));
            sums = Algebra.plus(
                    Matrix.of(count, count + size, (i, column) -> x[i] * innovations[t][column] / scales[t]),
                    Algebra.crossProduct(carry, sums));
            information = Algebra.plus(
                    Matrix.of(count, count, (i, j) -> x[i] * x[j] / scales[t]),
                    Algebra.crossProduct(carry, Algebra.times(information, carry)));
            Matrix before = Matrix.ofRows(variances[t]);
            Matrix states = Algebra.plus(Matrix.ofRows(forecasts[t]).transpose(), Algebra.times(before, sums));
            Matrix onMean = Algebra.minus(Matrix.identity(count), states.block(0, 0, count, count));
            smoothed[t] = new Smoothed(
                    Algebra.plus(states.block(0, count, count, size), Algebra.times(onMean, estimate))
                            .transpose(),
                    Algebra.plus(
                            Algebra.minus(before, Algebra.times(Algebra.times(before, information), before)),
                            Algebra.times(Algebra.times(onMean, uncertainty), onMean.transpose())));
        }
        return List.of(smoothed);
    }
}
