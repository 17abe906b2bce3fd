package org.svarkit.engine.view;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.svarkit.api.Cube;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.DerivedSeries;
import org.svarkit.api.data.Frequency;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.Subject;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Measure;
import org.svarkit.api.result.PathErrors;

/** What becomes of one array of an output: worked out at the estimate, and then applied to the values of every draw. */
final class ArrayView {

    static final String BASELINE = "baseline";
    private static final String VARIABLE = "variable";

    private final int size;
    private final boolean isUncertain;
    private final List<Axis> axes;
    private final List<UnaryOperator<double[]>> steps = new ArrayList<>();
    private Optional<Continuation> continuation = Optional.empty();
    private boolean onlySelects = true;
    private boolean isGrouped;
    private boolean isConverted;

    /**
     * @param isHistory whether it is the data that another array continues
     * @param quarterly as {@link PanelTiming#quarterly} gives them
     */
    ArrayView(
            LabelledArray array,
            Measure measure,
            boolean isHistory,
            ViewOptions options,
            List<String> cumulated,
            Set<String> quarterly,
            Dataset data) {
        size = array.size();
        isUncertain = array.isUncertain();
        axes = new ArrayList<>(array.axes());
        List<Period> dates = DayScale.of(axes.get(axes.size() - 1));
        boolean isRegular = !dates.isEmpty()
                && dates.get(0).frequency() != Frequency.DAILY
                && dates.get(dates.size() - 1).equals(dates.get(0).plus(dates.size() - 1));
        boolean isPath = axes.size() > 1
                && axes.get(0).name().equals(VARIABLE)
                && (measure == Measure.EFFECT
                        || (!dates.isEmpty() && (measure == Measure.LEVEL || measure == Measure.CONTRIBUTION)));
        Optional<Frequency> target = options.target()
                .filter(lower -> isRegular
                        && measure != Measure.OTHER
                        && lower != dates.get(0).frequency());
        if (isPath) {
            boolean keepsBands = array.bands().isEmpty() || array.errors().isPresent();
            int earlier = isRegular && keepsBands ? earlier(dates.get(0), isHistory, target, options, data) : 0;
            extend(
                    new Continuation(
                            axes,
                            measure,
                            earlier,
                            cumulated,
                            keepsBands ? wanted(data.derived(), options) : List.of(),
                            data),
                    dates,
                    earlier);
        }
        target.ifPresent(lower -> convert(lower, options, quarterly, data));
        options.groups().ifPresent(groups -> group(groups, measure));
        for (int axis = 0; axis < axes.size(); axis++) {
            select(axis, options);
        }
    }

    private static List<DerivedSeries> wanted(List<DerivedSeries> derived, ViewOptions options) {
        return derived.stream()
                .filter(series -> options.variables()
                        .map(names -> names.contains(series.name()))
                        .orElse(true))
                .toList();
    }

    /** History reaches back to the first date asked for, and any path to the start of its first period. */
    private static int earlier(
            Period first, boolean isHistory, Optional<Frequency> target, ViewOptions options, Dataset data) {
        Period start = first;
        while (isHistory
                && options.from().isPresent()
                && options.shows(start.plus(-1))
                && start.compareTo(data.dates().first()) > 0) {
            start = start.plus(-1);
        }
        int ratio = target.map(lower -> first.frequency().seasons() / lower.seasons())
                .orElse(1);
        return first.ordinal() - start.ordinal() + Math.floorMod(start.ordinal(), ratio);
    }

    private void extend(Continuation more, List<Period> dates, int earlier) {
        if (more.changesNothing()) {
            return;
        }
        continuation = Optional.of(more);
        onlySelects = false;
        axes.set(0, new Axis(VARIABLE, more.names()));
        if (earlier > 0) {
            axes.set(axes.size() - 1, Axis.dates(Timeline.from(dates.get(0).plus(-earlier), earlier + dates.size())));
        }
    }

