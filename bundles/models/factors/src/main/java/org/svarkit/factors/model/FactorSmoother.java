package org.svarkit.factors.model;

import java.util.Arrays;
import org.svarkit.api.Matrix;
import org.svarkit.factors.panel.Vectors;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;

/**
 * The Kalman filter and the Rauch-Tung-Striebel smoother of a factor model. With diagonal idiosyncratic variances R, a
 * date's N series enter only through Z'R⁻¹x_t and Z'R⁻¹Z, so the cost is linear in N. Once the variances have settled, and
 * while the same series are missing, their recursions are not repeated.
 */
final class FactorSmoother {
    private static final double SETTLED = 1e-13;

    private final PanelObservations data;
    private final Matrix transition;
    private final Matrix noise;

    /** Z, [series][leading state]. */
    private final double[][] design;

    private final double[] precisions;
    private final Step[] steps;
    private final double[][] filtered;
    private final double[][] smoothed;
    private final Matrix[] variances;
    private double logLikelihood;

    /**
     * What a date's variances give, whatever its values.
     *
     * @param information Z'R⁻¹Z over the series present
     * @param gain takes Z'R⁻¹ times the forecast errors to the update of the state
     * @param next the variance of the next state, given this date
     * @param back the regression of this state on the next
     * @param settled whether that variance is the one this date started from
     */
    private record Step(
            Matrix information,
            Matrix gain,
            double logDeterminant,
            Matrix variance,
            Matrix next,
            Matrix back,
            boolean settled) {}

    /** @param initial the variance of the first state, which stacks the factors and their lags and has mean zero */
    FactorSmoother(PanelObservations data, FactorParameters parameters, Aggregation aggregation, Matrix initial) {
        this.data = data;
        int count = parameters.covariance().rows();
        int dates = data.rows().length;
        transition = Companion.matrix(parameters.slopes(initial.rows()));
        noise = Matrix.of(
                initial.rows(),
                initial.rows(),
                (i, j) -> i < count && j < count ? parameters.covariance().get(i, j) : 0);
        Matrix monthly = Algebra.times(parameters.loadings(), aggregation.design(false, count));
        Matrix quarterly = Algebra.times(parameters.loadings(), aggregation.design(true, count));
        design = Dense.rows(monthly);
        aggregation.quarterly().forEach(i -> design[i] = quarterly.row(i));
        precisions = parameters.variances().stream()
                .mapToDouble(variance -> 1 / variance)
                .toArray();
        steps = new Step[dates];
        filtered = new double[dates][];
        smoothed = new double[dates][];
        variances = new Matrix[dates];
        filter(initial);
        smooth();
    }

    private void filter(Matrix initial) {
        int dates = steps.length;
        int width = design[0].length;
        double[][] weighted = Dense.rows(Matrix.of(width, design.length, (k, i) -> design[i][k] * precisions[i]));
        Matrix complete = Algebra.times(Matrix.ofRows(weighted), Matrix.ofRows(design));
        double[][] signals = new double[width][dates];
        for (int k = 0; k < width; k++) {
            Dense.addAll(signals[k], weighted[k], data.columns(), design.length, 0, dates);
        }
        double twice = 0;
        for (int i = 0; i < design.length; i++) {
            twice += data.count(i) * Math.log(2 * Math.PI / precisions[i]) + data.squares()[i] * precisions[i];
        }
        double[] state = new double[initial.rows()];
        for (int t = 0; t < dates; t++) {
            Step step = t > 0 && steps[t - 1].settled && Arrays.equals(data.gapsAt()[t], data.gapsAt()[t - 1])
                    ? steps[t - 1]
                    : step(t == 0 ? initial : steps[t - 1].next, without(complete, data.gapsAt()[t]));
            double[] surprise = times(step.information, state);
            for (int k = 0; k < width; k++) {
                surprise[k] = signals[k][t] - surprise[k];
                twice -= state[k] * (signals[k][t] + surprise[k]);
            }
            double[] update = times(step.gain, surprise);
            twice += step.logDeterminant - Vectors.dot(update, surprise);
            Dense.add(state, 1, update, 0, state.length);
            steps[t] = step;
            filtered[t] = state;
            state = times(transition, state);
        }
        logLikelihood = -twice / 2;
    }

