package org.svarkit.data.table;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.InputException;

/** Collects the rows of data under a header, and passes over the remarks among and after them. */
final class Body {
    private final ColumnLayout layout;
    private final List<Column> columns;
    private final List<Integer> keyColumns;
    private final boolean unitsKnown;
    private final Numerals numerals;
    private final char delimiter;
    private final Notes notes;
    private final Map<String, Integer> dateIds = new LinkedHashMap<>();
    private final Map<List<String>, Integer> keyIds = new LinkedHashMap<>();
    private final List<Entry> entries = new ArrayList<>();
    private List<String> lastKey = List.of();
    private @Nullable Row remark;
    private String year = "";
    private boolean sawShortRow;
    private boolean inNotes;

    /** A row of data. Its date and its key are positions in {@link #dateTexts} and {@link #keys}, and its index one in the columns. */
    record Entry(int line, int date, int key, int index) {}

    Body(
            ColumnLayout layout,
            List<Column> columns,
            List<Integer> keyColumns,
            boolean unitsKnown,
            Numerals numerals,
            char delimiter,
            Notes notes) {
        this.layout = layout;
        this.columns = columns;
        this.keyColumns = keyColumns;
        this.unitsKnown = unitsKnown;
        this.numerals = numerals;
        this.delimiter = delimiter;
        this.notes = notes;
    }

    List<Entry> entries() {
        return entries;
    }

    List<String> dateTexts() {
        return List.copyOf(dateIds.keySet());
    }

    List<List<String>> keys() {
        return List.copyOf(keyIds.keySet());
    }

    void add(Row row) {
        if (row.line() < layout.firstLine() || row.isComment()) {
            return;
        }
        boolean dated = !layout.dates().columns().isEmpty();
        String date = dated ? layout.dates().text(row, year) : Integer.toString(entries.size() + 1);
        if (dated ? !dateIds.containsKey(date) && !DateColumn.canBeDate(date) : !hasValue(row)) {
            passOver(row, dated ? date : "");
            return;
        }
        if (dated && isFootnote(row, date)) {
            remark = remark == null ? row : remark;
            return;
        }
        inNotes = false;
        if (remark != null && dated && DateColumn.canBeDate(layout.dates().text(remark, year))) {
            // What passed for a footnote stands among the data, so its words are a fault.
            for (Column column : columns) {
                column.read(entries.size(), remark, numerals);
            }
        }
        if (remark != null) {
            throw dated
                    ? DateColumn.notADate(
                            "line " + remark.line(), layout.dates().text(remark, year))
                    : new InputException("line " + remark.line() + ": " + Notes.quoted(remark.text(0))
                            + " is not a number. Correct or remove the line.");
        }
        if (!dated
                && !entries.isEmpty()
                && row.line() > entries.get(entries.size() - 1).line() + 1
                && !sawShortRow) {
            sawShortRow = true;
            notes.warn(
                    "empty-row",
                    "the rows before line " + row.line()
                            + " hold no values and were passed over. If they are dates without values, write NA in them.");
        }
        if (dated
                && layout.dates().columns().size() > 1
                && !row.text(layout.dates().columns().get(0)).isEmpty()) {
            year = row.text(layout.dates().columns().get(0));
        }
        checkWidth(row);
        Limits.requireTable(entries.size() + 1L, columns.size());
        for (Column column : columns) {
            column.read(entries.size(), row, numerals);
        }
        List<String> key = key(row);
        entries.add(new Entry(
                row.line(),
                dateIds.computeIfAbsent(date, text -> dateIds.size()),
                keyIds.computeIfAbsent(key, texts -> keyIds.size()),
                entries.size()));
    }

    /** Whether a row that begins like a date is a footnote: by its number, its prose, or a heading of notes above it. */
    private boolean isFootnote(Row row, String date) {
        if (entries.isEmpty()) {
            return false;
        }
        boolean numbered =
                date.length() <= 2 && dateIds.keySet().iterator().next().length() > 3;
        return (numbered && row.cells().stream().anyMatch(Cells::isText))
                || (inNotes && ((keyColumns.isEmpty() && dateIds.containsKey(date)) || !hasNumbers(row)))
                || (!hasNumbers(row)
                        && columns.stream()
                                .anyMatch(
                                        column -> column.hasNumber() && Headings.isProse(row.text(column.position()))));
    }

