package org.svarkit.scenarios;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/** The weights nearest to equal ones, by Kullback and Leibler's measure, that give some functions of the draws a mean of zero. */
final class Tilting {
    private static final int MOST_STEPS = 100;
    private static final double MET = 1e-9;

    private Tilting() {}

    /**
     * The weights are proportional to exp(γ'g), where γ minimises the convex log mean exp(γ'g). Its gradient is the weighted mean of g,
     * its Hessian their covariance, and its least value minus the divergence, which is above −log D for D draws.
     *
     * @param functions g, [draw, function]
     * @return empty if zero is not inside the draws' hull, or a function follows from the others
     */
    static Optional<Weights> of(Matrix functions) {
        int draws = functions.rows();
        double[] sizes = IntStream.range(0, functions.columns())
                .mapToDouble(j -> Subspaces.length(functions.column(j)) / Math.sqrt(draws))
                .toArray();
        Matrix scaled = Matrix.of(draws, sizes.length, (d, j) -> functions.get(d, j) / sizes[j]);
        double[] logs = new double[draws];
        for (int k = 0; k < MOST_STEPS && logMeanExp(logs) > -Math.log(draws); k++) {
            Weights weights = Weights.ofLogs(logs);
            Matrix mean = Algebra.crossProduct(scaled, Stacks.column(weights.shares()));
            if (Algebra.maxAbs(mean) < MET) {
                return Optional.of(weights);
            }
            Matrix root = Matrix.of(
                    draws,
                    sizes.length,
                    (d, j) -> Math.sqrt(weights.shares()[d]) * (scaled.get(d, j) - mean.get(j, 0)));
            LeastSquares hessian = LeastSquares.of(root, Matrix.zeros(draws, 0));
            if (!hessian.hasFullRank()) {
                return Optional.empty();
            }
            logs = descended(
                    logs,
                    Algebra.times(scaled, Algebra.times(hessian.inverseGram(), mean))
                            .toArray());
        }
        return Optional.empty();
    }

    /** Newton's step, halved until it does no harm beyond rounding. */
    private static double[] descended(double[] logs, double[] step) {
        double before = logMeanExp(logs);
        for (double length = 1; length > 1e-12; length /= 2) {
            double[] next = logs.clone();
            Dense.add(next, -length, step, 0, next.length);
            if (logMeanExp(next) <= before + 1e-13) {
                return next;
            }
        }
        return logs;
    }

    private static double logMeanExp(double[] logs) {
        double largest = Arrays.stream(logs).max().orElseThrow();
        return largest
                + Math.log(Arrays.stream(logs)
                        .map(log -> Math.exp(log - largest))
                        .average()
                        .orElseThrow());
    }
}
