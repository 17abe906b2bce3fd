package org.svarkit.bootstrap;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.draws.Sampler;
import org.svarkit.api.draws.Stage;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Inference;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.Resample;
import org.svarkit.api.model.Sample;
import org.svarkit.bootstrap.options.BootstrapOptions;
import org.svarkit.bootstrap.replicates.ResamplingScheme;
import org.svarkit.bootstrap.replicates.RowRegression;
import org.svarkit.numerics.resampling.Blocks;
import org.svarkit.numerics.uncertainty.SamplingTheory;

/** Bootstraps that draw observations, not residuals (Kilian and Lütkepohl 2017, sections 12.2.4 and 12.2.5). */
@Component(service = Inference.class, property = Method.NAME + "=pairs-bootstrap")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class PairsBootstrap extends BootstrapMethod<PairsBootstrap.Options> {

    public enum Unit {
        TUPLES,
        OBSERVATIONS
    }

    record Options(
            @Option(value = "", inline = true) BootstrapOptions common,

            @Option(
                    value = "The consecutive dates in a block: 1 gives pairs, more gives blocks of blocks.",
                    byDefault = "1",
                    min = 1)
            int blockLength,

            @Option(
                    value = "Gives blocks geometric lengths of that mean: the stationary bootstrap.",
                    byDefault = "false",
                    onlyWith = "block_length!=1")
            boolean stationary,

            @Option(
                    value =
                            "Draw each observation with its own lags, or alone, so that lags reach across the joins: the plain block bootstrap.",
                    byDefault = "tuples")
            Unit unit) {
        Options {
            Bootstrap.requireRecursive(false, common);
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Bands from observations drawn with their lags, singly or in blocks; for stationary data.",
                "Freedman (1981); Künsch (1989); Politis and Romano (1994); Kilian and Lütkepohl (2017), sections 12.2.4 and 12.2.5",
                "{\"method\": \"pairs-bootstrap\", \"block_length\": 8}");
    }

    @Override
    public Domain domain(Options options) {
        return super.domain(options).and(Domain.Direct.ALL);
    }

    @Override
    public Outcome infer(FittedAnalysis analysis, Options options, RunContext context) {
        return direct(analysis.subject(), options)
                .map(direct -> direct.infer(analysis, options.common(), context))
                .orElseGet(() -> super.infer(analysis, options, context));
    }

    @Override
    public Sampler sampler(Subject estimate, Stage stage, Options options, RunContext context) {
        return direct(estimate, options)
                .map(DirectBootstrap::sampler)
                .orElseGet(() -> super.sampler(estimate, stage, options, context));
    }

    private static Optional<DirectBootstrap> direct(Subject estimate, Options options) {
        return DirectBootstrap.refit(estimate).map(refit -> {
            if (options.unit() != Unit.TUPLES) {
                throw new InputException(
                        "unit", "observations drawn alone lose the leads that this model regresses. Use 'tuples'.");
            }
            return new DirectBootstrap(refit, options.blockLength(), options.stationary());
        });
    }

    @Override
    Bootstrap bootstrap(Options options, Subject estimate, RunContext context) {
        Sample sample = Bootstrap.linear(estimate).sample();
        Blocks.requireShorter(options.blockLength(), sample.includedObservations());
        BiFunction<Integer, RandomGenerator, int[]> rows = (count, random) -> options.stationary()
                ? Blocks.geometric(count, options.blockLength(), random)
                : Blocks.fixed(count, count, options.blockLength(), random);
        if (options.unit() == Unit.TUPLES) {
            return new Bootstrap(
                    (fitted, generator) -> {
                        RowRegression regression = new RowRegression(fitted);
                        return ResamplingScheme.oneByOne(
                                random -> regression.ofRows(rows.apply(regression.freeRows(), random)));
                    },
                    options.common());
        }
        if (sample.terms().size() > (sample.hasConstant() ? 1 : 0)) {
            throw new InputException(
                    "unit", "observations drawn alone lose their trend, season and exogenous values. Use 'tuples'.");
        }
        context.warn(
                "plain-blocks",
                "Lags that reach across the joins of blocks bias the draws towards too little persistence. Prefer \"unit\": \"tuples\".");
        return new Bootstrap(
                (fitted, generator) -> ResamplingScheme.oneByOne(random -> {
                    int[] drawn = rows.apply(sample.dates().size(), random);
                    Matrix values = sample.values().selectRows(drawn);
                    int initial = sample.initialRows();
                    UnaryOperator<double[]> side = series -> Arrays.stream(drawn)
                            .skip(initial)
                            .mapToDouble(row -> row < initial ? Double.NaN : series[row - initial])
                            .toArray();
                    return SamplingTheory.refit(fitted)
                            .fit(sample.replicate(
                                    values,
                                    new Resample(
                                            values.block(0, 0, initial, fitted.size()), fitted.rawResiduals(), side)));
                }),
                options.common());
    }
}
