package org.svarkit.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;

/** The findings that open a report. They come from an output's verdicts and from the display hints of its arrays. */
final class Highlights {
    private static final int MOST = 6;

    private Highlights() {}

    static List<String> of(Findings output, Wording wording) {
        List<String> sentences = new ArrayList<>(verdicts(output));
        if (output.find("estimate").orElse(null) instanceof LabelledArray array && array.size() > 0) {
            List<String> axes = array.axes().stream().map(Axis::name).toList();
            Chart chart = array.display().chart();
            if (chart == Chart.LINES && axes.equals(List.of("variable", "shock", "horizon"))) {
                sentences.addAll(peaks(array, wording));
            } else if (chart == Chart.STACKED_SHARES && axes.size() == 3) {
                IntStream.range(0, Math.min(MOST, array.axes().get(0).size()))
                        .forEach(row -> sentences.add(largestShare(array, row, wording)));
            } else if (chart == Chart.FAN && axes.size() == 2) {
                Axis dates = array.axes().get(1);
                IntStream.range(0, Math.min(MOST, array.axes().get(0).size()))
                        .forEach(row -> sentences.add(wording.label(array.axes().get(0), row) + ": "
                                + reading(array, (row + 1) * dates.size() - 1) + " in " + dates.label(dates.size() - 1)
                                + "."));
            }
        }
        return sentences;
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

    /** For each shock, where the response of each variable is largest in size. */
    private static List<String> peaks(LabelledArray array, Wording wording) {
        Axis variables = array.axes().get(0);
        Axis shocks = array.axes().get(1);
        Axis horizons = array.axes().get(2);
        int most = variables.size() * shocks.size() > 20 ? 3 : MOST;
        List<String> sentences = new ArrayList<>();
        for (int shock = 0; shock < Math.min(MOST, shocks.size()); shock++) {
            StringJoiner sentence = new StringJoiner(
                    "; ",
                    "Largest responses to the " + wording.phrase(shocks, shock) + ": ",
                    variables.size() > most ? "; " + (variables.size() - most) + " more in the chart." : ".");
            for (int variable = 0; variable < Math.min(most, variables.size()); variable++) {
                int first = (variable * shocks.size() + shock) * horizons.size();
                int peak = largest(horizons.size(), h -> Math.abs(array.value(first + h)));
                sentence.add(wording.label(variables, variable) + " " + reading(array, first + peak) + " at horizon "
                        + horizons.label(peak));
            }
            sentences.add(sentence.toString());
        }
        return sentences;
    }

    private static String largestShare(LabelledArray array, int row, Wording wording) {
        Axis parts = array.axes().get(1);
        Axis steps = array.axes().get(2);
        IntToDoubleFunction share = part -> array.value((row * parts.size() + part + 1) * steps.size() - 1);
        int part = largest(parts.size(), share);
        return wording.label(array.axes().get(0), row) + ": at " + Wording.words(steps.name()) + " "
                + steps.label(steps.size() - 1) + " the largest share, "
                + Numbers.rounded(100 * share.applyAsDouble(part), 2) + "%, is that of the "
                + wording.phrase(parts, part) + ".";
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
