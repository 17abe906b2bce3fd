package org.svarkit.signs.rotations;

import java.util.Arrays;
import java.util.List;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.restriction.Condition;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.signs.constraints.RotationConstraints;

/**
 * The importance weights of Arias, Rubio-Ramírez and Waggoner (2018), in closed form. Their target has the
 * unrestricted density of θ = (B0, B₊), with respect to volume on the set c(θ) = 0. By the coarea formula that volume
 * is δ(c) √det(DD') dθ, with D = ∂c/∂θ', and drawing each column within its null space has the density δ(c) times
 * {@link Haar#volume}. The weight is the ratio of the two factors.
 */
public final class ZeroWeights {
    private ZeroWeights() {}

    /** @param impact of all K shocks */
    public static double logWeight(RotationConstraints space, Haar rotation, Matrix impact) {
        int[] binding = rotation.binding();
        if (binding.length == 0) {
            return 0;
        }
        List<double[]> gradients = Arrays.stream(binding)
                .mapToObj(place -> gradient(space, space.condition(place), impact))
                .toList();
        Matrix gram =
                Matrix.of(binding.length, binding.length, (i, j) -> Subspaces.dot(gradients.get(i), gradients.get(j)));
        return Cholesky.of(gram)
                                .orElseThrow(
                                        () -> new NoSolutionException(
                                                "The zero restrictions are linearly dependent here, so they have no importance weight."))
                                .logDeterminant()
                        / 2
                - Math.log(rotation.volume());
    }

    /** With B = B0⁻¹ and A = B B₊: dB = −B dB0 B, and dA = B dB₊ − B dB0 A. */
    private static double[] gradient(RotationConstraints space, Condition condition, Matrix impact) {
        int size = space.size();
        Condition.Linear form = condition.linear();
        int named = form.onImpact().columns();
        Matrix byImpact = Algebra.times(
                Algebra.crossProduct(impact, form.onImpact()),
                impact.block(0, 0, size, named).transpose());
        Matrix bySlopes = Algebra.crossProduct(impact, condition.slopeGradient(impact));
        Matrix throughSlopes = Algebra.times(bySlopes, space.model().slopes().transpose());
        Matrix byEquations = Matrix.of(
                size,
                size,
                (shock, i) -> (shock < named ? form.onStructural().get(i, shock) : 0)
                        - byImpact.get(shock, i)
                        - throughSlopes.get(shock, i));
        return Stacks.beside(byEquations, bySlopes).toArray();
    }
}
