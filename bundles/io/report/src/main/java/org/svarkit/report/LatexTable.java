package org.svarkit.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.common.chart.Lettering;
import org.svarkit.common.table.ChosenTable;
import org.svarkit.common.table.Table;
import org.svarkit.common.text.Numbers;

/** A table as LaTeX that fits the text width. Labels and headers wrap, and the columns that do not fit go on in a further table. */
final class LatexTable {
    /** Lengths are in points: those of the class article at 10 points, with the table in its footnote size. */
    private static final double TEXT_WIDTH = 345;

    private static final double GAP = 8;
    private static final double LABELS_SHARE = 0.42;
    private static final int LONGEST_WORD = 16;

    /** Room for a word such as "unemployment". */
    private static final double WORD_WIDTH = 66;
    /** Computer Modern at 8 points is no wider than Helvetica at this size. */
    private static final Lettering TYPE = new Lettering(9.4, false, "");

    private final Table table;
    private final int labels;
    private final double[] widths;

    private LatexTable(Table table) {
        this.table = table;
        labels = table.labelColumns();
        widths = IntStream.range(0, table.header().size())
                .mapToDouble(column -> column < labels ? labelWidth(column) : numberWidth(column))
                .toArray();
        double excess = Arrays.stream(widths, 0, labels).sum() / (LABELS_SHARE * TEXT_WIDTH);
        for (int column = 0; column < labels && excess > 1; column++) {
            widths[column] = Math.max(
                    Math.min(widths[column], Math.max(30, Math.min(WORD_WIDTH, 2 * WORD_WIDTH / labels))),
                    widths[column] / excess);
        }
    }

    static String of(String title, Table table) {
        return new LatexTable(table.withoutConstantLabels()).text(title);
    }

    /** One that would fall into more than two parts is turned, if it then has fewer. */
    static String of(ChosenTable chosen) {
        LatexTable plain = new LatexTable(chosen.printed().withoutConstantLabels());
        return chosen.turned()
                .filter(turned -> plain.parts().size() > 2)
                .map(turned -> new LatexTable(turned.printed().withoutConstantLabels()))
                .filter(turned -> turned.parts().size() < plain.parts().size())
                .orElse(plain)
                .text(chosen.title());
    }

    private double labelWidth(int column) {
        return 1
                + Stream.concat(
                                Stream.of(table.header().get(column)),
                                table.rows().stream().map(row -> row.get(column).text()))
                        .mapToDouble(TYPE::width)
                        .max()
                        .orElse(0);
    }

    private double numberWidth(int column) {
        return 1
                + DoubleStream.concat(
                                Arrays.stream(table.header().get(column).split(" "))
                                        .mapToDouble(word ->
                                                TYPE.width(word.substring(0, Math.min(word.length(), LONGEST_WORD)))),
                                table.rows().stream()
                                        .flatMap(row -> (row.get(column).text() + "\n"
                                                        + row.get(column).interval())
                                                .lines())
                                        .mapToDouble(number -> number.chars()
                                                .mapToDouble(sign -> switch (sign) {
                                                    case '.', ',', '[', ']', ' ' -> 2.4;
                                                    case '-' -> 6.7;
                                                    case '∞', '∪' -> 9;
                                                    case 'e' -> 19;
                                                    default -> 4.3;
                                                })
                                                .sum()))
                        .max()
                        .orElse(0);
    }

    private String text(String title) {
        StringBuilder text = new StringBuilder("% Needs \\usepackage{booktabs,longtable}\n");
        List<int[]> parts = parts();
        for (int k = 0; k < parts.size(); k++) {
            text.append(part(title + (k > 0 ? " (continued)" : ""), parts.get(k)));
        }
        return text.toString();
    }

