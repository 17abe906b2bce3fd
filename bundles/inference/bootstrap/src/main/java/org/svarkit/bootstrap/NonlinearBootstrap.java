package org.svarkit.bootstrap;

import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.draws.Draws;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.draws.Sampler;
import org.svarkit.api.draws.Stage;
import org.svarkit.api.method.Inference;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.NonlinearRefit;
import org.svarkit.api.model.Posterior;
import org.svarkit.bootstrap.bands.BandLayout;
import org.svarkit.bootstrap.options.Bias;
import org.svarkit.bootstrap.options.BootstrapOptions;
import org.svarkit.bootstrap.options.Interval;
import org.svarkit.numerics.simulation.DrawContext;
import org.svarkit.numerics.simulation.Refits;
import org.svarkit.numerics.simulation.ShockPool;

/** The residual bootstrap of a nonlinear model: simulates it from its resampled shocks, and estimates everything again (Kilian and Lütkepohl 2017, section 18.3.2). */
final class NonlinearBootstrap {

    private NonlinearBootstrap() {}

    static boolean applies(Subject subject) {
        return subject.estimate().orElse(null) instanceof NonlinearModel;
    }

    static Inference.Outcome infer(FittedAnalysis analysis, BootstrapOptions options, RunContext context) {
        if (options.interval() != Interval.PERCENTILE || options.bias() != Bias.NONE) {
            throw new InputException(
                    "a nonlinear model has percentile bands without bias adjustment. Drop 'interval' and 'bias'.");
        }
        if (analysis.subject().nonlinearEstimate().facet(Posterior.class).isPresent()) {
            throw new InputException("method", "this model is Bayesian. Use the inference method 'posterior'.");
        }
        Draws draws = analysis.draw(Stage.named(Bootstrap.STAGE), options.draws());
        Inference.Outcome outcome = Bootstrap.bands(analysis, draws, BandLayout.plain(analysis), options, context);
        return new Inference.Outcome(
                outcome.summary()
                        .with(
                                "validity",
                                "That these bands have their nominal coverage in a nonlinear model has not been proven."),
                outcome.arrays());
    }

    static Sampler sampler(Subject estimate, RunContext context) {
        NonlinearModel model = estimate.nonlinearEstimate();
        NonlinearRefit refit = Refits.of(model, context);
        return (first, count, sink) -> IntStream.range(first, first + count)
                .forEach(stream -> sink.evaluate(stream, () -> {
                    RandomGenerator random = sink.random(stream);
                    return refit.fit(ShockPool.replicate(model, random), DrawContext.of(context, random));
                }));
    }
}
