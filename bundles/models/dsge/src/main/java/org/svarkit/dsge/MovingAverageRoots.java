package org.svarkit.dsge;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.svarkit.api.Matrix;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/** The points at which a moving-average operator loses rank, and their reflection in the unit circle. */
final class MovingAverageRoots {
    /** A repeated eigenvalue of zero comes out as large as a root of the rounding error. */
    private static final double ZERO = 1e-4;

    private static final double SAME = 1e-6;

    private MovingAverageRoots() {}

    /** The inverses of a matrix's eigenvalues other than zero. */
    static List<Companion.Root> inverses(Matrix matrix) {
        return Companion.eigenvalues(matrix).stream()
                .filter(value -> value.modulus() > ZERO)
                .map(MovingAverageRoots::mirrored)
                .toList();
    }

    /** 1/conj(z). */
    private static Companion.Root mirrored(Companion.Root root) {
        double square = root.modulus() * root.modulus();
        return new Companion.Root(root.real() / square, root.imaginary() / square);
    }

    /**
     * For y_t = Hx_t with x_t = Fx_(t-1) + Gw_t and D = HG, the inverse eigenvalues of F − GD⁻¹HF. With more observables than
     * shocks, the roots that two arbitrary square combinations of them share. A singular D is reported as one root at zero.
     */
    static List<Companion.Root> of(StateSpace space) {
        int shocks = space.shocks().size();
        Matrix direct = space.observedRows(space.impact());
        if (Subspaces.of(Subspaces.unitRows(direct)).rank(1e-9) < shocks) {
            return List.of(new Companion.Root(0, 0));
        }
        RandomGenerator random = new Random(1);
        Matrix both = Subspaces.unitRows(Stacks.beside(direct, space.observedRows(space.transition())));
        Supplier<List<Companion.Root>> ofCombination = () -> {
            Matrix mixed = Algebra.times(Matrix.of(shocks, both.rows(), (i, j) -> random.nextGaussian()), both);
            Matrix recovered = Algebra.solve(
                            mixed.block(0, 0, shocks, shocks), mixed.block(0, shocks, shocks, mixed.columns() - shocks))
                    .orElseThrow();
            return inverses(Algebra.minus(space.transition(), Algebra.times(space.impact(), recovered)));
        };
        List<Companion.Root> first = ofCombination.get();
        List<Companion.Root> second = both.rows() == shocks ? first : ofCombination.get();
        return first.stream()
                .filter(root -> second.stream()
                        .anyMatch(other -> Math.hypot(root.real() - other.real(), root.imaginary() - other.imaginary())
                                <= SAME * root.modulus()))
                .toList();
    }

    /**
     * The process with the same spectrum whose roots z_0 have moved to a = 1/conj(z_0). For the direction v with Θ(z_0)v = 0,
     * Θ(z)v is multiplied by the Blaschke factor (z − a)/(1 − conj(a)z). The result is then rotated back to real
     * coefficients, so that its impact stands to the Cholesky factor as the given one does.
     *
     * @param roots with the conjugate of each complex one
     */
    static Varma flipped(Varma process, List<Companion.Root> roots) {
        int size = process.size();
        Matrix none = Matrix.zeros(size, size);
        List<Matrix> weights = new ArrayList<>(List.of(Stacks.complex(process.onImpact(), none)));
        process.movingAverage()
                .forEach(matrix -> weights.add(Stacks.complex(Algebra.times(matrix, process.onImpact()), none)));
        roots.forEach(root -> flip(weights, root, size));
        Matrix inverse = Algebra.inverse(weights.get(0)).orElseThrow();
        Matrix covariance =
                Algebra.times(weights.get(0), weights.get(0).transpose()).block(0, 0, size, size);
        Matrix rotation = Cholesky.ofResiduals(
                        Algebra.times(process.onImpact(), process.onImpact().transpose()))
                .whiten(process.onImpact());
        return new Varma(
                process.autoregressive(),
                weights.stream()
                        .skip(1)
                        .map(weight -> Algebra.times(weight, inverse).block(0, 0, size, size))
                        .toList(),
                Optional.of(Algebra.times(Cholesky.ofResiduals(covariance).lower(), rotation)));
    }

    /** All matrices here are complex, in the form of {@link Stacks#complex}. */
    private static void flip(List<Matrix> weights, Companion.Root root, int size) {
        Matrix point = scalar(root, size);
        Matrix value = Matrix.zeros(2 * size, 2 * size);
        for (int lag = weights.size() - 1; lag >= 0; lag--) {
            value = Algebra.plus(Algebra.times(value, point), weights.get(lag));
        }
        Matrix vector = Subspaces.of(value).after(2 * size - 1);
        Matrix direction = Stacks.complex(vector.block(0, 0, size, 1), vector.block(size, 0, size, 1));
        Matrix projection = Algebra.times(direction, direction.transpose());
        Matrix image = scalar(mirrored(root), size);
        Matrix quotient = Matrix.zeros(2 * size, 2 * size);
        for (int lag = 0; lag < weights.size(); lag++) {
            // Dividing Θ(z)vv* by 1 − conj(a)z leaves no remainder, so its last coefficient is zero.
            Matrix part = Algebra.times(weights.get(lag), projection);
            Matrix next = lag == weights.size() - 1
                    ? Matrix.zeros(2 * size, 2 * size)
                    : Algebra.plus(part, Algebra.times(quotient, image.transpose()));
            weights.set(
                    lag,
                    Algebra.plus(
                            Algebra.minus(weights.get(lag), part),
                            Algebra.minus(quotient, Algebra.times(next, image))));
            quotient = next;
        }
    }

    private static Matrix scalar(Companion.Root number, int size) {
        return Stacks.complex(
                Algebra.scaled(number.real(), Matrix.identity(size)),
                Algebra.scaled(number.imaginary(), Matrix.identity(size)));
    }

    static LabelledArray table(List<Companion.Root> roots, String title) {
        return LabelledArray.of(
                        Matrix.of(
                                roots.size(),
                                3,
                                (i, j) -> j == 0
                                        ? roots.get(i).modulus()
                                        : j == 1
                                                ? roots.get(i).real()
                                                : roots.get(i).imaginary()),
                        Axis.range("root", 1, roots.size()),
                        new Axis("part", List.of("modulus", "real", "imaginary")))
                .shownAs(Chart.TABLE, title);
    }
}
