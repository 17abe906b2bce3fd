package org.svarkit.var;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.method.Option;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.LagRegression;

/** Ranks lag orders by simulated out-of-sample forecasts (Kilian and Lütkepohl 2017, section 2.6.4). */
public record RecursiveForecasts(
        @Option(value = "How many periods ahead.", byDefault = "1", min = 1, max = 1000)
        int horizon,

        @Option(value = "The observations of the first fit. Default: half of them.", min = 1)
        Optional<Integer> window,

        @Option(
                value = "The variable to forecast. Default: the sum over all, which depends on their units.",
                refers = Option.Refers.SERIES)
        Optional<String> variable) {

    static final RecursiveForecasts USUAL = new RecursiveForecasts(1, Optional.empty(), Optional.empty());

    LagSearch.Choice choose(Sample sample, int min, int max) {
        int[] included = sample.includedRows();
        int first = window.orElse(included.length / 2);
        int least =
                sample.terms().size() - sample.excluded() + sample.variables().size() * (max + 1);
        int last = included.length - horizon;
        if (first < least || first > last) {
            throw new InputException(
                    "lags.forecasts.window",
                    "the first fit needs between " + least + " and " + last + " observations, not " + first
                            + ". Change it, or lower lags.max.");
        }
        int[] scored = Names.indicesOf(
                "lags.forecasts.variable",
                "variable",
                variable.map(List::of).orElse(sample.variables()),
                sample.variables());
        // A forecast across an excluded date is not scored.
        int[] origins = IntStream.rangeClosed(first, last)
                .filter(used -> included[used + horizon - 1] - included[used] == horizon - 1)
                .map(used -> included[used])
                .toArray();
        if (origins.length == 0) {
            throw new InputException(
                    "lags.forecasts.horizon", "every forecast would cross an excluded date. Use a shorter one.");
        }
        double[] errors = IntStream.rangeClosed(min, max)
                .mapToDouble(lags -> Arrays.stream(origins)
                        .mapToDouble(used -> squaredError(sample, lags, used, scored))
                        .average()
                        .orElseThrow())
                .toArray();
        return new LagSearch.Choice(
                min + LagOrders.smallest(errors),
                Findings.of(
                        "lag_mspe",
                        LabelledArray.of(errors, Axis.range("lags", min, max))
                                .shownAs(Chart.TABLE, "Mean squared errors of recursive forecasts")));
    }

    private double squaredError(Sample sample, int lags, int used, int[] scored) {
        int size = sample.variables().size();
        int rows = sample.initialRows() + used;
        // The dummy of a later excluded date is still all zeros.
        int[] terms = IntStream.range(0, sample.terms().size())
                .filter(j -> !sample.terms().get(j).excludesDate()
                        || IntStream.range(0, used)
                                .anyMatch(t -> sample.termValues().get(t, j) != 0))
                .toArray();
        Sample known = new Sample(
                sample.variables(),
                sample.dates().slice(0, rows),
                sample.values().block(0, 0, rows, size),
                sample.initialRows(),
                Arrays.stream(terms).mapToObj(sample.terms()::get).toList());
        LinearModel model = LagRegression.of(known, lags).model(used);
        Matrix path = Paths.after(
                model.slopes(),
                sample.values().block(rows - lags, 0, lags, size),
                Algebra.times(
                        Stacks.columns(sample.termValues(), terms).block(used, 0, horizon, terms.length),
                        model.termCoefficients().transpose()));
        return Arrays.stream(scored)
                .mapToDouble(i -> Math.pow(sample.values().get(rows + horizon - 1, i) - path.get(horizon - 1, i), 2))
                .sum();
    }
}
