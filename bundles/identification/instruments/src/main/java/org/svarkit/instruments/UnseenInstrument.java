package org.svarkit.instruments;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.svarkit.api.Cube;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.model.LinearModel;
import org.svarkit.common.paths.ResponsePaths;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/**
 * The steady-state Kalman filter of a VAR in (y, z) that sees y alone. The unknowns are the last p values of z; a step forms y and z
 * at the next date from them, and learns y.
 */
final class UnseenInstrument {
    private static final int MOST_STEPS = 20_000;
    private static final double SETTLED = 1e-13;

    private final LinearModel model;
    private final int instrument;
    /** [y and then the next unknowns, unknown]. */
    private final Matrix transition;
    /** The covariance of the errors in the same rows, and their covariance with z's error. */
    private final Matrix errors;

    private final int seen;
    private final int lags;
    /** Of the unknowns, given y up to their last date. */
    private final Matrix uncertainty;

    UnseenInstrument(LinearModel model, int instrument, int[] others) {
        this.model = model;
        this.instrument = instrument;
        seen = others.length;
        lags = model.lags();
        int[] order = IntStream.concat(Arrays.stream(others), IntStream.of(instrument))
                .toArray();
        transition = Matrix.of(
                seen + lags,
                lags,
                (row, lag) -> row <= seen
                        ? model.slopes().get(order[row], lag * model.size() + instrument)
                        : row - seen - 1 == lag ? 1 : 0);
        errors = Matrix.of(
                seen + lags,
                seen + lags,
                (i, j) -> i <= seen && j <= seen ? model.covariance().get(order[i], order[j]) : 0);
        uncertainty = steadyState();
    }

    private Matrix steadyState() {
        Matrix current = Matrix.zeros(lags, lags);
        for (int step = 0; step < MOST_STEPS; step++) {
            Matrix joint = joint(current);
            Matrix whitened = innovations(joint).whiten(joint.block(0, seen, seen, lags));
            Matrix next = Algebra.minus(joint.block(seen, seen, lags, lags), Algebra.crossProduct(whitened, whitened));
            if (Algebra.maxAbs(Algebra.minus(next, current)) <= SETTLED * errors.get(seen, seen)) {
                return next;
            }
            current = next;
        }
        throw unsettled();
    }

    private static NoSolutionException unsettled() {
        return new NoSolutionException(
                "The instrument is too persistent to be filtered from the other variables. Use its changes, or a stable VAR.");
    }

    private Matrix joint(Matrix unknowns) {
        return Algebra.plus(Algebra.times(Algebra.times(transition, unknowns), transition.transpose()), errors);
    }

    private Cholesky innovations(Matrix joint) {
        return Cholesky.ofResiduals(joint.block(0, 0, seen, seen));
    }

    /** The variance of z's innovation that y's innovation of the same date explains. */
    double explainedOnImpact() {
        return squared(innovations(joint(uncertainty)).whiten(errors.block(0, seen, seen, 1)));
    }

    /** That which all of y's innovations explain. It equals the mean over frequencies of c(ω)*·S(ω)⁻¹·c(ω). */
    double explained() {
        Matrix joint = joint(uncertainty);
        Cholesky innovations = innovations(joint);
        Matrix gain = innovations.whiten(joint.block(0, seen, seen, lags));
        Matrix covariances = errors.block(0, seen, seen + lags, 1);
        double sum = 0;
        for (int step = 0; step < MOST_STEPS; step++) {
            Matrix news = innovations.whiten(covariances.block(0, 0, seen, 1));
            sum += squared(news);
            Matrix left = Algebra.minus(covariances.block(seen, 0, lags, 1), Algebra.crossProduct(gain, news));
            if (Algebra.maxAbs(left) <= Math.sqrt(SETTLED) * errors.get(seen, seen)) {
                return sum;
            }
            covariances = Algebra.times(transition, left);
        }
        throw unsettled();
    }

    private static double squared(Matrix column) {
        return Algebra.crossProduct(column, column).get(0, 0);
    }

    /** [variable, step]: the forecast error variances given past y alone: the VAR's own, plus what the unknown lags of z add. */
    Matrix errorVariances(int horizon) {
        int size = model.size();
        Matrix own = Matrix.adopt(
                size,
                horizon,
                new ResponsePaths(
                                model.variables(),
                                model.slopes(),
                                Cholesky.ofResiduals(model.covariance()).lower(),
                                horizon - 1)
                        .summedSquares());
        Cube effects = Cube.ofLayers(IntStream.range(0, lags)
                .mapToObj(lag -> Paths.after(
                        model.slopes(),
                        Matrix.of(lags, size, (t, i) -> t == lags - 1 - lag && i == instrument ? 1 : 0),
                        Matrix.zeros(horizon, size)))
                .toList());
        return Matrix.of(size, horizon, (i, step) -> {
            double[] weights = effects.path(step, i);
            return own.get(i, step)
                    + Subspaces.dot(
                            weights,
                            Algebra.times(uncertainty, Stacks.column(weights)).toArray());
        });
    }
}
