package org.svarkit.statistical.labels;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.restriction.Condition;
import org.svarkit.api.restriction.Restriction;
import org.svarkit.numerics.dynamics.Arrangement;
import org.svarkit.numerics.dynamics.Shocks;

/** Finds the order and signs of the columns under which restrictions hold. */
public final class Labels {
    private final List<Condition> conditions;
    private final Matrix impact;
    private final int candidates;
    private final int[] named;
    private final int[] columnOf;
    private final int[] signs;
    private final Map<List<Integer>, Arrangement> found = new LinkedHashMap<>();
    private @Nullable Restriction hardest;
    private int deepest = -1;

    /** @param ambiguous the shocks whose restrictions more than one column meets */
    public record Choice(Arrangement arrangement, List<Integer> ambiguous) {

        public void warn(List<String> shocks, RunContext context) {
            if (!ambiguous.isEmpty()) {
                context.warn(
                        "ambiguous-labels",
                        "More than one statistical shock meets the restrictions on "
                                + Names.list(ambiguous.stream().map(shocks::get).toList())
                                + ", so the first of them was taken. Add an inequality that tells them apart.");
            }
        }
    }

    private Labels(List<Condition> conditions, Matrix impact, int candidates) {
        this.conditions = conditions;
        this.impact = impact;
        this.candidates = candidates;
        this.named = conditions.stream()
                .flatMap(condition -> condition.restriction().shocks().stream())
                .mapToInt(shock -> shock)
                .distinct()
                .sorted()
                .toArray();
        this.columnOf = IntStream.range(0, impact.columns()).map(shock -> -1).toArray();
        this.signs = IntStream.range(0, impact.columns()).map(shock -> 1).toArray();
    }

    /** Columns by descending rank, each with its largest standardised impact positive. */
    public static Arrangement conventional(Matrix impact, Matrix covariance, IntToDoubleFunction rank) {
        int[] order = IntStream.range(0, impact.columns())
                .boxed()
                .sorted(Comparator.comparingDouble(shock -> -rank.applyAsDouble(shock)))
                .mapToInt(shock -> shock)
                .toArray();
        return new Arrangement(
                order,
                Arrays.stream(order)
                        .map(shock -> IntStream.range(0, impact.rows())
                                                .mapToDouble(
                                                        i -> impact.get(i, shock) / Math.sqrt(covariance.get(i, i)))
                                                .reduce(
                                                        0,
                                                        (most, next) -> Math.abs(next) > Math.abs(most) ? next : most)
                                        < 0
                                ? -1
                                : 1)
                        .toArray());
    }

    /**
     * Earlier columns and present signs are preferred, and shocks without restrictions keep their order.
     *
     * @param candidates only these first columns are identified, and can be named
     * @throws NoSolutionException if no arrangement meets the conditions
     */
    public static Choice choose(List<Condition> conditions, Matrix impact, int candidates) {
        Labels labels = new Labels(conditions, impact, candidates);
        labels.assign(0);
        if (labels.found.isEmpty()) {
            throw new NoSolutionException(
                    "No order and signs of the statistical shocks meet the restrictions, so the data do not show shocks of that kind."
                            + " The search stopped at: "
                            + Objects.requireNonNull(labels.hardest).text()
                            + ". Run without restrictions and look at the responses, or move them to 'tests'.");
        }
        return new Choice(
                labels.found.values().iterator().next(),
                Arrays.stream(labels.named)
                        .filter(shock -> labels.found.values().stream()
                                        .map(way -> way.order()[shock])
                                        .distinct()
                                        .count()
                                > 1)
                        .boxed()
                        .toList());
    }

    private void assign(int depth) {
        if (depth == named.length) {
            found.putIfAbsent(Arrays.stream(columnOf).boxed().toList(), current());
            return;
        }
        int shock = named[depth];
        // A few answers are enough to show that there is more than one.
        for (int column = 0; column < candidates && found.size() < 50; column++) {
            if (!isTaken(column)) {
                for (int sign = 1; sign >= -1; sign -= 2) {
                    columnOf[shock] = column;
                    signs[shock] = sign;
                    if (holdsUpTo(depth)) {
                        assign(depth + 1);
                    }
                }
                columnOf[shock] = -1;
                signs[shock] = 1;
            }
        }
    }

    private boolean holdsUpTo(int depth) {
        Matrix arranged = current().columnsOf(impact);
        for (Condition condition : conditions) {
            List<Integer> shocks = condition.restriction().shocks();
            if (shocks.get(shocks.size() - 1) == named[depth] && !condition.holds(arranged)) {
                int progress = depth * conditions.size() + conditions.indexOf(condition);
                hardest = progress > deepest ? condition.restriction() : hardest;
                deepest = Math.max(deepest, progress);
                return false;
            }
        }
        return true;
    }

    private boolean isTaken(int column) {
        return Arrays.stream(columnOf).anyMatch(taken -> taken == column);
    }

    private Arrangement current() {
        Iterator<Integer> rest = IntStream.range(0, columnOf.length)
                .filter(column -> !isTaken(column))
                .iterator();
        return new Arrangement(
                Arrays.stream(columnOf)
                        .map(column -> column < 0 ? rest.next() : column)
                        .toArray(),
                signs.clone());
    }

    /** What matching a draw's first {@code count} columns to the estimate's found; the other columns stay. */
    public static Arrangement.Match toEstimate(StructuralModel estimate, Matrix impact) {
        int count = estimate.shocks().size();
        Arrangement.Match match =
                Arrangement.matching(Shocks.weights(estimate), impact.block(0, 0, impact.rows(), count));
        return new Arrangement.Match(
                new Arrangement(
                        IntStream.range(0, impact.columns())
                                .map(j -> j < count ? match.arrangement().order()[j] : j)
                                .toArray(),
                        IntStream.range(0, impact.columns())
                                .map(j -> j < count ? match.arrangement().signs()[j] : 1)
                                .toArray()),
                match.ambiguous());
    }
}
