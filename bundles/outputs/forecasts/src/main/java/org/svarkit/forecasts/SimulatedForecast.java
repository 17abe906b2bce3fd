package org.svarkit.forecasts;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Term;
import org.svarkit.api.result.ArrayDraws;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.PathErrors;
import org.svarkit.numerics.dynamics.FutureTerms;
import org.svarkit.numerics.simulation.Lanes;
import org.svarkit.numerics.simulation.MonteCarlo;

/** The forecast of a nonlinear model: the mean of simulated paths, with their quantiles as bands. A draw is one path. */
final class SimulatedForecast {
    private static final int PATHS = 20_000;

    /** The most numbers that the paths of a long forecast may take. */
    private static final int MOST_CELLS = 10_000_000;

    private SimulatedForecast() {}

    private record ByCell(List<double[]> cells) implements ArrayDraws {
        @Override
        public int count() {
            return cells.get(0).length;
        }

        @Override
        public double[] draw(int index) {
            return cells.stream().mapToDouble(cell -> cell[index]).toArray();
        }
    }

    static Findings of(NonlinearModel model, Subject subject, Forecast.Options options, RunContext context) {
        Sample actual = subject.nonlinearEstimate().sample();
        int rows = actual.dates().size();
        int steps = options.horizon();
        Matrix future = FutureTerms.of(actual, steps, options.future());
        List<Term> terms = IntStream.range(0, actual.terms().size())
                .mapToObj(j -> {
                    Term term = actual.terms().get(j);
                    return term.series().isEmpty()
                            ? term
                            : new Term(
                                    term.name(),
                                    term.series(),
                                    term.lag(),
                                    row -> row < rows ? term.values().applyAsDouble(row) : future.get(row - rows, j));
                })
                .toList();
        MonteCarlo engine = new MonteCarlo(
                model,
                new Sample(actual.variables(), actual.dates(), actual.values(), actual.initialRows(), terms),
                steps,
                false,
                Names.indicesOf("cumulate", "variable", options.cumulate(), model.variables()));
        int count = context.isDraw()
                ? 1
                : Math.max(
                        1000,
                        Math.min(PATHS, MOST_CELLS / (steps * model.variables().size())));
        double[][] paths = engine.paths(rows - 1, count, context.random().nextLong(), context);
        Axis variables = new Axis("variable", model.variables());
        Axis dates = Axis.dates(actual.dates().following(steps));
        LabelledArray estimate = LabelledArray.of(
                        Arrays.stream(paths)
                                .mapToDouble(cell -> Lanes.sum(cell) / count)
                                .toArray(),
                        variables,
                        dates)
                .shownAs(Forecast.display(options));
        if (context.isDraw()) {
            return Findings.of("estimate", estimate);
        }
        double[] errors = IntStream.range(0, paths.length)
                .mapToDouble(cell -> Math.sqrt(Arrays.stream(paths[cell])
                                .map(value -> Math.pow(value - estimate.value(cell), 2))
                                .sum()
                        / (count - 1)))
                .toArray();
        List<double[]> sorted = Arrays.stream(paths).map(double[]::clone).toList();
        sorted.forEach(Arrays::sort);
        DoubleFunction<double[]> quantile = share ->
                sorted.stream().mapToDouble(cell -> cell[(int) (share * count)]).toArray();
        return Findings.of(
                        "estimate",
                        subject.uncertainty() != Subject.Uncertainty.NONE
                                ? estimate.uncertain()
                                : estimate.withErrors(new PathErrors.Simulated(new ByCell(List.of(paths))))
                                        .withBands(options.levels().stream()
                                                .map(level -> new Band(
                                                        level,
                                                        quantile.apply((1 - level) / 2),
                                                        quantile.apply((1 + level) / 2)))
                                                .toList()))
                .with(
                        "forecast_standard_error",
                        LabelledArray.of(errors, variables, dates).shownAs(Chart.NONE, "Standard errors of forecasts"))
                .with(
                        "monte_carlo_error",
                        LabelledArray.of(
                                        Arrays.stream(errors)
                                                .map(error -> error / Math.sqrt(count))
                                                .toArray(),
                                        variables,
                                        dates)
                                .shownAs(Chart.NONE, "Monte Carlo standard errors"))
                .with("history", Forecast.history(actual, steps));
    }
}
