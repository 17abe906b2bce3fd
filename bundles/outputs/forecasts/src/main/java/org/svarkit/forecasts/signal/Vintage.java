package org.svarkit.forecasts.signal;

import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;

/** The values that are known at some moment. Dates are the ordinals of periods. */
@FunctionalInterface
public interface Vintage {

    /** One value of one series. */
    record Cell(String series, int date) {}

    /** NaN if it is not known. */
    double at(String series, int date);

    static Vintage of(Dataset data) {
        Map<String, Series> all = data.series().stream().collect(Collectors.toMap(Series::name, series -> series));
        int first = data.dates().first().ordinal();
        return (name, date) -> {
            Series series = all.get(name);
            return series == null ? Double.NaN : series.get(date - first);
        };
    }

    /** With these values in place of its own. */
    default Vintage with(Map<Cell, Double> values) {
        return values.isEmpty()
                ? this
                : (series, date) -> {
                    Double value = values.get(new Cell(series, date));
                    return value == null ? at(series, date) : value;
                };
    }

    /** Without the later values of these series. */
    default Vintage upTo(int last, Predicate<String> series) {
        return (name, date) -> date > last && series.test(name) ? Double.NaN : at(name, date);
    }
}
