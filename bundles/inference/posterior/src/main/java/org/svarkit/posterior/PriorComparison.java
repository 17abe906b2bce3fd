package org.svarkit.posterior;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.Cube;
import org.svarkit.api.draws.Draws;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.statistics.Bands;

/** Each statistic under the prior beside the same under the posterior (Kilian and Lütkepohl 2017, section 13.7). */
final class PriorComparison {
    private PriorComparison() {}

    static Findings of(FittedAnalysis analysis, Draws prior, Draws posterior, List<Double> levels, RunContext context) {
        Findings arrays = Findings.EMPTY;
        for (FittedAnalysis.Statistic statistic : analysis.statistics()) {
            LabelledArray shape = statistic.estimate();
            List<Axis> axes = new ArrayList<>(shape.axes());
            int length = axes.get(axes.size() - 1).size();
            axes.add(axes.size() - 1, new Axis("distribution", List.of("prior", "posterior")));
            List<LabelledArray> both = Stream.of(prior, posterior)
                    .map(draws -> shape.withValues(
                                    Bands.quantiles(
                                            draws, statistic.offset(), shape.size(), new double[] {0.5}, context)[0])
                            .withBands(Bands.equalTailed(draws, statistic, levels, context)))
                    .toList();
            Function<Function<LabelledArray, IntToDoubleFunction>, double[]> merged = part -> Cube.of(
                            shape.size() / Math.max(1, length),
                            both.size(),
                            length,
                            (line, which, k) -> part.apply(both.get(which)).applyAsDouble(line * length + k))
                    .toArray();
            Chart chart = shape.display().chart();
            arrays = arrays.with(
                    statistic.path() + "_against_prior",
                    LabelledArray.of(merged.apply(array -> array::value), axes.toArray(Axis[]::new))
                            .withBands(IntStream.range(0, levels.size())
                                    .mapToObj(l -> new Band(
                                            levels.get(l),
                                            merged.apply(array -> array.bands().get(l)::lower),
                                            merged.apply(array -> array.bands().get(l)::upper)))
                                    .toList())
                            .shownAs(
                                    chart == Chart.LINES
                                            ? Chart.COMPARED_LINES
                                            : chart == Chart.TABLE ? Chart.TABLE : Chart.NONE,
                                    shape.display().title() + ": prior and posterior"));
        }
        return arrays;
    }
}
