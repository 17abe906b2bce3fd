package org.svarkit.common.publication;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.common.excerpt.Alignment;
import org.svarkit.common.excerpt.ArraySelection;
import org.svarkit.common.excerpt.Excerpt;
import org.svarkit.common.text.Numbers;
import org.svarkit.common.text.SeriesUnits;
import org.svarkit.common.text.Wording;

/** What results say, in the sentences that open the report and the terminal's summary. They rest on axes and hints, never on a method's name. */
public final class Answers {
    private static final int MOST_VERDICTS = 8;

    /** Sentences under one that introduces them. */
    public record Passage(String lead, List<String> sentences) {}

    private final Results results;
    private final int most;

    /** @param most how many variables and shocks to speak of */
    public Answers(Results results, int most) {
        this.results = results;
        this.most = most;
    }

    /** The verdicts of the model, the outputs, the scheme and a sweep. */
    public List<String> verdicts() {
        List<String> verdicts = new ArrayList<>(verdicts(group("model")));
        group("outputs")
                .entries()
                .keySet()
                .forEach(name -> verdicts(group("outputs/" + name))
                        .forEach(verdict -> verdicts.add(Wording.heading(name) + ": " + verdict)));
        Stream.of("identification", "sweep")
                .forEach(step ->
                        verdicts(group(step)).forEach(verdict -> verdicts.add(Wording.heading(step) + ": " + verdict)));
        // A warning that begins with a verdict says it already.
        verdicts.removeIf(verdict -> results.warnings().stream()
                .anyMatch(warning -> warning.message().regionMatches(true, 0, verdict, 0, verdict.length())));
        return verdicts;
    }

    /** The outputs that are impulse responses. */
    public List<String> responses() {
        return group("outputs").entries().keySet().stream()
                .filter(name -> group("outputs/" + name).entries().get("estimate") instanceof LabelledArray array
                        && Wording.isResponse(array))
                .toList();
    }

    public boolean hasVerdict(String output) {
        return !verdicts(group("outputs/" + output)).isEmpty();
    }

    /** A group's own verdicts, or else those of its parts. */
    private static List<String> verdicts(Findings findings) {
        List<String> own = findings.entries().entrySet().stream()
                .filter(entry -> entry.getKey().endsWith("verdict") && entry.getValue() instanceof String)
                .map(entry -> entry.getValue().toString())
                .toList();
        return !own.isEmpty()
                ? own
                : findings.entries().entrySet().stream()
                        .flatMap(entry -> entry.getValue() instanceof Findings group
                                ? verdicts(group).stream()
                                        .map(verdict -> Wording.heading(entry.getKey()) + ": " + verdict)
                                : Stream.<String>empty())
                        .limit(MOST_VERDICTS)
                        .toList();
    }

    private Findings group(String path) {
        return results.findings().find(path).orElse(null) instanceof Findings group ? group : Findings.EMPTY;
    }

    /** What an output's array {@code estimate} shows, and what is left unsaid; nothing if it is of no kind that has words. */
    public List<Passage> of(String output) {
        List<Passage> passages = new ArrayList<>(passages(output));
        if (!passages.isEmpty()) {
            LabelledArray array = results.array("outputs/" + output + "/estimate");
            int series = array.axes().get(0).size() - most;
            int shocks =
                    Wording.isResponse(array) ? array.axes().get(1).size() - ResponseWords.shocksTold(array, most) : 0;
            String unsaid = Stream.of(
                            series > 0 ? array.axes().get(0).size() + " series" : "",
                            shocks > 0 ? array.axes().get(1).size() + " shocks" : "")
                    .filter(count -> !count.isEmpty())
                    .collect(Collectors.joining(" and "));
            if (!unsaid.isEmpty()) {
                Passage last = passages.remove(passages.size() - 1);
                passages.add(new Passage(
                        last.lead(),
                        Stream.concat(
                                        last.sentences().stream(),
                                        Stream.of("The results have more: " + unsaid + " in all."))
                                .toList()));
            }
        }
        return passages;
    }

