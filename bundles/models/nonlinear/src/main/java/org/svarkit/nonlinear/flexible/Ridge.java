package org.svarkit.nonlinear.flexible;

import java.util.Arrays;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.optimise.Peaks;

/** Penalised least squares for any penalty, from one singular value decomposition. Directions that the data lack get no weight. */
final class Ridge {
    private final Matrix directions;
    private final Matrix components;
    private final double[] squares;
    private final int others;

    /** @param others the unpenalised regressors, which have been partialled out */
    Ridge(Matrix regressors, int others) {
        Subspaces.Directions all = Subspaces.of(regressors);
        int rank = all.rank(1e-8 * Math.sqrt(regressors.rows()));
        this.directions = all.vectors().block(0, 0, regressors.columns(), rank);
        this.components = Algebra.times(regressors, directions);
        this.squares =
                Arrays.stream(all.values(), 0, rank).map(value -> value * value).toArray();
        this.others = others;
    }

    private Matrix weights(Matrix targets, double penalty) {
        Matrix products = Algebra.crossProduct(components, targets);
        return Matrix.of(squares.length, targets.columns(), (j, i) -> products.get(j, i) / (squares[j] + penalty));
    }

    double[] coefficients(double[] target, double penalty) {
        return Algebra.times(directions, weights(Stacks.column(target), penalty))
                .toArray();
    }

    /** Without a penalty. */
    Matrix fitted(Matrix targets) {
        return Algebra.times(components, weights(targets, 0));
    }

    double effectiveCount(double penalty) {
        return Arrays.stream(squares).map(square -> square / (square + penalty)).sum();
    }

    /** By generalised cross-validation (Craven and Wahba 1979). */
    double bestPenalty(double[] target) {
        Matrix column = Stacks.column(target);
        return Math.exp(Peaks.onInterval(
                log -> -Subspaces.length(Algebra.minus(
                                        column, Algebra.times(components, weights(column, Math.exp(log))))
                                .toArray())
                        / (target.length - others - effectiveCount(Math.exp(log))),
                -3,
                20));
    }
}
