package org.svarkit.common.publication;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.excerpt.Alignment;
import org.svarkit.common.text.Numbers;
import org.svarkit.common.text.UnitNames;
import org.svarkit.common.text.Wording;

/** The responses of a model of many units in words. No unit stands for the others, so it tells how far their responses to their own shocks differ. */
record UnitWords(LabelledArray array, Wording wording, List<Member> variables, List<Member> shocks) {
    /** A label such as US.gdp, or gdp.US. */
    record Member(int place, String unit, String name) {}

    /** Empty unless the shocks are those of several of the model's units. */
    static Optional<UnitWords> of(LabelledArray array, Wording wording) {
        if (array.axes().size() != 3
                || !(wording.results().findings().find("model/units").orElse(null) instanceof Long count)) {
            return Optional.empty();
        }
        List<String> series = Alignment.labels(array.axes().get(0));
        return Stream.<UnaryOperator<String>>of(
                        label -> label.replaceFirst("\\.[^.]*$", ""), label -> label.replaceFirst("^[^.]*\\.", ""))
                .map(unitOf -> series.stream()
                        .filter(label -> label.contains("."))
                        .map(unitOf)
                        .distinct()
                        .toList())
                .filter(units -> units.size() == count)
                .map(units -> new UnitWords(
                        array,
                        wording,
                        members(array.axes().get(0), units),
                        members(array.axes().get(1), units)))
                .filter(words ->
                        words.shocks.stream().map(Member::unit).distinct().count() > 1)
                .findFirst();
    }

    private static List<Member> members(Axis axis, List<String> units) {
        return IntStream.range(0, axis.size())
                .boxed()
                .flatMap(place -> units.stream()
                        .flatMap(unit ->
                                UnitNames.without(axis.label(place), unit)
                                        .map(name -> new Member(place, unit, name))
                                        .stream()))
                .toList();
    }

    /** Of too many kinds of shock the last are kept, as in a single model. */
    List<Answers.Passage> passages(int most) {
        List<String> kinds =
                new ArrayList<>(shocks.stream().map(Member::name).distinct().toList());
        Collections.reverse(kinds);
        return kinds.stream()
                .limit(most)
                .map(kind -> new Answers.Passage(
                        "Each unit's largest response to its own " + kind + " shock:",
                        variables.stream()
                                .map(Member::name)
                                .distinct()
                                .flatMap(name -> range(name, kind).stream())
                                .limit(most)
                                .toList()))
                .toList();
    }

    private Optional<String> range(String name, String kind) {
        List<Map.Entry<String, Double>> peaks = shocks.stream()
                .filter(shock -> shock.name().equals(kind))
                .flatMap(shock -> variables.stream()
                        .filter(variable ->
                                variable.name().equals(name) && variable.unit().equals(shock.unit()))
                        .map(variable -> Map.entry(shock.unit(), peak(variable.place(), shock.place()))))
                .sorted(Map.Entry.comparingByValue())
                .toList();
        Function<Map.Entry<String, Double>, String> told =
                peak -> Numbers.rounded(peak.getValue(), 2) + " in " + peak.getKey();
        return peaks.isEmpty()
                ? Optional.empty()
                : Optional.of(wording.series(name) + ": "
                        + (peaks.size() == 1 ? "" : "from " + told.apply(peaks.get(0)) + " to ")
                        + told.apply(peaks.get(peaks.size() - 1)) + ".");
    }

    private double peak(int variable, int shock) {
        return array.at(
                variable,
                shock,
                Answers.largest(Alignment.last(array).size(), h -> Math.abs(array.at(variable, shock, h))));
    }
}
