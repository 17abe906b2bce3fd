package org.svarkit.forecasts.evaluation;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.DerivedSeries;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.ModelSource;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.Warning;
import org.svarkit.common.chains.ChainOptions;
import org.svarkit.common.chains.NestedContext;
import org.svarkit.forecasts.signal.FittedModel;
import org.svarkit.forecasts.signal.Targets;

/** Compares models by their forecasts out of sample, each fitted anew at every origin. */
@Component(
        service = Output.class,
        property = {Method.NAME + "=forecast-evaluation", Method.FORMER_PROVIDER + "=org.svarkit.bayes"})
public final class ForecastEvaluation implements Output<ForecastEvaluation.Options> {
    public record Options(
            @Option(
                    "The models by name: VARs, Bayesian VARs and factor models. The others are compared with the first.")
            Map<String, Configured<ModelSource<?>>> models,

            @Option(
                    value =
                            "The series to score, of the models or derived. Default: the first model's variables, then the derived ones.",
                    byDefault = "[]")
            List<String> variables,

            @Option(
                    value = "Simple forecasts of each series to score after the models.",
                    byDefault = "[\"random-walk\", \"autoregression\"]")
            List<SimpleForecast> benchmarks,

            @Option(
                    value =
                            "For each series, how many dates its publication lags behind the origin. With any, step 0 scores the nowcast.",
                    byDefault = "{}",
                    refers = Option.Refers.SERIES,
                    min = 0,
                    max = 12)
            Map<String, Integer> publicationLags,

            @Option("The last date of the first sample. Every later date but the last is an origin too.")
            Period firstOrigin,

            @Option(value = "The longest horizon.", byDefault = "4", min = 1, max = 200)
            int horizon,

            @Option(
                    value = "Whether samples keep their first date; if not, they keep their length.",
                    byDefault = "true")
            boolean expanding,

            @Option(
                    value =
                            "The posterior draws behind each forecast of a Bayesian model. Other models' densities are normal, without estimation error.",
                    byDefault = "500",
                    min = 20,
                    max = 1_000_000)
            int draws,

            @Option(value = "", inline = true) ChainOptions chains) {
        public Options {
            if (models.isEmpty()) {
                throw new InputException("models", "give at least one, as in {\"var\": {\"method\": \"var\", …}}.");
            }
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Root mean squared errors, also relative to simple benchmarks, log scores, ranked probability scores and calibration of recursive forecasts, with tests of equal accuracy.",
                "Diebold and Mariano (1995); Harvey, Leybourne and Newbold (1997); Gneiting and Raftery (2007)",
                "{\"method\": \"forecast-evaluation\", \"first_origin\": \"1999Q4\", \"models\": {\"var\": {\"method\": \"var\", \"variables\": [\"growth\", \"rate\"], \"lags\": 4},"
                        + " \"bvar\": {\"method\": \"bvar\", \"variables\": [\"growth\", \"rate\"], \"lags\": 4}}}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.DATA;
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        Dataset data = context.data();
        List<String> names = List.copyOf(options.models().keySet());
        List<Configured<ModelSource<?>>> steps = List.copyOf(options.models().values());
        Sample whole = sample(steps.get(0).service(), steps.get(0), data, context);
        Timeline dates = whole.dates();
        int first = dates.require("first_origin", options.firstOrigin());
        int origins = dates.size() - 1 - first;
        if (origins < options.horizon() + 2) {
            throw new InputException(
                    "first_origin",
                    "it leaves " + origins + " dates, too few to score forecasts " + options.horizon()
                            + " steps ahead. Choose an earlier one.");
        }
        Targets targets = targets(whole, options, data);
        List<SimpleForecast> benchmarks = options.benchmarks().stream()
                .distinct()
                .filter(benchmark -> !names.contains(benchmark.label()))
                .toList();
        int firstStep = options.publicationLags().values().stream().anyMatch(lag -> lag > 0) ? 0 : 1;
        Scores scores = new Scores(
                Stream.concat(names.stream(), benchmarks.stream().map(SimpleForecast::label))
                        .toList(),
                targets.names(),
                firstStep,
                options.horizon(),
                dates.slice(first, dates.size() - 1));
        List<Series> outcomes = targets.outcomes(data);
        NestedContext[] contexts = new NestedContext[names.size() * origins];
        AtomicInteger done = new AtomicInteger();
        AtomicBoolean drawn = new AtomicBoolean();
        AtomicBoolean chained = new AtomicBoolean();
        context.inParallel(contexts.length, task -> {
            int model = task / origins;
            int origin = task % origins;
            contexts[task] = new NestedContext(context, context.random(task));
            ForecastOrigin known = new ForecastOrigin(
                    data,
                    dates.get(options.expanding() ? 0 : origin),
                    dates.get(first + origin),
                    options.publicationLags());
            int from = known.date().ordinal() + firstStep;
            int count = Math.min(options.horizon(), origins - origin) - firstStep + 1;
            try {
                FittedModel fitted = FittedModel.of(
                        steps.get(model), known.data(), options.draws(), options.chains(), contexts[task]);
                drawn.compareAndSet(false, fitted.draws().size() > 1);
                chained.compareAndSet(false, fitted.hasChains());
                Names.indicesOf(
                        "variables",
                        "variable",
                        targets.inputs(),
                        fitted.estimate().sample().observed());
                Predictive[] forecasts = Predictive.of(
                        fitted,
                        known.vintage(fitted.estimate().sample().exogenous()),
                        targets,
                        known.date().ordinal(),
                        from,
                        from + count - 1);
                for (int variable = 0, cell = 0; variable < outcomes.size(); variable++) {
                    Set<String> inputs = targets.inputs(targets.names().get(variable));
                    Series target = outcomes.get(variable);
                    List<IntFunction<Optional<Predictive>>> rivals = model == 0
                            ? benchmarks.stream()
                                    .map(benchmark -> known.benchmark(benchmark, inputs, target))
                                    .toList()
                            : List.of();
                    for (int step = 0; step < count; step++, cell++) {
                        double outcome = target.at(known.date().plus(firstStep + step));
                        scores.add(model, variable, step, origin, forecasts[cell], outcome);
                        for (int k = 0; k < rivals.size() && !Double.isNaN(outcome); k++) {
                            Optional<Predictive> simple = rivals.get(k).apply(from + step);
                            if (simple.isPresent()) {
                                scores.add(names.size() + k, variable, step, origin, simple.get(), outcome);
                            }
                        }
                    }
                }
            } catch (InputException refusal) {
                throw refusal.under("models." + names.get(model));
            }
            synchronized (done) {
                context.progress("forecast origins", done.incrementAndGet(), contexts.length);
            }
        });
        warn(names, contexts, context);
        ignoreIdle(drawn.get(), chained.get(), context);
        return scores.findings(names.size());
    }

    private static void ignoreIdle(boolean drawn, boolean chained, RunContext context) {
        if (!drawn) {
            context.ignores("draws", "none of the models is Bayesian");
            context.ignores("sampler", "none of the models is Bayesian");
        }
        if (!chained) {
            ChainOptions.ignore("none of the models is drawn by chains", context);
        }
    }

    private static Targets targets(Sample first, Options options, Dataset data) {
        List<String> series =
                first.observed().stream().filter(data.names()::contains).toList();
        List<String> usual = Stream.concat(
                        first.variables().stream().filter(series::contains),
                        data.derived().stream()
                                .filter(one -> series.containsAll(one.inputs()))
                                .map(DerivedSeries::name))
                .toList();
        if (options.variables().isEmpty() && usual.isEmpty()) {
            throw new InputException("variables", "the first model has only factors. Name the series to score.");
        }
        return Targets.of("variables", options.variables().isEmpty() ? usual : options.variables(), series, data);
    }

    private static void warn(List<String> names, NestedContext[] contexts, RunContext context) {
        int origins = contexts.length / names.size();
        for (int model = 0; model < names.size(); model++) {
            String name = names.get(model);
            Arrays.stream(contexts, model * origins, (model + 1) * origins)
                    .flatMap(nested -> nested.warnings().stream())
                    .filter(warning -> !warning.code().equals("pilot-estimate"))
                    .collect(Collectors.groupingBy(Warning::code, LinkedHashMap::new, Collectors.toList()))
                    .forEach((code, alike) -> context.warn(
                            code,
                            "'" + name + "' at " + alike.size() + " of " + origins + " origins: "
                                    + alike.get(0).message()));
        }
    }

    private static <O extends Record> Sample sample(
            ModelSource<O> estimator, Configured<?> step, Dataset data, RunContext context) {
        O options = step.optionsFor(estimator);
        return estimator
                .sample(data, options)
                .orElseGet(() -> estimator.estimate(data, options, context).sample());
    }
}
