package org.svarkit.data.table;

import java.io.IOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Frequency;
import org.svarkit.api.data.Origin;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;

/** Reads a table with a row for each date, or a long one with a row for each series and date. */
final class SeriesInColumns {
    private final ColumnLayout layout;
    private final TableOptions options;
    private final Notes notes;
    private final List<Column> columns = new ArrayList<>();
    private final List<Integer> keyColumns = new ArrayList<>();

    /** The column OBS_VALUE of an SDMX table, or -1. */
    private final int observation;

    SeriesInColumns(ColumnLayout layout, TableOptions options, Notes notes) {
        this.layout = layout;
        this.options = options;
        this.notes = notes;
        List<String> headings = layout.headings();
        Limits.requireTable(1, headings.size());
        observation = layout.dates().columns().isEmpty()
                ? -1
                : headings.stream()
                        .map(heading -> Headings.plain(heading.replaceFirst(":.*", "")))
                        .toList()
                        .indexOf("obsvalue");
        boolean hasHeader = !headings.stream().allMatch(String::isEmpty);
        Set<String> ignored = Set.copyOf(options.ignore());
        for (int column = 0; column < headings.size(); column++) {
            String heading = headings.get(column);
            if (layout.dates().columns().contains(column) || ignored.contains(heading) || isSpare(column, hasHeader)) {
                continue;
            }
            if (observation < 0 || column == observation) {
                columns.add(new Column(column, heading.isEmpty() ? "y" + (columns.size() + 1) : heading));
            }
            // In SDMX the dimensions come before the date, and attributes after the value.
            boolean dimension = observation >= 0 ? column < observation : layout.isText(column);
            if (dimension
                    && !Headings.isRemark(heading)
                    && !layout.dates().columns().isEmpty()) {
                keyColumns.add(column);
            }
        }
        keyColumns.sort(Comparator.comparing(column -> !Headings.plain(headings.get(column))
                .matches("(series|time|ts)?(key|id|code)|series|variable|ticker")));
    }

    /** The row numbers that R and pandas write, or a further part of a date that another column gives in full. */
    private boolean isSpare(int column, boolean hasHeader) {
        String heading = layout.headings().get(column);
        return !layout.dates().columns().isEmpty()
                && ((hasHeader
                                && column == 0
                                && heading.isEmpty()
                                && ColumnLayout.isCount(ColumnLayout.column(layout.body(), 0)))
                        || ((Headings.isYear(heading) || Headings.isQuarter(heading) || Headings.isMonth(heading))
                                && layout.body().stream()
                                        .allMatch(row -> row.text(column).matches("\\d{1,4}([.,]0*)?|\\p{L}.*"))));
    }

    Dataset read(RowSource source) throws IOException {
        int[] positions = columns.stream().mapToInt(Column::position).toArray();
        Body body = new Body(
                layout,
                columns,
                keyColumns,
                Numerals.of(source, layout.firstLine(), positions, options, notes),
                source.delimiter(),
                notes);
        source.scan(row -> {
            body.add(row);
            return true;
        });
        body.finish();
        List<Body.Entry> entries = body.entries();
        if (entries.isEmpty()) {
            throw DateColumn.notADate(
                    "line " + layout.firstLine(),
                    layout.dates().text(layout.body().get(0), ""));
        }
        List<String> texts = body.dateTexts();
        int[] firstLines = new int[texts.size()];
        entries.forEach(entry ->
                firstLines[entry.date()] = firstLines[entry.date()] == 0 ? entry.line() : firstLines[entry.date()]);
        IntFunction<String> places = i -> "line " + firstLines[i];
        List<Period> periods = new DateColumn(texts, places, options, notes).read();
        if (periods.get(0).frequency() == Frequency.UNDATED
                && Collections.min(periods).ordinal() == 0) {
            periods = periods.stream().map(row -> row.plus(1)).toList();
        }
        List<List<String>> keys = body.keys();
        boolean isLong = !keyColumns.isEmpty()
                && (observation >= 0
                        || (keys.size() > 1
                                && 2 * keys.size() <= entries.size()
                                && 4L * texts.size() <= 3L * entries.size()));
        List<Column> numeric = numeric(isLong);
        Dates dates = new Dates(periods, (long) numeric.size() * (isLong ? keys.size() : 1));
        List<String> groups = isLong ? Headings.distinguishing(keys) : List.of("");
        List<List<Integer>> members =
                groups.stream().<List<Integer>>map(group -> new ArrayList<>()).toList();
        IntStream.range(0, entries.size())
                .forEach(i -> members.get(isLong ? entries.get(i).key() : 0).add(i));
        List<Series> series = series(dates, periods, entries, groups, members, numeric);
        reportSpellings(groups, members, entries);
        dates.reportGaps(periods, places, notes);
        return Dataset.of(dates.timeline(), series);
    }

