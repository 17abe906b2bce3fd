package org.svarkit.data.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Origin;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;

/** Reads a table with a row for each observation, and applies its actions in order, as SDMX-CSV 2 prescribes. */
final class Observations {

    private final ObservationLayout layout;
    private final TableOptions options;
    private final Notes notes;
    private final Map<List<String>, Group> groups = new LinkedHashMap<>();
    private final Set<List<String>> rescaled = new HashSet<>();
    private long count;

    private record Value(int line, double number) {}

    /** The values of one series, by the text of their dates. */
    private record Group(Row first, Map<String, Value> values) {}

    Observations(ObservationLayout layout, TableOptions options, Notes notes) {
        this.layout = layout;
        this.options = options;
        this.notes = notes;
    }

    Dataset read(RowSource source) throws IOException {
        Numerals numerals = Numerals.of(source, layout.header().line() + 1, new int[] {layout.value()}, options, notes);
        source.scan(row -> {
            if (row.line() > layout.header().line()
                    && !row.isComment()
                    && !row.cells().equals(layout.header().cells())) {
                apply(row, numerals);
            }
            return true;
        });
        Map<String, Integer> lines = new LinkedHashMap<>();
        groups.values()
                .forEach(group -> group.values().forEach((date, value) -> lines.putIfAbsent(date, value.line())));
        if (groups.values().stream()
                .flatMap(group -> group.values().values().stream())
                .allMatch(value -> Double.isNaN(value.number()))) {
            throw new InputException("it has no observations under the headings on line "
                    + layout.header().line() + ". Download it with its data.");
        }
        List<String> all = List.copyOf(lines.keySet());
        List<String> texts = IntStream.range(0, all.size())
                .filter(MixedDates.chosen(all, options, notes))
                .mapToObj(all::get)
                .toList();
        IntFunction<String> places = i -> "line " + lines.get(texts.get(i));
        List<Period> periods = new DateColumn(texts, places, source.declared().days(), options, notes).read();
        Map<String, Period> periodOf = new HashMap<>();
        IntStream.range(0, texts.size()).forEach(i -> periodOf.put(texts.get(i), periods.get(i)));
        groups.values().forEach(group -> group.values().keySet().retainAll(periodOf.keySet()));
        groups.values().removeIf(group -> group.values().isEmpty());
        Dates dates = new Dates(periods, groups.size());
        dates.reportGaps(periods, places, notes);
        return Dataset.of(dates.timeline(), series(dates, periodOf));
    }

    private void apply(Row row, Numerals numerals) {
        List<String> key = layout.dimensions().stream()
                .map(column -> layout.code(row, column))
                .toList();
        String date = layout.code(row, layout.time());
        String action =
                layout.action() < 0 ? "" : layout.code(row, layout.action()).toUpperCase(Locale.ROOT);
        boolean hasValue = !row.text(layout.value()).isEmpty();
        if (action.equals("D")) {
            delete(row, key, date);
            return;
        }
        // A row without a date holds attributes of a whole series, or a footnote.
        if (!Cells.isNumber(row.cell(layout.value())) && !DateColumn.canBeDate(date)) {
            return;
        }
        if (row.width() > layout.header().cells().size()) {
            throw new InputException("line " + row.line() + " has " + row.width() + " cells, but the table has "
                    + layout.header().cells().size() + " columns. Look for a stray separator.");
        }
        double number = numerals.read(row, layout.value());
        if (Double.isNaN(number) && !numerals.isMissing(row.cell(layout.value()))) {
            throw new InputException(
                    numerals.fault(row, layout.value(), layout.header().text(layout.value())));
        }
        Limits.requireTable(++count, 1);
        Group group = groups.computeIfAbsent(key, own -> new Group(row, new LinkedHashMap<>()));
        reportScale(key, group.first(), row);
        Map<String, Value> values = group.values();
        Value earlier = values.get(date);
        if (earlier != null && action.isEmpty()) {
            throw new InputException("the date " + date + " of " + Notes.quoted(String.join(".", key)) + " is on lines "
                    + earlier.line() + " and " + row.line()
                    + ". Keep one value for each date, or list the columns that tell the series apart with "
                    + Notes.option("unit_column", "[…]") + ".");
        }
        // Merging leaves a value that the row omits; replacing does not.
        if (earlier == null || hasValue || action.equals("R")) {
            values.put(date, new Value(row.line(), number));
        }
    }

