package org.svarkit.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Exporter;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.report.text.Wording;

/** Writes tables for a paper. */
@Component(service = Exporter.class, property = Method.NAME + "=latex")
public final class LatexExporter implements Exporter<LatexExporter.Options> {
    private static final int MOST_ROWS = 2000;
    private static final int COLUMNS_IN_A_TABLE = 6;
    private static final int MOST_COLUMNS = 60;

    /** The options of {@code latex}. */
    public record Options(
            @Option(
                    value = "The horizons or steps at which to tabulate charted arrays. Default: six, evenly spaced.",
                    min = 0)
            Optional<List<Integer>> horizons) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Writes each table, and each chart over horizons, as a LaTeX table for booktabs and longtable.",
                "LaTeX2e",
                "{\"method\": \"latex\", \"horizons\": [0, 4, 8, 20]}");
    }

    @Override
    public void export(Results results, Path folder, Options options) throws IOException {
        Wording wording = Wording.of(results);
        for (Map.Entry<String, String> named : FileNames.of(results).entrySet()) {
            LabelledArray array = results.array(named.getKey());
            Chart chart = array.display().chart();
            Axis last = array.axes().get(array.axes().size() - 1);
            boolean overHorizons = !last.name().equals("date")
                    && last.labels().stream().allMatch(Integer.class::isInstance)
                    && !Set.of(Chart.NONE, Chart.TABLE, Chart.SHOTGUN).contains(chart);
            LabelledArray shown = overHorizons ? atHorizons(array, last, options) : array;
            if (shown.size() > 0 && (overHorizons || chart == Chart.TABLE || chart == Chart.FAN)) {
                Files.writeString(
                        folder.resolve(named.getValue() + ".tex"),
                        latex(
                                Wording.title(named.getKey(), array),
                                Table.of(shown, wording.at(named.getKey()), MOST_ROWS, MOST_COLUMNS)));
            }
        }
    }

    private static LabelledArray atHorizons(LabelledArray array, Axis last, Options options) {
        int[] positions = options.horizons()
                .map(given -> given.stream().mapToInt(last.labels()::indexOf).filter(position -> position >= 0))
                .orElseGet(() -> IntStream.range(0, COLUMNS_IN_A_TABLE)
                        .map(i -> i * (last.size() - 1) / (COLUMNS_IN_A_TABLE - 1)))
                .distinct()
                .toArray();
        List<Axis> axes = new ArrayList<>(array.axes());
        axes.set(
                axes.size() - 1,
                new Axis(
                        last.name(),
                        Arrays.stream(positions).mapToObj(last.labels()::get).toList()));
        Function<IntToDoubleFunction, double[]> pick = values -> Matrix.of(
                        array.size() / Math.max(1, last.size()),
                        positions.length,
                        (line, k) -> values.applyAsDouble(line * last.size() + positions[k]))
                .toArray();
        return LabelledArray.of(pick.apply(array::value), axes.toArray(Axis[]::new))
                .withBands(array.bands().stream()
                        .map(band -> new Band(band.level(), pick.apply(band::lower), pick.apply(band::upper)))
                        .toList());
    }

    /** A wide table goes on in further ones. */
    private static String latex(String title, Table table) {
        StringBuilder text = new StringBuilder("% Needs \\usepackage{booktabs,longtable}\n");
        int labels = table.labelColumns();
        for (int from = labels; from < table.header().size(); from += COLUMNS_IN_A_TABLE) {
            int[] columns = IntStream.concat(
                            IntStream.range(0, labels),
                            IntStream.range(from, Math.min(table.header().size(), from + COLUMNS_IN_A_TABLE)))
                    .toArray();
            Function<IntFunction<String>, String> line =
                    cells -> Arrays.stream(columns).mapToObj(cells).collect(Collectors.joining(" & ", "", " \\\\\n"));
            text.append("{\\footnotesize\\setlength{\\tabcolsep}{4pt}\n\\begin{longtable}{")
                    .append("l".repeat(labels))
                    .append("r".repeat(columns.length - labels))
                    .append("}\n\\caption{")
                    .append(escape(title
                            + (from > labels ? " (continued)" : "")
                            + (table.note().isEmpty() ? "" : ". " + table.note())))
                    .append("} \\\\\n\\toprule\n")
                    .append(line.apply(column -> escape(table.header().get(column))))
                    .append("\\midrule\n\\endhead\n");
            for (List<Table.Cell> row : table.rows()) {
                text.append(line.apply(column -> column < labels
                        ? escape(row.get(column).text())
                        : mathematics(row.get(column).text())));
                if (Arrays.stream(columns)
                        .anyMatch(column -> !row.get(column).interval().isEmpty())) {
                    text.append(line.apply(column -> mathematics(row.get(column).interval())));
                }
            }
            text.append("\\bottomrule\n\\end{longtable}}\n");
        }
        return text.toString();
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
