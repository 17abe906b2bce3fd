package org.svarkit.api.method;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A transform of one series whose value at a date follows from that date and a few before it.
 *
 * @param lags how many dates before
 * @param rule computes one value
 * @param weights on the date itself and each lag, if the function is their weighted sum
 * @param coversYear whether its value sums up the year that ends at the date
 */
public record MovingFunction(int lags, Rule rule, Optional<List<Double>> weights, boolean coversYear) {

    /** Computes the function at one date. */
    @FunctionalInterface
    public interface Rule {
        /** The value at {@code x[date]}, which has its lags before it. */
        double at(double[] x, int date);
    }

    /** A function that is not a weighted sum. */
    public static MovingFunction of(int lags, Rule rule) {
        return new MovingFunction(lags, rule, Optional.empty(), false);
    }

    /** Σ weights[j]·x_(t−j). */
    public static MovingFunction linear(double... weights) {
        double[] own = weights.clone();
        int[] used = IntStream.range(0, own.length).filter(lag -> own[lag] != 0).toArray();
        Rule sum = (x, date) -> {
            double total = 0;
            for (int lag : used) {
                total += own[lag] * x[date - lag];
            }
            return total;
        };
        return new MovingFunction(
                own.length - 1, sum, Optional.of(Arrays.stream(own).boxed().toList()), false);
    }

    /** Its value at each date of a series; NaN at the first ones, which lack their lags. */
    public double[] apply(double[] x) {
        return IntStream.range(0, x.length)
                .mapToDouble(date -> date < lags ? Double.NaN : rule.at(x, date))
                .toArray();
    }
}
