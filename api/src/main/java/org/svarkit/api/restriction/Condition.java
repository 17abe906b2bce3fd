package org.svarkit.api.restriction;

import org.osgi.annotation.versioning.ProviderType;
import org.svarkit.api.Matrix;

/**
 * A restriction on the impact matrix of one reduced form. An impact matrix is [variable, shock]: the named shocks in
 * their order, then any unnamed ones. Only {@code dominant} and {@code overwhelming} need all K columns.
 */
@ProviderType
public interface Condition {
    /**
     * The margin as Σ onImpact ∘ B + Σ onStructural ∘ B0' + constant, for the impact B and the structural equations
     * B0 = B⁻¹, which is B'Σ⁻¹ where B fits the covariance. Both matrices are [variable, named shock].
     *
     * @param onImpact the weight of each element of B
     * @param onStructural the weight of each element of B0'
     * @param constant the margin where all those are zero
     */
    record Linear(Matrix onImpact, Matrix onStructural, double constant) {}

    /** The restriction that it states for this reduced form. */
    Restriction restriction();

    /**
     * The greater side less the lesser, so positive where an inequality holds; for an equality, left less right.
     *
     * @throws org.svarkit.api.NoSolutionException if it names a long run that this model does not have
     */
    double margin(Matrix impact);

    /**
     * The margin had the shocks taken other values, as the importance weights of narrative restrictions need.
     *
     * @param shocks [fitted date, column of the impact]
     */
    double margin(Matrix impact, Matrix.Element shocks);

    /** Whether the margin is positive; for an equality, zero up to rounding. */
    boolean holds(Matrix impact);

    /**
     * The margin as a weighted sum.
     *
     * @throws IllegalStateException unless {@link Restriction#isLinear}
     */
    Linear linear();

    /**
     * The derivative of the margin by [A_1 … A_p], with the impact and the residuals held.
     *
     * @throws IllegalStateException unless {@link Restriction#isLinear}
     */
    Matrix slopeGradient(Matrix impact);
}
