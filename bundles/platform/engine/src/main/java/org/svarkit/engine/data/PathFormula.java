package org.svarkit.engine.data;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.data.DerivedSeries.Weight;
import org.svarkit.api.data.Series;
import org.svarkit.api.method.MovingFunction;

/** A part of a derived series' formula, ready to be computed on a path. Rows count from the first date of the data. */
sealed interface PathFormula {

    /** The values that the model's series take from some row on. Before it, and where a series has none, the data hold. */
    record Paths(int first, Function<String, double @Nullable []> values) {}

    double[] values(int first, int length, Paths paths);

    /** Empty unless it is linear in the model's series. */
    Optional<List<Weight>> weights();

    static double arithmetic(char operator, double left, double right) {
        return switch (operator) {
            case '+' -> left + right;
            case '-' -> left - right;
            case '*' -> left * right;
            case '/' -> left / right;
            default -> Math.pow(left, right);
        };
    }

    private static List<Weight> shifted(List<Weight> weights, int lag, double factor) {
        return weights.stream()
                .map(term -> new Weight(term.series(), term.lag() + lag, factor * term.weight()))
                .toList();
    }

    /** A number. */
    record Constant(double value) implements PathFormula {
        @Override
        public double[] values(int first, int length, Paths paths) {
            double[] values = new double[length];
            Arrays.fill(values, value);
            return values;
        }

        @Override
        public Optional<List<Weight>> weights() {
            return Optional.of(List.of());
        }
    }

    /** What no series of the model affects, such as a dummy or another series of the data. */
    record Known(Series series) implements PathFormula {
        @Override
        public double[] values(int first, int length, Paths paths) {
            double[] values = new double[length];
            Arrays.setAll(values, t -> series.get(first + t));
            return values;
        }

        @Override
        public Optional<List<Weight>> weights() {
            return Optional.of(List.of());
        }
    }

    /** A series of the model. */
    record Input(Series data) implements PathFormula {
        @Override
        public double[] values(int first, int length, Paths paths) {
            double[] path = paths.values().apply(data.name());
            double[] values = new double[length];
            for (int t = 0; t < length; t++) {
                int step = first + t - paths.first();
                values[t] =
                        path == null || step < 0 ? data.get(first + t) : step < path.length ? path[step] : Double.NaN;
            }
            return values;
        }

        @Override
        public Optional<List<Weight>> weights() {
            return Optional.of(List.of(new Weight(data.name(), 0, 1)));
        }
    }

    record Operation(char operator, PathFormula left, PathFormula right) implements PathFormula {
        @Override
        public double[] values(int first, int length, Paths paths) {
            double[] values = left.values(first, length, paths);
            double[] others = right.values(first, length, paths);
            for (int t = 0; t < length; t++) {
                values[t] = arithmetic(operator, values[t], others[t]);
            }
            return values;
        }

        @Override
        public Optional<List<Weight>> weights() {
            if (operator == '+' || operator == '-') {
                return left.weights()
                        .flatMap(own -> right.weights()
                                .map(other -> Stream.concat(
                                                own.stream(), shifted(other, 0, operator == '-' ? -1 : 1).stream())
                                        .toList()));
            }
            if (operator != '^' && right instanceof Constant number) {
                return left.weights().map(own -> shifted(own, 0, arithmetic(operator, 1, number.value())));
            }
            return operator == '*' && left instanceof Constant number
                    ? right.weights().map(own -> shifted(own, 0, number.value()))
                    : Optional.empty();
        }
    }

    record Moving(MovingFunction function, PathFormula of) implements PathFormula {
        @Override
        public double[] values(int first, int length, Paths paths) {
            int lags = function.lags();
            double[] x = of.values(first - lags, length + lags, paths);
            double[] values = new double[length];
            for (int t = 0; t < length; t++) {
                values[t] = function.rule().at(x, lags + t);
            }
            return values;
        }

        @Override
        public Optional<List<Weight>> weights() {
            return function.weights()
                    .flatMap(filter -> of.weights()
                            .map(own -> IntStream.range(0, filter.size())
                                    .filter(lag -> filter.get(lag) != 0)
                                    .boxed()
                                    .flatMap(lag -> shifted(own, lag, filter.get(lag)).stream())
                                    .toList()));
        }
    }

    /**
     * Any other transform, which is given the whole history.
     *
     * @param transform of its series by key, each from the first row on
     */
    record Whole(Function<Map<String, double[]>, double[]> transform, Map<String, PathFormula> of)
            implements PathFormula {
        @Override
        public double[] values(int first, int length, Paths paths) {
            Map<String, double[]> series = new HashMap<>();
            of.forEach((key, part) -> series.put(key, part.values(0, Math.max(1, first + length), paths)));
            double[] all = transform.apply(series);
            return IntStream.range(first, first + length)
                    .mapToDouble(row -> row < 0 ? Double.NaN : all[row])
                    .toArray();
        }

        @Override
        public Optional<List<Weight>> weights() {
            return Optional.empty();
        }
    }
}
