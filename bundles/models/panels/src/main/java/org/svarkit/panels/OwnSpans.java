package org.svarkit.panels;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Term;

/**
 * The dates that each unit of an unbalanced panel has, within any chosen sample.
 *
 * @param first for each unit, its first row of the data
 * @param end for each unit, the row after its last
 */
record OwnSpans(Dataset data, Units units, int[] first, int[] end) {
    private static final double NOTABLE_LOSS = 0.1;

    /** Empty if all units have the same span, or if they share no date, which the sample then refuses. */
    static Optional<OwnSpans> of(Dataset data, Units units, List<String> exogenous) {
        Timeline window = data.sample().orElse(data.dates());
        int start = data.dates().indexOf(window.first());
        int[] first = new int[units.count()];
        int[] end = new int[units.count()];
        List<List<String>> needed = units.list().stream()
                .map(unit -> Stream.concat(unit.series().stream(), exogenous.stream())
                        .toList())
                .toList();
        for (int unit = 0; unit < first.length; unit++) {
            List<Series> used = needed.get(unit).stream().map(data::get).toList();
            int[] complete = IntStream.range(start, start + window.size())
                    .filter(row -> used.stream().allMatch(series -> Double.isFinite(series.get(row))))
                    .toArray();
            if (complete.length == 0) {
                return Optional.empty();
            }
            first[unit] = complete[0];
            end[unit] = complete[complete.length - 1] + 1;
        }
        OwnSpans spans = new OwnSpans(data, units, first, end);
        if (spans.commonFirst() >= spans.commonEnd()
                || spans.union().size() == spans.commonEnd() - spans.commonFirst()) {
            return Optional.empty();
        }
        for (int unit = 0; unit < first.length; unit++) {
            // This refuses a gap inside the span.
            spans.between(first[unit], end[unit]).span(needed.get(unit));
        }
        return Optional.of(spans);
    }

    /** Tells the user if the default sample left out values, because some unit lacks them. */
    static void warnIfCut(LinearModel model, RunContext context) {
        if (context.analysis().get("data.sample").isPresent()) {
            return;
        }
        Dataset all = Dataset.of(context.data().dates(), context.data().series());
        Units units = model.facet(Units.class).orElseThrow();
        int used = model.sample().dates().size();
        int[] lengths = units.list().stream()
                .mapToInt(unit -> (int) IntStream.range(0, all.dates().size())
                        .filter(row -> Stream.concat(unit.series().stream(), model.sample().exogenous().stream())
                                .allMatch(name -> Double.isFinite(all.get(name).get(row))))
                        .count())
                .toArray();
        int longest = Arrays.stream(lengths).max().orElseThrow();
        if (longest > (1 + NOTABLE_LOSS) * used) {
            int shortest = Arrays.stream(lengths).min().orElseThrow();
            context.warn(
                    "panel-cut",
                    "This model relates the units date by date, so all are cut to "
                            + model.sample().dates() + ", which costs some of them "
                            + (longest - used) + " dates. The shortest is "
                            + Names.list(IntStream.range(0, lengths.length)
                                    .filter(unit -> lengths[unit] == shortest)
                                    .mapToObj(units.names()::get)
                                    .toList())
                            + ". Leave it out under 'units', or use 'panel-var' by-unit or pooled, whose units keep their own spans. To accept the cut, set data.sample.");
        }
    }

    Timeline union() {
        return data.dates()
                .slice(
                        Arrays.stream(first).min().orElseThrow(),
                        Arrays.stream(end).max().orElseThrow());
    }

    /** The data with the dates that all units have as their sample. */
    Dataset common() {
        return between(commonFirst(), commonEnd());
    }

    /** Each unit's whole span, with the terms of the common sample. */
    List<Sample> samples(Sample common) {
        return IntStream.range(0, units.count())
                .mapToObj(unit -> {
                    List<String> series = units.list().get(unit).series();
                    int before = commonFirst() - first[unit];
                    return new Sample(
                            series,
                            data.dates().slice(first[unit], end[unit]),
                            Matrix.of(
                                    end[unit] - first[unit],
                                    series.size(),
                                    (t, i) -> data.get(series.get(i)).get(first[unit] + t)),
                            common.initialRows(),
                            common.terms().stream()
                                    .map(term -> term.equals(Term.CONSTANT)
                                            ? term
                                            : new Term(
                                                    term.name(),
                                                    term.series(),
                                                    term.lag(),
                                                    row -> term.values().applyAsDouble(row - before)))
                                    .toList());
                })
                .toList();
    }

    private int commonFirst() {
        return Arrays.stream(first).max().orElseThrow();
    }

    private int commonEnd() {
        return Arrays.stream(end).min().orElseThrow();
    }

    private Dataset between(int from, int to) {
        return data.withSample(data.dates().get(from), data.dates().get(to - 1));
    }
}
