package org.svarkit.common.table;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.text.Numbers;
import org.svarkit.common.text.Wording;

/**
 * An array laid out for reading: the last axis across, unless it is the only one. A large one is cut short.
 *
 * @param labelColumns how many columns of each row are labels
 * @param note about the bands and what was cut; may be empty
 */
public record Table(List<String> header, int labelColumns, List<List<Cell>> rows, String note) {
    private static final int DIGITS = 4;

    /** @param interval a line for each band shown; may be empty */
    public record Cell(String text, String interval) {}

    public static Table of(LabelledArray array, Wording wording, int mostRows, int mostColumns) {
        List<Axis> axes = array.axes();
        int leading = Math.max(1, axes.size() - 1);
        int columns = axes.size() == 1 ? 1 : axes.get(leading).size();
        int rowCount = array.size() / columns;
        int shownColumns = Math.min(columns, mostColumns);
        List<String> header = new ArrayList<>(axes.stream()
                .limit(leading)
                .map(axis -> Wording.words(axis.name()))
                .toList());
        for (int column = 0; column < shownColumns; column++) {
            header.add(axes.size() == 1 ? "value" : heading(axes.get(leading), column, wording));
        }
        Optional<Band> widest = array.bands().stream().max(Comparator.comparingDouble(Band::level));
        List<List<Cell>> rows = new ArrayList<>();
        for (int row = 0; row < Math.min(rowCount, mostRows); row++) {
            List<Cell> cells = new ArrayList<>();
            for (int i = leading - 1, rest = row; i >= 0; rest /= axes.get(i).size(), i--) {
                cells.add(
                        0,
                        new Cell(wording.label(axes.get(i), rest % axes.get(i).size()), ""));
            }
            double noise = noise(array, row * columns, columns);
            for (int cell = row * columns; cell < row * columns + shownColumns; cell++) {
                int at = cell;
                cells.add(new Cell(
                        Numbers.rounded(Math.abs(array.value(at)) < noise ? 0 : array.value(at), DIGITS),
                        widest.filter(band -> band.lower(at) != band.upper(at)
                                        && !(Math.abs(band.upper(at) - band.lower(at)) < noise))
                                .map(band -> Numbers.interval(band.lower(at), band.upper(at), DIGITS - 1))
                                .orElse("")));
            }
            rows.add(cells);
        }
        String cut = rows.size() < rowCount || shownColumns < columns
                ? "The first " + rows.size() + " of " + rowCount + " rows and " + shownColumns + " of " + columns
                        + " columns; the CSV file has all."
                : "";
        return new Table(
                header,
                leading,
                rows,
                (widest.map(band -> "In brackets: " + Wording.band(band) + "s. ")
                                        .orElse("")
                                + cut)
                        .strip());
    }

    /** With the note in place of each column of labels that are all the same, as long as one column is left. */
    public Table withoutConstantLabels() {
        int constant = IntStream.range(0, labelColumns)
                .filter(column ->
                        rows.stream().map(row -> row.get(column)).distinct().count() == 1)
                .reduce((first, second) -> second)
                .orElse(-1);
        return constant < 0 || labelColumns == 1
                ? this
                : new Table(
                                without(header, constant),
                                labelColumns - 1,
                                rows.stream().map(row -> without(row, constant)).toList(),
                                (Wording.heading(header.get(constant)) + ": "
                                                + rows.get(0).get(constant).text() + ". " + note)
                                        .strip())
                        .withoutConstantLabels();
    }

    private static <T> List<T> without(List<T> cells, int column) {
        return IntStream.range(0, cells.size())
                .filter(k -> k != column)
                .mapToObj(cells::get)
                .toList();
    }

    /** A variable's responses share a unit, so one far below the others is an imposed zero with a rounding error. */
    private static double noise(LabelledArray array, int first, int count) {
        return array.axes().stream().map(Axis::name).toList().equals(List.of("variable", "shock"))
                ? 1e-12
                        * IntStream.range(first, first + count)
                                .mapToDouble(cell -> Math.abs(array.value(cell)))
                                .filter(Double::isFinite)
                                .max()
                                .orElse(0)
                : 0;
    }

    /** Columns that are not the user's series or shocks are keys, such as {@code p_value}. */
    private static String heading(Axis axis, int column, Wording wording) {
        return Set.of("statistic", "quantity", "measure", "result").contains(axis.name())
                ? Wording.words(axis.label(column))
                : wording.phrase(axis, column);
    }
}
