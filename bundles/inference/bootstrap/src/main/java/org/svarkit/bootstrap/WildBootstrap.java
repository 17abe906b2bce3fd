package org.svarkit.bootstrap;

import java.util.Set;
import java.util.random.RandomGenerator;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Inference;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.bootstrap.options.BootstrapOptions;
import org.svarkit.bootstrap.replicates.InitialValues;
import org.svarkit.bootstrap.replicates.ResamplingScheme;
import org.svarkit.numerics.resampling.Blocks;
import org.svarkit.numerics.resampling.ErrorDraws;

/** The wild bootstrap (Kilian and Lütkepohl 2017, section 12.2.3). It is valid for the slopes, but not for the covariance. */
@Component(service = Inference.class, property = Method.NAME + "=wild-bootstrap")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class WildBootstrap extends BootstrapMethod<WildBootstrap.Options> {
    private static final double ROOT_OF_FIVE = Math.sqrt(5);

    /** Each has mean 0 and variance 1. */
    public enum Multiplier {
        RADEMACHER,
        MAMMEN,
        NORMAL;

        double draw(RandomGenerator random) {
            return switch (this) {
                case RADEMACHER -> random.nextBoolean() ? 1 : -1;
                case MAMMEN ->
                    (random.nextDouble() < (ROOT_OF_FIVE + 1) / (2 * ROOT_OF_FIVE)
                                    ? 1 - ROOT_OF_FIVE
                                    : 1 + ROOT_OF_FIVE)
                            / 2;
                case NORMAL -> random.nextGaussian();
            };
        }
    }

    record Options(
            @Option(value = "", inline = true) BootstrapOptions common,

            @Option(
                    value = "The distribution of the number that multiplies each date's residuals.",
                    byDefault = "rademacher")
            Multiplier multiplier,

            @Option(value = "The consecutive dates that share a multiplier.", byDefault = "1", min = 1)
            int blockLength,

            @Option(value = INITIAL, byDefault = "block", onlyWith = "design=recursive")
            InitialValues initial,

            @Option(value = RESCALE, byDefault = "true") boolean rescale,
            @Option(value = DESIGN, byDefault = "recursive") ResamplingScheme.Design design,

            @Option(
                    value =
                            "Runs with an instrument, or with random signs under identification by heteroskedasticity, although the bands are then far too narrow, as to replicate a study that did so.",
                    byDefault = "false")
            boolean allowInvalid) {
        Options {
            Bootstrap.requireRecursive(design == ResamplingScheme.Design.RECURSIVE, common);
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Bands from residuals that keep their dates and get random signs or sizes; valid for slopes under heteroskedasticity.",
                "Gonçalves and Kilian (2004); Kilian and Lütkepohl (2017), section 12.2.3",
                "{\"method\": \"wild-bootstrap\", \"multiplier\": \"mammen\"}");
    }

    @Override
    public Set<Feature> preserves(Options options) {
        if (options.allowInvalid()) {
            return Set.of(Feature.COVARIANCE, Feature.SIDE_SERIES, Feature.VOLATILITY, Feature.VOLATILITY_CLUSTERS);
        }
        return valid(options);
    }

    private static Set<Feature> valid(Options options) {
        // Signs alone keep every product of residuals, so variances would not vary over the draws.
        return options.multiplier() == Multiplier.RADEMACHER
                ? Set.of(Feature.COVARIANCE)
                : Set.of(Feature.COVARIANCE, Feature.VOLATILITY, Feature.VOLATILITY_CLUSTERS);
    }

    @Override
    public Outcome infer(FittedAnalysis analysis, Options options, RunContext context) {
        if (valid(options).containsAll(analysis.needs())) {
            context.ignores("allow_invalid", "these shocks are accepted without it");
        }
        return super.infer(analysis, options, context);
    }

    @Override
    Bootstrap bootstrap(Options options, Subject estimate, RunContext context) {
        Blocks.requireShorter(
                options.blockLength(), Bootstrap.linear(estimate).sample().includedObservations());
        if (estimate.structure().isPresent()) {
            context.warn(
                    "wild-bootstrap-impact",
                    "The wild bootstrap misses the sampling variation of the residual covariance and of instruments, so bands for"
                            + " structural results are not valid, least of all on impact. Use block-bootstrap.");
        }
        return new Bootstrap(
                ResamplingScheme.of(
                        options.design(),
                        options.initial(),
                        model -> ErrorDraws.wild(
                                model, options.rescale(), options.multiplier()::draw, options.blockLength())),
                options.common());
    }
}
