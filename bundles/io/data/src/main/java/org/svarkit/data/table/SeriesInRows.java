package org.svarkit.data.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Origin;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.api.data.Timeline;

/**
 * A table with its dates across the top, in one row or as years above seasons, and a row for each series.
 *
 * @param header the last row of dates
 * @param first the column of the first date
 * @param dates one for each column from there; empty over a column of flags
 */
record SeriesInRows(Row header, int first, List<String> dates) {
    private static final int MOST_LABELS = 128;

    /** @param insisted whether the user said so, in which case any numbers may be the dates */
    static Optional<SeriesInRows> find(List<Row> head, boolean insisted) {
        for (int i = 0; i + 1 < head.size(); i++) {
            Row row = head.get(i);
            Row next = head.get(i + 1);
            int first = IntStream.range(0, Math.min(row.width(), MOST_LABELS))
                    .filter(column -> DateColumn.canBeDate(Flags.date(row.text(column))))
                    .findFirst()
                    .orElse(-1);
            if (first == 0 && row.width() > 1 && !insisted) {
                return Optional.empty();
            }
            if (first < 0 || row.width() < 2 || next.width() <= first) {
                continue;
            }
            List<String> years = texts(row, first, next.width());
            List<String> seasons = texts(next, first, next.width());
            if (DateCells.areSeasons(years, seasons)) {
                List<String> dates = new ArrayList<>();
                String year = "";
                for (int j = 0; j < years.size(); j++) {
                    year = years.get(j).isEmpty() ? year : years.get(j);
                    dates.add(DateCells.join(year, seasons.get(j), ":"));
                }
                return Optional.of(new SeriesInRows(next, first, dates));
            }
            List<String> headings =
                    texts(row, first, row.width()).stream().map(Flags::date).toList();
            // Columns of remarks may follow the dates.
            int end = headings.size();
            while (end > 1 && Metadata.isCaption(headings.get(end - 1)) && !Stamp.isDate(headings.get(end - 1))) {
                end--;
            }
            List<String> dates = headings.subList(0, end).stream()
                    .filter(date -> !date.isEmpty())
                    .toList();
            // A row of publication dates above dated rows is a remark on series in columns.
            boolean written = dates.size() > 1
                    && 2 * dates.stream().filter(Stamp::isDate).distinct().count() > dates.size()
                    && head.stream()
                            .skip(i + 1L)
                            .noneMatch(below -> Stamp.isDate(below.cell(0)) || Stamp.isDate(below.cell(first)));
            if (written
                    || NumericDates.areRegular(dates)
                    || (insisted && dates.stream().allMatch(DateColumn::canBeDate))) {
                return Optional.of(new SeriesInRows(row, first, headings.subList(0, end)));
            }
        }
        return Optional.empty();
    }

    private static List<String> texts(Row row, int from, int to) {
        return IntStream.range(from, to).mapToObj(row::text).toList();
    }

    Dataset read(RowSource source, TableOptions options, Notes notes) throws IOException {
        if (options.transform()) {
            throw FredCodes.absent();
        }
        int[] dated = IntStream.range(0, dates.size())
                .filter(i -> !dates.get(i).isEmpty())
                .toArray();
        int[] columns = IntStream.range(0, dated.length)
                .filter(MixedDates.chosen(
                        Arrays.stream(dated).mapToObj(dates::get).toList(), options, notes))
                .map(i -> first + dated[i])
                .toArray();
        IntFunction<String> places = i -> "line " + header.line() + ", column " + (columns[i] + 1);
        List<Period> periods = new DateColumn(
                        Arrays.stream(columns)
                                .mapToObj(column -> dates.get(column - first))
                                .toList(),
                        places,
                        source.declared().days(),
                        options,
                        notes)
                .read();
        Dates calendar = new Dates(periods, 1);
        Timeline timeline = calendar.timeline();

        int[] entries = calendar.entries(
                periods, Arrays.stream(columns).map(column -> column + 1).toArray(), "columns", "");
        Numerals numerals = Numerals.of(source, header.line() + 1, columns, options, notes);
        List<Row> labels = new ArrayList<>();
        List<Series> series = new ArrayList<>();
        AtomicBoolean inNotes = new AtomicBoolean();
        source.scan(row -> {
            List<String> own = texts(row, 0, first);
            if (!series.isEmpty() && Headings.opensNotes(row.text(0)) && !Cells.isNumber(row.cell(first))) {
                inNotes.set(true);
            }
            if (inNotes.get()
                    && Arrays.stream(columns)
                            .mapToObj(row::text)
                            .anyMatch(text -> !numerals.isMissing(text) && Cells.isText(text))) {
                return true;
            }
            if (row.line() > header.line()
                    && !row.isComment()
                    && hasValues(row)
                    && own.stream().noneMatch(options.ignore()::contains)) {
                Limits.requireTable(timeline.size(), series.size() + 1L);
                double[] values = values(row, columns, numerals, String.join(" ", own));
                labels.add(new Row(row.line(), own));
                series.add(Series.of("", timeline, at -> entries[at] < 0 ? Double.NaN : values[entries[at]]));
            }
            return true;
        });
        if (series.isEmpty()) {
            throw new InputException("it has no data under the dates on line " + header.line() + ".");
        }
        List<String> codes = codes(labels);
        List<String> worded = names(labels, codes.isEmpty() ? notes : new Notes(notes.file(), (code, message) -> {}));
        List<String> names = codes.isEmpty() ? worded : codes;
        for (int i = 0; i < names.size(); i++) {
            series.set(
                    i,
                    series.get(i)
                            .named(names.get(i))
                            .formerly(List.of(worded.get(i)))
                            .labelled(header.text(0).contains("\\") ? "" : worded.get(i))
                            .from(Origin.ofRow(notes.file(), labels.get(i).line())));
        }
        calendar.reportGaps(periods, places, notes);
        return Dataset.of(timeline, series);
    }

