package org.svarkit.engine.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.Names;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;

/** Results as text for a terminal. */
public final class Summary {
    /** Tables with more cells or columns than this are left to the files. */
    private static final int MOST_CELLS = 100;

    private static final int MOST_COLUMNS = 10;

    private Summary() {}

    public static String of(Results results) {
        StringBuilder text = new StringBuilder();
        results.analysis().get("title").ifPresent(title -> text.append(title).append("\n\n"));
        for (String step : List.of("model", "identification", "inference")) {
            results.analysis().get(step + ".method").ifPresent(method -> {
                text.append(step).append(": ").append(method).append('\n');
                appendScalars(text, results.findings().group(step), "  ");
            });
        }
        if (results.findings().find("identification/impact").orElse(null) instanceof LabelledArray impact
                && isSmall(impact)) {
            text.append("\nResponses on impact\n").append(table(impact));
        }
        results.findings().group("outputs").entries().forEach((name, group) -> {
            text.append("\noutput: ").append(name).append('\n');
            appendScalars(text, (Findings) group, "  ");
            ((Findings) group).arrays().forEach((path, array) -> appendArray(text, path, array));
        });
        if (results.findings().find("sweep").orElse(null) instanceof Findings sweep) {
            text.append("\nsweep\n");
            appendScalars(text, sweep, "  ");
            appendArray(text, "cells", sweep.array("cells"));
        }
        results.warnings()
                .forEach(warning ->
                        text.append("\nWarning: ").append(warning.message()).append('\n'));
        return text.toString();
    }

    /** A row for each combination of the leading axes, and a column for each label of the last. */
    public static String table(LabelledArray array) {
        Axis last = array.axes().get(array.axes().size() - 1);
        int leading = array.axes().size() - 1;
        List<List<String>> rows = new ArrayList<>();
        rows.add(Stream.concat(
                        array.axes().stream().limit(leading).map(Axis::name),
                        last.labels().stream().map(Object::toString))
                .toList());
        for (int cell = 0; cell < array.size(); cell += last.size()) {
            double noise = noise(array, cell, last);
            rows.add(Stream.concat(
                            array.labels(cell).stream().limit(leading),
                            IntStream.range(cell, cell + last.size())
                                    .mapToObj(at -> number(Math.abs(array.value(at)) < noise ? 0 : array.value(at))))
                    .toList());
        }
        int[] widths = IntStream.range(0, leading + last.size())
                .map(column -> rows.stream()
                        .mapToInt(row -> row.get(column).length())
                        .max()
                        .orElse(0))
                .toArray();
        StringBuilder text = new StringBuilder();
        for (List<String> row : rows) {
            for (int column = 0; column < widths.length; column++) {
                String padding = " ".repeat(widths[column] - row.get(column).length());
                text.append("  ").append(column < leading ? row.get(column) + padding : padding + row.get(column));
            }
            text.append('\n');
        }
        return text.toString();
    }

    /** A response far below the variable's others is an imposed zero with a rounding error. */
    private static double noise(LabelledArray array, int first, Axis last) {
        return array.axes().get(0).name().equals("variable") && last.name().equals("shock")
                ? 1e-12
                        * IntStream.range(first, first + last.size())
                                .mapToDouble(cell -> Math.abs(array.value(cell)))
                                .filter(Double::isFinite)
                                .max()
                                .orElse(0)
                : 0;
    }

    private static void appendArray(StringBuilder text, String path, LabelledArray array) {
        if (array.display().chart() != Chart.NONE) {
            text.append("  ").append(path).append(' ').append(array);
            if (!array.bands().isEmpty()) {
                text.append(", with bands at ")
                        .append(Names.list(array.bands().stream()
                                .map(band -> number(100 * band.level()) + "%")
                                .toList()));
            }
            text.append('\n')
                    .append(
                            array.display().chart() == Chart.TABLE && isSmall(array)
                                    ? table(array).indent(2)
                                    : "");
        }
    }

    private static boolean isSmall(LabelledArray array) {
        return array.size() <= MOST_CELLS
                && array.axes().get(array.axes().size() - 1).size() <= MOST_COLUMNS;
    }

    private static void appendScalars(StringBuilder text, Findings findings, String indent) {
        findings.entries().forEach((key, value) -> {
            if (value instanceof Findings group) {
                appendScalars(text, group, indent + key.replace('_', ' ') + ", ");
            } else if (!(value instanceof LabelledArray)) {
                text.append(indent)
                        .append(key.replace('_', ' '))
                        .append(": ")
                        .append(value instanceof Double real ? number(real) : value)
                        .append('\n');
            }
        });
    }

    private static String number(double value) {
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? "." : Double.toString(value);
        }
        BigDecimal rounded = new BigDecimal(value).round(new MathContext(5)).stripTrailingZeros();
        return Math.abs(value) < 1e9 && (Math.abs(value) >= 1e-4 || value == 0)
                ? rounded.toPlainString()
                : rounded.toString();
    }
}