    private void convert(Frequency lower, ViewOptions options, Set<String> quarterly, Dataset data) {
        int last = axes.size() - 1;
        List<Period> dates = DayScale.of(axes.get(last));
        int ratio = dates.get(0).frequency().seasons() / lower.seasons();
        int skipped = Math.floorMod(-dates.get(0).ordinal(), ratio);
        int periods = Math.max(0, dates.size() - skipped) / ratio;
        List<ViewOptions.Rule> rules = last == 0
                ? List.of(options.rule("", List.of()))
                : axes.get(0).labels().stream()
                        .map(name -> options.rule(name.toString(), data.derived()))
                        .toList();
        int paths = Regrouping.cells(axes.subList(0, last)) / rules.size();
        boolean isMonthly = dates.get(0).frequency() == Frequency.MONTHLY;
        int[] strides = IntStream.range(0, rules.size())
                .map(row ->
                        isMonthly && last > 0 && quarterly.contains(axes.get(0).label(row)) ? 3 : 1)
                .toArray();
        steps.add(values -> {
            Cube old = Cube.adopt(rules.size(), paths, dates.size(), values);
            return Cube.of(rules.size(), paths, periods, (row, path, period) -> {
                        int end = skipped + (period + 1) * ratio;
                        ViewOptions.Rule rule = rules.get(row);
                        double sum = 0;
                        for (int t = rule == ViewOptions.Rule.LAST ? end - 1 : end - ratio + strides[row] - 1;
                                t < end;
                                t += strides[row]) {
                            sum += old.get(row, path, t);
                        }
                        return rule == ViewOptions.Rule.MEAN ? sum * strides[row] / ratio : sum;
                    })
                    .toArray();
        });
        int first = (dates.get(0).ordinal() + skipped) / ratio;
        axes.set(
                last,
                DayScale.axis(IntStream.range(0, periods)
                        .mapToObj(period -> new Period(lower, first + period))
                        .toList()));
        onlySelects = false;
        isConverted = true;
    }

    private void group(Map<String, List<String>> groups, Measure measure) {
        for (int axis = 0; axis < axes.size(); axis++) {
            Axis old = axes.get(axis);
            if (old.name().equals("component") || (measure == Measure.SHARE && axis == 1)) {
                List<String> parts = old.labels().stream().map(Object::toString).toList();
                Map<String, int[]> sums = new LinkedHashMap<>();
                groups.forEach((group, members) ->
                        sums.put(group, Names.indicesOf("groups." + group, old.name(), members, parts)));
                for (String part : parts) {
                    if (groups.values().stream().noneMatch(members -> members.contains(part))
                            && sums.put(part, new int[] {parts.indexOf(part)}) != null) {
                        throw new InputException(
                                "groups." + part,
                                "a " + old.name() + " outside this group has its name. Give the group another.");
                    }
                }
                regroup(axis, new Axis(old.name(), List.copyOf(sums.keySet())), List.copyOf(sums.values()));
                isGrouped = true;
            }
        }
    }

    private void select(int axis, ViewOptions options) {
        Axis old = axes.get(axis);
        List<Period> dates = DayScale.of(old);
        List<Integer> kept = old.name().equals(VARIABLE) && options.variables().isPresent()
                ? options.variables().get().stream()
                        .map(old.labels()::indexOf)
                        .filter(place -> place >= 0)
                        .toList()
                : IntStream.range(0, old.size())
                        .filter(place -> dates.isEmpty() || options.shows(dates.get(place)))
                        .boxed()
                        .toList();
        Axis chosen = new Axis(old.name(), kept.stream().map(old.labels()::get).toList());
        if (!chosen.equals(old)) {
            regroup(axis, chosen, kept.stream().map(place -> new int[] {place}).toList());
        }
    }

    private void regroup(int axis, Axis replacement, List<int[]> sources) {
        Regrouping step = Regrouping.of(axes, axis, sources);
        steps.add(step);
        onlySelects &= step.onlySelects();
        axes.set(axis, replacement);
    }

    List<Axis> axes() {
        return axes;
    }

    boolean changesNothing() {
        return continuation.isEmpty() && steps.isEmpty();
    }

    boolean isEmpty() {
        return size > 0 && Regrouping.cells(axes) == 0;
    }

    /** Whether a draw's array is one to convert. */
    boolean serves(LabelledArray drawn) {
        return isUncertain && drawn.size() == size;
    }

    /** Whether each new cell is an old one, so that its band is too. */
    boolean onlySelects() {
        return onlySelects;
    }

    boolean isGrouped() {
        return isGrouped;
    }

    boolean isConverted() {
        return isConverted;
    }

    /** It may write to the values. */
    double[] values(double[] old, Subject subject) {
        return values(old, subject, Map.of());
    }

    /** @param start the errors of the values before the path, as in {@link PathErrors.Drawn} */
    double[] values(double[] old, Subject subject, Map<String, double[]> start) {
        double[] values = continuation.isPresent() ? continuation.get().apply(old, subject, start) : old;
        for (UnaryOperator<double[]> step : steps) {
            values = step.apply(values);
        }
        return values;
    }

    /** Without bands. */
    LabelledArray of(LabelledArray array, Subject subject) {
        Map<String, double[]> start =
                array.errors().orElse(null) instanceof PathErrors.Drawn drawn ? drawn.earlier() : Map.of();
        return LabelledArray.adopt(values(array.toArray(), subject, start), axes.toArray(Axis[]::new));
    }
}
