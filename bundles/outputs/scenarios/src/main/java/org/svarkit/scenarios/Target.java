package org.svarkit.scenarios;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.DerivedSeries;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.Either;
import org.svarkit.api.method.Option;

/** A path that a variable or a derived series must follow in a scenario. */
public record Target(
        @Option(value = "The variable, or derived series, that follows the path.", refers = Option.Refers.SHOWN)
        String variable,

        @Option(
                value =
                        "Its values at consecutive steps, with null where it is free; or one number for all steps; or a series of the data, read at the scenario's dates.",
                gaps = true,
                editor = Option.Editor.PATH)
        Either<List<Double>, Either<Double, Series>> values,

        @Option(value = "The step of the first value.", byDefault = "1", min = 1, max = 200)
        int from,

        @Option(value = "For one number or a series, the last step. Default: the horizon.", min = 1, max = 200)
        Optional<Integer> to,

        @Option(
                value =
                        "The series that the values are in, from which data.series makes the variable: the price in dollars for its logarithm.",
                refers = Option.Refers.SERIES)
        Optional<String> units,

        @Option("baseline, or the name of another scenario. The values are then added to its path.")
        Optional<String> relativeTo,

        @Option(value = "Whether the values are per cent of that path.", byDefault = "false")
        boolean percent) {
    public Target {
        if (percent && relativeTo.isEmpty()) {
            throw new InputException(
                    "percent", "per cent of what? Add 'relative_to', with baseline or the name of a scenario.");
        }
        if (to.isPresent() && values.first().isPresent()) {
            throw new InputException("to", "a list of values ends by itself. Remove this key.");
        }
        if (to.orElse(from) < from) {
            throw new InputException("to", "it lies before 'from'.");
        }
    }

    /** The last step that it needs. */
    int reach() {
        return values.first().map(list -> from + list.size() - 1).orElse(to.orElse(from));
    }

    /** As given, at each date; NaN where the path is free. */
    double[] stated(Timeline dates) {
        double[] stated = new double[dates.size()];
        Arrays.fill(stated, Double.NaN);
        int end = values.first().isPresent() ? reach() : to.orElse(dates.size());
        for (int step = from - 1; step < end; step++) {
            int now = step;
            stated[step] = values.map(
                    list -> list.get(now - from + 1),
                    other -> other.map(number -> number, series -> series.at(dates.get(now))));
        }
        if (!values.first().filter(List::isEmpty).isPresent()
                && Arrays.stream(stated).allMatch(Double::isNaN)) {
            throw new InputException(
                    "paths",
                    "the path of '" + variable + "' has no value in " + dates.slice(from - 1, end)
                            + ". Supply some, or remove the path.");
        }
        return stated;
    }

    /**
     * In the variable's own units; NaN where the path is free.
     *
     * @param reference gives the variable's path in the scenario of that name
     */
    double[] wanted(Timeline dates, Dataset data, Function<String, double[]> reference) {
        double[] values = stated(dates);
        Optional<DerivedSeries> formula = units.map(input -> formula(data, input));
        if (relativeTo.isPresent()) {
            double[] own = reference.apply(relativeTo.get());
            double[] base =
                    formula.map(known -> inverted(known, own, dates, data)).orElse(own);
            Arrays.setAll(values, t -> base[t] + (percent ? base[t] * values[t] / 100 : values[t]));
        }
        if (formula.isEmpty()) {
            return values;
        }
        double[] converted = formula.get().along(dates.first(), dates.size(), input -> values);
        for (int t = 0; t < values.length; t++) {
            if (Double.isNaN(values[t])) {
                converted[t] = Double.NaN;
            } else if (Double.isNaN(converted[t])) {
                throw notConverted(dates.get(t));
            }
        }
        return converted;
    }

    private DerivedSeries formula(Dataset data, String input) {
        return data.formula(variable, input)
                .orElseThrow(() -> new InputException(
                        "paths",
                        "data.series does not make '" + variable + "' from '" + input
                                + "'. Under 'units', name a series in its formula."));
    }

    /** The path of the formula's input that gives these values, found date by date. */
    private double[] inverted(DerivedSeries formula, double[] values, Timeline dates, Dataset data) {
        Series input = data.get(units.orElseThrow());
        double latest = IntStream.range(0, input.size())
                .filter(row -> input.dates().get(row).compareTo(dates.first()) < 0 && !Double.isNaN(input.get(row)))
                .mapToDouble(input::get)
                .reduce(1, (earlier, later) -> later);
        double[] path = new double[dates.size()];
        for (int t = 0; t < path.length; t++) {
            int now = t;
            path[t] = Roots.near(t == 0 ? latest : path[t - 1], value -> {
                        path[now] = value;
                        return formula.along(dates.first(), now + 1, name -> path)[now] - values[now];
                    })
                    .orElseThrow(() -> notConverted(dates.get(now)));
        }
        return path;
    }

    private InputException notConverted(Period date) {
        return new InputException(
                "paths",
                "the path of '" + units.orElseThrow() + "' gives '" + variable + "' no value in " + date
                        + ". Its formula may need a date that the path leaves free, another series, or a positive number. Fill the gap, or state the path of a derived series.");
    }
}
