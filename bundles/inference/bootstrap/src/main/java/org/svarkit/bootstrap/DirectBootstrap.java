package org.svarkit.bootstrap;

import java.util.Optional;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.draws.Sampler;
import org.svarkit.api.draws.Stage;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Inference;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.DirectModel;
import org.svarkit.api.model.DirectRefit;
import org.svarkit.api.model.Model;
import org.svarkit.bootstrap.bands.BandLayout;
import org.svarkit.bootstrap.options.Bias;
import org.svarkit.bootstrap.options.BootstrapOptions;
import org.svarkit.bootstrap.options.Interval;
import org.svarkit.numerics.resampling.Blocks;

/**
 * The bootstrap of directly estimated responses: blocks of dates, each with its own leads and lags (Kilian and Kim 2011).
 *
 * @param stationary whether the blocks have geometric lengths
 */
record DirectBootstrap(DirectRefit refit, int blockLength, boolean stationary) {

    /** Draws among N units have (N − 1)/N of the true variance, and that estimate has N − 1 degrees of freedom. */
    private static final int FEW_UNITS = 20;

    DirectBootstrap {
        blockLength = refit.drawsUnits() ? 1 : blockLength;
    }

    /** Empty for any other kind of model. */
    static Optional<DirectRefit> refit(Subject subject) {
        return subject.estimate()
                .filter(DirectModel.class::isInstance)
                .map(model -> model.facet(DirectRefit.class)
                        .orElseThrow(() -> new InputException(
                                "method",
                                "this model cannot be fitted to resampled dates. If it is Bayesian, use posterior.")));
    }

    Inference.Outcome infer(FittedAnalysis analysis, BootstrapOptions options, RunContext context) {
        Blocks.requireShorter(blockLength, refit.dates());
        if (refit.drawsUnits()) {
            context.ignores("block_length", "whole units are drawn, one by one");
            if (refit.dates() < FEW_UNITS) {
                context.warn(
                        "few-units",
                        "The bands come from drawing among only " + refit.dates()
                                + " units, and are too narrow. With few units and many dates, use the model panel-var.");
            }
        }
        if (options.bias() != Bias.NONE) {
            throw new InputException(
                    "bias",
                    "it adjusts the slopes of a VAR, and this model estimates its responses directly. Drop this option.");
        }
        if (options.interval().needsExtras() || options.interval() == Interval.BCA) {
            throw new InputException(
                    "interval",
                    "for responses that are estimated directly use percentile, hall, standard-error, bc, bonferroni, sup-t or sup-t-quantiles.");
        }
        if (analysis.needs().contains(Feature.VOLATILITY_CLUSTERS)) {
            throw new InputException(
                    "method",
                    "the identification fits a process to the errors' volatility, which needs samples of a VAR. Use the model var with the output local-projections.");
        }
        Model estimate = analysis.subject().estimate().orElseThrow();
        if (!analysis.subject()
                .structure()
                .map(found -> found.model().slopes())
                .equals(estimate.facet(DirectModel.ReducedForm.class)
                        .map(form -> form.oneStep().slopes()))) {
            throw new InputException(
                    "method",
                    "the identification estimates the lag coefficients anew from dates in their order, which resampled dates do not keep. Set identification.coefficients to \"kept\".");
        }
        if (blockLength == 1 && refit.serialCorrelation() > 0) {
            context.warn(
                    "short-blocks",
                    "The dates are drawn one by one, but the model allows for errors that are correlated over "
                            + refit.serialCorrelation() + " periods. Set block_length, or use block-bootstrap.");
        }
        BandLayout layout = BandLayout.of(analysis, estimate, () -> replicate(new SplittableRandom(1)), options);
        Inference.Outcome outcome = Bootstrap.bands(
                analysis, analysis.draw(Stage.named(Bootstrap.STAGE), options.draws()), layout, options, context);
        return new Inference.Outcome(outcome.summary().with("block_length", blockLength), outcome.arrays());
    }

    Sampler sampler() {
        return (first, count, sink) -> IntStream.range(first, first + count)
                .forEach(stream -> sink.evaluate(stream, () -> replicate(sink.random(stream))));
    }

    private DirectModel replicate(RandomGenerator random) {
        int dates = refit.dates();
        return refit.fit(
                stationary
                        ? Blocks.geometric(dates, blockLength, random)
                        : Blocks.fixed(dates, dates, blockLength, random));
    }
}
