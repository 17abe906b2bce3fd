package org.svarkit.instruments;

import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.common.algebra.Kronecker;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.statistics.TestStatistic;

/** Cragg and Donald's (1997) test: the least Wald distance from an estimated matrix to one of a given rank. */
final class RankTest {
    private static final int MOST_ITERATIONS = 500;
    private static final int STARTS = 8;

    private RankTest() {}

    /** @param spread the factor of the covariance of the estimate's cells, row by row */
    static TestStatistic of(Matrix estimate, Cholesky spread, int rank, RunContext context) {
        double least = IntStream.range(0, STARTS)
                .mapToDouble(start -> {
                    RandomGenerator random = context.random(start);
                    // Combinations of the estimate's own rows start near the solution, and in its units.
                    return descend(
                            estimate,
                            spread,
                            Algebra.times(Matrix.of(rank, estimate.rows(), (i, j) -> random.nextGaussian()), estimate));
                })
                .min()
                .orElseThrow();
        return TestStatistic.chiSquare(least, (double) (estimate.rows() - rank) * (estimate.columns() - rank));
    }

    /** GLS for the left and the right factor in turn. */
    private static double descend(Matrix estimate, Cholesky spread, Matrix start) {
        int columns = estimate.columns();
        int cells = estimate.rows() * columns;
        int rank = start.rows();
        Matrix target = spread.whiten(Matrix.rowMajor(cells, 1, estimate.toArray()));
        Matrix right = start;
        double distance = Algebra.crossProduct(target, target).get(0, 0);
        for (int iteration = 0; rank > 0 && iteration < MOST_ITERATIONS; iteration++) {
            Matrix given = right;
            Matrix left = LeastSquares.of(spread.whiten(Kronecker.diagonal(estimate.rows(), given.transpose())), target)
                    .coefficients();
            LeastSquares fit = LeastSquares.of(
                    spread.whiten(Kronecker.product(
                            Matrix.rowMajor(estimate.rows(), rank, left.toArray()), Matrix.identity(columns))),
                    target);
            double next = fit.residualCrossProduct().get(0, 0);
            if (!(next < distance * (1 - 1e-9))) {
                break;
            }
            distance = next;
            right = Matrix.rowMajor(rank, columns, fit.coefficients().toArray());
        }
        return distance;
    }
}
