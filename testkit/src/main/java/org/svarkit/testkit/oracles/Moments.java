package org.svarkit.testkit.oracles;

import java.util.Arrays;

/** Of a few numbers. */
final class Moments {
    private Moments() {}

    static double mean(double[] values) {
        return Arrays.stream(values).average().orElse(Double.NaN);
    }

    static double deviation(double[] values) {
        double mean = mean(values);
        return Math.sqrt(Arrays.stream(values)
                        .map(value -> (value - mean) * (value - mean))
                        .sum()
                / (values.length - 1));
    }

    /** The standard deviation without the rare samples, far out, in which a shock has the other sign. */
    static double trimmedDeviation(double[] values) {
        double median = median(values);
        double typical = median(
                Arrays.stream(values).map(value -> Math.abs(value - median)).toArray());
        return deviation(Arrays.stream(values)
                .filter(value -> Math.abs(value - median) <= 8 * typical)
                .toArray());
    }

    static double median(double[] values) {
        double[] sorted = Arrays.stream(values).sorted().toArray();
        return sorted.length == 0 ? Double.NaN : (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
    }
}
