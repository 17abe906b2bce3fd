package org.svarkit.projections;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.statistics.LongRunCovariance;
import org.svarkit.numerics.statistics.PValues;

/** The dates that a single equation uses, and its series at those dates. */
record EquationSample(Dataset data, int[] indices) {

    /** A series at the lags from {@code first} to {@code last}. */
    record Lags(String name, int first, int last) {}

    /** The common span of the series, less the first {@code initial} dates. */
    static EquationSample of(Dataset data, List<String> names, int initial) {
        Timeline span = data.span(names);
        int first = data.dates().indexOf(span.first());
        return new EquationSample(
                data, IntStream.range(first + initial, first + span.size()).toArray());
    }

    EquationSample where(IntPredicate keep) {
        return new EquationSample(data, Arrays.stream(indices).filter(keep).toArray());
    }

    double[] values(String name) {
        return Arrays.stream(indices).mapToDouble(data.get(name)::get).toArray();
    }

    /** A constant, then the series in order. */
    Matrix regressors(List<Lags> blocks) {
        List<IntToDoubleFunction> columns = new ArrayList<>(List.of(row -> 1));
        for (Lags block : blocks) {
            Series series = data.get(block.name());
            IntStream.rangeClosed(block.first(), block.last())
                    .forEach(lag -> columns.add(row -> series.get(row - lag)));
        }
        return Matrix.of(
                indices.length, columns.size(), (t, j) -> columns.get(j).applyAsDouble(indices[t]));
    }

    /** The option of that name, or the usual rule. */
    int bandwidth(Optional<Integer> given) {
        return given.orElse(LongRunCovariance.usualLags(indices.length));
    }

    /** The coefficients with their standard errors and normal p-values. */
    static LabelledArray table(List<String> names, double[] coefficients, Matrix covariance) {
        return LabelledArray.of(
                        Matrix.of(names.size(), 3, (j, k) -> {
                            double error = Math.sqrt(covariance.get(j, j));
                            return k == 0 ? coefficients[j] : k == 1 ? error : PValues.normal(coefficients[j] / error);
                        }),
                        new Axis("regressor", names),
                        new Axis("quantity", List.of("estimate", "standard_error", "p_value")))
                .shownAs(Chart.TABLE, "Coefficients");
    }

    /** The names of the columns of {@link #regressors}. */
    static List<String> names(List<Lags> blocks) {
        return Stream.concat(
                        Stream.of("constant"),
                        blocks.stream()
                                .flatMap(block -> IntStream.rangeClosed(block.first(), block.last())
                                        .mapToObj(lag -> block.name() + (lag == 0 ? "" : "(-" + lag + ")"))))
                .toList();
    }
}
