package org.svarkit.projections.core;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Timeline;

/**
 * The dates that regressions start from, as rows of their {@link Columns}. One that a regression cannot use keeps its
 * place, so that the lags of a HAC covariance are true lags.
 *
 * @param rows all of them, in the order of the sample or as they were drawn
 * @param used the places among those that count
 */
public record Origins(int[] rows, int[] used) {

    public static Origins of(int[] rows) {
        return new Origins(rows, IntStream.range(0, rows.length).toArray());
    }

    /** From the row {@code first} to the one before {@code end}. */
    public static Origins range(int first, int end) {
        return of(IntStream.range(first, end).toArray());
    }

    /** The common span of the series, less the first {@code initial} dates. */
    public static Origins of(Dataset data, List<String> names, int initial) {
        Timeline span = data.span(names);
        int first = data.dates().indexOf(span.first());
        return range(first + initial, first + span.size());
    }

    public Origins where(IntPredicate row) {
        return new Origins(
                rows, Arrays.stream(used).filter(place -> row.test(rows[place])).toArray());
    }

    /** The dates at these places, as in a bootstrap. */
    public Origins drawn(int[] places) {
        return of(Arrays.stream(places).map(place -> rows[place]).toArray());
    }

    public int[] usedRows() {
        return Arrays.stream(used).map(place -> rows[place]).toArray();
    }

    public int observations() {
        return used.length;
    }

    /** The row after the last. */
    public int end() {
        return Arrays.stream(rows).max().orElse(-1) + 1;
    }

    /** One value for each observation, laid out by place, with zeros at those not used. */
    public double[] spread(IntToDoubleFunction ofObservation) {
        double[] values = new double[rows.length];
        for (int t = 0; t < used.length; t++) {
            values[used[t]] = ofObservation.applyAsDouble(t);
        }
        return values;
    }
}
