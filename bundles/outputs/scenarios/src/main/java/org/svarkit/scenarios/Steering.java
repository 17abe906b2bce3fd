package org.svarkit.scenarios;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/**
 * The smallest change in some shocks that gives weighted sums of all shocks their targets.
 *
 * @param onTargets D, [target, shock]
 * @param upper R with R'R = UU', where U is D within the shocks that may change
 * @param moves [shock, target]: the change that raises one target by 1 and leaves the others
 */
record Steering(Matrix onTargets, Matrix upper, Matrix moves) {
    /**
     * @param usable the rows of U
     * @param refusal for the first target that is out of reach
     */
    static Steering of(List<double[]> rows, List<double[]> usable, int shocks, IntFunction<RuntimeException> refusal) {
        Matrix within = Stacks.rows(usable, shocks);
        if (rows.size() > shocks) {
            throw refusal.apply(shocks);
        }
        Matrix upper =
                LeastSquares.of(within.transpose(), Matrix.zeros(shocks, 0)).factor();
        for (int k = 0; k < rows.size(); k++) {
            if (!(Math.abs(upper.get(k, k)) > 1e-7 * Subspaces.length(rows.get(k)))) {
                throw refusal.apply(k);
            }
        }
        return new Steering(
                Stacks.rows(rows, shocks),
                upper,
                LeastSquares.solveUpper(upper, new Cholesky(upper.transpose()).whiten(within))
                        .transpose());
    }

    /** Changes the shocks in place. */
    double[] meet(double[] shocks, double[] targets) {
        if (targets.length > 0) {
            Dense.add(shocks, 1, Algebra.times(moves, gaps(shocks, targets)).toArray(), 0, shocks.length);
        }
        return shocks;
    }

    /** The log density of the targets, when the shocks that may change are standard normal around these. */
    double logDensity(double[] shocks, double[] targets) {
        double[] standard =
                new Cholesky(upper.transpose()).whiten(gaps(shocks, targets)).toArray();
        return -(Subspaces.dot(standard, standard) + targets.length * Math.log(2 * Math.PI)) / 2
                - IntStream.range(0, targets.length)
                        .mapToDouble(k -> Math.log(Math.abs(upper.get(k, k))))
                        .sum();
    }

    private Matrix gaps(double[] shocks, double[] targets) {
        return Algebra.minus(Stacks.column(targets), Algebra.times(onTargets, Stacks.column(shocks)));
    }
}
