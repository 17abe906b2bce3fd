package org.svarkit.forecasts.round;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.Cube;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Measure;
import org.svarkit.forecasts.signal.Vintage;

/** Lays out the parts of a revision. */
final class RevisionReport {

    private static final int MOST_NAMED = 3;
    private static final double NEGLIGIBLE = 1e-9;

    private RevisionReport() {}

    /**
     * @param spacing the dates from one publication of the first series to the next
     * @param parts as {@link Revision#withOldParameters} gives them
     */
    static Findings of(
            List<String> names,
            int spacing,
            Timeline dates,
            Map<Vintage.Cell, Double> releases,
            double[] expected,
            Matrix parts,
            double[] current) {
        Axis variables = new Axis("variable", names);
        Axis along = Axis.dates(dates);
        List<String> released = releases.keySet().stream()
                .map(cell -> cell.series() + " " + new Period(dates.frequency(), cell.date()))
                .toList();
        Axis components = new Axis(
                "component",
                Stream.of(List.of("revised data"), released, List.of("assumptions", "re-estimation"))
                        .flatMap(List::stream)
                        .toList());
        Cube old = Cube.adopt(parts.rows(), names.size(), dates.size(), parts.toArray());
        LabelledArray now = LabelledArray.of(current, variables, along);
        LabelledArray previous = LabelledArray.of(old.row(0), variables, along);
        LabelledArray split = LabelledArray.of(
                variables,
                components,
                along,
                (row, part, t) -> part + 1 < old.rows()
                        ? old.get(part + 1, row, t)
                        : now.at(row, t)
                                - IntStream.range(0, old.rows())
                                        .mapToDouble(each -> old.get(each, row, t))
                                        .sum());
        double[] published =
                releases.values().stream().mapToDouble(Double::doubleValue).toArray();
        Findings findings = Findings.EMPTY
                .with(
                        "verdict",
                        verdict(split, previous, now, t -> (dates.get(t).ordinal() + 1) % spacing == 0))
                .with(
                        "estimate",
                        split.shownAs(Chart.STACKED_BARS, "Why the forecast changed")
                                .measuring(Measure.OTHER))
                .with(
                        "revision",
                        LabelledArray.of(variables, along, (row, t) -> now.at(row, t) - previous.at(row, t))
                                .shownAs(Chart.NONE, "Revision")
                                .measuring(Measure.OTHER))
                .with(
                        "current",
                        now.shownAs(new LabelledArray.Display(
                                        Chart.LINES, "This round's forecast, and the last", Optional.of("previous")))
                                .measuring(Measure.OTHER))
                .with(
                        "previous",
                        previous.shownAs(Chart.NONE, "The last round's forecast")
                                .measuring(Measure.OTHER));
        return released.isEmpty()
                ? findings
                : findings.with(
                        "news",
                        LabelledArray.of(
                                        new Axis("release", released),
                                        new Axis("quantity", List.of("published", "expected", "surprise")),
                                        (release, j) -> j == 0
                                                ? published[release]
                                                : j == 1 ? expected[release] : published[release] - expected[release])
                                .shownAs(Chart.TABLE, "The new releases"));
    }

    /** Of the first series, at the first date of a publication whose forecast has moved. */
    private static String verdict(
            LabelledArray split, LabelledArray previous, LabelledArray now, IntPredicate isPublication) {
        Axis dates = split.axes().get(2);
        Axis components = split.axes().get(1);
        int date = IntStream.range(0, dates.size())
                .filter(isPublication)
                .filter(t -> Math.abs(now.at(0, t) - previous.at(0, t)) > NEGLIGIBLE * Math.abs(now.at(0, t)))
                .findFirst()
                .orElse(-1);
        String name = split.axes().get(0).label(0);
        if (date < 0) {
            return "The forecast of " + name + " has not changed for any period that ends by "
                    + dates.label(dates.size() - 1) + ".";
        }
        List<String> largest = IntStream.range(0, components.size())
                .boxed()
                .sorted(Comparator.comparingDouble(part -> -Math.abs(split.at(0, part, date))))
                .limit(MOST_NAMED)
                .filter(part -> Math.abs(split.at(0, part, date)) > NEGLIGIBLE * Math.abs(now.at(0, date)))
                .map(part -> String.format(Locale.ROOT, "%s (%+.2g)", components.label(part), split.at(0, part, date)))
                .toList();
        return String.format(
                Locale.ROOT,
                "The forecast of %s for %s has moved by %+.2g, to %.4g. The largest parts: %s.",
                name,
                dates.label(date),
                now.at(0, date) - previous.at(0, date),
                now.at(0, date),
                String.join(", ", largest));
    }
}