    private Matrix without(Matrix complete, int[] missing) {
        int width = complete.rows();
        if (missing.length == design.length) {
            return Matrix.zeros(width, width);
        }
        double[] rest = complete.toArray();
        for (int i : missing) {
            for (int cell = 0; cell < rest.length; cell++) {
                rest[cell] -= precisions[i] * design[i][cell / width] * design[i][cell % width];
            }
        }
        return Matrix.adopt(width, width, rest);
    }

    /** With P₁₁ = LL' and C the information, (I + CP₁₁)⁻¹ = L'⁻¹(I + L'CL)⁻¹L'. */
    private Step step(Matrix predicted, Matrix information) {
        int width = information.rows();
        Cholesky root = Cholesky.ofResiduals(predicted.block(0, 0, width, width));
        Cholesky inner = Cholesky.ofResiduals(Algebra.plus(
                Matrix.identity(width), Algebra.crossProduct(root.lower(), Algebra.times(information, root.lower()))));
        Matrix leading = predicted.block(0, 0, width, predicted.rows());
        Matrix gain = Algebra.crossProduct(
                inner.whiten(root.whiten(leading)), inner.whiten(root.lower().transpose()));
        Matrix reduced = Algebra.minus(predicted, Algebra.times(Algebra.times(gain, information), leading));
        Matrix variance = Algebra.scaled(0.5, Algebra.plus(reduced, reduced.transpose()));
        Matrix carried = Algebra.times(transition, variance);
        Matrix next = Algebra.plus(Algebra.times(carried, transition.transpose()), noise);
        return new Step(
                information,
                gain,
                inner.logDeterminant(),
                variance,
                next,
                Algebra.crossProduct(carried, Cholesky.ofResiduals(next).inverse()),
                same(next, predicted));
    }

    @SuppressWarnings("ReferenceEquality") // settled dates share one step
    private void smooth() {
        int last = steps.length - 1;
        smoothed[last] = filtered[last];
        variances[last] = steps[last].variance;
        boolean settled = false;
        for (int t = last - 1; t >= 0; t--) {
            Step step = steps[t];
            double[] revision = smoothed[t + 1].clone();
            Dense.add(revision, -1, times(transition, filtered[t]), 0, revision.length);
            smoothed[t] = times(step.back, revision);
            Dense.add(smoothed[t], 1, filtered[t], 0, revision.length);
            if (settled && step == steps[t + 1]) {
                variances[t] = variances[t + 1];
            } else {
                variances[t] = Algebra.plus(
                        step.variance,
                        Algebra.times(
                                Algebra.times(step.back, Algebra.minus(variances[t + 1], step.next)),
                                step.back.transpose()));
                settled = same(variances[t], variances[t + 1]);
            }
        }
    }

    private static boolean same(Matrix first, Matrix second) {
        return Algebra.maxAbs(Algebra.minus(first, second)) <= SETTLED * Algebra.maxAbs(first);
    }

    /** The matrix times the leading elements of the vector. */
    static double[] times(Matrix matrix, double[] vector) {
        double[] product = new double[matrix.rows()];
        for (int i = 0; i < product.length; i++) {
            for (int j = 0; j < matrix.columns(); j++) {
                product[i] += matrix.get(i, j) * vector[j];
            }
        }
        return product;
    }

    double logLikelihood() {
        return logLikelihood;
    }

    /** [date, state], given the data up to each date. */
    Matrix filtered() {
        return Matrix.ofRows(filtered);
    }

    /** [date, state], given all the data. */
    Matrix smoothed() {
        return Matrix.ofRows(smoothed);
    }

    Matrix variance(int date) {
        return variances[date];
    }

    /** Σ_t Cov(s_t, s_(t-1)) over all dates but the first, given all the data. */
    @SuppressWarnings("ReferenceEquality") // settled dates share one step and one variance
    Matrix summedLagCovariance() {
        Matrix sum = Matrix.zeros(noise.rows(), noise.rows());
        for (int t = 1, run = 1; t < steps.length; t++, run++) {
            if (t + 1 == steps.length || variances[t + 1] != variances[t] || steps[t] != steps[t - 1]) {
                sum = Algebra.plus(
                        sum, Algebra.scaled(run, Algebra.times(variances[t], steps[t - 1].back.transpose())));
                run = 0;
            }
        }
        return sum;
    }
}
