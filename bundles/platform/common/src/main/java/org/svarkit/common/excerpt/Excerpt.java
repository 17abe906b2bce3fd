package org.svarkit.common.excerpt;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.data.Frequency;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.common.text.Wording;

/** The chosen part of a result's array, with the data that lead up to it if it is a path into the future. */
public final class Excerpt {
    /** How many dates of the data lead up to a path that has no history of its own. */
    private static final int RECENT_DATES = 24;

    private final Results results;
    private final String path;
    private final LabelledArray source;
    private final ArraySelection selection;
    private final List<Axis> axes = new ArrayList<>();
    private final Optional<LabelledArray> history;
    private final LabelledArray chosen;

    /** @param later dates or horizons to add where they lie past the array's last */
    public Excerpt(Results results, String path, ArraySelection selection, List<?> later) {
        this.results = results;
        this.path = path;
        this.selection = selection;
        this.source = results.array(path);
        Optional<LabelledArray> past = past();
        Axis own = Alignment.last(source);
        List<Object> along = new ArrayList<>();
        past.ifPresent(data -> along.addAll(Alignment.last(data).labels()));
        along.addAll(own.labels());
        for (Object label : later) {
            if (PeriodWindow.precedes(along.get(along.size() - 1), label)) {
                along.add(label);
            }
        }
        axes.addAll(Alignment.withLast(source.axes(), new Axis(own.name(), along)));
        selection.variables().ifPresent(names -> choose("variables", "variables", Wording::isOfSeries, names));
        selection
                .shocks()
                .ifPresent(
                        names -> choose("shocks", "shocks", axis -> axis.name().matches("shock|component"), names));
        selection
                .select()
                .forEach((name, labels) -> choose(
                        "select." + name, "'" + name + "'", axis -> axis.name().equals(name), labels));
        if (selection.from().isPresent() || selection.to().isPresent()) {
            cutToWindow();
        }
        Optional<LabelledArray> before = past.map(data -> Alignment.onto(data, axes));
        LabelledArray ahead = Alignment.onto(source, axes);
        DataEdge edge = DataEdge.of(results);
        history = before.map(data -> edge.data(data, ahead));
        chosen = before.map(data -> edge.estimates(data, ahead)).orElse(ahead);
    }

    /** The path of the array that a user means by an output's name or by a path. */
    public static String locate(Results results, String name) {
        Map<String, LabelledArray> arrays = results.findings().arrays();
        String output = name.startsWith("outputs/") ? name : "outputs/" + name;
        return Stream.of(name, output, output + "/estimate")
                .filter(arrays::containsKey)
                .findFirst()
                .or(() -> arrays.entrySet().stream()
                        .filter(entry -> entry.getKey().startsWith(output + "/")
                                && entry.getValue().display().chart() != Chart.NONE)
                        .map(Map.Entry::getKey)
                        .findFirst())
                .orElseThrow(() -> new InputException(
                        "array",
                        Names.unknown(
                                "array",
                                name,
                                arrays.keySet().stream()
                                        .map(known -> known.replaceFirst("^outputs/", ""))
                                        .toList())));
    }

    public String path() {
        return path;
    }

    /** The whole array. */
    public LabelledArray source() {
        return source;
    }

    /** The chosen cells and bands. They are missing at the dates of the history. */
    public LabelledArray array() {

        List<String> known = source.bands().stream()
                .map(band -> Double.toString(band.level()))
                .toList();
        return selection
                .levels()
                .map(levels -> chosen.withBands(levels.stream()
                        .map(level ->
                                chosen.bands().get(Names.indexOf("levels", "computed band", level.toString(), known)))
                        .toList()))
                .orElse(chosen);
    }

    /** With the axes of {@link #array}. */
    public Optional<LabelledArray> history() {
        return history;
    }

    /** The array of this key in the same group. */
    public Optional<LabelledArray> beside(String key) {
        return find(path.substring(0, path.lastIndexOf('/') + 1) + key);
    }

    /** What a scenario's path is compared with. */
    public Optional<LabelledArray> baseline() {
        return beside("baseline")
                .filter(other -> path.endsWith("/estimate") && other.axes().equals(source.axes()));
    }

    private Optional<LabelledArray> find(String at) {
        return results.findings()
                .find(at)
                .filter(LabelledArray.class::isInstance)
                .map(LabelledArray.class::cast);
    }