    private boolean hasNumbers(Row row) {
        return columns.stream().anyMatch(column -> Cells.isNumber(row.cell(column.position())));
    }

    /** Keeps the rows with these dates, and numbers the dates and keys that are left afresh. */
    void retain(IntPredicate dates) {
        List<String> texts = dateTexts();
        if (IntStream.range(0, texts.size()).allMatch(dates)) {
            return;
        }
        List<List<String>> keys = keys();
        dateIds.clear();
        keyIds.clear();
        entries.removeIf(entry -> !dates.test(entry.date()));
        entries.replaceAll(entry -> new Entry(
                entry.line(),
                dateIds.computeIfAbsent(texts.get(entry.date()), text -> dateIds.size()),
                keyIds.computeIfAbsent(keys.get(entry.key()), key -> keyIds.size()),
                entry.index()));
    }

    /** Reports a last row that had numbers but was not data. */
    void finish() {
        if (remark != null
                && (hasNumbers(remark)
                        || (!inNotes && remark.text(0).length() > 2 && ColumnLayout.hasNumber(remark)))) {
            notes.warn(
                    "row-left-out",
                    "line " + remark.line() + ", " + Notes.quoted(remark.text(0))
                            + ", has no date and was left out, with the lines after it. If they are data, give them dates.");
        }
    }

    private boolean hasValue(Row row) {
        return hasNumbers(row) || row.cells().stream().allMatch(numerals::isMissing);
    }

    /** Words alone may stand anywhere. A total or another table may follow the data, but not interrupt them. */
    private void passOver(Row row, String label) {
        boolean numbers = hasNumbers(row);
        inNotes |= !entries.isEmpty() && Headings.opensNotes(row.text(0));
        if (numbers
                && remark == null
                && !inNotes
                && (label.isEmpty() || label.matches("\\S{0,4}[ -]?\\d[^ ]*( \\S+)?"))) {
            throw DateColumn.notADate("line " + row.line(), label);
        }
        boolean repeatsHeader = IntStream.range(0, row.width())
                .allMatch(column -> column < layout.headings().size()
                        && row.text(column).equals(layout.headings().get(column)));
        boolean headsAnotherTable =
                row.width() > 1 && row.width() >= layout.body().get(0).width() && Headings.isDate(label);
        if (remark == null
                && !repeatsHeader
                && (numbers || headsAnotherTable || layout.dates().columns().isEmpty())) {
            remark = row;
        }
    }

    private void checkWidth(Row row) {
        int expected = layout.headings().size();
        boolean isShort = delimiter != 0
                && row.cells().size() < expected
                && !layout.headings().get(row.cells().size()).isEmpty();
        if ((row.width() > expected
                        && (delimiter != 0
                                || row.cells().stream().skip(expected).anyMatch(Cells::isNumber)))
                || (delimiter == ' ' && row.width() < expected)) {
            throw new InputException(
                    "line " + row.line() + " has " + row.width() + " cells, but the table has " + expected
                            + " columns. Look for a stray or missing separator; if the separator or decimal mark was mistaken, set "
                            + Notes.option("delimiter", "\";\"") + ".");
        }
        if (isShort && !sawShortRow) {
            sawShortRow = true;
            notes.warn(
                    "short-row",
                    "line " + row.line() + " has " + row.cells().size() + " cells, but the table has " + expected
                            + " columns. The last ones were taken for missing values; check that no separator is missing.");
        }
    }

    /** A merged cell names a unit in its first row alone, so leading blanks stand for the names above. */
    private List<String> key(Row row) {
        List<String> key = new ArrayList<>(keyColumns.stream().map(row::text).toList());
        for (int i = 0; unitsKnown && i < lastKey.size() && key.get(i).isEmpty(); i++) {
            key.set(i, lastKey.get(i));
        }
        lastKey = key;
        return key;
    }
}
