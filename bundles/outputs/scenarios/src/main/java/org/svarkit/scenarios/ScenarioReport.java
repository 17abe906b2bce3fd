package org.svarkit.scenarios;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.ErrorScales;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Measure;
import org.svarkit.api.result.PathErrors;
import org.svarkit.common.paths.PredictiveBands;
import org.svarkit.common.paths.StartErrors;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.sampling.Summaries;
import org.svarkit.numerics.statistics.DeltaMethod;

/** The results of a scenario at the estimate or in a draw, for the model's own variables. */
record ScenarioReport(Subject subject, History history, Scenario.Options options, RunContext context) {
    static final String LOG_DENSITY = "log_density";

    Findings findings(NamedScenarios named) {
        Solutions solutions = new Solutions(history, ScenarioSeries.ahead(subject, context), named, context);
        RandomGenerator random = context.random();
        Solutions.Solution solution = solutions.of(options, random);
        Axis dates = Axis.dates(history.model().sample().dates().following(options.horizon()));
        Supplier<Matrix> simulated = () -> drawn(solution, random);
        boolean predictive = PredictiveBands.areDrawn(subject, options.levels(), context);
        StartErrors start = StartErrors.drawn(subject, context);
        Solutions.Solution fromStart = start.errors().isEmpty()
                ? solution
                : new Solutions(history.from(start), ScenarioSeries.ahead(subject, context), named, context)
                        .of(options, random);
        LabelledArray path = history.byVariable(
                        "", dates, context.isDraw() && predictive ? drawn(fromStart, random) : solution.mean())
                .shownAs(new LabelledArray.Display(Chart.FAN, "Forecast under the scenario", Optional.of("history")))
                .measuring(Measure.LEVEL);
        LabelledArray estimate = predictive && !fixesDerived() ? start.noted(path) : path;
        Findings findings = Findings.of("estimate", estimate)
                .with(
                        "difference",
                        history.byVariable("Scenario less baseline", dates, solution.difference())
                                .uncertain())
                .with(
                        "baseline",
                        history.byVariable("", dates, solution.baseline())
                                .shownAs(Chart.NONE, "Baseline forecast")
                                .measuring(Measure.LEVEL))
                .withAll(versus(solutions, solution, dates));
        if (options.updateParameters()) {
            findings = findings.with(
                    LOG_DENSITY,
                    LabelledArray.of(
                                    new double[] {solution.conditioning().logDensity()},
                                    new Axis("of", List.of("conditions")))
                            .shownAs(Chart.NONE, "Log density of the conditions, given the parameters")
                            .uncertain());
        }
        if (context.isDraw()) {
            return findings;
        }
        warn(solution);
        Dispersion dispersion = options.ranges().isEmpty()
                ? gaussian(estimate, solution.conditioning())
                : ofPaths(
                        estimate,
                        Stream.generate(simulated)
                                .limit(Solutions.SIMULATIONS)
                                .map(one -> one.transpose().toArray())
                                .toList());
        // Asymptotic inference widens Gaussian bands by the error in the estimates.
        boolean widened = subject.uncertainty() == Subject.Uncertainty.ASYMPTOTIC
                && options.ranges().isEmpty();
        double divergence = solution.conditioning().divergence(solution.shocks());
        return findings.with(
                        "estimate",
                        predictive
                                ? estimate.uncertain()
                                : widened ? dispersion.banded().uncertain() : dispersion.banded())
                .with(
                        "standard_deviation",
                        estimate.withValues(dispersion.deviations())
                                .shownAs(Chart.NONE, "Standard deviations under the scenario")
                                .measuring(Measure.OTHER))
                .withAll(shockFindings(history, solution.shocks(), dates, context))
                .with("divergence", divergence)
                .with("divergence_as_coin", (1 + Math.sqrt(-Math.expm1(-2 * divergence / estimate.size()))) / 2)
                .with("history", history.latest(options.horizon()));
    }

    private Matrix drawn(Solutions.Solution solution, RandomGenerator random) {
        return Algebra.plus(
                solution.origin(), history.effect(solution.conditioning().drawShocks(random)));
    }

    /** A condition on a derived series is met at the filled-in values, which must then stay as they are. */
    private boolean fixesDerived() {
        return !history.model()
                .variables()
                .containsAll(Stream.concat(
                                options.paths().stream().map(Target::variable),
                                options.ranges().stream().flatMap(range -> range.variable().stream()))
                        .toList());
    }

