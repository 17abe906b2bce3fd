package org.svarkit.forecasts.evaluation;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.svarkit.api.Cube;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.LabelledArray;

/** Says in a few sentences which forecasts were best. */
final class Ranking {

    private static final double LEVEL = 0.1;

    private Ranking() {}

    /**
     * @param relative [variable, model, step]: each RMSE over that of the reference
     * @param pValues of equal squared errors, likewise
     */
    static String verdict(LabelledArray relative, int reference, Cube.Element pValues, Timeline origins) {
        Axis models = relative.axes().get(1);
        IntFunction<int[]> cells = model -> IntStream.range(0, relative.size())
                .filter(cell -> relative.position(cell, "model") == model && Double.isFinite(relative.value(cell)))
                .toArray();
        IntToDoubleFunction mean = model -> Math.exp(Arrays.stream(cells.apply(model))
                .mapToDouble(cell -> Math.log(relative.value(cell)))
                .average()
                .orElse(Double.NaN));
        List<Integer> ranked = IntStream.range(0, models.size())
                .filter(model -> !Double.isNaN(mean.applyAsDouble(model)))
                .boxed()
                .sorted(Comparator.comparingDouble(mean::applyAsDouble))
                .toList();
        if (ranked.size() < 2) {
            return "There is nothing to compare these forecasts with. Add a model or a benchmark.";
        }
        StringBuilder text = new StringBuilder("From the origins " + origins + ", '" + models.label(ranked.get(0))
                + "' has the smallest errors, on average over the series and steps.");
        for (int model : ranked.stream().filter(other -> other != reference).toList()) {
            int[] all = cells.apply(model);
            int[] clear = Arrays.stream(all)
                    .filter(cell ->
                            pValues.at(relative.position(cell, "variable"), model, relative.position(cell, "step"))
                                    < LEVEL)
                    .toArray();
            long better = Arrays.stream(clear)
                    .filter(cell -> relative.value(cell) < 1)
                    .count();
            text.append(String.format(
                    Locale.ROOT,
                    " '%s' has %.2f times the RMSE of '%s', and at the 10%% level is better in %d and worse in %d of %d cases.",
                    models.label(model),
                    mean.applyAsDouble(model),
                    models.label(reference),
                    better,
                    clear.length - better,
                    all.length));
        }
        return text.toString();
    }
}
