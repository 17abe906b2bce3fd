package org.svarkit.forecasts.round;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.DerivedSeries;
import org.svarkit.api.data.Frequency;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.chains.ChainOptions;
import org.svarkit.common.chains.NestedContext;
import org.svarkit.forecasts.signal.FittedModel;
import org.svarkit.forecasts.signal.Signals;
import org.svarkit.forecasts.signal.Targets;
import org.svarkit.forecasts.signal.Vintage;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;

/** Why the forecast has changed since the last round (Bańbura and Modugno 2014). */
@Component(service = Output.class, property = Method.NAME + "=forecast-revision")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class ForecastRevision implements Output<ForecastRevision.Options> {

    private static final String ASSUMED =
            "For each series, its assumed values by date, as in {\"rate\": {\"2025Q1\": 4.3}}. They may be of the model's own series or of exogenous ones. Published values replace them.";

    public record Options(
            @Option(
                    "The last round's data: a file, or those keys of 'data' that differ. Its sample starts with this one's and ends with its last value, unless it says otherwise.")
            Object previous,

            @Option(
                    value =
                            "The series to explain, of the model or linear derived ones. Default: the model's variables and those derived ones.",
                    byDefault = "[]",
                    refers = Option.Refers.SHOWN)
            List<String> variables,

            @Option(
                    value = "The number of dates, from the first at which one of them is not published.",
                    byDefault = "8",
                    min = 1,
                    max = 200)
            int horizon,

            @Option(value = "This round's assumptions. " + ASSUMED, byDefault = "{}")
            Map<String, Map<String, Double>> assumptions,

            @Option(value = "The last round's assumptions, likewise.", byDefault = "{}")
            Map<String, Map<String, Double>> previousAssumptions,

            @Option(
                    value = "For a Bayesian model, the posterior draws over which each round's forecast is averaged.",
                    byDefault = "500",
                    min = 1,
                    max = 1_000_000)
            int draws,

            @Option(value = "", inline = true) ChainOptions chains) {
        public Options {
            if (!(previous instanceof String || previous instanceof Map)) {
                throw new InputException(
                        "previous", "give a file, or keys of 'data' such as {\"file\": \"september.csv\"}.");
            }
        }
    }

    private record Explained(Revision revision, Targets targets, int last, Findings findings) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Splits the change in the forecast since the last round into revised data, each new release, changed assumptions and re-estimation, and by shock.",
                "Bańbura and Modugno (2014)",
                "{\"method\": \"forecast-revision\", \"previous\": {\"sample\": [\"1965Q1\", \"1999Q2\"]}, \"horizon\": 4}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.MODEL;
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear("its forecast is not linear in the data, so the parts would not add up.");
    }

    @Override
    public Options complete(Options options, Outline outline) {
        cells("assumptions", options.assumptions(), outline.data());
        cells("previous_assumptions", options.previousAssumptions(), outline.data());
        outline.data().derived().stream()
                .filter(series ->
                        series.weights().isEmpty() && options.variables().contains(series.name()))
                .findFirst()
                .ifPresent(series -> {
                    throw new InputException(
                            "variables",
                            "'" + series.name()
                                    + "' is not linear in the model's series, so the parts of its revision would not add up. Use a linear formula, such as a difference of logs.");
                });
        return options;
    }

    private static Map<Vintage.Cell, Double> cells(
            String key, Map<String, Map<String, Double>> assumptions, Dataset data) {
        Map<Vintage.Cell, Double> cells = new HashMap<>();
        Frequency frequency = data.dates().frequency();
        Names.indicesOf(key, "series", List.copyOf(assumptions.keySet()), data.names());
        assumptions.forEach((name, values) -> values.forEach((text, value) -> cells.put(
                new Vintage.Cell(
                        name,
                        Period.parse(text)
                                .filter(date -> date.frequency() == frequency || frequency == Frequency.UNDATED)
                                .orElseThrow(() -> new InputException(
                                        key + "." + name,
                                        "'" + text + "' is no date of the data's frequency. Write it like "
                                                + data.dates().last() + "."))
                                .ordinal()),
                value)));
        return cells;
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        Explained explained = context.once(Explained.class, () -> explain(subject.linearEstimate(), options, context));
        Signals signals = subject.structure()
                .map(structure -> new Signals(structure.model(), subject.linearEstimate(), context.data()))
                .filter(own -> !own.hasHiddenStates())
                .orElse(null);
        if (signals == null) {
            return explained.findings();
        }
        LabelledArray byShock = RevisionByShock.of(
                subject.structural(),
                signals,
                explained.revision(),
                explained.targets(),
                explained.last(),
                explained.findings().array("revision"));
        return explained
                .findings()
                .with(
                        "by_shock",
                        subject.uncertainty() == Subject.Uncertainty.POSTERIOR ? byShock.uncertain() : byShock);
    }

    private static Explained explain(LinearModel estimate, Options options, RunContext context) {
        Dataset data = context.data();
        Timeline sample = data.sample().orElse(estimate.sample().dates());
        Timeline known = Timeline.from(sample.first(), sample.size() + data.raggedDates());
        Signals layout = new Signals(estimate, estimate, data);
        List<String> series = layout.series(data);
        List<String> all =
                Stream.concat(series.stream(), layout.exogenous().stream()).toList();
        Stream.of(options.assumptions(), options.previousAssumptions())
                .forEach(given ->
                        Names.indicesOf("assumptions", "series of the model", List.copyOf(given.keySet()), all));
        Dataset earlier = previous(options.previous(), known, series, context);
        int end = earlier.sample().orElseThrow().last().ordinal();
        Revision.Round now = new Revision.Round(
                Vintage.of(data).upTo(known.last().ordinal(), series::contains),
                cells("assumptions", options.assumptions(), data));
        Revision.Round before = new Revision.Round(
                Vintage.of(earlier).upTo(end, series::contains),
                cells("previous_assumptions", options.previousAssumptions(), data));
        Targets targets = Targets.of(
                "variables",
                options.variables().isEmpty() ? usual(estimate, layout, data) : options.variables(),
                series,
                data);
        int first = targets.firstUnpublished(now.data(), known);
        int spacing = targets.inputs(targets.names().get(0)).stream().anyMatch(layout::isSlow)
                ? Signals.spacing(known.frequency())
                : 1;
        int steps = Math.max(options.horizon(), known.last().ordinal() - first + 1);
        Revision revision = new Revision(targets, first, steps, before, now, all, end - Targets.REACH);
        NestedContext quiet = new NestedContext(context, context.random(0));
        FittedModel old =
                FittedModel.of(context.estimator().orElseThrow(), earlier, options.draws(), options.chains(), quiet);
        quiet.warnings().forEach(warning -> context.warn(warning.code(), "In the last round: " + warning.message()));
        FittedModel fitted = FittedModel.drawn(
                estimate, data, options.draws(), options.chains(), new NestedContext(context, context.random(0)));
        if (estimate.facet(Posterior.class).isEmpty()) {
            Stream.of("draws", "sampler").forEach(option -> context.ignores(option, "the model is not Bayesian"));
        }
        if (!fitted.hasChains()) {
            ChainOptions.ignore("the model is not drawn by chains", context);
        }
        Matrix parts = mean(old, revision::withOldParameters, context);
        Matrix expected = mean(
                old,
                model -> Stacks.column(revision.expected(model).values().stream()
                        .mapToDouble(Double::doubleValue)
                        .toArray()),
                context);
        Matrix current = mean(fitted, model -> Stacks.column(revision.forecast(model, revision.current())), context);
        Timeline dates = Timeline.from(new Period(known.frequency(), first), steps);
        return new Explained(
                revision,
                targets,
                first + steps - 1,
                RevisionReport.of(
                        targets.names(),
                        spacing,
                        dates,
                        revision.releases(),
                        expected.toArray(),
                        parts,
                        current.toArray()));
    }

    /** The model's variables that are series, or else those of a lower frequency; then the linear derived ones. */
    private static List<String> usual(LinearModel estimate, Signals layout, Dataset data) {
        List<String> series = layout.series(data);
        List<String> own = Stream.of(
                        estimate.variables().stream().filter(series::contains).toList(),
                        series.stream().filter(layout::isSlow).toList(),
                        series.subList(0, 1))
                .filter(list -> !list.isEmpty())
                .findFirst()
                .orElseThrow();
        return Stream.concat(
                        own.stream(),
                        data.derived().stream()
                                .filter(one -> one.weights().isPresent() && series.containsAll(one.inputs()))
                                .map(DerivedSeries::name))
                .toList();
    }

    private static Dataset previous(Object given, Timeline known, List<String> series, RunContext context) {
        Map<String, Object> keys = new LinkedHashMap<>();
        if (context.analysis().get("data").orElse(null) instanceof Map<?, ?> own) {
            own.forEach((key, value) -> keys.put(key.toString(), value));
        }
        keys.remove("sample");
        Map<?, ?> changes = given instanceof Map<?, ?> map ? map : Map.of("file", given);
        changes.forEach((key, value) -> keys.put(key.toString(), value));
        try {
            if (changes.keySet().equals(Set.of("sample"))
                    && changes.get("sample") instanceof List<?> ends
                    && ends.size() == 2) {
                return context.data()
                        .withSample(
                                Period.of(ends.get(0).toString()),
                                Period.of(ends.get(1).toString()));
            }
            Dataset read = context.read(keys);
            if (read.dates().frequency() != known.frequency()) {
                throw new InputException("its data are " + read.dates().frequency() + ", and this round's "
                        + known.frequency() + ". Give both the same.");
            }
            List<Series> used = series.stream().map(read::get).toList();
            Period last = read.dates().toList().stream()
                    .filter(date -> used.stream().anyMatch(one -> !Double.isNaN(one.at(date))))
                    .reduce((a, b) -> b)
                    .orElse(read.dates().last());
            return read.sample().isPresent()
                    ? read
                    : read.withSample(
                            Collections.max(List.of(known.first(), read.dates().first())),
                            Collections.min(List.of(last, known.last())));
        } catch (InputException refusal) {
            throw refusal.under("previous");
        }
    }

    private static Matrix mean(FittedModel fitted, Function<Signals, Matrix> statistic, RunContext context) {
        List<Signals> models = fitted.signals();
        Matrix[] all = new Matrix[models.size()];
        context.inParallel(all.length, draw -> all[draw] = statistic.apply(models.get(draw)));
        return Algebra.scaled(
                1.0 / all.length, Arrays.stream(all).reduce(Algebra::plus).orElseThrow());
    }
}
