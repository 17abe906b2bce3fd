package org.svarkit.regimes.transition;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.svarkit.api.Cube;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.expressions.LinearEquations;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.simulation.LagSimulator;
import org.svarkit.numerics.simulation.Lanes;

/**
 * The variable that moves a model between regimes: a weighted sum of its lags, which simulations compute anew along
 * every path, or a given path.
 *
 * @param weights on all variables at lag 1, at lag 2 and so on; none for a given path
 * @param given its value at a row of the sample; zero if there are weights
 */
record Transition(String name, double[] weights, IntToDoubleFunction given) {
    static final String TIME = "time";
    static final String OPTION =
            "A variable, a weighted sum of variables such as 'long - short', 'time', or another series. Default with error_correction: the relation.";

    /** How the transition variable is formed from its series. */
    record Timing(
            @Option(
                    value = "The periods by which the transition variable is lagged.",
                    byDefault = "1",
                    min = 1,
                    max = 1000)
            int delay,

            @Option(value = "The periods over which it is averaged.", byDefault = "1", min = 1, max = 1000)
            int window,

            @Option(value = "Whether its change is taken, as for growth in a model of levels.", byDefault = "false")
            boolean difference) {

        int depth() {
            return delay + window - (difference ? 0 : 1);
        }

        /** The weight of each lag from 1. */
        double weight(int lag) {
            return (inWindow(lag) - (difference ? inWindow(lag - 1) : 0)) / window;
        }

        private double inWindow(int lag) {
            return lag >= delay && lag < delay + window ? 1 : 0;
        }
    }

    static Transition of(String text, Timing timing, Sample sample, Dataset data) {
        List<String> variables = sample.variables();
        if (variables.contains(text)) {
            return ofSum(text, Matrix.identity(variables.size()).row(variables.indexOf(text)), timing);
        }
        if (data.names().contains(text)) {
            return ofSeries(
                    data.get(text),
                    timing,
                    sample,
                    data.dates().indexOf(sample.dates().first()));
        }
        return text.equals(TIME)
                ? new Transition(TIME, new double[0], row -> row - sample.initialRows() + 1)
                : ofSum(text, LinearEquations.combination("transition", text, variables), timing);
    }

    static Transition ofSum(String name, double[] sum, Timing timing) {
        return new Transition(
                name,
                Matrix.of(timing.depth(), sum.length, (lag, i) -> timing.weight(lag + 1) * sum[i])
                        .toArray(),
                row -> 0);
    }

    private static Transition ofSeries(Series series, Timing timing, Sample sample, int first) {
        IntToDoubleFunction value = row -> IntStream.rangeClosed(timing.delay(), timing.depth())
                .mapToDouble(lag -> timing.weight(lag) * series.get(first + row - lag))
                .sum();
        for (int row = sample.initialRows(); row < sample.dates().size(); row++) {
            if (Double.isNaN(value.applyAsDouble(row))) {
                throw new InputException(
                        "transition",
                        "'" + series.name() + "' lacks a value that "
                                + sample.dates().get(row)
                                + " needs. Supply it, or choose a sample that leaves it out.");
            }
        }
        double[] known = IntStream.iterate(
                        sample.initialRows(), row -> !Double.isNaN(value.applyAsDouble(row)), row -> row + 1)
                .mapToDouble(value)
                .toArray();
        return new Transition(
                series.name(), new double[0], row -> known[Math.min(known.length - 1, row - sample.initialRows())]);
    }

    void warnIfExternal(RunContext context) {
        if (weights.length == 0 && !name.equals(TIME)) {
            context.warn(
                    "external-transition",
                    "'" + name
                            + "' is not in the model, so simulations give it its actual path and no shock can change the regime."
                            + " If shocks move it, add it to the variables.");
        }
    }

    /** At the fitted dates, computed as in a simulation so that a value at a threshold falls on the same side. */
    double[] values(Sample sample) {
        int size = sample.variables().size();
        double[] values = new double[sample.fittedRows()];
        Lanes.combine(
                0,
                weights,
                Dense.rows(Cube.of(
                                values.length,
                                weights.length / size,
                                size,
                                (t, lag, j) -> sample.values().get(sample.initialRows() + t - 1 - lag, j))
                        .unfolded()
                        .transpose()),
                values);
        Arrays.setAll(values, t -> values[t] + given.applyAsDouble(sample.initialRows() + t));
        if (Arrays.stream(values).distinct().limit(2).count() < 2) {
            throw new InputException("transition", "'" + name + "' does not vary over the sample. Choose another.");
        }
        return values;
    }

    void fill(LagSimulator.Step step, double[] target) {
        Lanes.combine(given.applyAsDouble(step.row()), weights, step.lags(), target);
    }

    LabelledArray chart(Sample sample) {
        return LabelledArray.of(
                        Matrix.ofRows(values(sample)),
                        new Axis("variable", List.of(name)),
                        Axis.dates(sample.fittedDates()))
                .shownAs(Chart.LINES, "The transition variable");
    }
}
