package org.svarkit.common.sets;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.Matrix;
import org.svarkit.api.restriction.Condition;
import org.svarkit.api.restriction.Restriction;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/** Finds which restrictions exclude each other at one reduced form, when a search finds nothing. */
public final class Exclusions {
    private static final int CANDIDATES = 10_000;

    /** Two lines that independence would have met together this often, and that never were, exclude each other. */
    private static final double EXPECTED_MEETINGS = 30;

    private static final double NO_RESIDUAL = 1e-8;

    private Exclusions() {}

    /**
     * Gordan's theorem: no q has a_i'q > 0 for all i if and only if a mixture of the a_i is 0.
     *
     * @param signs the lines of one shock's linear inequalities
     * @param rows the a_i of each, on the shock's column of the rotation
     * @param zeros the lines of its zeros
     * @param room an orthonormal basis of the columns that meet those
     */
    public static Optional<String> proved(List<String> signs, List<double[]> rows, List<String> zeros, Matrix room) {
        if (signs.isEmpty()) {
            return Optional.empty();
        }
        Matrix unitRows = Subspaces.unitRows(Stacks.rows(rows, room.rows()));
        Matrix summed = Stacks.beside(Algebra.times(unitRows, room), Matrix.of(signs.size(), 1, (i, j) -> 1));
        double[] target = new double[summed.columns()];
        target[target.length - 1] = 1;
        BoundedLeastSquares mixture = new BoundedLeastSquares(
                IntStream.range(0, signs.size()).mapToObj(summed::row).toList(), target, 0, Double.POSITIVE_INFINITY);
        if (Subspaces.length(mixture.residual()) > NO_RESIDUAL) {
            return Optional.empty();
        }
        double[] weights = mixture.solution();
        boolean needsZeros = Subspaces.length(Algebra.times(Matrix.rowMajor(1, weights.length, weights), unitRows)
                        .toArray())
                > NO_RESIDUAL;
        return Optional.of("At the estimate these contradict each other: "
                + Stream.concat(
                                IntStream.range(0, signs.size())
                                        .filter(i -> weights[i] > NO_RESIDUAL)
                                        .mapToObj(signs::get),
                                needsZeros ? zeros.stream() : Stream.empty())
                        .distinct()
                        .collect(Collectors.joining("; "))
                + ".");
    }

    /** @param impacts random ones that meet the zeros */
    public static String observed(List<Condition> conditions, Supplier<Matrix> impacts) {
        List<String> lines = conditions.stream()
                .map(Condition::restriction)
                .filter(restriction -> !restriction.isEquality())
                .map(Restriction::text)
                .distinct()
                .toList();
        int[][] together = meetings(conditions, lines, impacts);
        List<String> findings = new ArrayList<>();
        for (int i = 0; i < lines.size(); i++) {
            if (together[i][i] == 0) {
                findings.add("none met " + lines.get(i) + " even alone");
            }
            for (int j = 0; j < i; j++) {
                if (together[i][j] == 0 && (double) together[i][i] * together[j][j] / CANDIDATES > EXPECTED_MEETINGS) {
                    findings.add(lines.get(j) + " and " + lines.get(i)
                            + " contradict each other: many met each, and none both");
                }
            }
        }
        return findings.isEmpty()
                ? "No two restrictions were seen to contradict each other at the estimate."
                : "Of " + CANDIDATES + " rotations at the estimate, " + String.join("; ", findings) + ".";
    }

    /** How many candidates meet both of two lines, in the lower triangle. */
    private static int[][] meetings(List<Condition> conditions, List<String> lines, Supplier<Matrix> impacts) {
        int[] lineOf = conditions.stream()
                .mapToInt(condition -> lines.indexOf(condition.restriction().text()))
                .toArray();
        int[][] together = new int[lines.size()][lines.size()];
        for (int candidate = 0; candidate < CANDIDATES; candidate++) {
            Matrix impact = impacts.get();
            boolean[] broken = new boolean[lines.size()];
            for (int place = 0; place < lineOf.length; place++) {
                if (lineOf[place] >= 0 && !broken[lineOf[place]]) {
                    broken[lineOf[place]] = !conditions.get(place).holds(impact);
                }
            }
            for (int i = 0; i < broken.length; i++) {
                for (int j = 0; j <= i; j++) {
                    together[i][j] += broken[i] || broken[j] ? 0 : 1;
                }
            }
        }
        return together;
    }
}
