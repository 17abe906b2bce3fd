package org.svarkit.numerics.statistics;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.svarkit.api.draws.Draws;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.result.Band;

/** Pointwise bands from equally weighted draws. */
public final class Bands {
    /** Cells read together: enough to use whole cache lines of each draw, few enough to stay in the cache. */
    private static final int CELLS_AT_ONCE = 16;

    private static final int GROUPS_IN_A_TASK = 4;

    private Bands() {}

    /** For each level, the band between the quantiles (1 − level)/2 and (1 + level)/2: Efron's percentile interval. */
    public static List<Band> equalTailed(
            Draws draws, FittedAnalysis.Statistic statistic, List<Double> levels, RunContext context) {
        return between(
                levels,
                quantiles(draws, statistic.offset(), statistic.estimate().size(), ends(levels), context));
    }

    /** The probabilities at the ends of equal-tailed bands, ascending. */
    public static double[] ends(List<Double> levels) {
        return levels.stream()
                .flatMap(level -> Stream.of((1 - level) / 2, (1 + level) / 2))
                .mapToDouble(Double::doubleValue)
                .sorted()
                .toArray();
    }

    /** Equal-tailed bands from the quantiles at their {@link #ends}, which are [probability][cell]. */
    public static List<Band> between(List<Double> levels, double[][] ends) {
        double[] probabilities = ends(levels);
        return levels.stream()
                .map(level -> new Band(
                        level,
                        ends[Arrays.binarySearch(probabilities, (1 - level) / 2)],
                        ends[Arrays.binarySearch(probabilities, (1 + level) / 2)]))
                .toList();
    }

    /**
     * The quantiles of a range of cells, as [probability][cell].
     *
     * @param probabilities ascending
     */
    public static double[][] quantiles(Draws draws, int offset, int cells, double[] probabilities, RunContext context) {
        return perCell(
                draws,
                offset,
                cells,
                probabilities.length,
                () -> {
                    Quantiles quantiles = new Quantiles(draws.count(), probabilities);
                    return (cell, values) -> quantiles.of(values);
                },
                context);
    }

    /** Summarises the draws of one cell, which it may overwrite. */
    @FunctionalInterface
    public interface CellSummary {
        /** The summary of one cell, from its value in each draw. */
        double[] of(int cell, double[] values);
    }

    /**
     * Summarises a range of cells in parallel, as [number of the summary][cell].
     *
     * @param summaries makes a summary for one thread, which gives {@code length} numbers for each cell
     */
    public static double[][] perCell(
            Draws draws, int offset, int cells, int length, Supplier<CellSummary> summaries, RunContext context) {
        double[][] result = new double[length][cells];
        // All threads together take at most an eighth of the heap for this.
        long affordable = context.memory()
                / 8
                / Double.BYTES
                / draws.count()
                / Runtime.getRuntime().availableProcessors();
        int atOnce = (int) Math.max(1, Math.min(CELLS_AT_ONCE, affordable));
        int perTask = atOnce * GROUPS_IN_A_TASK;
        context.inParallel((cells + perTask - 1) / perTask, task -> {
            CellSummary summary = summaries.get();
            double[][] storage = new double[Math.min(atOnce, cells)][draws.count()];
            for (int first = task * perTask; first < Math.min(cells, (task + 1) * perTask); first += atOnce) {
                double[][] group = Arrays.copyOf(storage, Math.min(atOnce, cells - first));
                draws.copyCells(offset + first, group);
                for (int j = 0; j < group.length; j++) {
                    double[] found = summary.of(first + j, group[j]);
                    for (int q = 0; q < found.length; q++) {
                        result[q][first + j] = found[q];
                    }
                }
            }
        });
        return result;
    }
}
