package org.svarkit.scenarios;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.model.Sample;
import org.svarkit.common.paths.RaggedEdge;
import org.svarkit.numerics.linear.Subspaces;

/** Collects the conditions of a scenario. It drops those that repeat others, and refuses those that contradict them. */
final class Conditions {
    private final Bounding bounding;
    private final Timeline dates;
    private final List<PathCondition> published;
    private final BitSet isPublished = new BitSet();
    private final BitSet touched = new BitSet();
    private final List<PathCondition> kept = new ArrayList<>();
    private final Set<String> overruled = new LinkedHashSet<>();
    private final Span span = new Span();
    private int spanned;

    Conditions(Bounding bounding, Timeline dates, RaggedEdge edge) {
        requireCovered(edge, dates.size());
        this.bounding = bounding;
        this.dates = dates;
        Matrix origin = bounding.origin();
        published = edge.cells().stream()
                .map(cell -> PathCondition.onValue(
                        cell.step() * origin.columns() + cell.variable(),
                        cell.value() - origin.get(cell.step(), cell.variable())))
                .toList();
        published.forEach(condition -> isPublished.set(condition.cells()[0]));
        touched.or(isPublished);
    }

    /** Refuses what no estimate could meet. Relative paths are tried on one that stays at the last data. */
    static void check(Scenario.Options options, Sample sample, Dataset data) {
        ScenarioSeries quantities = ScenarioSeries.ahead(sample, data);
        int last = sample.dates().size() - 1;
        Matrix flat = Matrix.of(
                options.horizon(),
                sample.variables().size(),
                (t, i) -> sample.values().get(last, i));
        Timeline dates = sample.dates().following(options.horizon());
        Conditions conditions =
                new Conditions(new Bounding(quantities, flat, new Bounding.Sums()), dates, RaggedEdge.of(data, sample));
        // A model of mixed frequencies fills in what the data lack only when it is fitted.
        Predicate<String> isKnown =
                name -> Arrays.stream(quantities.level(name, flat)).allMatch(Double::isFinite);
        for (Target path : options.paths()) {
            quantities.require("paths", path.variable());
            path.stated(dates);
            if (isKnown.test(path.variable())) {
                conditions.add(path, name -> flat);
            }
        }
        for (Scenario.Range range : options.ranges()) {
            range.variable().ifPresent(name -> quantities.require("ranges", name));
            if (range.variable().filter(isKnown).isPresent()) {
                conditions.add(range, List.of());
            }
        }
    }

    static void requireCovered(RaggedEdge edge, int horizon) {
        if (edge.steps() > horizon) {
            throw new InputException(
                    "horizon",
                    "some values are published up to step " + edge.steps() + ". Give at least that horizon.");
        }
    }

    /** The values that the data already have after the sample. They hold in the baseline and in every scenario. */
    List<PathCondition> published() {
        return published;
    }

    /** In the order given, without the published values. */
    List<PathCondition> all() {
        return kept;
    }

    /** The series and dates at which a published value stands in place of another that was asked for. */
    Set<String> overruled() {
        return overruled;
    }

    /** @param scenarios gives the path [step, variable] of the one with that name */
    void add(Target path, Function<String, Matrix> scenarios) {
        ScenarioSeries quantities = bounding.quantities();
        String name = path.variable();
        quantities.require("paths", name);
        double[] wanted =
                path.wanted(dates, quantities.data(), other -> quantities.level(name, scenarios.apply(other)));
        double[] origin = quantities.level(name, bounding.origin());
        for (int step = 0; step < wanted.length; step++) {
            if (!Double.isNaN(wanted[step])) {
                add("paths", name, step, origin[step], wanted[step], wanted[step]);
            }
        }
    }

    void add(Scenario.Range range, List<String> shocks) {
        double least = range.lower().orElse(Double.NEGATIVE_INFINITY);
        double most = range.upper().orElse(Double.POSITIVE_INFINITY);
        for (int step = range.from() - 1; step < range.to().orElse(range.from()); step++) {
            if (range.variable().isPresent()) {
                String name = range.variable().get();
                bounding.quantities().require("ranges", name);
                add("ranges", name, step, bounding.quantities().level(name, bounding.origin())[step], least, most);
            } else {
                int shock = Names.indexOf("ranges", "shock", range.shock().orElseThrow(), shocks);
                kept.add(new PathCondition(
                        new int[] {step * shocks.size() + shock}, new double[] {1}, least, most, true));
            }
        }
    }

    private void add(String key, String name, int step, double origin, double lower, double upper) {
        if (Double.isNaN(origin)) {
            throw new InputException(
                    key,
                    where(name, step)
                            + " has no value in the forecast. Check that the data reach back far enough, and that a series outside the model goes on.");
        }
        PathCondition condition = bounding.of(key, name, step, origin, lower, upper);
        OptionalDouble fixed = fixed(condition);
        if (fixed.isEmpty()) {
            kept.add(condition);
            Arrays.stream(condition.cells()).forEach(touched::set);
            return;
        }
        double rounding = 1e-8 * (1 + Math.abs(origin));
        if (fixed.getAsDouble() >= condition.lower() - rounding
                && fixed.getAsDouble() <= condition.upper() + rounding) {
            return;
        }
        if (condition.cells().length > 0 && Arrays.stream(condition.cells()).allMatch(isPublished::get)) {
            overruled.add(where(name, step));
            return;
        }
        throw new InputException(
                key,
                Double.isNaN(fixed.getAsDouble())
                        ? where(name, step) + " is bounded twice. Give it one range."
                        : "the conditions contradict each other: the data and the paths before this one already fix "
                                + where(name, step) + " at another value. Leave one of them free there.");
    }

    private String where(String name, int step) {
        return "'" + name + "' in " + dates.get(step);
    }

    /** The value that earlier conditions give this one's sum, if they fix it; NaN if ranges do. */
    private OptionalDouble fixed(PathCondition condition) {
        if (!Arrays.stream(condition.cells()).allMatch(touched::get)) {
            return OptionalDouble.empty();
        }
        for (; spanned < published.size() + kept.size(); spanned++) {
            PathCondition earlier =
                    spanned < published.size() ? published.get(spanned) : kept.get(spanned - published.size());
            if (!earlier.isOnShocks()) {
                addToSpan(earlier);
            }
        }
        return addToSpan(condition);
    }

    private OptionalDouble addToSpan(PathCondition condition) {
        return span.add(
                condition.dense(dates.size() * bounding.origin().columns()),
                condition.isExact() ? condition.lower() : Double.NaN,
                Subspaces.length(condition.weights()));
    }
}
