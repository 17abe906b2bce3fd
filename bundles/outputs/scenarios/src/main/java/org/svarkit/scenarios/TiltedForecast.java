package org.svarkit.scenarios;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.result.ArrayDraws;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Measure;
import org.svarkit.api.result.PathErrors;
import org.svarkit.api.run.Step;
import org.svarkit.numerics.dynamics.FutureTerms;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.sampling.Variates;

/** A forecast whose simulated paths are reweighted to meet beliefs about it (Robertson, Tallman and Whiteman 2005). */
@Component(
        service = Output.class,
        property = {Method.NAME + "=tilted-forecast", Method.NEEDS + "=forecast"})
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class TiltedForecast implements Output<TiltedForecast.Options> {
    private static final int PATHS = 20_000;
    private static final String TARGETS = "targets";

    public record Options(
            @Option("The means, standard deviations and quantiles that the forecast must have.")
            List<TiltTarget> targets,

            @Option(value = "The number of periods after the end of the sample.", byDefault = "12", min = 1, max = 200)
            int horizon,

            @Option(
                    value = "The future path of each exogenous series, as in forecast.",
                    byDefault = "{}",
                    refers = Option.Refers.SERIES)
            Map<String, List<Double>> future,

            @Option(
                    value =
                            "The coverage of the bands that are given without a bootstrap or a posterior. Default: that of the inference.",
                    byDefault = "[0.68, 0.9]",
                    followsInference = true)
            List<Double> levels) {
        public Options {
            Band.checkLevels(levels);
            if (targets.isEmpty()) {
                throw new InputException(TARGETS, "give at least one, or use forecast.");
            }
        }
    }

    private record Untilted(Configured<?> forecast) {
        Findings compute(Subject subject, RunContext context) {
            return compute((Output<?>) forecast.service(), subject, context);
        }

        private <O extends Record> Findings compute(Output<O> output, Subject subject, RunContext context) {
            return output.compute(subject, forecast.optionsFor(output), context);
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "The forecast distribution nearest to the model's that has given means, standard deviations or quantiles, by entropic tilting. It is not causal.",
                "Robertson, Tallman and Whiteman (2005)",
                "{\"method\": \"tilted-forecast\", \"targets\": [{\"variable\": \"inflation\", \"step\": 8, \"mean\": 2}]}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.MODEL;
    }

    @Override
    public Options complete(Options options, Outline outline) {
        outline.sample().ifPresent(sample -> {
            FutureTerms.of(sample, options.horizon(), options.future());
            Timeline dates = sample.dates().following(options.horizon());
            Set<List<Object>> seen = new HashSet<>();
            for (TiltTarget target : options.targets()) {
                int step = target.position(dates);
                if ((target.mean().isPresent() || target.standardDeviation().isPresent())
                        && !seen.add(List.of(target.variable(), step))) {
                    throw new InputException(
                            TARGETS,
                            "two targets set the mean of '" + target.variable() + "' in " + dates.get(step)
                                    + ". Make them one.");
                }
            }
        });
        return options;
    }

    @Override
    public Optional<Integer> stepsAhead(Options options) {
        return Optional.of(options.horizon());
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        Findings forecast = context.once(
                        Untilted.class,
                        () -> new Untilted(context.resolve(
                                Output.class,
                                Step.of("forecast")
                                        .with("horizon", options.horizon())
                                        .with("future", options.future())
                                        .with("levels", options.levels()))))
                .compute(subject, context);
        LabelledArray plain = forecast.array("estimate");
        Timeline dates = subject.estimate().orElseThrow().sample().dates().following(options.horizon());
        ScenarioSeries quantities = ScenarioSeries.ahead(subject, context)
                .over(plain.axes().get(0).labels().stream()
                        .map(Object::toString)
                        .toList());
        options.targets().forEach(target -> quantities.require(TARGETS, target.variable()));
        int steps = options.horizon();
        UnaryOperator<double[]> targeted = path -> options.targets().stream()
                .mapToDouble(target -> quantities
                        .level(target.variable(), steps, i -> Arrays.copyOfRange(path, i * steps, (i + 1) * steps))[
                        target.position(dates)])
                .toArray();
        Axis labels = new Axis(
                "target",
                IntStream.range(0, options.targets().size())
                        .mapToObj(k -> (k + 1) + ": " + options.targets().get(k).variable() + " in "
                                + dates.get(options.targets().get(k).position(dates)))
                        .toList());
        LabelledArray targets = LabelledArray.of(targeted.apply(plain.toArray()), labels)
                .shownAs(Chart.TABLE, "The targeted values after tilting");
        if (context.isDraw()) {
            return Findings.of("estimate", plain).with(TARGETS, targets);
        }
        LabelledArray estimate =
                plain.shownAs(new LabelledArray.Display(Chart.FAN, "Tilted forecast", Optional.of("history")));
        Findings others = Findings.of(
                        "baseline",
                        LabelledArray.of(plain.toArray(), plain.axes().toArray(Axis[]::new))
                                .shownAs(Chart.NONE, "Forecast before tilting")
                                .measuring(Measure.LEVEL))
                .with("history", forecast.array("history"));
        if (plain.isUncertain()) {
            return Findings.of("estimate", estimate)
                    .with(TARGETS, targets.uncertain())
                    .withAll(others);
        }
        ArrayDraws paths = simulated(plain, context);
        ArrayDraws values = new PathDraws(IntStream.range(0, paths.count())
                .mapToObj(paths::draw)
                .map(targeted)
                .toList());
        Findings tilted = tilted(estimate.withDraws(paths), targets.withDraws(values), options, context);
        LabelledArray fan = tilted.array("estimate");
        return tilted.with(
                        "estimate",
                        fan.withErrors(new PathErrors.Simulated(fan.draws().orElseThrow())))
                .withAll(others);
    }

    /** The paths behind the forecast's own bands. */
    private static ArrayDraws simulated(LabelledArray forecast, RunContext context) {
        PathErrors errors = forecast.errors()
                .orElseThrow(() -> new InputException(
                        "this model's forecast has no paths to reweight. Use a bootstrap or a posterior."));
        if (errors instanceof PathErrors.Simulated simulated) {
            return simulated.paths();
        }
        Matrix effects = Stacks.rows(((PathErrors.Normal) errors).effects().get(), forecast.size());
        Matrix noise = Algebra.times(
                Matrix.adopt(PATHS / 2, effects.rows(), Variates.normals(PATHS / 2 * effects.rows(), context.random())),
                effects);
        // Pairs of opposite errors keep the mean exact.
        return new PathDraws(IntStream.range(0, PATHS)
                .mapToObj(k -> {
                    double[] path = forecast.toArray();
                    Dense.add(path, k < PATHS / 2 ? 1 : -1, noise.row(k % (PATHS / 2)), 0, path.length);
                    return path;
                })
                .toList());
    }

    @Override
    public List<String> keptDraws(Options options) {
        return List.of("estimate", TARGETS);
    }

    @Override
    public Findings afterDraws(Findings findings, Options options, RunContext context) {
        return findings.find("divergence").isPresent()
                ? findings
                : findings.withAll(tilted(findings.array("estimate"), findings.array(TARGETS), options, context));
    }

    private static Findings tilted(LabelledArray estimate, LabelledArray targets, Options options, RunContext context) {
        ArrayDraws values = Weights.drawsOf(targets, TARGETS);
        Matrix drawn = Stacks.rows(
                IntStream.range(0, values.count()).mapToObj(values::draw).toList(), targets.size());
        if (!drawn.isFinite()) {
            throw new InputException(
                    TARGETS,
                    "a targeted series has no value in some paths. Check that the data reach back far enough, and that nothing negative is logged.");
        }
        Matrix moments = Stacks.rows(
                        IntStream.range(0, targets.size())
                                .boxed()
                                .flatMap(k -> options.targets().get(k).moments(drawn.column(k)))
                                .toList(),
                        drawn.rows())
                .transpose();
        Weights weights = Tilting.of(moments)
                .orElseThrow(
                        () -> new InputException(
                                TARGETS,
                                "no weights on the " + drawn.rows()
                                        + " simulated paths meet these targets: one lies outside them, is already published, or follows from or contradicts the others. Move it nearer to the forecast, use more draws, or impose it with scenario."));
        weights.warnIfFew("Use more draws, or targets nearer to the forecast.", context);
        UnaryOperator<LabelledArray> reweighted = array -> {
            ArrayDraws draws = Weights.drawsOf(array, TARGETS);
            LabelledArray summary = weights.summary(array, draws);
            return array.withValues(weights.mean(draws))
                    .withBands(summary.bands())
                    .withDraws(summary.draws().orElseThrow());
        };
        return Findings.of("estimate", reweighted.apply(estimate))
                .with(TARGETS, reweighted.apply(targets))
                .with("effective_draws", weights.effective())
                .with("divergence", weights.divergence());
    }
}
