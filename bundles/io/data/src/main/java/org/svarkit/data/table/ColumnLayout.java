package org.svarkit.data.table;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;

/**
 * The parts of a table whose series run down its columns, as found from its first rows.
 *
 * @param headings one for each column; empty where there is none
 * @param formerHeadings those of release 0.1.0, which did not look for a row of codes
 * @param titles the row of the series' titles
 * @param codes the row of transformation codes
 * @param body the data among the first rows
 */
record ColumnLayout(
        List<String> headings,
        List<String> formerHeadings,
        Optional<Row> titles,
        DateCells dates,
        Optional<Row> codes,
        List<Row> body) {
    private static final int DATE_SEARCH = 64;
    private static final int DATE_SAMPLE = 20;

    static ColumnLayout find(
            List<Row> head, Optional<Metadata> metadata, RowSource source, TableOptions options, Notes notes) {
        char delimiter = source.delimiter();
        boolean headed = source.declared().headed()
                && options.skip() == 0
                && head.stream().skip(1).anyMatch(ColumnLayout::isData);
        int first = headed ? 1 : metadata.map(Metadata::end).orElseGet(() -> firstDataRow(head));
        List<Row> above = head.subList(0, first);
        List<Row> body = head.subList(first, head.size()).stream()
                .filter(ColumnLayout::isData)
                .toList();
        int width = body.stream().mapToInt(Row::width).max().orElseThrow(ColumnLayout::noData);
        Optional<Row> guessed = headed ? Optional.of(head.get(0)) : header(above, body.get(0));
        Optional<Row> header = metadata.map(Metadata::codes).or(() -> guessed);
        List<String> headings =
                header.map(row -> headings(row, body, delimiter)).orElse(Collections.nCopies(width, ""));
        List<String> former = guessed.map(row -> headings(row, body, delimiter)).orElse(List.of());
        DateCells dates = options.dateColumn()
                .map(name -> name.equals("none")
                        ? DateCells.NONE
                        : DateCells.in(
                                former.contains(name) && !headings.contains(name)
                                        ? former.indexOf(name)
                                        : Names.indexOf("date_column", "column", name, headings)))
                .or(() -> metadata.map(known -> DateCells.in(known.column()))
                        .filter(cells ->
                                !Headings.isYear(guessed.map(row -> row.text(0)).orElse(""))))
                .orElseGet(() -> dates(headings, body, source.declared()));
        Optional<Row> codes = Optional.empty();
        for (Row row : above) {
            if (Headings.isTransform(row.text(0))) {
                codes = Optional.of(row);
            } else if (metadata.isPresent()) {
                continue;
            } else if (header.isPresent()
                    && row.line() > header.get().line()
                    && hasNumber(row)
                    && !row.isComment()
                    && !isFredRow(row)) {
                if (row.text(0).isEmpty() || !Metadata.isCaption(row.text(0))) {
                    throw DateColumn.notADate("line " + row.line(), row.text(0));
                }
                notes.warn(
                        "row-left-out",
                        "line " + row.line() + ", " + Notes.quoted(row.text(0))
                                + ", has numbers but no date, and was taken for a remark on the series.");
            } else if (!header.equals(Optional.of(row))
                    && isData(row)
                    && row.width() == width
                    && DateColumn.canBeDate(row.text(0))) {
                notes.warn(
                        "row-left-out",
                        "line " + row.line() + " looks like data, but was left out: the table seems to start on line "
                                + body.get(0).line() + ". Remove any words between them.");
            }
        }
        if (header.isEmpty() && options.names().isEmpty()) {
            notes.warn(
                    "no-names",
                    "no row names its series, so they are y1, y2 and so on. Name them with "
                            + Notes.option("names", "[…]") + ".");
        }
        Optional<Row> titles = header.flatMap(row ->
                Metadata.titles(above, row, metadata.map(Metadata::column).orElse(0)));
        return new ColumnLayout(headings, former, titles, dates, codes, body);
    }

    private static InputException noData() {
        return new InputException("it has no data. It needs a row of names, then one row of numbers for each date.");
    }

    String formerHeading(int column) {
        return column < formerHeadings.size() ? formerHeadings.get(column) : "";
    }

    int firstLine() {
        return body.get(0).line();
    }

    /** Whether the first rows have words in this column, and no number. */
    boolean isText(int column) {
        return body.stream().noneMatch(row -> Cells.isNumber(row.cell(column)))
                && body.stream().anyMatch(row -> Cells.isText(row.cell(column)));
    }

    /**
     * The data start where rows with numbers or dates begin to follow one another, and after any heading of dates.
     * Title rows may hold a stray number or date, and a heading may be a number.
     */
    private static int firstDataRow(List<Row> head) {
        int start = -1;
        int best = -1;
        int bestCells = 0;
        int cells = 0;
        for (int i = 0; i < head.size(); i++) {
            Row row = head.get(i);
            if (isData(row) && !(i + 1 < head.size() && namesDates(row, head.get(i + 1)))) {
                cells += Math.min(row.width(), DATE_SEARCH);
                start = start < 0 ? i : start;
                if (cells > bestCells) {
                    best = start;
                    bestCells = cells;
                }
                // A few rows in a run are the data; a break after them is a fault in the data, not the end of a title.
                if (i - start >= 2 && hasRegularStart(head.subList(start, i + 1))) {
                    best = start;
                    break;
                }
            } else if (!row.isComment()
                    && !(start > 0 && row.width() <= head.get(start).width() && continuesTable(head, start))) {
                start = -1;
                cells = 0;
            }
        }
        if (best < 0) {
            throw noData();
        }
        return best + titleRows(head, best);
    }

    /** Whether the run that begins here stands right under a row of names as wide as itself. */
    private static boolean continuesTable(List<Row> head, int start) {
        return head.get(start - 1).width() >= head.get(start).width()
                && !Cells.isText(head.get(start).cell(head.get(start).width() - 1))
                && (Headings.isDate(head.get(start - 1).text(0))
                        || !Cells.isText(head.get(start).cell(0))
                        || Stamp.isDate(head.get(start).cell(0)));
    }

    private static boolean hasRegularStart(List<Row> run) {
        return run.stream()
                .skip(run.size() - 3L)
                .allMatch(row -> !Cells.isText(row.cell(0)) || Stamp.isDate(row.cell(0)));
    }

    /** Rows that head a run of dated rows but have words for a date, such as a header whose names are numbers. */
    private static int titleRows(List<Row> head, int start) {
        int count = 0;
        while (start + count < head.size()
                && Cells.isText(head.get(start + count).cell(0))
                && !Stamp.isDate(head.get(start + count).cell(0))) {
            count++;
        }
        boolean datesFollow = start + count + 1 < head.size()
                && DateColumn.canBeDate(head.get(start + count).text(0))
                && DateColumn.canBeDate(head.get(start + count + 1).text(0));
        return datesFollow ? count : 0;
    }

    private static boolean namesDates(Row row, Row next) {
        return IntStream.range(0, Math.min(row.width(), DATE_SEARCH))
                .anyMatch(column -> DateColumn.canBeDate(next.text(column))
                        && (Headings.isDate(row.text(column))
                                || (column == 0
                                        && row.text(0).isEmpty()
                                        && Stamp.isDate(next.cell(0))
                                        && next.line() <= 2)));
    }

    private static boolean isData(Row row) {
        return !row.isComment()
                && !isFredRow(row)
                && (hasNumber(row)
                        || row.cells().stream().allMatch(Cells::isMissing)
                        || row.cells().stream().limit(DATE_SEARCH).anyMatch(Stamp::isDate));
    }

    private static boolean isFredRow(Row row) {
        return Headings.isTransform(row.text(0)) || row.text(0).equalsIgnoreCase("factors");
    }

    static boolean hasNumber(Row row) {
        return row.cells().stream().anyMatch(Cells::isNumber);
    }

    /** Of the rows above the data that span them, the one that heads the dates, or else the last with distinct names. */
    private static Optional<Row> header(List<Row> above, Row data) {
        Row best = null;
        int bestScore = 0;
        for (Row row : above) {
            List<String> names = IntStream.range(0, row.width())
                    .mapToObj(row::text)
                    .filter(name -> !name.isEmpty())
                    .toList();
            boolean spans = 2 * names.size() >= data.width()
                    && (names.size() > 1
                            || data.width() == 1
                            || row.width() == data.width()
                            || row == above.get(above.size() - 1));
            boolean units = names.stream()
                    .allMatch(name -> name.matches("(?i)[(\\[].*|.*%.*|units?|percent.*|index.*|[bm]illions?.*"));
            int score = 1
                    + (names.stream().anyMatch(Headings::isDate) ? 8 : 0)
                    + (row.width() >= data.width() ? 4 : 0)
                    + (new HashSet<>(names).size() == names.size() && !units ? 2 : 0)
                    + (hasNumber(row) ? 0 : 1);
            if (spans && !isFredRow(row) && score >= bestScore) {
                best = row;
                bestScore = score;
            }
        }
        return Optional.ofNullable(best);
    }

    private static List<String> headings(Row header, List<Row> body, char delimiter) {
        List<String> headings =
                new ArrayList<>(IntStream.range(0, header.cells().size())
                        .mapToObj(column -> header.text(column).replaceAll("\\s+", " "))
                        .toList());
        if (header.isComment() && header.text(0).length() > 1) {
            headings.set(0, headings.get(0).substring(1).strip());
        } else if (header.isComment() && delimiter == ' ' && headings.size() > 1) {
            headings.remove(0);
        }
        // R writes no heading over its row names.
        int size = headings.size();
        boolean numbered = body.size() > 2
                && IntStream.range(0, body.size())
                        .allMatch(i -> body.get(i).text(0).equals(Integer.toString(i + 1)));
        boolean dated = !Headings.isDate(header.text(0))
                && (delimiter != ','
                        || body.stream().anyMatch(row -> row.text(size).contains(".")))
                && Stamp.isDate(body.get(0).cell(0));
        if ((numbered || dated) && body.stream().allMatch(row -> row.width() == size + 1)) {
            headings.add(0, "");
        }
        // A sheet does not store the empty cells at the end of a row.
        int width = delimiter == 0 ? body.stream().mapToInt(Row::width).max().orElse(0) : 0;
        headings.addAll(Collections.nCopies(Math.max(0, width - headings.size()), ""));
        return headings;
    }

    /** A declared time variable that holds plain numbers gives way to real dates beside it. */
    private static DateCells dates(List<String> headings, List<Row> body, Declared declared) {
        int time = declared.time().map(headings::indexOf).orElse(-1);
        if (time >= 0
                && (declared.days() == Declared.DayCount.STEPS
                        || Stamp.isDate(body.get(0).cell(time)))) {
            return DateCells.in(time);
        }
        DateCells found = dates(headings, body);
        boolean needed = time >= 0
                && (declared.unit().isPresent()
                        || NumericDates.isYear(body.get(0).text(time)));
        return needed
                        && (found.columns().isEmpty()
                                || (declared.unit().isPresent()
                                        && !identifiesRows(
                                                found,
                                                headings.indexOf(declared.unit().get()),
                                                body)))
                ? DateCells.in(time)
                : found;
    }

    private static boolean identifiesRows(DateCells dates, int unit, List<Row> body) {
        return !dates.columns().contains(unit)
                && body.stream()
                                .map(row -> List.of(row.text(unit), dates.text(row, "")))
                                .distinct()
                                .count()
                        == body.size();
    }

    private static DateCells dates(List<String> headings, List<Row> body) {
        int searched = Math.min(headings.size(), DATE_SEARCH);
        List<Row> top = body.subList(0, Math.min(body.size(), DATE_SAMPLE));
        List<Integer> written = IntStream.range(0, searched)
                .filter(column -> 2
                                * top.stream()
                                        .filter(row -> Stamp.isDate(row.cell(column)))
                                        .count()
                        > top.size())
                .boxed()
                .toList();
        int headed = written.stream()
                .filter(column -> Headings.isDate(headings.get(column)))
                .findFirst()
                .orElse(-1);
        boolean yearsFirst = top.stream().allMatch(row -> NumericDates.isYear(row.text(0)) || Stamp.isDate(row.cell(0)))
                && body.stream().filter(row -> Stamp.isDate(row.cell(0))).count() > 1;
        if (headed >= 0 || ((written.contains(0) || yearsFirst) && !Headings.isRemark(headings.get(0)))) {
            return DateCells.in(Math.max(0, headed));
        }
        int year = find(headings, Headings::isYear);
        int month = find(headings, Headings::isMonth);
        int quarter = find(headings, Headings::isQuarter);
        int day = find(headings, Headings::isDay);
        if (year >= 0 && month >= 0) {
            return new DateCells(day >= 0 ? List.of(year, month, day) : List.of(year, month), "M");
        } else if (year >= 0 && quarter >= 0) {
            return new DateCells(List.of(year, quarter), "Q");
        }
        int first = Math.max(0, year);
        // In a few rows, a named series may count up by chance.
        boolean mayBeSeasons = first + 1 < headings.size()
                && (headings.get(first + 1).isEmpty()
                        || body.size() > 4
                        || Cells.isText(body.get(0).cell(first + 1)));
        if (mayBeSeasons && DateCells.areSeasons(column(body, first), column(body, first + 1))) {
            return new DateCells(List.of(first, first + 1), ":");
        }
        // Beyond the first column, a heading such as "time" may be that of a trend.
        int named = IntStream.range(0, searched)
                .filter(column ->
                        Headings.isDate(headings.get(column)) && (column == 0 || !isCount(column(body, column))))
                .boxed()
                .min(Comparator.comparing(column -> isCount(column(body, column))))
                .orElse(-1);
        if (named >= 0 || !written.isEmpty()) {
            return DateCells.in(named >= 0 ? named : written.get(0));
        }
        boolean unheaded = headings.get(0).isEmpty()
                && !headings.stream().allMatch(String::isEmpty)
                && !body.get(0).text(0).isEmpty();
        int start = IntStream.range(0, searched)
                .filter(column -> !body.get(0).text(column).isEmpty())
                .findFirst()
                .orElse(0);
        return headings.size() > 1 && NumericDates.areRegular(column(body, start))
                ? DateCells.in(start)
                : unheaded
                                && (isCount(column(body, 0))
                                        || Stamp.isDate(body.get(0).cell(0)))
                        ? DateCells.in(0)
                        : DateCells.NONE;
    }

    /** Whether these number the rows, from 0 or 1. */
    static boolean isCount(List<String> texts) {
        int from = texts.get(0).equals("0") ? 0 : 1;
        return IntStream.range(0, texts.size()).allMatch(i -> texts.get(i).equals(Integer.toString(from + i)));
    }

    static List<String> column(List<Row> rows, int column) {
        return rows.stream().map(row -> row.text(column)).toList();
    }

    private static int find(List<String> headings, Predicate<String> test) {
        return IntStream.range(0, Math.min(headings.size(), DATE_SEARCH))
                .filter(column -> test.test(headings.get(column)))
                .findFirst()
                .orElse(-1);
    }
}
