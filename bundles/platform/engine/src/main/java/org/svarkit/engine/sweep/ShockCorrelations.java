package org.svarkit.engine.sweep;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.svarkit.api.Matrix;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Algebra;

/** Whether different cells find the same shocks: their correlations on the dates that they share. */
public final class ShockCorrelations {
    private static final int MOST_SERIES = 120;

    private ShockCorrelations() {}

    /** @param cells each cell's shocks, [shock, date], by its label */
    public static Findings of(Map<String, LabelledArray> cells) {
        Map<String, Map<Object, Double>> series = new LinkedHashMap<>();
        cells.values().stream()
                .flatMap(shocks -> shocks.axes().get(0).labels().stream())
                .distinct()
                .forEach(shock -> cells.forEach((label, shocks) -> {
                    int row = shocks.axes().get(0).labels().indexOf(shock);
                    List<?> dates = shocks.axes().get(1).labels();
                    for (int t = 0; row >= 0 && t < dates.size(); t++) {
                        series.computeIfAbsent(shock + " (" + label + ")", name -> new LinkedHashMap<>())
                                .put(dates.get(t), shocks.value(row * dates.size() + t));
                    }
                }));
        if (cells.size() < 2) {
            return Findings.EMPTY;
        }
        List<String> names = series.keySet().stream().limit(MOST_SERIES).toList();
        List<Map<Object, Double>> values = List.copyOf(series.values());
        return Findings.of(
                "shock_correlations",
                LabelledArray.of(
                                Matrix.of(
                                        names.size(),
                                        names.size(),
                                        (i, j) -> correlation(values.get(i), values.get(j))),
                                new Axis("series", names),
                                new Axis("other_series", names))
                        .shownAs(
                                Chart.TABLE,
                                "Correlations of the cells' shocks"
                                        + (names.size() < series.size() ? ", for the first " + MOST_SERIES : "")));
    }

    private static double correlation(Map<Object, Double> first, Map<Object, Double> second) {
        List<Object> dates = first.keySet().stream().filter(second::containsKey).toList();
        if (dates.size() < 3) {
            return Double.NaN;
        }
        Matrix pairs = Algebra.centred(Matrix.of(
                dates.size(), 2, (t, j) -> Objects.requireNonNull((j == 0 ? first : second).get(dates.get(t)))));
        Matrix products = Algebra.crossProduct(pairs, pairs);
        return products.get(0, 1) / Math.sqrt(products.get(0, 0) * products.get(1, 1));
    }
}
