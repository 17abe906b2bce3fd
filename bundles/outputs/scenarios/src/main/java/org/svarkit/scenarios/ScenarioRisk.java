package org.svarkit.scenarios;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Measure;
import org.svarkit.common.paths.RaggedEdge;
import org.svarkit.common.paths.SeriesView;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/** Forecast densities and tail risks under weighted scenarios (Kilian and Lütkepohl 2017, section 4.4.1). */
@Component(service = Output.class, property = Method.NAME + "=scenario-risk")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class ScenarioRisk implements Output<ScenarioRisk.Options> {
    private static final int POINTS = 81;

    public enum Tail {
        UPPER,
        LOWER
    }

    public enum Combination {
        MIXTURE,
        MEAN
    }

    public record Event(
            @Option("What the scenario is called.") String name,

            @Option(value = "Its probability. What the scenarios leave goes to the baseline.", min = 0, max = 1)
            double probability,

            @Option(
                    value = "For each shock named, its values from the first step on, in standard deviations.",
                    byDefault = "{}",
                    refers = Option.Refers.SHOCK)
            Map<String, List<Double>> shocks,

            @Option("Past shocks that happen again from the first step.")
            Optional<Episode> episode) {}

    public record Options(
            @Option(value = "The variable, or derived series, at risk.", refers = Option.Refers.SHOWN)
            String variable,

            @Option("The value beyond which the risk lies.") double threshold,

            @Option(value = "Which side of the threshold is the risk.", byDefault = "upper")
            Tail tail,

            @Option(value = "Scenarios that exclude each other.", byDefault = "[]")
            List<Event> scenarios,

            @Option(
                    value =
                            "mixture weights the scenarios' densities; mean shifts one density by their weighted effects.",
                    byDefault = "mixture",
                    onlyWith = "scenarios")
            Combination combine,

            @Option(value = "The number of periods after the end of the sample.", byDefault = "12", min = 1, max = 200)
            int horizon,

            @Option(
                    value = "The future path of each exogenous series, as in forecast.",
                    byDefault = "{}",
                    refers = Option.Refers.SERIES)
            Map<String, List<Double>> future,

            @Option(
                    value = "The number of futures drawn from the residuals.",
                    byDefault = "10000",
                    min = 100,
                    max = 100_000)
            int draws) {
        public Options {
            if (scenarios.stream().mapToDouble(Event::probability).sum() > 1 + 1e-9) {
                throw new InputException("scenarios", "their probabilities add up to more than 1.");
            }
            Names.requireDistinct("scenarios", cases(scenarios));
        }
    }

    private static List<String> cases(List<Event> scenarios) {
        return Stream.of(Stream.of("baseline"), scenarios.stream().map(Event::name), Stream.of("weighted"))
                .flatMap(names -> names)
                .toList();
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A variable's forecast density and its risk of passing a threshold, under each scenario and under their probabilities. A bootstrap or a posterior gives the probability bands.",
                "Baumeister and Kilian (2014); Kilian and Lütkepohl (2017), section 4.4.1",
                "{\"method\": \"scenario-risk\", \"variable\": \"inflation\", \"threshold\": 5, \"scenarios\": [{\"name\": \"oil\", \"probability\": 0.3, \"shocks\": {\"cost\": [2, 1]}}]}");
    }

    @Override
    public Needs needs(Options options) {
        return options.scenarios().isEmpty() ? Needs.MODEL : Needs.SHOCKS;
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear(
                "it shifts a forecast density by the effects of shocks, which in a nonlinear model also change its shape. Use the bands of forecast, or predictive-density.");
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        return SeriesView.of(subject, context, seen -> assess(seen, options, context));
    }

    private static Findings assess(Subject subject, Options options, RunContext context) {
        History history = History.completed(subject);
        ScenarioSeries quantities = ScenarioSeries.ahead(subject, context);
        quantities.require("variable", options.variable());
        int horizon = options.horizon();
        options.scenarios().forEach(event -> event.episode().ifPresent(past -> past.warnIfExcluded(history, context)));
        if (subject.uncertainty() == Subject.Uncertainty.ASYMPTOTIC) {
            context.passesOver(
                    "inference",
                    "Simulated risks have no standard errors by formula. For their bands, use a bootstrap or a posterior.");
        }
        RaggedEdge edge = RaggedEdge.of(context.data(), history.model().sample());
        Conditions.requireCovered(edge, horizon);
        Outcomes futures = Outcomes.of(
                context.once(
                        Futures.class,
                        () -> Futures.of(subject.linearEstimate(), options.draws(), horizon, context.random())),
                history.model(),
                history.baseline(horizon, options.future()),
                edge,
                quantities,
                options.variable());

        double[] weights = IntStream.rangeClosed(0, options.scenarios().size())
                .mapToDouble(k -> k == 0 ? 0 : options.scenarios().get(k - 1).probability())
                .toArray();
        weights[0] = Math.max(0, 1 - Arrays.stream(weights).sum());
        int count = weights.length;
        List<Matrix> shifts = shifts(history, edge, weights, options);
        List<Matrix> outcomes = shifts.stream().map(futures::shiftedBy).toList();
        // Each case's mean of a function of the outcome.
        BiFunction<List<double[]>, DoubleUnaryOperator, double[]> byCase = (draws, function) -> {
            double[] values = Arrays.copyOf(
                    draws.stream().mapToDouble(own -> mean(own, function)).toArray(), count + 1);
            if (options.combine() == Combination.MIXTURE) {
                values[count] = Subspaces.dot(weights, values);
            }
            return values;
        };
        IntFunction<List<double[]>> atStep =
                step -> outcomes.stream().map(own -> own.column(step)).toList();

        double side = options.tail() == Tail.UPPER ? 1 : -1;
        double[] risk = new double[3 * (count + 1) * horizon];
        for (int step = 0; step < horizon; step++) {
            List<double[]> draws = atStep.apply(step);
            double[] probabilities = byCase.apply(draws, value -> side * (value - options.threshold()) > 0 ? 1 : 0);
            double[] products = byCase.apply(draws, value -> Math.max(0, side * (value - options.threshold())));
            for (int k = 0; k <= count; k++) {
                risk[k * horizon + step] = probabilities[k];
                risk[(count + 1 + k) * horizon + step] = products[k] / probabilities[k];
                risk[(2 * (count + 1) + k) * horizon + step] = products[k];
            }
        }
        Axis cases = new Axis("scenario", cases(options.scenarios()));
        Axis dates = Axis.dates(history.model().sample().dates().following(horizon));
        String title = options.variable() + (side > 0 ? " above " : " below ") + options.threshold();
        // The expected excess is missing where no future passes the threshold, so only the probability gets bands.
        Findings banded = subject.uncertainty() == Subject.Uncertainty.SAMPLING
                        || subject.uncertainty() == Subject.Uncertainty.POSTERIOR
                ? Findings.of(
                        "probability",
                        LabelledArray.of(Arrays.copyOf(risk, cases.size() * horizon), cases, dates)
                                .shownAs(Chart.LINES, "Probability of " + title + ", with bands for estimation error")
                                .measuring(Measure.OTHER)
                                .uncertain())
                : Findings.EMPTY;
        if (context.isDraw()) {
            return banded;
        }
        List<double[]> last = atStep.apply(horizon - 1);
        return Findings.of(
                        "estimate",
                        LabelledArray.of(
                                        risk,
                                        new Axis(
                                                "measure",
                                                List.of("probability", "expected_excess", "weighted_excess")),
                                        cases,
                                        dates)
                                .shownAs(Chart.COMPARED_LINES, "Risk of " + title)
                                .measuring(Measure.OTHER))
                .withAll(banded)
                .with(
                        "density",
                        density(last, function -> byCase.apply(last, function), cases)
                                .shownAs(
                                        Chart.COMPARED_LINES,
                                        "Density of " + options.variable() + " in " + dates.label(horizon - 1)));
    }

    /** [step, variable]: what each case adds to the baseline, and last their weighted mean if that is wanted. */
    private static List<Matrix> shifts(History history, RaggedEdge edge, double[] weights, Options options) {
        int horizon = options.horizon();
        UnaryOperator<Matrix> keepingPublished = edge.unchanged().conditioning(history.model(), horizon);
        List<Matrix> shifts =
                new ArrayList<>(List.of(Matrix.zeros(horizon, history.model().size())));
        options.scenarios()
                .forEach(event -> shifts.add(keepingPublished.apply(history.effect(
                        Episode.orZero(Episode.future(history, horizon, event.shocks(), event.episode()))))));
        if (options.combine() == Combination.MEAN) {
            shifts.add(IntStream.range(0, weights.length)
                    .mapToObj(k -> Algebra.scaled(weights[k], shifts.get(k)))
                    .reduce(Algebra::plus)
                    .orElseThrow());
        }
        return shifts;
    }

    /** A Gaussian kernel estimate with Silverman's bandwidth, on a grid of round numbers. */
    private static LabelledArray density(
            List<double[]> outcomes, Function<DoubleUnaryOperator, double[]> byCase, Axis cases) {
        double[] draws = outcomes.get(0);
        double centre = mean(draws, value -> value);
        double deviation = Math.sqrt(mean(draws, value -> (value - centre) * (value - centre)));
        double bandwidth = 1.06 * deviation * Math.pow(draws.length, -0.2);
        if (!(deviation > 1e-12 * Math.abs(centre))) {
            throw new InputException("horizon", "the value at the last step is already published. Raise the horizon.");
        }
        DoubleSummaryStatistics centres =
                outcomes.stream().mapToDouble(own -> mean(own, value -> value)).summaryStatistics();
        double least = centres.getMin() - 4 * deviation;
        double most = centres.getMax() + 4 * deviation;
        BigDecimal step = new BigDecimal((most - least) / (POINTS - 1), new MathContext(1));
        List<BigDecimal> grid = LongStream.rangeClosed(
                        (long) Math.floor(least / step.doubleValue()), (long) Math.ceil(most / step.doubleValue()))
                .mapToObj(k -> step.multiply(BigDecimal.valueOf(k)))
                .toList();
        List<double[]> heights = grid.stream()
                .map(BigDecimal::doubleValue)
                .map(point -> byCase.apply(value ->
                        Math.exp(-Math.pow((point - value) / bandwidth, 2) / 2) / (bandwidth * Math.sqrt(2 * Math.PI))))
                .toList();
        return LabelledArray.of(
                Stacks.rows(heights, cases.size()).transpose(),
                cases,
                new Axis("value", grid.stream().map(BigDecimal::toPlainString).toList()));
    }

    private static double mean(double[] values, DoubleUnaryOperator function) {
        double sum = 0;
        for (double value : values) {
            sum += function.applyAsDouble(value);
        }
        return sum / values.length;
    }
}
