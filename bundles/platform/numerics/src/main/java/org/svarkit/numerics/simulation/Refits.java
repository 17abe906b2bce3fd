package org.svarkit.numerics.simulation;

import java.util.List;
import java.util.function.BiFunction;
import java.util.random.RandomGenerator;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.NonlinearEstimator;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.NonlinearRefit;
import org.svarkit.api.model.Sample;

/** Estimates a nonlinear model again on artificial samples. */
public final class Refits {

    private Refits() {}

    /** The model's own refit, or else one that runs the analysis's estimator on data with the sample's values. */
    public static NonlinearRefit of(NonlinearModel model, RunContext context) {
        return model.facet(NonlinearRefit.class).orElseGet(() -> {
            Configured<?> step = context.estimator().orElseThrow();
            return anew((NonlinearEstimator<?>) step.service(), step, model.sample(), context);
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
        O options = step.optionsFor(estimator);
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
