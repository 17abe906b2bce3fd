package org.svarkit.data.table;

import java.io.IOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.data.table.TableOptions.Decimal;

/** A table with the same names along a row and down a column, wherever those stand. */
public final class CrossTable {
    private CrossTable() {}

    private record Cell(int line, String column, String text) {
        String quoted() {
            return "line " + line + ", column " + Notes.quoted(column) + ": " + Notes.quoted(text);
        }

        double number(Decimal decimal) {
            return Cells.number(text, decimal);
        }
    }

    public static Matrix read(RowSource source, List<String> names) throws IOException {
        List<Row> rows = new ArrayList<>();
        source.scan(rows::add);
        if (rows.size() < 2) {
            throw new InputException("it needs a row with the names, and under it a row for each name.");
        }
        Row header = Collections.max(
                rows.subList(0, rows.size() - 1), Comparator.comparingLong(row -> matches(texts(row), names)));
        List<Row> body = rows.stream()
                .filter(row -> row.line() > header.line() && !row.isComment())
                .toList();
        IntFunction<List<String>> down =
                column -> body.stream().map(row -> row.text(column)).toList();
        int labels = IntStream.rangeClosed(0, header.width())
                .boxed()
                .max(Comparator.comparingLong(column -> matches(down.apply(column), names)))
                .orElseThrow();
        int[] columns = places("column", names, texts(header));
        List<Row> own = Arrays.stream(places("row", names, down.apply(labels)))
                .mapToObj(body::get)
                .toList();
        // The corner cell may be absent, as R writes it.
        int shift = labels == 0
                        && !header.text(0).isEmpty()
                        && own.get(0).cells().size() == header.cells().size() + 1
                ? 1
                : 0;
        List<Cell> cells = new ArrayList<>();
        for (Row row : own) {
            if (row.width() > header.width() + shift
                    || row.cells().size() + 1 < header.width() + shift
                    || row.cells().size() != own.get(0).cells().size()) {
                throw new InputException(
                        "line " + row.line() + " has " + row.cells().size()
                                + " cells, which do not fit the names in line " + header.line()
                                + " and the other rows. Look for a stray or missing separator.");
            }
            for (int j = 0; j < columns.length; j++) {
                String text = row.text(columns[j] + shift);
                boolean diagonal = cells.size() / columns.length == j;
                cells.add(new Cell(row.line(), names.get(j), diagonal && Cells.isMissing(text) ? "0" : text));
            }
        }
        return Matrix.rowMajor(names.size(), names.size(), numbers(cells, source.delimiter()));
    }

    private static List<String> texts(Row row) {
        return IntStream.range(0, row.width()).mapToObj(row::text).toList();
    }

    private static String folded(String name) {
        return Normalizer.normalize(name, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
    }

    private static long matches(List<String> labels, List<String> names) {
        List<String> known = labels.stream().map(CrossTable::folded).toList();
        return names.stream().map(CrossTable::folded).filter(known::contains).count();
    }

    /** Capitals count only where they tell labels apart. */
    private static int[] places(String what, List<String> names, List<String> labels) {
        List<String> folded = labels.stream().map(CrossTable::folded).toList();
        return names.stream()
                .mapToInt(name -> {
                    List<String> known = labels.contains(name) ? labels : folded;
                    String sought = labels.contains(name) ? name : folded(name);
                    if (!known.contains(sought)) {
                        throw new InputException(Names.unknown(
                                what,
                                name,
                                labels.stream()
                                        .filter(label -> !label.isEmpty())
                                        .toList()));
                    }
                    if (known.indexOf(sought) != known.lastIndexOf(sought)) {
                        throw new InputException("more than one " + what + " is named '" + name + "'. Keep one.");
                    }
                    return known.indexOf(sought);
                })
                .toArray();
    }

    /** With the one decimal mark that all cells allow. Outside files with semicolons, a lone point is a decimal one. */
    private static double[] numbers(List<Cell> cells, char delimiter) {
        Decimal decimal = cells.stream()
                .filter(cell -> Double.isNaN(cell.number(Decimal.POINT)) != Double.isNaN(cell.number(Decimal.COMMA)))
                .findFirst()
                .map(cell -> Double.isNaN(cell.number(Decimal.POINT)) ? Decimal.COMMA : Decimal.POINT)
                .orElseGet(() -> {
                    for (Cell cell : cells) {
                        if (Cells.isNumber(cell.text())
                                && (cell.text().contains(",")
                                        || (delimiter == ';' && cell.text().contains(".")))) {
                            throw new InputException(
                                    cell.quoted()
                                            + " may have decimals or a thousands mark, and no other number tells which. Save it without thousands marks, or with more decimals.");
                        }
                    }
                    return Decimal.POINT;
                });
        for (Cell cell : cells) {
            if (Double.isNaN(cell.number(decimal))) {
                throw new InputException(cell.quoted() + " is not a number with a decimal "
                        + decimal.name().toLowerCase(Locale.ROOT) + ". Correct it, or write 0 for none.");
            }
        }
        return cells.stream().mapToDouble(cell -> cell.number(decimal)).toArray();
    }
}
