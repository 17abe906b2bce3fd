package org.svarkit.forecasts.evaluation;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Estimator;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.Aggregates;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.Warning;
import org.svarkit.common.chains.ChainOptions;
import org.svarkit.common.chains.ChainReport;
import org.svarkit.common.chains.Chains;
import org.svarkit.common.chains.NestedContext;
import org.svarkit.common.chains.States;
import org.svarkit.common.paths.SeriesView;

/** Compares models by their forecasts out of sample, each fitted anew at every origin. */
@Component(
        service = Output.class,
        property = {Method.NAME + "=forecast-evaluation", Method.FORMER_PROVIDER + "=org.svarkit.bayes"})
public final class ForecastEvaluation implements Output<ForecastEvaluation.Options> {
    public record Options(
            @Option("The models by name. The first is the benchmark, and its variables are the ones scored.")
            Map<String, Configured<Estimator<?>>> models,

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
                "Root mean squared errors, log scores, ranked probability scores and calibration of recursive forecasts, with tests of equal accuracy.",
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
        List<Configured<Estimator<?>>> steps = List.copyOf(options.models().values());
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
        Scores scores = new Scores(names, whole.variables(), options.horizon(), dates.slice(first, dates.size() - 1));
        NestedContext[] contexts = new NestedContext[names.size() * origins];
        AtomicInteger done = new AtomicInteger();
        AtomicBoolean drawn = new AtomicBoolean();
        AtomicBoolean chained = new AtomicBoolean();
        context.inParallel(contexts.length, task -> {
            int model = task / origins;
            int origin = task % origins;
            contexts[task] = new NestedContext(context, context.random(task));
            Dataset known = data.withSample(dates.get(options.expanding() ? 0 : origin), dates.get(first + origin));
            try {
                Fitted fitted = fit(steps.get(model), known, options, contexts[task]);
                drawn.compareAndSet(false, fitted.draws().size() > 1);
                chained.compareAndSet(false, fitted.hasChains());
                int ahead = Math.min(options.horizon(), origins - origin);
                int[] places = Names.indicesOf(
                        "variables",
                        "variable",
                        whole.variables(),
                        fitted.estimate().variables());
                Predictive[] forecasts = Predictive.of(
                        fitted.draws(),
                        dates.get(first + origin),
                        fitted.estimate().facet(Aggregates.class).orElse(Aggregates.NONE),
                        ahead);
                for (int variable = 0; variable < places.length; variable++) {
                    for (int step = 0; step < ahead; step++) {
                        scores.add(
                                model,
                                variable,
                                step,
                                origin,
                                forecasts[places[variable] * ahead + step],
                                data.get(whole.variables().get(variable)).at(dates.get(first + origin + 1 + step)));
                    }
                }
            } catch (InputException refusal) {
                throw refusal.under("models." + names.get(model));
            }
            synchronized (done) {
                context.progress("forecast origins", done.incrementAndGet(), contexts.length);
            }
        });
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
        if (!drawn.get()) {
            context.ignores("draws", "none of the models is Bayesian");
            context.ignores("sampler", "none of the models is Bayesian");
        }
        if (!chained.get()) {
            ChainOptions.ignore("none of the models is drawn by chains", context);
        }
        return scores.findings();
    }

    /** @param draws from the posterior, or else the estimate alone */
    private record Fitted(LinearModel estimate, List<LinearModel> draws, boolean hasChains) {}

    private static Fitted fit(Configured<Estimator<?>> step, Dataset data, Options options, RunContext context) {
        LinearModel estimate = estimate(step.service(), step, data, context);
        Posterior posterior = estimate.facet(Posterior.class).orElse(null);
        if (posterior == null) {
            return new Fitted(estimate, List.of(SeriesView.of(estimate)), false);
        }
        States states = Chains.run(posterior, options.draws(), options.chains(), context);
        posterior.simulation().ifPresent(simulation -> ChainReport.of(simulation, states, context));
        return new Fitted(
                estimate,
                IntStream.range(0, options.draws())
                        .mapToObj(stream -> SeriesView.of((LinearModel) states.draw(posterior, stream)))
                        .toList(),
                states.chains() > 0);
    }

    private static <O extends Record> LinearModel estimate(
            Estimator<O> estimator, Configured<?> step, Dataset data, RunContext context) {
        return estimator.estimate(data, step.optionsFor(estimator), context);
    }

    private static <O extends Record> Sample sample(
            Estimator<O> estimator, Configured<?> step, Dataset data, RunContext context) {
        return estimator
                .sample(data, step.optionsFor(estimator))
                .orElseGet(() -> estimate(estimator, step, data, context).sample());
    }
}