    /** The columns of each. */
    private List<int[]> parts() {
        List<int[]> parts = new ArrayList<>();
        double room = TEXT_WIDTH - Arrays.stream(widths, 0, labels).sum() - GAP * labels;
        for (int from = labels; from < widths.length; ) {
            int to = from + 1;
            for (double used = widths[from] + GAP; to < widths.length && used + widths[to] + GAP <= room; to++) {
                used += widths[to] + GAP;
            }
            parts.add(IntStream.concat(IntStream.range(0, labels), IntStream.range(from, to))
                    .toArray());
            from = to;
        }
        return parts;
    }

    private String part(String title, int[] columns) {
        Function<IntFunction<String>, String> line =
                cells -> Arrays.stream(columns).mapToObj(cells).collect(Collectors.joining(" & ", "", " \\\\\n"));
        StringBuilder text = new StringBuilder("{\\footnotesize\\setlength{\\tabcolsep}{4pt}\n\\begin{longtable}{")
                .append(Arrays.stream(columns)
                        .mapToObj(column -> column < labels ? "p{" + share(column) + "}" : "r")
                        .collect(Collectors.joining()))
                .append("}\n\\caption{\\rightskip=0pt plus 1fil ")
                .append(breakable(
                        title + (table.note().isEmpty() ? "" : (title.isEmpty() ? "" : ". ") + table.note()),
                        TEXT_WIDTH * 0.6))
                .append("} \\\\\n\\toprule\n")
                .append(line.apply(
                        column -> "\\parbox[b]{" + share(column) + "}{\\ragged" + (column < labels ? "right " : "left ")
                                + breakable(table.header().get(column), widths[column]) + "}"))
                .append("\\midrule\n\\endhead\n");
        for (List<Table.Cell> row : table.rows()) {
            text.append(line.apply(
                    column -> column < labels ? label(row.get(column).text(), column) : number(row.get(column))));
        }
        return text + "\\bottomrule\n\\end{longtable}}\n";
    }

    private String share(int column) {
        return Numbers.fixed(widths[column] / TEXT_WIDTH, 3) + "\\textwidth";
    }

    private String label(String text, int column) {
        return TYPE.width(text) < widths[column] ? escape(text) : "\\raggedright " + breakable(text, widths[column]);
    }

    /** A word that is wider than its room may break anywhere. */
    private static String breakable(String text, double room) {
        return Arrays.stream(text.split(" "))
                .map(word -> TYPE.width(word) <= room
                        ? escape(word)
                        : word.codePoints()
                                .mapToObj(letter -> escape(Character.toString(letter)))
                                .collect(Collectors.joining("\\penalty5000{}")))
                .collect(Collectors.joining(" "));
    }

    /** Bands stand in the value's own cell, so that a label that wraps cannot part them. */
    private static String number(Table.Cell cell) {
        return cell.interval().isEmpty()
                ? mathematics(cell.text())
                : Stream.concat(Stream.of(cell.text()), cell.interval().lines())
                        .map(LatexTable::mathematics)
                        .collect(Collectors.joining(" \\\\ ", "\\begin{tabular}[t]{@{}r@{}}", "\\end{tabular}"));
    }

    private static String mathematics(String number) {
        return number.isEmpty()
                ? ""
                : "$"
                        + number.replaceAll("e\\+?(-?\\d+)", "\\\\times10^{$1}")
                                .replace("∞", "\\infty")
                                .replace("∪", "\\cup")
                        + "$";
    }

    /** Brackets and stars are braced too: after a line's end they would be read as its arguments. */
    private static String escape(String text) {
        StringBuilder safe = new StringBuilder();
        for (char letter : text.toCharArray()) {
            safe.append(
                    switch (letter) {
                        case '&', '%', '$', '#', '_', '{', '}' -> "\\" + letter;
                        case '\\' -> "\\textbackslash{}";
                        case '~' -> "\\textasciitilde{}";
                        case '^' -> "\\textasciicircum{}";
                        case '<' -> "\\textless{}";
                        case '>' -> "\\textgreater{}";
                        case '|' -> "\\textbar{}";
                        case '[', ']', '*', '(' -> "{" + letter + "}";
                        default -> Character.isISOControl(letter) ? " " : String.valueOf(letter);
                    });
        }
        return safe.toString();
    }
}