    /** Values are read as they stand, so a series that goes from millions to billions would break unseen. */
    private void reportScale(List<String> key, Row first, Row row) {
        int column = layout.multiplier();
        if (column >= 0
                && !row.text(column).isEmpty()
                && !first.text(column).isEmpty()
                && !row.text(column).equals(first.text(column))
                && rescaled.add(key)) {
            notes.warn(
                    "scale-changes",
                    layout.header().text(column) + " of " + Notes.quoted(String.join(".", key)) + " changes on line "
                            + row.line()
                            + ", and its values were read as they stand. Bring them to one scale in the file.");
        }
    }

    /** An empty dimension or date matches any. A row that marks attributes alone leaves the values. */
    private void delete(Row row, List<String> key, String date) {
        if (row.text(layout.value()).isEmpty() && row.width() > layout.value() + 1) {
            return;
        }
        Stream<Group> hit = key.contains("")
                ? groups.entrySet().stream()
                        .filter(group -> IntStream.range(0, key.size())
                                .allMatch(i -> key.get(i).isEmpty()
                                        || key.get(i).equals(group.getKey().get(i))))
                        .map(Map.Entry::getValue)
                : Stream.ofNullable(groups.get(key));
        hit.forEach(group -> group.values().keySet().removeIf(own -> date.isEmpty() || own.equals(date)));
    }

    private List<Series> series(Dates dates, Map<String, Period> periodOf) {
        List<Group> all = List.copyOf(groups.values());
        List<String> names = names(all);
        List<Integer> formerKeys = layout.formerKeys(all.get(0).first());
        List<String> former = Headings.distinguishing(all.stream()
                .map(group -> formerKeys.stream().map(group.first()::text).toList())
                .toList());
        List<Integer> telling = IntStream.range(0, layout.dimensions().size())
                .filter(at -> layout.dimensions().get(at) != layout.key()
                        && !layout.header().text(layout.dimensions().get(at)).equals("DGUID"))
                .filter(at -> all.stream()
                                .map(group -> layout.words(group.first(), at))
                                .distinct()
                                .count()
                        > 1)
                .boxed()
                .toList();
        List<Series> series = new ArrayList<>();
        for (int i = 0; i < all.size(); i++) {
            Group group = all.get(i);
            String name = names.get(i);
            List<Value> values = List.copyOf(group.values().values());
            int[] at = dates.entries(
                    group.values().keySet().stream().map(periodOf::get).toList(),
                    values.stream().mapToInt(Value::line).toArray(),
                    "lines",
                    " of " + Notes.quoted(name));
            Series read = Series.of(
                    name,
                    dates.timeline(),
                    row -> at[row] < 0 ? Double.NaN : values.get(at[row]).number());
            Integer code = options.codes().getOrDefault(name, options.codes().get(former.get(i)));
            String label = telling.stream()
                    .map(dimension -> layout.words(group.first(), dimension))
                    .collect(Collectors.joining(", "));
            if (!options.ignore().contains(name)) {
                series.add((code == null ? read : FredCodes.apply(read, code, notes))
                        .from(new Origin(
                                notes.file(),
                                dates.timeline(),
                                Arrays.stream(at)
                                        .map(row ->
                                                row < 0 ? 0 : values.get(row).line())
                                        .toArray()))
                        .labelled(label.replace(", ", ".").equals(name) ? "" : label)
                        .formerly(List.of(
                                former.get(i),
                                (former.get(i).isEmpty() || all.size() == 1 ? "" : former.get(i) + ".")
                                        + layout.header().text(layout.value()))));
            }
        }
        Names.indicesOf(
                "codes",
                "series",
                List.copyOf(options.codes().keySet()),
                Stream.concat(names.stream(), former.stream()).toList());
        return series;
    }

    /** The series' own codes if it has them, or else the fewest dimensions that tell them apart. */
    private List<String> names(List<Group> all) {
        List<String> keys =
                all.stream().map(group -> group.first().text(layout.key())).toList();
        if (!keys.contains("") && Set.copyOf(keys).size() == keys.size()) {
            return keys;
        }
        return Headings.distinguishing(List.copyOf(groups.keySet())).stream()
                .map(name -> name.isEmpty() ? layout.code(layout.header(), layout.value()) : name)
                .toList();
    }
}