    private Optional<LabelledArray> past() {
        boolean isFan = source.display().chart() == Chart.FAN;
        int last = source.axes().size() - 1;
        if (source.size() == 0
                || !(isFan
                        || (path.endsWith("/estimate")
                                && Alignment.last(source).name().equals("date")))) {
            return Optional.empty();
        }
        Optional<LabelledArray> own = source.display()
                .overlay()
                .filter(key -> isFan && !key.endsWith("median_target"))
                .flatMap(this::beside)
                .or(() -> beside("history"))
                .filter(data -> data.size() > 0
                        && Alignment.last(data)
                                .name()
                                .equals(Alignment.last(source).name()))
                .filter(data -> (data.axes().size() == last + 1
                                && data.axes()
                                        .subList(0, last)
                                        .equals(source.axes().subList(0, last)))
                        || (data.axes().size() == 2
                                && data.axes().get(0).equals(source.axes().get(0))));
        boolean mayUseData = Wording.isOfSeries(source.axes().get(0))
                && Wording.of(results).at(path).cumulated().isEmpty()
                && (own.isPresent() ? selection.from().isPresent() : baseline().isPresent());
        Optional<LabelledArray> data = mayUseData
                ? modelData()
                        .filter(all -> own.map(recent -> agree(recent, all)).orElse(true))
                : Optional.empty();
        Object first = Alignment.last(source).labels().get(0);
        List<?> dates = Stream.concat(data.stream(), own.stream())
                .flatMap(part -> Alignment.last(part).labels().stream())
                .distinct()
                .filter(date -> PeriodWindow.precedes(date, first))
                .toList();
        if (dates.isEmpty()) {
            return Optional.empty();
        }
        int skipped = own.isEmpty() && selection.from().isEmpty() ? Math.max(0, dates.size() - RECENT_DATES) : 0;
        List<Axis> before = Alignment.withLast(
                source.axes(), new Axis(Alignment.last(source).name(), dates.subList(skipped, dates.size())));
        return Stream.concat(own.stream(), data.stream())
                .map(part -> Alignment.onto(part, before))
                .reduce(Alignment::filled);
    }

    /** The model's series and the derived ones, over the whole sample. */
    private Optional<LabelledArray> modelData() {
        return find("model/data")
                .filter(data -> data.axes().size() == 2)
                .flatMap(data -> Stream.concat(Stream.of(data), find("model/derived").stream())
                        .map(part -> Alignment.onto(part, List.of(source.axes().get(0), Alignment.last(data))))
                        .reduce(Alignment::filled));
    }

    /** A history in other units than the model's data cannot be continued by them. */
    private static boolean agree(LabelledArray history, LabelledArray data) {
        LabelledArray same = Alignment.onto(data, history.axes());
        return IntStream.range(0, history.size())
                .noneMatch(cell ->
                        Math.abs(history.value(cell) - same.value(cell)) > 1e-8 * (1 + Math.abs(same.value(cell))));
    }

    private void choose(String key, String what, Predicate<Axis> test, List<?> labels) {
        int at = position(test)
                .orElseThrow(() -> new InputException(
                        key,
                        path + " has no axis of " + what + ". Its axes are "
                                + Names.list(axes.stream().map(Axis::name).toList()) + "."));
        Axis axis = axes.get(at);
        List<String> known = Alignment.labels(axis);
        axes.set(
                at,
                new Axis(
                        axis.name(),
                        labels.stream()
                                .map(label ->
                                        axis.labels().get(Names.indexOf(key, axis.name(), label.toString(), known)))
                                .toList()));
    }

    private OptionalInt position(Predicate<Axis> test) {
        return IntStream.range(0, axes.size())
                .filter(i -> test.test(axes.get(i)))
                .findFirst();
    }

    /** The window is on the last axis, unless it is in quarters, months or days and another axis has the dates. */
    private void cutToWindow() {
        boolean isDated = Stream.concat(selection.from().stream(), selection.to().stream())
                .anyMatch(end -> end.frequency() != Frequency.ANNUAL);
        int at = isDated ? position(axis -> axis.name().equals("date")).orElse(axes.size() - 1) : axes.size() - 1;
        Axis axis = axes.get(at);
        List<?> inside = axis.labels().stream()
                .filter(new PeriodWindow(selection.from(), selection.to())::holds)
                .toList();
        if (inside.isEmpty() || (isDated && !axis.name().equals("date"))) {
            throw new InputException(
                    selection.from().isPresent() ? "from" : "to",
                    "the window does not fit " + path + ", whose " + axis.name() + " runs from " + axis.label(0)
                            + " to " + axis.label(axis.size() - 1) + ".");
        }
        axes.set(at, new Axis(axis.name(), inside));
    }
}
