package org.svarkit.data.table;

import java.io.IOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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

    private final Declared declared;
    /** Whether the user or the format named the columns of units. */
    private final boolean unitsKnown;

    SeriesInColumns(ColumnLayout layout, Declared declared, TableOptions options, Notes notes) {
        this.declared = declared;
        this.layout = layout;
        this.options = options;
        this.notes = notes;
        List<String> headings = layout.headings();
        Limits.requireTable(1, headings.size());
        List<String> units = options.unitColumns().isEmpty()
                ? declared
                        .unit()
                        .filter(headings::contains)
                        .filter(unit -> !layout.dates().columns().isEmpty())
                        .stream()
                        .toList()
                : options.unitColumns();
        units.forEach(unit -> keyColumns.add(Names.indexOf("unit_column", "column", unit, headings)));
        unitsKnown = !units.isEmpty();
        if (unitsKnown && layout.dates().columns().isEmpty()) {
            throw new InputException("its units need dates, and no column of dates was found. Name it with "
                    + Notes.option("date_column", "…") + ".");
        }
        boolean hasHeader = !headings.stream().allMatch(String::isEmpty);
        Set<String> ignored = Set.copyOf(options.ignore());
        for (int column = 0; column < headings.size(); column++) {
            String heading = headings.get(column);
            if (layout.dates().columns().contains(column)
                    || ignored.contains(heading)
                    || ignored.contains(layout.formerHeading(column))
                    || units.contains(heading)
                    || isSpare(column, hasHeader)) {
                continue;
            }
            columns.add(new Column(column, heading.isEmpty() ? "y" + (columns.size() + 1) : heading));
            if (!unitsKnown
                    && layout.isText(column)
                    && !Headings.isRemark(heading)
                    && !layout.dates().columns().isEmpty()) {
                keyColumns.add(column);
            }
        }
        keyColumns.sort(Comparator.comparing(column -> !unitsKnown && !Headings.isKey(headings.get(column))));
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
                unitsKnown,
                Numerals.of(source, layout.firstLine(), positions, options, notes),
                source.delimiter(),
                notes);
        source.scan(row -> {
            body.add(row);
            return true;
        });
        body.finish();
        body.retain(MixedDates.chosen(body.dateTexts(), options, notes));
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
        List<Period> periods = new DateColumn(texts, places, declared.days(), options, notes).read();
        if (periods.get(0).frequency() == Frequency.UNDATED
                && Collections.min(periods).ordinal() == 0) {
            periods = periods.stream().map(row -> row.plus(1)).toList();
        }
        List<List<String>> keys = body.keys();
        boolean isLong = !keyColumns.isEmpty()
                && (unitsKnown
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
            List<Integer> own =
                    options.sumRepeats() ? summed(members.get(group), entries, periods, numeric) : members.get(group);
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
        List<String> headings = distinctNames(numeric);
        for (int j = 0; j < numeric.size(); j++) {
            Column column = numeric.get(j);
            String title = layout.titles()
                    .map(row -> row.text(column.position()))
                    .orElse(declared.labels().getOrDefault(column.name(), ""))
                    .replaceAll("\\s+", " ")
                    .replaceFirst(" ?;$", "");
            double[] values = column.take();
            for (int group = 0; group < groups.size(); group++) {
                int[] at = rows.get(group);
                String unit = groups.get(group);
                UnaryOperator<String> named =
                        heading -> unit.isEmpty() ? heading : unit + (numeric.size() > 1 ? "." + heading : "");
                String name = named.apply(headings.get(j));
                String former = layout.formerHeading(column.position());
                Series read = Series.of(
                        name,
                        dates.timeline(),
                        row -> at[row] < 0
                                ? Double.NaN
                                : values[entries.get(at[row]).index()]);
                series.add((options.codes().containsKey(name)
                                ? FredCodes.apply(read, options.codes().get(name), notes)
                                : options.codes().containsKey(former) && unit.isEmpty()
                                        ? FredCodes.apply(read, options.codes().get(former), notes)
                                        : options.transform()
                                                ? FredCodes.apply(
                                                        read, layout.codes().orElseThrow(), column.position(), notes)
                                                : read)
                        .from(origins.get(group))
                        .labelled(unit.isEmpty() || title.isEmpty() ? title : title + ", " + unit)
                        .formerly(List.of(named.apply(
                                former.isEmpty()
                                        ? (layout.headings().equals(layout.formerHeadings())
                                                ? headings.get(j)
                                                : "y" + (columns.indexOf(column) + 1))
                                        : former.equals(column.name()) ? headings.get(j) : former))));
            }
        }
        Names.indicesOf(
                "codes",
                "series",
                List.copyOf(options.codes().keySet()),
                series.stream()
                        .flatMap(one -> Stream.concat(Stream.of(one.name()), one.formerNames().stream()))
                        .toList());
        return series;
    }

    /** Adds each entry to the first with its date, and returns those first ones. */
    private static List<Integer> summed(
            List<Integer> members, List<Body.Entry> entries, List<Period> periods, List<Column> numeric) {
        Map<Period, Integer> firsts = new LinkedHashMap<>();
        for (int member : members) {
            Integer first = firsts.putIfAbsent(periods.get(entries.get(member).date()), member);
            if (first != null) {
                numeric.forEach(column -> column.add(
                        entries.get(member).index(), entries.get(first).index()));
            }
        }
        return List.copyOf(firsts.values());
    }

    /** The first of the columns that share a heading keeps it, and the others are numbered. */
    private List<String> distinctNames(List<Column> numeric) {
        Map<String, Integer> counts = new HashMap<>();
        List<String> names = new ArrayList<>();
        List<String> renamed = new ArrayList<>();
        for (Column column : numeric) {
            int count = counts.merge(column.name(), 1, Integer::sum);
            names.add(count == 1 ? column.name() : column.name() + " (" + count + ")");
            if (count > 1) {
                renamed.add(Notes.quoted(names.get(names.size() - 1)) + " in column " + (column.position() + 1));
            }
        }
        if (!renamed.isEmpty()) {
            notes.warn(
                    "names-repeated",
                    "headings that recur were numbered: " + Names.list(renamed)
                            + ". The option \"names\" gives all series other names.");
        }
        return names;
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
                .filter(column -> column.fault().isPresent()
                        && !Headings.isFlags(column.name())
                        && !(isLong && keyColumns.contains(column.position())))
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