    private List<Passage> passages(String output) {
        String path = "outputs/" + output + "/estimate";
        if (!(results.findings().find(path).orElse(null) instanceof LabelledArray array) || array.size() == 0) {
            return List.of();
        }
        Wording wording = Wording.of(results).at(path);
        List<Integer> rows = foremost(array.axes().get(0), wording, most);
        if (Wording.isResponse(array)) {
            return new ResponseWords(array, wording, output).passages(most);
        } else if (array.display().chart() == Chart.STACKED_SHARES
                && array.axes().size() == 3) {
            Axis steps = Alignment.last(array);
            String last = steps.label(steps.size() - 1);
            return List.of(new Passage(
                    distinctTitle(output, array) + ", "
                            + (steps.name().equals("step")
                                    ? wording.periods(last) + " ahead"
                                    : "at " + Wording.words(steps.name()) + " " + last)
                            + ":",
                    rows.stream().map(row -> largestShare(array, row, wording)).toList()));
        }
        Excerpt excerpt = new Excerpt(results, path, ArraySelection.ALL, List.of());
        return array.axes().size() == 2
                        && (excerpt.history().isPresent() || array.display().chart() == Chart.FAN)
                ? List.of(new Passage(
                        distinctTitle(output, array) + ":",
                        rows.stream()
                                .map(row -> destination(excerpt, row, wording))
                                .toList()))
                : List.of();
    }

    /** With the output's name, if another output has the same title. */
    private String distinctTitle(String output, LabelledArray array) {
        String title = Wording.of(results).title("outputs/" + output + "/estimate", array);
        boolean isShared = group("outputs").entries().keySet().stream()
                .filter(other -> !other.equals(output))
                .anyMatch(other -> group("outputs/" + other).entries().get("estimate") instanceof LabelledArray theirs
                        && theirs.display().title().equals(array.display().title()));
        return isShared ? title + " (" + Wording.words(output) + ")" : title;
    }

    /** Of too many series, those that the user labelled or derived come first, and then those that a model of factors explains. */
    public static List<Integer> foremost(Axis series, Wording wording, int most) {
        return foremost(series, wording, most, row -> true);
    }

    static List<Integer> foremost(Axis series, Wording wording, int most, IntPredicate eligible) {
        Map<?, ?> derived = wording.results().analysis().get("derived").orElse(null) instanceof Map<?, ?> formulas
                ? formulas
                : Map.of();
        List<?> modelled = wording.results().findings().find("model/data").orElse(null) instanceof LabelledArray data
                ? data.axes().get(0).labels()
                : List.of();
        return IntStream.range(0, series.size())
                .filter(eligible)
                .boxed()
                .sorted(Comparator.comparing(
                        row -> !wording.series(series.label(row)).equals(series.label(row))
                                        || derived.containsKey(series.label(row))
                                ? 0
                                : modelled.contains(series.label(row)) ? 2 : 1))
                .limit(most)
                .sorted()
                .toList();
    }

    private static String largestShare(LabelledArray array, int row, Wording wording) {
        Axis parts = array.axes().get(1);
        IntToDoubleFunction share =
                part -> array.at(row, part, array.axes().get(2).size() - 1);
        int part = largest(parts.size(), share);
        if (Double.isNaN(share.applyAsDouble(part))) {
            return "The shares are not defined for "
                    + new SeriesUnits(wording).name(array.axes().get(0).label(row)) + ".";
        }
        return definite(wording.phrase(parts, part)) + " explains " + Numbers.fixed(100 * share.applyAsDouble(part), 0)
                + "% for " + new SeriesUnits(wording).name(array.axes().get(0).label(row))
                + (parts.size() == 1 ? "." : ", more than any other.");
    }

