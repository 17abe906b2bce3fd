package org.svarkit.zeros.solver;

import java.util.Optional;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/** Minimises a criterion by scoring, with analytic gradients and Marquardt's damping. */
final class MarquardtScoring {
    private static final int MOST_STEPS = 400;
    private static final double CONVERGED = 1e-11;
    /** Enough when rounding hides any further gain. */
    private static final double NEARLY_CONVERGED = 1e-7;

    private static final double ROUNDING = 1e-14;
    private static final double LEAST_DAMPING = 1e-12;
    private static final double MOST_DAMPING = 1e8;

    private MarquardtScoring() {}

    /** Empty if no minimum is reached from this start. */
    static <P extends Position<P>> Optional<P> minimise(CovarianceMisfit criterion, P start) {
        P position = start;
        double value = criterion.value(position);
        double damping = 1e-6;
        for (int step = 0; ; step++) {
            double[] lengths =
                    position.tangents().stream().mapToDouble(Subspaces::length).toArray();
            Matrix effects = criterion.effects(position);
            Matrix gradient = Algebra.crossProduct(effects, Stacks.column(criterion.misfit(position)));
            double slope = 0;
            for (int k = 0; k < lengths.length; k++) {
                slope = Math.max(slope, Math.abs(gradient.get(k, 0)) / lengths[k]);
            }
            if (slope < CONVERGED || step == MOST_STEPS || damping > MOST_DAMPING) {
                return slope < NEARLY_CONVERGED ? Optional.of(position) : Optional.empty();
            }
            Matrix information = Algebra.crossProduct(effects, effects);
            for (; damping <= MOST_DAMPING; damping = Math.max(10 * damping, 1e-4)) {
                Optional<P> next = attempt(position, information, gradient, lengths, damping);
                double reached = next.map(criterion::value).orElse(Double.NaN);
                if (reached <= value + ROUNDING) {
                    position = next.orElseThrow();
                    // A gain lost in rounding is no reason for bolder steps.
                    damping = reached < value - ROUNDING ? Math.max(LEAST_DAMPING, damping / 5) : damping;
                    value = reached;
                    break;
                }
            }
        }
    }

    private static <P extends Position<P>> Optional<P> attempt(
            P position, Matrix information, Matrix gradient, double[] lengths, double damping) {
        Matrix damped = Matrix.of(
                lengths.length,
                lengths.length,
                (i, j) -> information.get(i, j) + (i == j ? damping * lengths[i] * lengths[i] : 0));
        return Cholesky.of(damped)
                .map(factor -> LeastSquares.solveUpper(factor.lower().transpose(), factor.whiten(gradient)))
                .flatMap(step -> position.moved(step.toArray()));
    }
}