    /** A subtitle or a footnote has nothing under the dates, or words alone. */
    private boolean hasValues(Row row) {
        return row.cells().stream()
                .skip(first)
                .limit(dates.size())
                .anyMatch(cell -> !"".equals(cell) && !Cells.isText(cell));
    }

    private double[] values(Row row, int[] columns, Numerals numerals, String name) {
        for (int i = 0; i < dates.size(); i++) {
            if (dates.get(i).isEmpty() && Cells.isNumber(row.cell(first + i))) {
                throw DateColumn.notADate("line " + header.line() + ", column " + (first + i + 1), "");
            }
        }
        // The last date may have its column of flags too.
        int end =
                first + dates.size() + (dates.contains("") && !Cells.isNumber(row.cell(first + dates.size())) ? 1 : 0);
        if (row.width() > Math.max(end, header.width())) {
            throw new InputException(
                    "line " + row.line() + " has " + row.width() + " cells, but the dates end in column "
                            + (first + dates.size()) + ". Look for a stray separator.");
        }
        double[] values = new double[columns.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = numerals.read(row, columns[i]);
            if (Double.isNaN(values[i]) && !numerals.isMissing(row.cell(columns[i]))) {
                throw new InputException("column " + (columns[i] + 1) + ", " + numerals.fault(row, columns[i], name));
            }
        }
        return values;
    }

    /** From a column of distinct codes, or from the dimensions that Eurostat packs into the first cell; else empty. */
    private List<String> codes(List<Row> labels) {
        if (first == 1 && header.text(0).contains("\\")) {
            List<List<String>> keys = labels.stream()
                    .map(row -> List.of(row.text(0).split(",", -1)))
                    .toList();
            boolean regular = keys.size() > 1
                    && Set.copyOf(keys).size() == keys.size()
                    && keys.stream().map(List::size).distinct().count() == 1;
            return regular ? Headings.distinguishing(keys) : List.of();
        }
        return IntStream.range(0, first)
                .filter(column -> Headings.isCode(header.text(column)))
                .mapToObj(column -> ColumnLayout.column(labels, column))
                .filter(codes -> Set.copyOf(codes).size() == codes.size()
                        && codes.stream().allMatch(code -> code.matches("\\S+")))
                .findFirst()
                .orElse(List.of());
    }

    /** From the columns of words. A name that recurs gets the number that the table, or else the file, gives its line. */
    private List<String> names(List<Row> labels, Notes notes) {
        int[] words = IntStream.range(0, first)
                .filter(column -> labels.stream().anyMatch(row -> Cells.isText(row.cell(column))))
                .toArray();
        List<String> names = new ArrayList<>(Headings.distinguishing(labels.stream()
                .map(row -> Arrays.stream(words).mapToObj(row::text).toList())
                .toList()));
        Map<String, Long> counts = names.stream().collect(Collectors.groupingBy(name -> name, Collectors.counting()));
        List<String> renamed = new ArrayList<>();
        for (int i = 0; i < names.size(); i++) {
            Row row = labels.get(i);
            if (names.get(i).isEmpty()) {
                names.set(i, row.text(0).isEmpty() ? "y" + (i + 1) : row.text(0));
            } else if (counts.getOrDefault(names.get(i), 0L) > 1) {
                names.set(
                        i,
                        names.get(i) + " (" + (Cells.isNumber(row.cell(0)) ? row.text(0) : Integer.toString(row.line()))
                                + ")");
                renamed.add(Notes.quoted(names.get(i)));
            }
        }
        if (!renamed.isEmpty()) {
            notes.warn(
                    "names-repeated",
                    "series that share a name were given their line's number: " + Names.list(renamed) + ".");
        }
        return names;
    }
}
