package org.svarkit.transforms;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Series;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Transform;

/** A transform of the unbroken stretch of values that a series has. */
abstract class Filter<O extends Record> implements Transform<O> {
    private final Description<O> description;

    Filter(Class<O> options, String summary, String source, String example) {
        description = new Description<>(options, summary, source, example);
    }

    @Override
    public final Description<O> description() {
        return description;
    }

    /**
     * Applies a function to the values from the first to the last, and puts the result back at their dates.
     *
     * @throws InputException if one is missing in between, or there are fewer than {@code fewest}
     */
    static double[] onStretch(Series series, int fewest, UnaryOperator<double[]> function) {
        int[] present = IntStream.range(0, series.size())
                .filter(row -> Double.isFinite(series.get(row)))
                .toArray();
        if (present.length < fewest) {
            throw new InputException(
                    "'" + series.name() + "' has " + present.length + " values, and this filter needs " + fewest + ".");
        }
        for (int k = 1; k < present.length; k++) {
            if (present[k] > present[k - 1] + 1) {
                throw new InputException("'" + series.name() + "' has no value in "
                        + series.dates().get(present[k - 1] + 1)
                        + ", and a filter cannot skip a date. Supply the value.");
            }
        }
        double[] result = new double[series.size()];
        Arrays.fill(result, Double.NaN);
        System.arraycopy(
                function.apply(Arrays.stream(present).mapToDouble(series::get).toArray()),
                0,
                result,
                present[0],
                present.length);
        return result;
    }

    static void warnOfLeakage(RunContext context) {
        if (context.analysis().get("model").isPresent()) {
            context.warn(
                    "two-sided-filter",
                    "A series is filtered with its own future values. In a VAR that leaks the future into"
                            + " the shocks and can create spurious cycles. Consider levels, differences or hamilton_cycle.");
        }
    }
}
