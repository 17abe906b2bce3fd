package org.svarkit.zeros.solver;

import java.util.List;
import java.util.Optional;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Algebra;

/**
 * An impact matrix B = LQ that meets the restrictions, where Σ = LL'. Solvers work with Q, which is free of the
 * series' units and orthogonal if B fits Σ, and move it to Q(I + D).
 */
public interface Position<P extends Position<P>> {
    /** Beyond this, the shocks are linearly dependent for all purposes. */
    double WORST_CONDITION = 1e7;

    /** Q. */
    Matrix whitened();

    /** Q⁻¹. */
    Matrix inverse();

    /** For each direction in which the restrictions let it move, D row by row. */
    List<double[]> tangents();

    /** The position after a step along each of the tangents; empty if there is none. */
    Optional<P> moved(double[] step);

    /** Empty unless Q is well away from singular. */
    static Optional<Matrix> invert(Matrix whitened) {
        return Algebra.inverse(whitened)
                .filter(inverse ->
                        inverse.isFinite() && Algebra.maxAbs(inverse) * Algebra.maxAbs(whitened) < WORST_CONDITION);
    }
}
