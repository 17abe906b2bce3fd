package org.svarkit.vecm.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.AffineSpace;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.Estimates;

/**
 * Linear restrictions on the coefficients of a {@link ReducedRank} regression.
 *
 * @param beta on its elements relation by relation
 * @param alpha on its elements equation by equation
 * @param gamma likewise; empty if it is free
 */
public record Spaces(AffineSpace beta, AffineSpace alpha, Optional<AffineSpace> gamma) {
    private static final double ZERO = 1e-9;

    public static AffineSpace free(int size) {
        return AffineSpace.of(size, List.of()).orElseThrow();
    }

    /** The equations that put the identity in some rows of β. */
    public static List<double[]> identityIn(List<Integer> pivots, int levels) {
        int rank = pivots.size();
        return IntStream.range(0, rank)
                .boxed()
                .flatMap(relation -> IntStream.range(0, rank)
                        .mapToObj(k -> AffineSpace.fixing(
                                levels * rank, relation * levels + pivots.get(k), relation == k ? 1 : 0)))
                .toList();
    }

    public boolean restrictShortRun() {
        return gamma.isPresent() || alpha.equations().rows() > 0;
    }

    public boolean contain(Estimates estimates) {
        return beta.contains(estimates.beta().transpose().toArray())
                && alpha.contains(estimates.alpha().toArray());
    }

    /** The restrictions that bind: all the independent ones, less those that a rotation of the relations can meet. */
    public int binding(Estimates estimates) {
        return beta.equations().rows()
                + alpha.equations().rows()
                + gamma.map(space -> space.equations().rows()).orElse(0)
                - rotationsFixed(estimates, true);
    }

    /** Whether the restrictions on β alone rule out every rotation. */
    public boolean identifyBeta(Estimates estimates) {
        return rotationsFixed(estimates, false) == estimates.rank() * estimates.rank();
    }

    /** The rank of the restrictions as functions of M, where β moves by βM and α by −αM'. */
    private int rotationsFixed(Estimates estimates, boolean withAlpha) {
        int rank = estimates.rank();
        List<double[]> effects = new ArrayList<>();
        for (int cell = 0; cell < rank * rank; cell++) {
            int chosen = cell;
            Matrix move = Matrix.of(rank, rank, (i, j) -> i * rank + j == chosen ? 1 : 0);
            Matrix onBeta = effect(beta, Algebra.times(estimates.beta(), move).transpose());
            Matrix onAlpha = effect(
                    alpha, Algebra.scaled(withAlpha ? -1 : 0, Algebra.times(estimates.alpha(), move.transpose())));
            effects.add(Stacks.above(onBeta, onAlpha).toArray());
        }
        Matrix jacobian = Subspaces.unitRows(Stacks.rows(
                        effects, beta.equations().rows() + alpha.equations().rows()))
                .transpose();
        return Subspaces.of(Subspaces.unitRows(jacobian)).rank(ZERO);
    }

    /** What a change does to each equation, with sums that cancel set to zero. */
    private static Matrix effect(AffineSpace space, Matrix change) {
        double[] elements = change.toArray();
        return Matrix.of(space.equations().rows(), 1, (k, unused) -> {
            double[] weights = space.equations().row(k);
            double sum = Subspaces.dot(weights, elements);
            return Math.abs(sum)
                            > ZERO
                                    * IntStream.range(0, weights.length)
                                            .mapToDouble(i -> Math.abs(weights[i] * elements[i]))
                                            .sum()
                    ? sum
                    : 0;
        });
    }
}
