package org.svarkit.cli;

import java.io.PrintStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Frequency;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.api.data.Spacing;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.run.Reading;
import org.svarkit.api.run.RunRequest;
import org.svarkit.runtime.SvarKit;

/** {@code svar data}. */
final class DataCommand implements Command {
    private static final int MOST_GAPS = 3;

    @Override
    public String name() {
        return "data";
    }

    @Override
    public String operands() {
        return "DATA...";
    }

    @Override
    public String summary() {
        return "Shows how data files are read: series, frequency, span and gaps.";
    }

    @Override
    public List<Flag> flags() {
        return Stream.concat(
                        DataFiles.FLAGS.stream(),
                        Stream.of(new Flag("values", "", "Prints every value instead, as plain CSV.")))
                .toList();
    }

    @Override
    public void run(Arguments arguments, Console console) {
        List<String> files = arguments.operands(1, Integer.MAX_VALUE);
        try (SvarKit kit = Platform.startForAnalyses(arguments, console)) {
            Reading reading = kit.runner().inspect(RunRequest.of(DataFiles.analysis(files, arguments, kit.runner())));
            Dataset data = reading.data();
            if (arguments.has("values")) {
                printValues(data, console.out());
            } else {
                console.out()
                        .println("Read by " + Names.list(reading.methods()) + ": "
                                + data.names().size() + " " + data.dates().frequency() + " series, " + data.dates()
                                + " (" + data.dates().size() + " rows)\n");
                printOverview(data, console.out());
                printLabels(data, console.out());
            }
            reading.warnings()
                    .forEach(warning -> (arguments.has("values") ? console.err() : console.out())
                            .println("\nWarning: " + warning.message()));
        }
    }

    private static void printOverview(Dataset data, PrintStream out) {
        List<List<String>> rows =
                new ArrayList<>(List.of(List.of("series", "from", "to", "values", "first", "last", "gaps")));
        for (Series series : data.series()) {
            int[] present = IntStream.range(0, series.size())
                    .filter(row -> !Double.isNaN(series.get(row)))
                    .toArray();
            int last = present.length - 1;
            rows.add(
                    last < 0
                            ? List.of(series.name(), "", "", "0", "", "", "")
                            : List.of(
                                    series.name(),
                                    series.dates().get(present[0]).toString(),
                                    series.dates().get(present[last]).toString(),
                                    Integer.toString(present.length),
                                    rounded(series.get(present[0])),
                                    rounded(series.get(present[last])),
                                    gaps(series, present)));
        }
        int[] widths = IntStream.range(0, 7)
                .map(column -> rows.stream()
                        .mapToInt(row -> row.get(column).length())
                        .max()
                        .orElse(0))
                .toArray();
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder();
            for (int column = 0; column < widths.length; column++) {
                String padding = " ".repeat(widths[column] - row.get(column).length());
                line.append("  ")
                        .append(column >= 3 && column <= 5 ? padding + row.get(column) : row.get(column) + padding);
            }
            out.println(line.toString().stripTrailing());
        }
    }

    private static void printLabels(Dataset data, PrintStream out) {
        List<String> lines = data.series().stream()
                .flatMap(series -> series.label().map(label -> "  " + series.name() + ": " + label).stream())
                .toList();
        if (!lines.isEmpty()) {
            out.println();
            lines.forEach(out::println);
        }
    }

    private static String gaps(Series series, int[] present) {
        Timeline dates = series.dates();
        Optional<Spacing> spacing =
                dates.frequency() == Frequency.DAILY ? Optional.of(Spacing.of(series)) : Optional.empty();
        int[] gaps = IntStream.range(1, present.length)
                .filter(i -> present[i] > present[i - 1] + 1)
                .filter(i -> spacing.map(days -> days.isGap(dates.get(present[i - 1]), dates.get(present[i])))
                        .orElse(true))
                .toArray();
        return gaps.length == 0
                ? "none"
                : Arrays.stream(gaps)
                        .limit(MOST_GAPS)
                        .mapToObj(i -> {
                            Period from = series.dates().get(present[i - 1] + 1);
                            Period to = series.dates().get(present[i] - 1);
                            return from + (from.equals(to) ? "" : " to " + to) + series.place(from);
                        })
                        .collect(Collectors.joining(
                                ", ",
                                "",
                                gaps.length > MOST_GAPS ? " and " + (gaps.length - MOST_GAPS) + " more" : ""));
    }

    private static void printValues(Dataset data, PrintStream out) {
        List<Series> all = data.series();
        // An apostrophe keeps a spreadsheet from running a name as a formula.
        out.println(data.names().stream()
                .map(name -> name.matches("(?s)[-=+@].*") ? "'" + name : name)
                .map(name -> name.matches("(?s).*[,\"\r\n].*") ? '"' + name.replace("\"", "\"\"") + '"' : name)
                .collect(Collectors.joining(",", "date,", "")));
        for (int row = 0; row < data.dates().size(); row++) {
            StringBuilder line = new StringBuilder(data.dates().get(row).toString());
            for (Series series : all) {
                line.append(',').append(Double.isNaN(series.get(row)) ? "" : Double.toString(series.get(row)));
            }
            out.println(line);
        }
    }

    private static String rounded(double value) {
        BigDecimal number = BigDecimal.valueOf(value)
                .round(new MathContext(Math.abs(value) >= 1e8 && Math.abs(value) < 1e12 ? 12 : 8))
                .stripTrailingZeros();
        return Math.abs(number.scale()) > 12 ? number.toString() : number.toPlainString();
    }
}
