package org.svarkit.common.groups;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Subspaces;

/**
 * Solves Σ_g X_g'X_g B Σ_g⁻¹ = Σ_g X_g'Y_g Σ_g⁻¹ by conjugate gradients, at the cost of a few small products for each step. With the regressors
 * orthonormal, and the mean of the Σ_g⁻¹ as the preconditioner, the number of steps depends only on how much the Σ_g differ.
 */
final class IterativeGls {
    /** In squared standard errors. */
    private static final double TOLERANCE = 1e-18;

    private static final int MOST_STEPS = 20_000;

    private final Matrix upper;
    private final List<Matrix> grams = new ArrayList<>();
    private final List<Matrix> crossProducts = new ArrayList<>();

    /** The regressors must have full rank, and each group as many rows. */
    IterativeGls(Matrix regressors, Matrix targets, int groups) {
        int width = regressors.columns();
        int height = regressors.rows() / groups;
        upper = LeastSquares.of(regressors, targets).factor().block(0, 0, width, width);
        Matrix orthonormal =
                new Cholesky(upper.transpose()).whiten(regressors.transpose()).transpose();
        for (int g = 0; g < groups; g++) {
            Matrix own = orthonormal.block(g * height, 0, height, width);
            grams.add(Algebra.crossProduct(own, own));
            crossProducts.add(Algebra.crossProduct(own, targets.block(g * height, 0, height, targets.columns())));
        }
    }

    /** Both the start and the solution are [regressor, equation]. */
    Matrix solve(List<Matrix> covariances, Matrix start) {
        List<Matrix> precisions = covariances.stream()
                .map(sigma -> Cholesky.ofResiduals(sigma).inverse())
                .toList();
        Matrix usual = Cholesky.ofResiduals(Algebra.scaled(
                        1.0 / precisions.size(),
                        precisions.stream().reduce(Algebra::plus).orElseThrow()))
                .inverse();
        Matrix first = Algebra.times(upper, start);
        Matrix gap =
                weightedSum(g -> Algebra.minus(crossProducts.get(g), Algebra.times(grams.get(g), first)), precisions);
        Matrix solution = first;
        Matrix direction = Algebra.times(gap, usual);
        double length = inner(gap, direction);
        for (int step = 0; length > TOLERANCE; step++) {
            if (step == MOST_STEPS) {
                throw new NoSolutionException(
                        "GLS did not converge, as when one period's covariance is nearly singular. Use longer periods or fewer lags.");
            }
            Matrix along = direction;
            Matrix image = weightedSum(g -> Algebra.times(grams.get(g), along), precisions);
            double share = length / inner(direction, image);
            solution = Algebra.plus(solution, Algebra.scaled(share, direction));
            gap = Algebra.minus(gap, Algebra.scaled(share, image));
            Matrix preconditioned = Algebra.times(gap, usual);
            double next = inner(gap, preconditioned);
            direction = Algebra.plus(preconditioned, Algebra.scaled(next / length, direction));
            length = next;
        }
        return LeastSquares.solveUpper(upper, solution);
    }

    private static Matrix weightedSum(IntFunction<Matrix> ofGroup, List<Matrix> precisions) {
        return IntStream.range(0, precisions.size())
                .mapToObj(g -> Algebra.times(ofGroup.apply(g), precisions.get(g)))
                .reduce(Algebra::plus)
                .orElseThrow();
    }

    private static double inner(Matrix first, Matrix second) {
        return Subspaces.dot(first.toArray(), second.toArray());
    }
}