    /** Where a path ends. A level in logs is told as the change since the last data. */
    private static String destination(Excerpt excerpt, int row, Wording wording) {
        LabelledArray array = excerpt.source();
        Axis dates = Alignment.last(array);
        String series = array.axes().get(0).label(row);
        String name = wording.label(array.axes().get(0), row).replaceFirst("^(.*), ([^,]*%[^,]*)$", "$1 ($2)");
        String end = dates.label(dates.size() - 1);
        int cell = array.cellAt(row, dates.size() - 1);
        int before = excerpt.history()
                .map(past ->
                        largest(Alignment.last(past).size() - 1, date -> Double.isNaN(past.at(row, date)) ? -1 : date))
                .orElse(0);
        double start = excerpt.history().map(past -> past.at(row, before)).orElse(Double.NaN);
        String since = excerpt.history()
                .map(past -> Alignment.last(past).label(before))
                .orElse("");
        SeriesUnits units = new SeriesUnits(wording);
        boolean asChange = units.isLogLevel(series)
                && Double.isFinite(start)
                && wording.cumulated().isEmpty();
        DoubleUnaryOperator shown = value -> asChange ? 100 * Math.expm1((value - start) / 100) : value;
        DoubleFunction<String> text = value -> Numbers.rounded(shown.applyAsDouble(value), 3);
        if (Double.isNaN(array.value(cell))) {
            return name + " has no value in " + end + ".";
        }
        String unit =
                units.ofLevel(series).isEmpty() || !wording.cumulated().isEmpty() ? "" : " " + units.ofLevel(series);
        String value = text.apply(array.value(cell));
        return name
                + (asChange
                        ? " changes by " + value + " per cent from " + since + " to " + end
                        : (Double.isFinite(start)
                                        ? " goes from " + text.apply(start) + " in " + since + " to "
                                        : " is ")
                                + value + unit + " in " + end)
                + widest(array)
                        .map(band -> " (" + Wording.band(band) + ": " + range(band, cell, text) + ")")
                        .orElse("")
                + excerpt.baseline()
                        .map(baseline -> ", against " + text.apply(baseline.value(cell)) + " in the baseline"
                                + widestGap(array, baseline, row))
                        .orElse("")
                + ".";
    }

    private static String widestGap(LabelledArray path, LabelledArray baseline, int row) {
        IntToDoubleFunction gap = date -> path.at(row, date) - baseline.at(row, date);
        int date = largest(Alignment.last(path).size(), t -> Math.abs(gap.applyAsDouble(t)));
        return Math.abs(gap.applyAsDouble(date)) > 1e-9
                ? "; the gap is widest in " + Alignment.last(path).label(date) + ", at "
                        + Numbers.rounded(gap.applyAsDouble(date), 2)
                : "";
    }

    /** "The cost shock", but "Shock3". */
    static String definite(String phrase) {
        return phrase.matches("shock ?\\d+") ? Wording.heading(phrase) : "The " + phrase;
    }

    static Optional<Band> widest(LabelledArray array) {
        return array.bands().stream().max(Comparator.comparingDouble(Band::level));
    }

    static String range(Band band, int cell, DoubleFunction<String> text) {
        return band.lower(cell) <= band.upper(cell)
                ? text.apply(band.lower(cell)) + " to " + text.apply(band.upper(cell))
                : band.lower(cell) > band.upper(cell)
                        ? "all but " + text.apply(band.upper(cell)) + " to " + text.apply(band.lower(cell))
                        : "none";
    }

    /** The position of the largest value that is not missing. */
    public static int largest(int count, IntToDoubleFunction values) {
        int best = 0;
        for (int i = 1; i < count; i++) {
            best = values.applyAsDouble(i) > values.applyAsDouble(best) || Double.isNaN(values.applyAsDouble(best))
                    ? i
                    : best;
        }
        return best;
    }

    /** The cell of the path from this cell that is largest in size. Of a path that is flat but for rounding, the earliest. */
    public static int peak(LabelledArray array, int first) {
        int steps = Alignment.last(array).size();
        int largest = first + largest(steps, h -> Math.abs(array.value(first + h)));
        return IntStream.range(first, largest)
                .filter(cell -> Math.abs(array.value(cell)) >= (1 - 1e-10) * Math.abs(array.value(largest)))
                .findFirst()
                .orElse(largest);
    }
}
