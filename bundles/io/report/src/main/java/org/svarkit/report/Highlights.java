package org.svarkit.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.report.text.Markup;
import org.svarkit.report.text.Numbers;
import org.svarkit.report.text.Wording;

/** The findings that open a report. They come from an output's verdicts and from the display hints of its arrays. */
final class Highlights {
    private static final int MOST = 6;

    private Highlights() {}

    /** HTML; empty if the output has nothing to put first. */
    static String of(Findings output, Wording wording) {
        String table = "";
        List<String> sentences = new ArrayList<>(verdicts(output));
        if (output.find("estimate").orElse(null) instanceof LabelledArray array && array.size() > 0) {
            List<String> axes = array.axes().stream().map(Axis::name).toList();
            Chart chart = array.display().chart();
            if ((chart == Chart.LINES || chart == Chart.COMPARED_LINES)
                    && String.join(" ", axes).matches("variable shock( size)?( history)? horizon")) {
                table = Exhibits.table(peaks(array, wording));
            } else if (chart == Chart.STACKED_SHARES && axes.size() == 3) {
                foremost(array.axes().get(0), wording).forEach(row -> sentences.add(largestShare(array, row, wording)));
            } else if (chart == Chart.FAN && axes.size() == 2) {
                Axis dates = array.axes().get(1);
                IntStream.range(0, Math.min(MOST, array.axes().get(0).size()))
                        .forEach(row -> sentences.add(wording.label(array.axes().get(0), row) + ": "
                                + reading(array, (row + 1) * dates.size() - 1) + " in " + dates.label(dates.size() - 1)
                                + "."));
            }
        }
        return Markup.list(sentences) + table;
    }

    /** The output's own verdict, or else those of its parts. */
    private static List<String> verdicts(Findings findings) {
        if (findings.entries().get("verdict") instanceof String verdict) {
            return List.of(verdict);
        }
        return findings.entries().entrySet().stream()
                .flatMap(entry -> entry.getValue() instanceof Findings group
                        ? verdicts(group).stream().map(verdict -> Wording.heading(entry.getKey()) + ": " + verdict)
                        : Stream.<String>empty())
                .limit(MOST + 2)
                .toList();
    }

    /** Of too many series, those that the user gave a label come first. */
    private static List<Integer> foremost(Axis series, Wording wording) {
        return IntStream.range(0, series.size())
                .boxed()
                .sorted(Comparator.comparing(
                        row -> wording.series(series.label(row)).equals(series.label(row))))
                .limit(MOST)
                .sorted()
                .toList();
    }

    /** Where each response is largest in size. */
    private static Table peaks(LabelledArray array, Wording wording) {
        Axis variables = array.axes().get(0);
        Axis shocks = array.axes().get(1);
        Axis horizons = array.axes().get(array.axes().size() - 1);
        int columns = Math.min(MOST, shocks.size());
        int cases = array.size() / (variables.size() * shocks.size() * horizons.size());
        Optional<Band> widest = array.bands().stream().max(Comparator.comparingDouble(Band::level));
        List<List<Table.Cell>> rows = new ArrayList<>();
        for (int variable : foremost(variables, wording)) {
            for (int which = 0; which < Math.min(MOST, cases); which++) {
                List<Table.Cell> row = new ArrayList<>(List.of(new Table.Cell(
                        wording.label(variables, variable) + caseOf(array, which * horizons.size()), "")));
                for (int shock = 0; shock < columns; shock++) {
                    int first = ((variable * shocks.size() + shock) * cases + which) * horizons.size();
                    int peak = first + largest(horizons.size(), h -> Math.abs(array.value(first + h)));
                    row.add(new Table.Cell(
                            Numbers.rounded(array.value(peak), 3) + " at " + horizons.label(peak - first),
                            widest.map(band -> Numbers.interval(band.lower(peak), band.upper(peak), 3))
                                    .orElse("")));
                }
                rows.add(row);
            }
        }
        return new Table(
                Stream.concat(
                                Stream.of("largest response of"),
                                IntStream.range(0, columns)
                                        .mapToObj(shock -> "to the " + wording.phrase(shocks, shock)))
                        .toList(),
                1,
                rows,
                "Each response at the horizon where it is largest in size"
                        + widest.map(band -> ", with its " + Wording.band(band) + " there.")
                                .orElse(".")
                        + (rows.size() < variables.size() * cases || columns < shocks.size()
                                ? " The charts show the others."
                                : ""));
    }

    /** The size and history of a nonlinear model's response, where several are compared. */
    private static String caseOf(LabelledArray array, int cell) {
        List<String> labels = array.labels(cell);
        return IntStream.range(2, labels.size() - 1)
                .mapToObj(axis -> "; " + array.axes().get(axis).name() + ": " + labels.get(axis))
                .collect(Collectors.joining());
    }

    private static String largestShare(LabelledArray array, int row, Wording wording) {
        Axis parts = array.axes().get(1);
        Axis steps = array.axes().get(2);
        IntToDoubleFunction share = part -> array.value((row * parts.size() + part + 1) * steps.size() - 1);
        int part = largest(parts.size(), share);
        return wording.label(array.axes().get(0), row) + ": at " + Wording.words(steps.name()) + " "
                + steps.label(steps.size() - 1) + " the " + wording.phrase(parts, part) + " explains "
                + Numbers.rounded(100 * share.applyAsDouble(part), 2)
                + (parts.size() == 1 ? "%." : "%, the most of the shocks shown.");
    }

    private static String reading(LabelledArray array, int cell) {
        return (Double.isNaN(array.value(cell)) ? "no value" : Numbers.rounded(array.value(cell), 3))
                + array.bands().stream()
                        .max(Comparator.comparingDouble(Band::level))
                        .map(band -> " (" + Numbers.percent(band.level()) + "%: "
                                + Numbers.interval(band.lower(cell), band.upper(cell), 3) + ")")
                        .orElse("");
    }

    private static int largest(int count, IntToDoubleFunction values) {
        int best = 0;
        for (int i = 1; i < count; i++) {
            best = values.applyAsDouble(i) > values.applyAsDouble(best) || Double.isNaN(values.applyAsDouble(best))
                    ? i
                    : best;
        }
        return best;
    }
}