    private Findings versus(Solutions solutions, Solutions.Solution own, Axis dates) {
        if (options.versus().isEmpty()) {
            return Findings.EMPTY;
        }
        Matrix mean = own.mean();
        List<Matrix> others = options.versus().stream()
                .map(name -> solutions.other(name, options, own.baseline()))
                .toList();
        Axis variables = new Axis("variable", history.model().variables());
        Axis lines = new Axis(
                "scenario",
                Stream.concat(Stream.of("this scenario"), options.versus().stream())
                        .toList());
        return Findings.of(
                        "versus",
                        LabelledArray.of(
                                        variables,
                                        new Axis("scenario", options.versus()),
                                        dates,
                                        (i, k, t) ->
                                                mean.get(t, i) - others.get(k).get(t, i))
                                .shownAs(Chart.COMPARED_LINES, "This scenario less each other")
                                .uncertain())
                .with(
                        "compared",
                        LabelledArray.of(
                                        variables,
                                        lines,
                                        dates,
                                        (i, k, t) -> (k == 0 ? mean : others.get(k - 1)).get(t, i))
                                .shownAs(Chart.COMPARED_LINES, "The scenarios side by side, at the estimate")
                                .measuring(Measure.LEVEL));
    }

    private void warn(Solutions.Solution solution) {
        if (options.paths().isEmpty() && options.ranges().isEmpty()) {
            context.ignores("adjust", "there are no 'paths' or 'ranges' for the shocks to bring about");
        }
        options.episode().ifPresent(episode -> episode.warnIfExcluded(history, context));
        if (!solution.overruled().isEmpty()) {
            context.warn(
                    "already-published",
                    "The data already have another value for " + Names.list(solution.overruled())
                            + ", and the scenario keeps it. Start the path later, or end data.sample to leave the value out.");
        }
        for (Target path : options.paths()) {
            boolean isLog = context.analysis().get("data.series").orElse(null) instanceof Map<?, ?> formulas
                    && String.valueOf(formulas.get(path.variable())).matches("[\\d.\\s*]*log\\(.*");
            if (path.percent() && path.units().isEmpty() && isLog) {
                context.warn(
                        "percent-of-log",
                        "'" + path.variable()
                                + "' is a logarithm, and its path is a per cent of that. For a per cent of the level, name the original series under 'units'.");
            }
        }
    }

    /** @param deviations [variable][step], flat */
    private record Dispersion(double[] deviations, LabelledArray banded) {}

    private Dispersion gaussian(LabelledArray estimate, Conditioning conditioning) {
        int steps = options.horizon();
        int size = history.model().size();
        StartErrors start = StartErrors.of(history.model());
        Matrix errors = conditioning.errors(start.ahead(history.model(), steps));
        Matrix byVariable = errors.selectRows(IntStream.range(0, size)
                .flatMap(variable -> IntStream.range(0, steps).map(step -> step * size + variable))
                .toArray());
        double[] deviations = IntStream.range(0, errors.rows())
                .mapToDouble(cell -> Subspaces.length(byVariable.row(cell)))
                .toArray();
        return new Dispersion(
                deviations,
                DeltaMethod.withBands(estimate, deviations, options.levels())
                        .withErrors(new PathErrors.Normal(
                                () -> IntStream.range(0, errors.columns())
                                        .mapToObj(byVariable::column)
                                        .toList(),
                                fixesDerived() ? List.of() : start.bySeries())));
    }

    private Dispersion ofPaths(LabelledArray estimate, List<double[]> paths) {
        Matrix centred = Algebra.centred(Stacks.rows(paths, estimate.size()));
        return new Dispersion(
                IntStream.range(0, estimate.size())
                        .mapToDouble(cell -> Subspaces.length(centred.column(cell)) / Math.sqrt(paths.size() - 1.0))
                        .toArray(),
                estimate.withBands(Summaries.medians(
                                        paths,
                                        (row, cell) -> row[cell],
                                        options.levels(),
                                        estimate.axes().toArray(Axis[]::new))
                                .bands())
                        .withErrors(new PathErrors.Simulated(new PathDraws(paths))));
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
                                .shownAs(Chart.LINES, "The scenario's shocks")
                                .measuring(Measure.OTHER))
                .withAll(Modesty.of(history, used, context));
    }
}
