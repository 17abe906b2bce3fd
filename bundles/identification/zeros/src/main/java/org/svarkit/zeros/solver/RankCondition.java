package org.svarkit.zeros.solver;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/**
 * What the covariance tells about a family, from its Jacobian at a generic member (Rothenberg 1971). A move D that
 * leaves BB' as it is rotates shock i into shock j wherever D_ij is not zero.
 *
 * @param overidentifying how many moments are left over
 * @param missing how many free directions the covariance does not determine
 * @param mixed for each shock, the others that it can be rotated into
 */
public record RankCondition(int overidentifying, int missing, List<Set<Integer>> mixed) {
    private static final double ZERO = 1e-8;

    public static RankCondition at(Position<?> generic) {
        int size = generic.whitened().rows();
        Matrix tangents = Stacks.rows(generic.tangents(), size * size);
        Matrix unit = Subspaces.unitRows(tangents);
        LikelihoodMisfit likelihood = new LikelihoodMisfit();
        Subspaces.Directions directions = Subspaces.of(Stacks.rows(
                        IntStream.range(0, unit.rows())
                                .mapToObj(k -> likelihood.effect(generic, unit.row(k)))
                                .toList(),
                        size * (size + 1) / 2)
                .transpose());
        int rank = directions.rank(ZERO);
        Matrix idle = Algebra.crossProduct(unit, directions.after(rank));
        List<Set<Integer>> mixed = IntStream.range(0, size)
                .<Set<Integer>>mapToObj(j -> IntStream.range(0, size)
                        .filter(i -> Subspaces.length(idle.row(i * size + j)) > 100 * ZERO)
                        .boxed()
                        .collect(Collectors.toCollection(TreeSet::new)))
                .toList();
        return new RankCondition(size * (size + 1) / 2 - rank, unit.rows() - rank, mixed);
    }

    /**
     * @param names of the leading shocks
     * @param reported how many of those must be identified
     * @param count a sentence on the number of restrictions
     * @throws InputException under {@code key}, naming the shocks that cannot be told apart
     */
    public void require(String key, List<String> names, int reported, String count) {
        Set<String> groups = new LinkedHashSet<>();
        for (int shock = 0; shock < reported; shock++) {
            if (!mixed.get(shock).isEmpty()) {
                Set<Integer> group = new TreeSet<>(mixed.get(shock));
                group.add(shock);
                groups.add(group.stream()
                        .map(j -> j < names.size() ? "'" + names.get(j) + "'" : "the unnamed ones")
                        .distinct()
                        .collect(Collectors.joining(" and ")));
            }
        }
        if (!groups.isEmpty()) {
            throw new InputException(
                    key,
                    "the model is not identified: the shocks " + String.join(" cannot be told apart, and ", groups)
                            + " cannot be told apart. " + count + " Add a restriction that separates these shocks.");
        }
    }
}
