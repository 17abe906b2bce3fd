package org.svarkit.bootstrap;

import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.draws.Sampler;
import org.svarkit.api.draws.Stage;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Inference;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.bootstrap.options.BootstrapOptions;
import org.svarkit.bootstrap.replicates.InitialValues;
import org.svarkit.bootstrap.replicates.ResamplingScheme;
import org.svarkit.numerics.resampling.Blocks;
import org.svarkit.numerics.resampling.ErrorDraws;

/** The moving-block bootstrap of residuals, and of instruments with them (Kilian and Lütkepohl 2017, section 12.2.5). */
@Component(
        service = Inference.class,
        property = {Method.NAME + "=block-bootstrap", Method.COMMON + "=true"})
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class BlockBootstrap extends BootstrapMethod<BlockBootstrap.Options> {

    /** Shorter blocks cut most spells of high volatility apart. */
    private static final int SHORTEST_FOR_CLUSTERS = 10;

    record Options(
            @Option(value = "", inline = true) BootstrapOptions common,

            @Option(value = "The consecutive residuals in a block. Default: about 5·T^(1/4).", min = 1)
            Optional<Integer> blockLength,

            @Option(value = INITIAL, byDefault = "block") InitialValues initial,
            @Option(value = RESCALE, byDefault = "true") boolean rescale) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Bands from blocks of consecutive residuals; valid under conditional heteroskedasticity and with a strong instrument. For projections, from blocks of dates with their leads and lags.",
                "Brüggemann, Jentsch and Trenkler (2016); Jentsch and Lunsford (2019); Kilian and Lütkepohl (2017), section 12.2.5",
                "{\"method\": \"block-bootstrap\", \"block_length\": 20}");
    }

    @Override
    public Options complete(Options options, Outline outline) {
        return outline.sample()
                .map(sample -> {
                    int length = options.blockLength().orElse(Blocks.usualLength(sample.includedObservations()));
                    Blocks.requireShorter(length, sample.includedObservations());
                    return new Options(options.common(), Optional.of(length), options.initial(), options.rescale());
                })
                .orElse(options);
    }

    @Override
    public Set<Feature> preserves(Options options) {
        return options.blockLength().orElse(SHORTEST_FOR_CLUSTERS) < SHORTEST_FOR_CLUSTERS
                ? RESAMPLED
                : Set.of(Feature.COVARIANCE, Feature.SIDE_SERIES, Feature.HIGHER_MOMENTS, Feature.VOLATILITY_CLUSTERS);
    }

    @Override
    public Domain domain(Options options) {
        return super.domain(options).and(Domain.Direct.ALL);
    }

    @Override
    public Outcome infer(FittedAnalysis analysis, Options options, RunContext context) {
        return direct(analysis.subject(), options, context)
                .map(direct -> direct.infer(analysis, options.common(), context))
                .orElseGet(() -> super.infer(analysis, options, context));
    }

    @Override
    public Sampler sampler(Subject estimate, Stage stage, Options options, RunContext context) {
        return direct(estimate, options, context)
                .map(DirectBootstrap::sampler)
                .orElseGet(() -> super.sampler(estimate, stage, options, context));
    }

    private static Optional<DirectBootstrap> direct(Subject estimate, Options options, RunContext context) {
        return DirectBootstrap.refit(estimate).map(refit -> {
            Stream.of("initial", "rescale")
                    .forEach(option ->
                            context.ignores(option, "this model's dates are drawn with their own leads and lags"));
            return new DirectBootstrap(refit, options.blockLength().orElse(Blocks.usualLength(refit.dates())), false);
        });
    }

    @Override
    Bootstrap bootstrap(Options options, Subject estimate, RunContext context) {
        return new Bootstrap(
                ResamplingScheme.of(
                        ResamplingScheme.Design.RECURSIVE,
                        options.initial(),
                        model -> ErrorDraws.movingBlocks(
                                model,
                                options.rescale(),
                                options.blockLength()
                                        .orElse(Blocks.usualLength(
                                                model.sample().includedObservations())))),
                options.common());
    }
}
