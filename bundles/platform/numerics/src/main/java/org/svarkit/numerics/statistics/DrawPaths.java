package org.svarkit.numerics.statistics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.svarkit.api.Cube;
import org.svarkit.api.draws.Draws;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.LabelledArray;

/** Lays out single draws for a shotgun plot. */
public final class DrawPaths {
    private DrawPaths() {}

    /** A statistic in the chosen draws, with an axis {@code draw} before its last one. */
    public static LabelledArray of(Draws draws, FittedAnalysis.Statistic statistic, int[] chosen) {
        List<double[]> rows = Arrays.stream(chosen).mapToObj(draws::row).toList();
        List<Axis> axes = new ArrayList<>(statistic.estimate().axes());
        int length = axes.get(axes.size() - 1).size();
        axes.add(axes.size() - 1, Axis.range("draw", 1, rows.size()));
        Cube values = Cube.of(
                statistic.estimate().size() / length,
                rows.size(),
                length,
                (line, draw, step) -> rows.get(draw)[statistic.offset() + line * length + step]);
        return LabelledArray.of(values.toArray(), axes.toArray(Axis[]::new));
    }
}
