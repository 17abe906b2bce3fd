package org.svarkit.signs.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.restriction.Restriction;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.signs.constraints.RotationConstraints;
import org.svarkit.signs.constraints.SortedRestrictions;
import org.svarkit.signs.rotations.Haar;

/** Finds which restrictions exclude each other at one reduced form, when a search finds nothing. */
public final class Contradictions {
    private static final int CANDIDATES = 10_000;

    /** Two lines that independence would have met together this often, and that never were, exclude each other. */
    private static final double EXPECTED_MEETINGS = 30;

    private static final double NO_RESIDUAL = 1e-8;

    private Contradictions() {}

    public static String of(RotationConstraints space, RandomGenerator random) {
        List<String> proved = IntStream.range(0, space.rules().shocks().size())
                .mapToObj(shock -> proved(space, shock))
                .flatMap(Optional::stream)
                .toList();
        return proved.isEmpty() ? observed(space, random) : String.join(" ", proved);
    }

    /** Gordan's theorem: no q has a_i'q > 0 for all i if and only if a mixture of the a_i is 0. */
    private static Optional<String> proved(RotationConstraints space, int shock) {
        SortedRestrictions rules = space.rules();
        int[] signs = Arrays.stream(rules.own(shock))
                .filter(place -> space.constant(place) <= 0)
                .toArray();
        if (signs.length == 0) {
            return Optional.empty();
        }
        Matrix unitRows = Subspaces.unitRows(
                Stacks.rows(Arrays.stream(signs).mapToObj(space::row).toList(), space.size()));
        Matrix rows = Algebra.times(unitRows, space.room(shock, List.of()));
        Matrix summed = Stacks.beside(rows, Matrix.of(signs.length, 1, (i, j) -> 1));
        double[] target = new double[summed.columns()];
        target[target.length - 1] = 1;
        BoundedLeastSquares mixture = new BoundedLeastSquares(
                IntStream.range(0, signs.length).mapToObj(summed::row).toList(), target, 0, Double.POSITIVE_INFINITY);
        if (Subspaces.length(mixture.residual()) > NO_RESIDUAL) {
            return Optional.empty();
        }
        double[] weights = mixture.solution();
        int[] involved = IntStream.range(0, signs.length)
                .filter(i -> weights[i] > NO_RESIDUAL)
                .map(i -> signs[i])
                .toArray();
        boolean needsZeros = Subspaces.length(Algebra.times(Matrix.rowMajor(1, weights.length, weights), unitRows)
                        .toArray())
                > NO_RESIDUAL;
        return Optional.of("At the estimate these contradict each other: "
                + IntStream.concat(
                                Arrays.stream(involved),
                                needsZeros ? Arrays.stream(rules.zeros(shock)) : IntStream.empty())
                        .mapToObj(place -> rules.list().get(place).text())
                        .distinct()
                        .collect(Collectors.joining("; "))
                + ".");
    }

    private static String observed(RotationConstraints space, RandomGenerator random) {
        List<String> lines = space.rules().list().stream()
                .filter(restriction -> !restriction.isEquality())
                .map(Restriction::text)
                .distinct()
                .toList();
        int[][] together = meetings(space, lines, random);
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
    private static int[][] meetings(RotationConstraints space, List<String> lines, RandomGenerator random) {
        List<Restriction> list = space.rules().list();
        int[] lineOf = list.stream()
                .mapToInt(restriction -> lines.indexOf(restriction.text()))
                .toArray();
        int[][] together = new int[lines.size()][lines.size()];
        Haar haar = new Haar(space, random);
        double[][] columns = new double[space.size()][];
        for (int candidate = 0; candidate < CANDIDATES; candidate++) {
            haar.next();
            IntStream.concat(
                            Arrays.stream(space.rules().order()),
                            IntStream.range(space.rules().shocks().size(), columns.length))
                    .forEachOrdered(shock -> columns[shock] = haar.column(shock));
            Matrix impact = space.impact(columns, columns.length);
            boolean[] broken = new boolean[lines.size()];
            for (int place = 0; place < lineOf.length; place++) {
                if (lineOf[place] >= 0 && !broken[lineOf[place]]) {
                    broken[lineOf[place]] = !space.condition(place).holds(impact);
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
