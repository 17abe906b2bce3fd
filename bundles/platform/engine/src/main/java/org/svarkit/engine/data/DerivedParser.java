package org.svarkit.engine.data;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.DerivedSeries;
import org.svarkit.api.data.Frequency;
import org.svarkit.api.data.Series;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.MovingFunction;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.Transform;
import org.svarkit.api.model.Sample;
import org.svarkit.api.syntax.Expression;
import org.svarkit.engine.plan.BoundStep;
import org.svarkit.engine.registry.Offer;
import org.svarkit.engine.run.Run;
import org.svarkit.expressions.Source;

/** Reads the key {@code derived}, and refuses formulas that no path could be given. */
public final class DerivedParser {

    /** Dummies and seasons are known this far beyond the data. */
    private static final int DATES_AHEAD = 1000;

    /** Nested formulas are computed in place, so each further level could double the work. */
    private static final int MOST_PARTS = 2000;

    private static final double ROUNDING = 1e-9;

    private final Run run;
    private final Dataset data;
    private final Dataset extended;
    private final List<String> observed;
    private final Map<String, DerivedFormula> earlier = new LinkedHashMap<>();
    private final Map<String, Integer> sizes = new HashMap<>();

    private DerivedParser(Run run, Dataset data, List<String> observed) {
        this.run = run;
        this.data = data;
        this.observed = observed;
        Timeline dates = data.dates();
        Dataset longer = dates.frequency() == Frequency.DAILY
                ? data
                : Dataset.of(Timeline.from(dates.first(), dates.size() + DATES_AHEAD), data.series());
        extended = data.sample()
                .map(sample -> longer.withSample(sample.first(), sample.last()))
                .orElse(longer);
    }

    /** @param outline as the model leaves it */
    public static List<DerivedSeries> parse(Run run, Outline outline) {
        Map<String, String> texts = run.keys().derived();
        if (texts.isEmpty()) {
            return List.of();
        }

        DerivedParser parser = new DerivedParser(
                run,
                outline.data(),
                outline.sample().map(Sample::observed).orElse(outline.data().names()));
        texts.forEach((name, text) -> {
            try {
                parser.earlier.put(name, parser.new Entry(name, text).parse());
            } catch (InputException refusal) {
                throw refusal.under("derived." + name);
            }
        });
        return List.copyOf(parser.earlier.values());
    }

    /** The data, able to tell their {@link Dataset#formula formulas}. Each is read when it is first asked for. */
    public static Dataset withFormulas(Run run, Dataset data) {
        Map<List<String>, Optional<DerivedSeries>> read = new ConcurrentHashMap<>();
        // Data outlive their run in a cache, where they must not keep the plugins of that run from being unloaded.
        WeakReference<Run> running = new WeakReference<>(run);
        return data.withFormulas((series, input) -> read.computeIfAbsent(
                List.of(series, input),
                absent -> Optional.ofNullable(running.get()).flatMap(own -> ofData(own, data, series, input))));
    }

    /** The formula in {@code data.series} of one series as a function of another, also through the formulas between them. */
    private static Optional<DerivedSeries> ofData(Run run, Dataset data, String series, String input) {
        List<Map.Entry<String, String>> needed = new ArrayList<>();
        List<Map.Entry<String, String>> all = run.keys().data().orElse(null) instanceof Map<?, ?> keys
                        && keys.get("series") instanceof Map<?, ?> texts
                ? texts.entrySet().stream()
                        .map(text -> Map.entry(
                                text.getKey().toString(), text.getValue().toString()))
                        .toList()
                : List.of();
        for (int k = all.size() - 1; k >= 0; k--) {
            String name = all.get(k).getKey();
            if (!name.equals(input)
                    && (name.equals(series)
                            || needed.stream()
                                    .anyMatch(later -> later.getValue().contains(name)))) {
                needed.add(0, all.get(k));
            }
        }
        DerivedParser parser = new DerivedParser(run, data, List.of(input));
        for (Map.Entry<String, String> formula : needed) {
            Entry entry = parser.new Entry(formula.getKey(), formula.getValue());
            if (entry.usesModel(entry.source.parse())) {
                parser.earlier.put(formula.getKey(), entry.parse());
            }
        }
        return Optional.ofNullable(parser.earlier.get(series));
    }

    private final class Entry {
        private final String name;
        private final Source source;
        private final Formula known;
        private final Set<String> inputs = new HashSet<>();
        private int size;

        Entry(String name, String text) {
            this.name = name;
            this.source = new Source(text);
            this.known = new Formula(run, extended, name, text);
        }

        DerivedFormula parse() {
            Names.requireDistinct("", List.of(name));
            if (observed.contains(name)) {
                throw new InputException("the model has a series of this name. Give the derived one another.");
            }
            PathFormula formula = part(source.parse());
            if (inputs.isEmpty()) {
                throw new InputException("this uses none of the model's series (" + Names.list(observed)
                        + "), so no shock or forecast could move it. Put it under data.series.");
            }
            if (size > MOST_PARTS) {
                throw new InputException("this formula, with those that it uses, is too long. Simplify it.");
            }
            sizes.put(name, size);
            return new DerivedFormula(name, source.text(), formula, inputs, data.dates());
        }

