package org.svarkit.scenarios;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.ErrorScales;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.paths.PredictiveBands;
import org.svarkit.common.paths.SeriesView;
import org.svarkit.common.paths.StartErrors;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.sampling.Summaries;
import org.svarkit.numerics.statistics.PValues;

/** Forecasts given future shocks, future paths of variables, or both (Kilian and Lütkepohl 2017, section 4.4). */
@Component(service = Output.class, property = Method.NAME + "=scenario")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class Scenario implements Output<Scenario.Options> {
    /** With ranges, means and bands have no closed form. */
    private static final int SIMULATIONS = 10_000;

    private static final int SIMULATIONS_IN_A_DRAW = 32;

    public record Target(
            @Option(value = "The variable that follows the path.", refers = Option.Refers.VARIABLE)
            String variable,

            @Option("Its values at consecutive steps.") List<Double> values,

            @Option(value = "The step of the first value.", byDefault = "1", min = 1, max = 200)
            int from) {}

    public record Range(
            @Option(value = "The variable that stays in the range.", refers = Option.Refers.VARIABLE)
            Optional<String> variable,

            @Option(value = "Or the shock that does, in standard deviations.", refers = Option.Refers.SHOCK)
            Optional<String> shock,

            @Option("The lower end. Default: none.") Optional<Double> lower,
            @Option("The upper end. Default: none.") Optional<Double> upper,

            @Option(value = "The first step at which it holds.", byDefault = "1", min = 1, max = 200)
            int from,

            @Option(value = "The last one. Default: the first.", min = 1, max = 200)
            Optional<Integer> to) {
        public Range {
            if (variable.isPresent() == shock.isPresent()) {
                throw new InputException("name either a variable or a shock.");
            }
            if ((lower.isEmpty() && upper.isEmpty())
                    || lower.orElse(Double.NEGATIVE_INFINITY) >= upper.orElse(Double.POSITIVE_INFINITY)
                    || to.orElse(from) < from) {
                throw new InputException(
                        "give 'lower' or 'upper' or both, with lower below upper, and 'to' no earlier than 'from'.");
            }
        }
    }

    public record Options(
            @Option(value = "The number of periods after the end of the sample.", byDefault = "12", min = 1, max = 200)
            int horizon,

            @Option(
                    value = "For each shock named, its values from the first step on, in standard deviations.",
                    byDefault = "{}",
                    refers = Option.Refers.SHOCK)
            Map<String, List<Double>> shocks,

            @Option("Past shocks that happen again from the first step.")
            Optional<Episode> episode,

            @Option(value = "Paths that variables must follow.", byDefault = "[]")
            List<Target> paths,

            @Option(value = "Ranges that variables or shocks must stay in.", byDefault = "[]")
            List<Range> ranges,

            @Option(
                    value =
                            "The shocks that bring those paths about, by the smallest values that do. Default: all, identified or not.",
                    refers = Option.Refers.SHOCK)
            Optional<List<String>> adjust,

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
            if (shocks.isEmpty() && episode.isEmpty() && paths.isEmpty() && ranges.isEmpty()) {
                throw new InputException("state the scenario: give 'shocks', 'episode', 'paths' or 'ranges'.");
            }
            if (paths.stream().anyMatch(path -> path.from() + path.values().size() - 1 > horizon)) {
                throw new InputException(
                        "paths", "a path runs past the horizon of " + horizon + ". Raise the horizon.");
            }
            if (ranges.stream().anyMatch(range -> range.to().orElse(range.from()) > horizon)) {
                throw new InputException(
                        "ranges", "a range runs past the horizon of " + horizon + ". Raise the horizon.");
            }
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A forecast under given future shocks, a past episode's, or those that make variables follow given paths, with checks that the shocks are modest.",
                "Baumeister and Kilian (2014); Waggoner and Zha (1999); Antolín-Díaz, Petrella and Rubio-Ramírez (2021); Kilian and Lütkepohl (2017), section 4.4",
                "{\"method\": \"scenario\", \"paths\": [{\"variable\": \"rate\", \"values\": [3, 3, 3, 3]}], \"adjust\": [\"monetary\"]}");
    }

    @Override
    public Needs needs(Options options) {
        return options.shocks().isEmpty()
                        && options.episode().isEmpty()
                        && options.adjust().isEmpty()
                        && options.ranges().stream()
                                .allMatch(range -> range.shock().isEmpty())
                ? Needs.MODEL
                : Needs.SHOCKS;
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear(
                "it solves for shocks whose effects add up, which in a nonlinear model they do not. Use forecast, and responses with 'sizes' and 'histories'.");
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        // A scenario that names no shock draws the same future under every rotation.
        Subject used = context.isDraw() && needs(options) == Needs.MODEL
                ? new Subject(subject.model(), Optional.empty(), subject.estimate(), subject.uncertainty())
                : subject;
        return SeriesView.of(used, context, seen -> project(seen, options, context));
    }

    private static Findings project(Subject subject, Options options, RunContext context) {
        History history = History.completed(subject);
        int horizon = options.horizon();
        Matrix baseline = history.baseline(horizon, options.future());
        Conditioning conditions = new Conditioning(history, baseline, options);
        RandomGenerator random = context.random();
        Matrix shocks = conditions.meanShocks(context.isDraw() ? SIMULATIONS_IN_A_DRAW : SIMULATIONS, random);
        Matrix difference = history.effect(shocks);
        Matrix path = Algebra.plus(baseline, difference);
        Axis dates = Axis.dates(history.model().sample().dates().following(horizon));
        Supplier<Matrix> simulated = () -> Algebra.plus(baseline, history.effect(conditions.drawShocks(random)));
        boolean predictive = PredictiveBands.areDrawn(subject, options.levels(), context);
        if (options.paths().isEmpty() && options.ranges().isEmpty()) {
            context.ignores("adjust", "there are no 'paths' or 'ranges' for the shocks to bring about");
        }
        options.episode().ifPresent(episode -> episode.warnIfExcluded(history, context));
        LabelledArray estimate = history.byVariable(
                "Forecast under the scenario", dates, context.isDraw() && predictive ? simulated.get() : path);
        Findings gap = Findings.of(
                "difference",
                history.byVariable("Scenario less baseline", dates, difference).uncertain());
        if (context.isDraw()) {
            return gap.with("estimate", estimate);
        }
        Dispersion dispersion = options.ranges().isEmpty()
                ? Dispersion.gaussian(
                        path, conditions.deviations(StartErrors.ahead(history.model(), horizon)), options.levels())
                : Dispersion.of(Stream.generate(simulated).limit(SIMULATIONS).toList(), estimate, options.levels());
        LabelledArray banded = predictive ? estimate : estimate.withBands(dispersion.bands());
        // Asymptotic inference widens Gaussian bands by the error in the estimates.
        boolean widened = subject.uncertainty() == Subject.Uncertainty.ASYMPTOTIC
                && options.ranges().isEmpty();
        Findings findings = Findings.of("estimate", predictive || widened ? banded.uncertain() : banded)
                .withAll(gap)
                .with("baseline", history.byVariable("", dates, baseline).shownAs(Chart.NONE, "Baseline forecast"))
                .with(
                        "standard_deviation",
                        history.byVariable("", dates, dispersion.deviations())
                                .shownAs(Chart.NONE, "Standard deviations under the scenario"))
                .withAll(shockFindings(history, shocks, dates, context));
        double divergence = conditions.divergence(shocks);
        return findings.with("divergence", divergence)
                .with(
                        "divergence_as_coin",
                        (1 + Math.sqrt(-Math.expm1(-2 * divergence / (horizon * shocks.columns())))) / 2);
    }

    /** @param deviations [step, variable] */
    private record Dispersion(Matrix deviations, List<Band> bands) {
        static Dispersion gaussian(Matrix path, Matrix deviations, List<Double> levels) {
            return new Dispersion(
                    deviations,
                    levels.stream()
                            .map(level -> {
                                Matrix width = Algebra.scaled(PValues.normalWidth(level), deviations);
                                return new Band(
                                        level,
                                        Algebra.minus(path, width).transpose().toArray(),
                                        Algebra.plus(path, width).transpose().toArray());
                            })
                            .toList());
        }

        static Dispersion of(List<Matrix> paths, LabelledArray shape, List<Double> levels) {
            List<double[]> rows =
                    paths.stream().map(path -> path.transpose().toArray()).toList();
            Matrix centred = Algebra.centred(Stacks.rows(rows, shape.size()));
            int steps = paths.get(0).rows();
            return new Dispersion(
                    Matrix.of(
                            steps,
                            paths.get(0).columns(),
                            (t, i) -> Subspaces.length(centred.column(i * steps + t)) / Math.sqrt(rows.size() - 1.0)),
                    Summaries.medians(
                                    rows,
                                    (row, cell) -> row[cell],
                                    levels,
                                    shape.axes().toArray(Axis[]::new))
                            .bands());
        }
    }

    private static Findings shockFindings(History history, Matrix shocks, Axis dates, RunContext context) {
        Map<Integer, double[]> used = new TreeMap<>();
        for (int shock = 0; shock < shocks.columns(); shock++) {
            double[] sequence = shocks.column(shock);
            int length = IntStream.range(0, sequence.length)
                            .filter(t -> Math.abs(sequence[t]) > 1e-9)
                            .max()
                            .orElse(-1)
                    + 1;
            if (length > 0) {
                used.put(
                        shock,
                        IntStream.range(0, length)
                                .mapToDouble(t -> sequence[t] / ErrorScales.ahead(history.model(), t))
                                .toArray());
            }
        }
        return Findings.of(
                        "shocks",
                        LabelledArray.of(
                                        shocks.transpose(),
                                        new Axis("shock", history.structure().shocks()),
                                        dates)
                                .shownAs(Chart.LINES, "The scenario's shocks"))
                .withAll(Modesty.of(history, used, context));
    }
}
