package org.svarkit.scenarios;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/** The sizes ν of policy shocks that minimise |b + Bν|². */
final class PolicyProblem {
    private static final double ROUNDING = 1e-10;

    private final Matrix effects;
    /** R with R'R = B'B. */
    private final Matrix upper;

    /** @param effects B */
    PolicyProblem(Matrix effects) {
        this.effects = effects;
        int count = effects.columns();
        if (count > effects.rows()) {
            throw collinear();
        }
        upper = LeastSquares.of(effects, Matrix.zeros(effects.rows(), 0)).factor();
        if (IntStream.range(0, count)
                .anyMatch(k -> !(Math.abs(upper.get(k, k)) > 1e-7 * Subspaces.length(effects.column(k))))) {
            throw collinear();
        }
    }

    private static InputException collinear() {
        return new InputException(
                "policy_shocks",
                "one of them does nothing to the rule or the loss that the others do not, so their sizes are not determined. Drop it, or raise the horizon.");
    }

    /** ν = −(B'B)⁻¹B'b. */
    double[] best(double[] gaps) {
        return Algebra.scaled(-1, LeastSquares.of(effects, Stacks.column(gaps)).coefficients())
                .toArray();
    }

    /** b + Bν. */
    double[] left(double[] gaps, double[] sizes) {
        return Algebra.plus(Stacks.column(gaps), Algebra.times(effects, Stacks.column(sizes)))
                .toArray();
    }

    /**
     * The same subject to c + Cν ≥ 0. With u = R(ν − best) this is the shortest u with Gu ≥ h, which is the residual of a
     * non-negative least squares (Lawson and Hanson 1974, chapter 23).
     *
     * @throws NoSolutionException if no ν meets the bounds
     */
    double[] best(double[] gaps, double[] room, Matrix onRoom) {
        double[] free = best(gaps);
        Matrix lacking =
                Algebra.scaled(-1, Algebra.plus(Stacks.column(room), Algebra.times(onRoom, Stacks.column(free))));
        double worst = Arrays.stream(lacking.toArray()).max().orElseThrow();
        if (worst <= 0) {
            return free;
        }
        int count = free.length;
        Matrix slopes = new Cholesky(upper.transpose()).whiten(onRoom.transpose());
        double steepest = Algebra.maxAbs(slopes);
        Matrix columns = Stacks.above(
                Algebra.scaled(steepest > 0 ? 1 / steepest : 0, slopes),
                Algebra.scaled(1 / worst, lacking.transpose()));
        double[] rest = residual(columns, Matrix.of(count + 1, 1, (k, only) -> k == count ? 1 : 0));
        if (rest[count] < ROUNDING) {
            throw new NoSolutionException(
                    "No sizes of these policy shocks keep the path above the floor. Add a policy shock, or lower the floor.");
        }
        Matrix step = LeastSquares.solveUpper(
                upper, Matrix.of(count, 1, (k, only) -> -rest[k] / rest[count] * worst / steepest));
        return Algebra.plus(Stacks.column(free), step).toArray();
    }

    /** What is left of the target after the nearest sum of the columns with weights of at least 0, by active sets. */
    private static double[] residual(Matrix columns, Matrix target) {
        double[] weights = new double[columns.columns()];
        for (int round = 0; round < 10 * weights.length; round++) {
            Matrix rest = Algebra.minus(target, Algebra.times(columns, Stacks.column(weights)));
            double[] gains = Algebra.crossProduct(columns, rest).toArray();
            Optional<Integer> entering = IntStream.range(0, weights.length)
                    .filter(j -> weights[j] == 0 && gains[j] > ROUNDING)
                    .boxed()
                    .max(Comparator.comparingDouble(j -> gains[j]));
            if (entering.isEmpty()) {
                return rest.toArray();
            }
            int[] active = IntStream.range(0, weights.length)
                    .filter(j -> weights[j] > 0 || j == entering.get())
                    .toArray();
            while (!advance(
                    weights,
                    active,
                    LeastSquares.of(Stacks.columns(columns, active), target)
                            .coefficients()
                            .toArray())) {
                active = Arrays.stream(active).filter(j -> weights[j] > 0).toArray();
            }
        }
        throw new NoSolutionException("The best policy above the floor was not found. Use a shorter horizon.");
    }

    /** Moves the active weights towards the goal until one reaches zero, and tells whether they arrived. */
    private static boolean advance(double[] weights, int[] active, double[] goal) {
        double share = 1;
        int leaving = -1;
        for (int k = 0; k < active.length; k++) {
            double reach = weights[active[k]] / (weights[active[k]] - goal[k]);
            if (goal[k] < 0 && reach < share) {
                share = reach;
                leaving = active[k];
            }
        }
        for (int k = 0; k < active.length; k++) {
            weights[active[k]] += share * (goal[k] - weights[active[k]]);
        }
        if (leaving >= 0) {
            weights[leaving] = 0;
        }
        return leaving < 0;
    }
}
