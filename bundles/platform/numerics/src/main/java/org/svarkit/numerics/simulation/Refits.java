package org.svarkit.numerics.simulation;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.random.RandomGenerator;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.NonlinearEstimator;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.NonlinearRefit;
import org.svarkit.api.model.Sample;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;

/** Estimates a nonlinear model again on artificial samples. */
public final class Refits {

    private Refits() {}

    /** The model's own refit, or else one that runs the analysis's estimator on data with the sample's values. */
    public static NonlinearRefit of(NonlinearModel model, RunContext context) {
        return model.facet(NonlinearRefit.class).orElseGet(() -> {
            Analysis analysis = context.analysis();
            Object step = analysis.get("identification")
                    .map(scheme -> analysis.with("model.identification", scheme))
                    .orElse(analysis)
                    .get("model")
                    .orElseThrow();
            Map<String, Object> keys = new LinkedHashMap<>();
            (step instanceof Map<?, ?> given ? given : Map.of("method", step))
                    .forEach((key, value) -> keys.put(key.toString(), value));
            Configured<?> found = context.resolve(NonlinearEstimator.class, new Step(keys));
            return anew((NonlinearEstimator<?>) found.service(), found, model.sample(), context);
        });
    }

    /** @deprecated use {@link RunContext#resampler}, with a {@link DrawContext} for each draw. */
    @Deprecated
    public static <T> List<T> successes(
            int draws, RunContext context, BiFunction<RandomGenerator, RunContext, T> draw) {
        return context.resampler().draws(draws, DrawContext.each(context, draw));
    }

    private static <O extends Record> NonlinearRefit anew(
            NonlinearEstimator<O> estimator, Configured<?> step, Sample actual, RunContext context) {
        O options = estimator.complete(
                step.optionsFor(estimator), new Outline(context.data(), Optional.empty(), Optional.empty()));
        return (sample, draw) -> {
            Dataset data = context.data()
                    .withSample(actual.dates().first(), actual.dates().last());
            for (int i = 0; i < sample.variables().size(); i++) {
                data = data.with(new Series(
                        sample.variables().get(i),
                        sample.dates(),
                        sample.values().column(i)));
            }
            return estimator.estimate(data, options, draw);
        };
    }
}
