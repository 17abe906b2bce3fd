package org.svarkit.data.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.svarkit.api.InputException;
import org.svarkit.data.table.TableOptions.Decimal;

/** Reads the numbers of one table with one decimal mark, and remembers what deserves a warning. */
final class Numerals {
    private final Decimal decimal;
    private final Set<String> missing;
    private final Set<Double> missingNumbers;
    private final Notes notes;
    private boolean sawPercent;
    private boolean sawCode;
    private boolean sawFlag;

    private Numerals(Decimal decimal, TableOptions options, Notes notes) {
        this.decimal = decimal;
        this.missing = Set.copyOf(options.missing());
        this.missingNumbers = missing.stream()
                .map(text -> Cells.number(text, Decimal.POINT))
                .filter(Double::isFinite)
                .collect(Collectors.toSet());
        this.notes = notes;
    }

    /**
     * Finds the decimal mark from the first cell that can be read in one way only.
     *
     * @param columns where the numbers stand, from {@code firstLine} on
     */
    static Numerals of(RowSource source, int firstLine, int[] columns, TableOptions options, Notes notes)
            throws IOException {
        if (options.decimal().isPresent()) {
            return new Numerals(options.decimal().get(), options, notes);
        }
        List<Decimal> proven = new ArrayList<>();
        Map<Boolean, String> doubtsByComma = new HashMap<>();
        source.scan(row -> {
            for (int i = 0; i < columns.length && row.line() >= firstLine && proven.isEmpty(); i++) {
                if (row.cell(columns[i]) instanceof String text && (text.contains(".") || text.contains(","))) {
                    boolean point = !Double.isNaN(Cells.number(text, Decimal.POINT));
                    if (point == Double.isNaN(Cells.number(text, Decimal.COMMA))) {
                        proven.add(point ? Decimal.POINT : Decimal.COMMA);
                    } else if (point) {
                        doubtsByComma.computeIfAbsent(
                                text.contains(","), comma -> "line " + row.line() + ": " + Notes.quoted(text));
                    }
                }
            }
            return proven.isEmpty();
        });
        if (!proven.isEmpty()) {
            return new Numerals(proven.get(0), options, notes);
        }
        // Where commas separate cells, a point is a decimal point; semicolons come from countries where it is not.
        String doubt = doubtsByComma.getOrDefault(true, source.delimiter() == ';' ? doubtsByComma.get(false) : null);
        if (doubt != null) {
            throw new InputException(doubt
                    + " may have decimals or a thousands mark, and no other number tells which. Give the decimal mark with "
                    + Notes.option("decimal", "\"comma\"") + " or \"point\".");
        }
        if (doubtsByComma.containsKey(false) && source.delimiter() == '\t') {
            notes.warn(
                    "decimal-assumed",
                    doubtsByComma.get(false) + " was read with a decimal point. If the point marks thousands, set "
                            + Notes.option("decimal", "\"comma\"") + ".");
        }
        return new Numerals(Decimal.POINT, options, notes);
    }

    /** NaN for a missing value and for text; {@link #isMissing} tells them apart. */
    double read(Row row, int column) {
        Object cell = row.cell(column);
        double value = Cells.number(cell, decimal);
        if (!missingNumbers.isEmpty() && missingNumbers.contains(value)) {
            return Double.NaN;
        }
        if (!sawCode && MissingCodes.isUsual(value)) {
            sawCode = true;
            MissingCodes.warn("line " + row.line(), row.text(column), notes);
        }
        if (!sawFlag
                && !Double.isNaN(value)
                && cell instanceof String text
                && !Flags.without(text).equals(text)) {
            sawFlag = true;
            notes.warn(
                    "flags-dropped",
                    "line " + row.line() + ": " + Notes.quoted(text) + " was read as " + value
                            + ", and the other values without their flags too. See the publisher's key for breaks and estimates.");
        }
        if (!sawPercent
                && !Double.isNaN(value)
                && cell instanceof String text
                && text.charAt(text.length() - 1) == '%') {
            sawPercent = true;
            notes.warn(
                    "percent-sign",
                    "line " + row.line() + ": " + Notes.quoted(text) + " was read as " + value
                            + ", not divided by 100. So were the other percentages. For fractions, divide by 100 in a formula.");
        }
        return value;
    }

    boolean isMissing(Object cell) {
        return Cells.isMissing(cell)
                || missing.contains(cell.toString())
                || missingNumbers.contains(Cells.number(cell, decimal));
    }

    String fault(Row row, int column, String series) {
        return "line " + row.line() + ", series " + Notes.quoted(series) + ": " + Notes.quoted(row.text(column))
                + " is not a number"
                + (Cells.isNumber(row.cell(column))
                        ? " with a decimal " + decimal.name().toLowerCase(Locale.ROOT)
                                + ", which the others have. Use one decimal mark throughout."
                        : ". Correct it, or leave the cell empty if the value is missing; or set "
                                + Notes.option(
                                        "missing",
                                        "[\"" + (row.text(column).length() > 40 ? "…" : row.text(column)) + "\"]")
                                + ". The option \"ignore\" leaves out a series.");
    }
}
