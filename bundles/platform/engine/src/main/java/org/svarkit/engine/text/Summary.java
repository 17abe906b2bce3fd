package org.svarkit.engine.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.Names;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.common.publication.Answers;
import org.svarkit.common.text.Wording;

/** Results as text for a terminal. */
public final class Summary {
    /** Tables with more cells or columns than this are left to the files. */
    private static final int MOST_CELLS = 100;

    private static final int MOST_COLUMNS = 10;

    /** Past this many lines, further outputs are only named. */
    private static final int MOST_LINES = 20;

    private static final int MOST_NAMED = 3;

    private Summary() {}

    /** The findings in about a screen: verdicts, each output's answer, the specification, and the warnings. */
    public static String of(Results results) {
        Answers answers = new Answers(results, MOST_NAMED);
        List<String> blocks = new ArrayList<>();
        results.analysis().get("title").ifPresent(title -> blocks.add(title.toString()));
        blocks.add(String.join("\n", answers.verdicts()));
        List<String> unsaid = new ArrayList<>();
        int lines = answers.verdicts().size();
        for (String name : results.findings().group("outputs").entries().keySet()) {
            String block = output(name, results.findings().group("outputs/" + name), answers);
            if (!block.isEmpty() && lines < MOST_LINES) {
                blocks.add(block);
                lines += 1 + (int) block.lines().count();
            } else if (!block.isEmpty() || !answers.hasVerdict(name)) {
                unsaid.add(name);
            }
        }
        if (lines == 0
                && results.findings().find("identification/impact").orElse(null) instanceof LabelledArray impact
                && isSmall(impact)) {
            blocks.add("Responses on impact\n" + table(impact));
        }
        blocks.add(
                specification(results) + (unsaid.isEmpty() ? "" : "Also in the results: " + Names.list(unsaid) + "."));
        results.warnings().forEach(warning -> blocks.add("Warning: " + warning.message()));
        return blocks.stream()
                .filter(block -> !block.isEmpty())
                .map(String::stripTrailing)
                .collect(Collectors.joining("\n\n", "", "\n"));
    }

    /** An output that has neither sentences nor a verdict gives its single numbers and its first small table. */
    private static String output(String name, Findings output, Answers answers) {
        StringBuilder text = new StringBuilder();
        for (Answers.Passage passage : answers.of(name)) {
            text.append(passage.lead()).append('\n');
            passage.sentences()
                    .forEach(sentence -> text.append("  ").append(sentence).append('\n'));
        }
        if (text.isEmpty() && !answers.hasVerdict(name)) {
            output.entries().entrySet().stream()
                    .filter(entry ->
                            !(entry.getValue() instanceof Findings || entry.getValue() instanceof LabelledArray))
                    .limit(2 * MOST_NAMED)
                    .forEach(entry -> text.append("  " + Wording.words(entry.getKey()) + ": "
                            + (entry.getValue() instanceof Double real ? number(real) : entry.getValue()) + "\n"));
            output.arrays().values().stream()
                    .filter(array -> array.display().chart() == Chart.TABLE && array.size() > 0 && isSmall(array))
                    .findFirst()
                    .ifPresent(array -> text.append(table(array)));
            return text.isEmpty() ? "" : Wording.heading(name) + "\n" + text;
        }
        return (answers.responses().size() > 1 && answers.responses().contains(name)
                        ? Wording.heading(name) + "\n"
                        : "")
                + text;
    }

    private static String specification(Results results) {
        StringBuilder text = new StringBuilder();
        for (String step : List.of("model", "identification", "inference")) {
            results.analysis().get(step + ".method").ifPresent(method -> {
                text.append(step).append(": ").append(method);
                // A panel has an observation for each unit at each date.
                boolean isPanel = results.findings()
                        .find(step + "/units")
                        .filter(Long.class::isInstance)
                        .isPresent();
                for (String key : List.of("lags", "units", "observations", "draws")) {
                    String label = isPanel && key.equals("observations") ? "dates" : key;
                    results.findings()
                            .find(step + "/" + key)
                            .filter(Long.class::isInstance)
                            .ifPresent(count -> text.append(", " + label + ": " + count));
                }
                text.append('\n');
            });
        }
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

    private static boolean isSmall(LabelledArray array) {
        return array.size() <= MOST_CELLS
                && array.axes().get(array.axes().size() - 1).size() <= MOST_COLUMNS;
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
