package org.svarkit.common.excerpt;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.svarkit.api.data.Period;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;

/** Where each series' data end, if that is not where the model's sample does: later at a ragged edge, earlier where the model fills them in. */
record DataEdge(Map<String, Period> lastPublished) {
    static DataEdge of(Results results) {
        Map<String, Period> last = new HashMap<>();
        if (results.findings().find("model/published_ahead").orElse(null) instanceof LabelledArray ahead
                && results.findings().find("model/last_fitted_date").orElse(null) instanceof String end) {
            for (int row = 0; row < ahead.size(); row++) {
                last.put(ahead.axes().get(0).label(row), Period.of(end).plus((int) ahead.value(row)));
            }
        }
        return new DataEdge(last);
    }

    /** The history with the path's published values, and without those that were filled in. */
    LabelledArray data(LabelledArray history, LabelledArray path) {
        return history.withValues(parted(history, path, true));
    }

    /** The path with the values that were filled in, and without the published ones. */
    LabelledArray estimates(LabelledArray history, LabelledArray path) {
        double[] values = parted(path, history, false);
        Function<IntToDoubleFunction, double[]> kept = end -> IntStream.range(0, values.length)
                .mapToDouble(cell -> Double.isNaN(values[cell]) ? Double.NaN : end.applyAsDouble(cell))
                .toArray();
        return path.withValues(values)
                .withBands(path.bands().stream()
                        .map(band -> new Band(band.level(), kept.apply(band::lower), kept.apply(band::upper)))
                        .toList());
    }

    private double[] parted(LabelledArray own, LabelledArray other, boolean published) {
        double[] values = own.toArray();
        for (int cell = 0; cell < values.length && !lastPublished.isEmpty(); cell++) {
            List<String> labels = own.labels(cell);
            Period last = lastPublished.get(labels.get(0));
            if (last != null && PeriodWindow.endsBy(labels.get(labels.size() - 1), last) != published) {
                values[cell] = Double.NaN;
            } else if (last != null && Double.isNaN(values[cell])) {
                values[cell] = other.value(cell);
            }
        }
        return values;
    }
}