        private PathFormula part(Expression expression) {
            size++;
            if (expression instanceof Expression.Literal number) {
                return new PathFormula.Constant(number.value());
            }
            if (expression instanceof Expression.Name word) {
                return named(word);
            }
            if (expression instanceof Expression.Arithmetic operation) {
                PathFormula left = part(operation.left());
                PathFormula right = part(operation.right());
                if (operation.operator() == '/'
                        && right instanceof PathFormula.Constant divisor
                        && divisor.value() == 0) {
                    throw source.fault(operation.position(), "this divides by zero.");
                }
                return left instanceof PathFormula.Constant first && right instanceof PathFormula.Constant second
                        ? new PathFormula.Constant(
                                PathFormula.arithmetic(operation.operator(), first.value(), second.value()))
                        : new PathFormula.Operation(operation.operator(), left, right);
            }
            return expression instanceof Expression.Call call && usesModel(call)
                    ? call(call)
                    : new PathFormula.Known(known.series(expression));
        }

        private PathFormula named(Expression.Name word) {
            DerivedFormula derived = earlier.get(word.name());
            if (derived != null) {
                inputs.addAll(derived.inputs());
                size += sizes.getOrDefault(word.name(), 0);
                return derived.formula();
            }
            if (observed.contains(word.name())) {
                inputs.add(word.name());
                return new PathFormula.Input(
                        data.names().contains(word.name())
                                ? data.get(word.name())
                                : Series.of(word.name(), data.dates(), row -> Double.NaN));
            }
            if (!data.names().contains(word.name())) {
                throw source.fault(
                        word.position(),
                        run.keys().derived().containsKey(word.name())
                                ? "a formula can use only the derived series that stand before it."
                                : Names.unknown(
                                        "series",
                                        word.name(),
                                        Stream.of(observed, earlier.keySet(), data.names())
                                                .flatMap(Collection::stream)
                                                .distinct()
                                                .toList()));
            }
            return new PathFormula.Known(data.get(word.name()));
        }

        private boolean usesModel(Expression expression) {
            if (expression instanceof Expression.Call call) {
                return Stream.concat(call.arguments().stream(), call.named().values().stream())
                        .anyMatch(this::usesModel);
            }
            return expression instanceof Expression.Arithmetic operation
                    ? usesModel(operation.left()) || usesModel(operation.right())
                    : expression instanceof Expression.Name word
                            && (observed.contains(word.name()) || earlier.containsKey(word.name()));
        }

        private PathFormula call(Expression.Call call) {
            Formula.Function function = known.function(call);
            Map<String, PathFormula> series = new LinkedHashMap<>();
            Map<String, Object> others = new LinkedHashMap<>();
            function.arguments().forEach((key, argument) -> {
                if (function.options().takesSeries(key)) {
                    series.put(key, part(argument));
                } else if (usesModel(argument)) {
                    throw source.fault(argument.position(), "expected one number here, not a series.");
                } else {
                    others.put(key, known.constant(argument));
                }
            });
            Function<Map<String, double[]>, Applied> bind = values -> bind(function.offer(), others, values);
            Map<String, double[]> actual = new HashMap<>();
            series.forEach((key, part) ->
                    actual.put(key, part.values(0, data.dates().size(), new PathFormula.Paths(0, input -> null))));
            try {
                BoundStep<Transform<Record>> step = bind.apply(actual).step();
                Optional<MovingFunction> moving = BoundStep.guarded(
                        step.offer(),
                        () -> step.service().moving(step.options(), data.dates().frequency()));
                if (moving.isPresent() && series.size() == 1) {
                    return new PathFormula.Moving(
                            moving.get(), series.values().iterator().next());
                }
                Function<Map<String, double[]>, double[]> transform =
                        values -> bind.apply(values).values(run);
                requireBackward(call.function(), transform, actual);
                return new PathFormula.Whole(transform, series);
            } catch (InputException refusal) {
                throw source.fault(call.position(), refusal.getMessage());
            }
        }

        private Applied bind(Offer offer, Map<String, Object> others, Map<String, double[]> values) {
            int rows =
                    values.values().stream().mapToInt(own -> own.length).max().orElse(1);
            Timeline dates = rows <= data.dates().size()
                    ? data.dates()
                    : Timeline.from(data.dates().first(), rows);
            Map<String, Object> arguments = new LinkedHashMap<>(others);
            values.forEach((key, own) ->
                    arguments.put(key, Series.of(name, dates, row -> row < own.length ? own[row] : Double.NaN)));
            Dataset alone = Dataset.of(dates, List.of());
            return new Applied(known.on(alone).bind(offer, arguments), alone);
        }
    }

    private record Applied(BoundStep<Transform<Record>> step, Dataset data) {
        double[] values(Run run) {
            return BoundStep.guarded(
                    step.offer(),
                    () -> step.service()
                            .apply(step.options(), run.context(step, data).quiet()));
        }
    }

    /** Changes the later half of the values, and sees whether the earlier half of the result follows. */
    private static void requireBackward(
            String function, Function<Map<String, double[]>, double[]> transform, Map<String, double[]> actual) {
        int[] present = actual.values().stream()
                .limit(1)
                .flatMapToInt(values -> IntStream.range(0, values.length).filter(row -> !Double.isNaN(values[row])))
                .toArray();
        int middle = present.length == 0 ? 0 : present[present.length / 2];
        Map<String, double[]> changed = new HashMap<>();
        actual.forEach((key, values) -> changed.put(
                key,
                IntStream.range(0, values.length)
                        .mapToDouble(row -> row < middle
                                ? values[row]
                                : values[row] + (1 + Math.abs(values[row])) * (2 + Math.sin(row)))
                        .toArray()));
        double[] before = transform.apply(actual);
        double[] after = transform.apply(changed);
        if (IntStream.range(0, middle)
                .anyMatch(row -> Math.abs(before[row] - after[row])
                        > ROUNDING * (Math.abs(before[row]) + Math.abs(after[row])))) {
            throw new InputException(
                    function
                            + "() looks ahead here: its value at a date depends on later ones, so the end of a path would change its past. Use functions that look only backwards, such as lag, diff and moving_mean.");
        }
    }
}
