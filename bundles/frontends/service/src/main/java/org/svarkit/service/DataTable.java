package org.svarkit.service;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Frequency;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Warning;
import org.svarkit.api.run.Reading;
import org.svarkit.common.dates.CalendarFrequency;

/** Data as they travel: dates, and a list of named series. */
final class DataTable {
    private static final List<String> KEYS = List.of("start", "dates", "series");

    private record Column(String name, Optional<String> label, double[] values) {}

    private record Shown(
            Frequency frequency,
            List<?> dates,
            Optional<List<Period>> sample,
            List<Column> series,
            List<String> methods,
            List<Warning> warnings) {}

    private DataTable() {}

    static Object of(Reading reading) {
        Dataset data = reading.data();
        return new Shown(
                data.dates().frequency(),
                Axis.dates(data.dates()).labels(),
                data.sample().map(sample -> List.of(sample.first(), sample.last())),
                data.series().stream()
                        .map(series -> new Column(series.name(), series.label(), series.toArray()))
                        .toList(),
                reading.methods(),
                reading.warnings());
    }

    static Dataset read(Map<String, Object> table) {
        try {
            table.keySet().forEach(key -> Names.indexOf(key, "key", key, KEYS));
            List<Column> columns = columns(table.get("series"));
            int rows = columns.get(0).values().length;
            if (rows == 0) {
                throw new InputException("the data have no rows.");
            }
            List<Period> dates = dates(table, rows);
            Period first = Collections.min(dates);
            Period last = Collections.max(dates);
            if (first.frequency() != Frequency.DAILY && last.ordinal() - first.ordinal() > 1000 + 100L * rows) {
                throw new InputException(
                        "dates",
                        "they run from " + first + " to " + last + ", with only " + rows + " rows. Check those two.");
            }
            Timeline timeline = Timeline.covering(dates);
            int[] places = dates.stream().mapToInt(timeline::indexOf).toArray();
            return Dataset.of(
                    timeline,
                    columns.stream()
                            .map(column -> series(column, timeline, places))
                            .toList());
        } catch (InputException refusal) {
            throw refusal.under("data");
        }
    }

    private static List<Column> columns(@Nullable Object json) {
        if (!(json instanceof List<?> list) || list.isEmpty()) {
            throw new InputException(
                    "series", "give at least one series, as in [{\"name\": \"gdp\", \"values\": [1.5, 2]}].");
        }
        return list.stream()
                .map(item -> {
                    if (!(item instanceof Map<?, ?> keys && keys.get("name") instanceof String name)
                            || name.isEmpty()) {
                        throw new InputException("series", "each series needs a name and values.");
                    }
                    keys.keySet()
                            .forEach(key ->
                                    Names.indexOf("series", "key", key.toString(), List.of("name", "label", "values")));
                    return new Column(
                            name,
                            Optional.ofNullable(keys.get("label")).map(Object::toString),
                            RequestTrees.numbers("series." + name, keys.get("values")));
                })
                .toList();
    }

    private static List<Period> dates(Map<String, Object> table, int rows) {
        Object start = table.get("start");
        Object given = table.get("dates");
        if (given == null) {
            return Timeline.from(start == null ? Period.row(1) : Period.of(start.toString()), rows)
                    .toList();
        }
        if (start != null || !(given instanceof List<?> list) || list.size() != rows) {
            throw new InputException(
                    "dates", "give either one date for each of the " + rows + " rows, or the first as 'start'.");
        }
        List<Period> dates =
                list.stream().map(date -> Period.of(date.toString())).toList();
        Set<Period> seen = new HashSet<>();
        for (Period date : dates) {
            if (date.frequency() != dates.get(0).frequency()) {
                throw new InputException(
                        "dates", dates.get(0) + " and " + date + " differ in frequency. Write all dates alike.");
            } else if (!seen.add(date)) {
                throw new InputException("dates", date + " occurs twice. Keep one row for each date.");
            }
        }
        return CalendarFrequency.coarsened(dates);
    }

    private static Series series(Column column, Timeline timeline, int[] places) {
        if (column.values().length != places.length) {
            throw new InputException("the series '" + column.name() + "' has " + column.values().length + " values for "
                    + places.length + " dates.");
        }
        double[] values = new double[timeline.size()];
        Arrays.fill(values, Double.NaN);
        for (int row = 0; row < places.length; row++) {
            if (Double.isInfinite(column.values()[row])) {
                throw new InputException("'" + column.name() + "' is infinite in " + timeline.get(places[row])
                        + ". Give a number, or a missing value.");
            }
            values[places[row]] = column.values()[row];
        }
        return new Series(column.name(), timeline, values)
                .labelled(column.label().orElse(""));
    }
}
