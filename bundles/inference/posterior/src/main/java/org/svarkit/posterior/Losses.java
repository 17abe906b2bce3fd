package org.svarkit.posterior;

import java.util.Arrays;
import java.util.List;
import org.svarkit.api.Matrix;
import org.svarkit.api.draws.Draws;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.result.Axis;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Subspaces;

/** The mean loss of each draw against all draws (Inoue and Kilian 2022). */
final class Losses {
    /** Angles have no short cut, so each draw is compared with this many at most. */
    private static final int MOST_COMPARED = 1000;

    private Losses() {}

    /** Σ |θ − θ'|, from each cell's sorted draws and their running sums. */
    static double[] absolute(Draws draws, FittedAnalysis.Statistic statistic, RunContext context) {
        int count = draws.count();
        double[] losses = new double[count];
        double[] sums = new double[count + 1];
        for (int cell = 0; cell < statistic.estimate().size(); cell++) {
            context.checkCancelled();
            double[] values = cells(draws, statistic.offset() + cell, 1)[0];
            double[] sorted = values.clone();
            Arrays.sort(sorted);
            for (int i = 0; i < count; i++) {
                sums[i + 1] = sums[i] + sorted[i];
            }
            for (int draw = 0; draw < count && Double.isFinite(sums[count]); draw++) {
                int below = Arrays.binarySearch(sorted, values[draw]);
                losses[draw] += (values[draw] * (2.0 * below - count) + sums[count] - 2 * sums[below]) / count;
            }
        }
        return losses;
    }

    /** Σ (θ − θ')², which is the squared distance from the mean plus the variance. */
    static double[] quadratic(Draws draws, FittedAnalysis.Statistic statistic) {
        double[] losses = new double[draws.count()];
        for (int cell = 0; cell < statistic.estimate().size(); cell++) {
            double[] values = cells(draws, statistic.offset() + cell, 1)[0];
            double mean = Arrays.stream(values).average().orElseThrow();
            Arrays.setAll(values, draw -> (values[draw] - mean) * (values[draw] - mean));
            double variance = Arrays.stream(values).average().orElseThrow();
            if (Double.isFinite(variance)) {
                Arrays.setAll(losses, draw -> losses[draw] + values[draw] + variance);
            }
        }
        return losses;
    }

    /** The angle between two paths over π, averaged over the paths. */
    static double[] angular(Draws draws, FittedAnalysis.Statistic statistic, RunContext context) {
        List<Axis> axes = statistic.estimate().axes();
        int length = axes.get(axes.size() - 1).size();
        int paths = statistic.estimate().size() / length;
        int count = draws.count();
        int compared = Math.min(count, MOST_COMPARED);
        double[] losses = new double[count];
        for (int path = 0; path < paths; path++) {
            double[][] unit = Dense.rows(
                    Subspaces.unitRows(Matrix.ofRows(cells(draws, statistic.offset() + path * length, length))
                            .transpose()));
            context.inParallel(count, draw -> {
                for (int i = 0; i < compared; i++) {
                    double cosine = Subspaces.dot(unit[draw], unit[(int) ((long) i * count / compared)]);
                    losses[draw] += Math.acos(Math.max(-1, Math.min(1, cosine))) / Math.PI / compared / paths;
                }
            });
        }
        return losses;
    }

    private static double[][] cells(Draws draws, int first, int count) {
        double[][] cells = new double[count][draws.count()];
        draws.copyCells(first, cells);
        return cells;
    }
}