    /** Names that look alike and never share a date are probably one name, spelled in two ways. */
    private void reportSpellings(List<String> groups, List<List<Integer>> members, List<Body.Entry> entries) {
        Map<String, Integer> firsts = new HashMap<>();
        IntFunction<Set<Integer>> datesOf = group ->
                members.get(group).stream().map(i -> entries.get(i).date()).collect(Collectors.toSet());
        for (int group = 0; group < groups.size(); group++) {
            Integer first = firsts.putIfAbsent(
                    Headings.plain(Normalizer.normalize(groups.get(group), Normalizer.Form.NFKD)), group);
            if (first != null && Collections.disjoint(datesOf.apply(first), datesOf.apply(group))) {
                IntFunction<String> named = own -> Notes.quoted(groups.get(own)) + " from line "
                        + entries.get(members.get(own).get(0)).line();
                notes.warn(
                        "similar-names",
                        named.apply(first) + " and " + named.apply(group)
                                + " were read as different series. If they are one, spell them alike.");
            }
        }
    }

    /** @param members the entries of each group, which is the whole table unless that is long */
    private List<Series> series(
            Dates dates,
            List<Period> periods,
            List<Body.Entry> entries,
            List<String> groups,
            List<List<Integer>> members,
            List<Column> numeric) {
        List<int[]> rows = new ArrayList<>();
        List<Origin> origins = new ArrayList<>();
        for (int group = 0; group < groups.size(); group++) {
            List<Integer> own = members.get(group);
            int[] found = dates.entries(
                    own.stream().map(i -> periods.get(entries.get(i).date())).toList(),
                    own.stream().mapToInt(i -> entries.get(i).line()).toArray(),
                    "lines",
                    groups.get(group).isEmpty() ? "" : " of " + Notes.quoted(groups.get(group)));
            rows.add(Arrays.stream(found).map(i -> i < 0 ? -1 : own.get(i)).toArray());
            origins.add(new Origin(
                    notes.file(),
                    dates.timeline(),
                    Arrays.stream(rows.get(group))
                            .map(i -> i < 0 ? 0 : entries.get(i).line())
                            .toArray()));
        }
        if (options.transform() && layout.codes().isEmpty()) {
            throw FredCodes.absent();
        }
        List<Series> series = new ArrayList<>();
        for (Column column : numeric) {
            double[] values = column.take();
            for (int group = 0; group < groups.size(); group++) {
                int[] at = rows.get(group);
                String name = groups.get(group).isEmpty()
                        ? column.name()
                        : groups.get(group) + (numeric.size() > 1 ? "." + column.name() : "");
                Series read = Series.of(name, dates.timeline(), row -> at[row] < 0 ? Double.NaN : values[at[row]]);
                series.add((options.codes().containsKey(name)
                                ? FredCodes.apply(read, options.codes().get(name), notes)
                                : options.transform()
                                        ? FredCodes.apply(read, layout.codes().orElseThrow(), column.position(), notes)
                                        : read)
                        .from(origins.get(group)));
            }
        }
        Names.indicesOf(
                "codes",
                "series",
                List.copyOf(options.codes().keySet()),
                series.stream().map(Series::name).toList());
        return series;
    }

    /** The columns that are series. Those with words alone are left out, and so are empty ones without a name. */
    private List<Column> numeric(boolean isLong) {
        List<Column> numeric = columns.stream()
                .filter(column -> column.hasNumber()
                        || (column.fault().isEmpty()
                                && !layout.headings().get(column.position()).isEmpty()))
                .toList();
        if (numeric.stream().noneMatch(Column::hasNumber)) {
            throw new InputException(columns.stream()
                    .flatMap(column -> column.fault().stream())
                    .findFirst()
                    .orElse("it has no data: no series has a number. If the columns were mistaken, set "
                            + Notes.option("delimiter", "\";\"") + " or \"date_column\"."));
        }
        List<String> words = columns.stream()
                .filter(column -> column.fault().isPresent() && !(isLong && keyColumns.contains(column.position())))
                .map(column -> Notes.quoted(column.name()))
                .toList();
        if (!words.isEmpty()) {
            notes.warn(
                    "text-column",
                    "these columns hold text and no number, and were left out: " + Names.list(words) + ".");
        }
        return numeric;
    }
}
