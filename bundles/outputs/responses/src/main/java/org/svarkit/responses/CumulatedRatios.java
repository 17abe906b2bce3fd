package org.svarkit.responses;

import java.util.List;
import java.util.Map;
import org.svarkit.api.Cube;
import org.svarkit.api.Names;
import org.svarkit.api.data.DerivedSeries;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.paths.DerivedRows;
import org.svarkit.numerics.dynamics.Paths;

/** Σ_(j≤h) Θ_j of one series over that of another (Ramey and Zubairy 2018). */
final class CumulatedRatios {

    private CumulatedRatios() {}

    /** @param responses [variable, …, horizon], as they are shown */
    static LabelledArray of(LabelledArray responses, Map<String, List<String>> ratios, List<DerivedSeries> derived) {
        Axis[] axes = responses.axes().toArray(Axis[]::new);
        int steps = axes[axes.length - 1].size();
        int paths = responses.size() / (axes[0].size() * steps);
        DerivedRows rows =
                new DerivedRows(axes[0].labels().stream().map(Object::toString).toList(), paths, steps, derived, true);
        double[] values = rows.ofEffects(responses.toArray());
        for (int start = 0; start < values.length; start += steps) {
            Paths.cumulate(values, start, steps);
        }
        Cube sums = Cube.adopt(rows.names().size(), paths, steps, values);
        List<int[]> pairs = ratios.entrySet().stream()
                .map(ratio -> Names.indicesOf("ratios." + ratio.getKey(), "series", ratio.getValue(), rows.names()))
                .toList();
        axes[0] = new Axis("ratio", List.copyOf(ratios.keySet()));
        return LabelledArray.adopt(
                        Cube.of(pairs.size(), paths, steps, (ratio, path, horizon) -> {
                                    double below = sums.get(pairs.get(ratio)[1], path, horizon);
                                    return below == 0
                                            ? Double.NaN
                                            : sums.get(pairs.get(ratio)[0], path, horizon) / below;
                                })
                                .toArray(),
                        axes)
                .shownAs(responses.display().chart(), "Ratios of cumulated responses")
                .uncertain();
    }
}
