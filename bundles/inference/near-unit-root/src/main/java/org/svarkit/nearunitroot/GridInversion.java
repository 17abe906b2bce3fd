package org.svarkit.nearunitroot;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Inverts a test on a grid of null values. */
record GridInversion(double[] points) {

    static GridInversion between(double least, double most, int count) {
        return new GridInversion(IntStream.range(0, count)
                .mapToDouble(i -> least + (most - least) * i / (count - 1))
                .toArray());
    }

    /**
     * From the least to the greatest value that is not rejected, interpolating between points. An end that reaches the
     * edge of the grid is infinite, since nothing is known beyond; both are NaN if every value is rejected.
     *
     * @param slack at each point, by how much the test fails to reject; negative if it rejects
     */
    double[] hull(IntToDoubleFunction slack) {
        double[] margins = IntStream.range(0, points.length).mapToDouble(slack).toArray();
        int[] kept =
                IntStream.range(0, points.length).filter(i -> margins[i] >= 0).toArray();
        if (kept.length == 0) {
            return new double[] {Double.NaN, Double.NaN};
        }
        int first = kept[0];
        int last = kept[kept.length - 1];
        return new double[] {
            first == 0 ? Double.NEGATIVE_INFINITY : crossing(margins, first, first - 1),
            last == points.length - 1 ? Double.POSITIVE_INFINITY : crossing(margins, last, last + 1)
        };
    }

    private double crossing(double[] margins, int inside, int outside) {
        return points[inside]
                + (points[outside] - points[inside]) * margins[inside] / (margins[inside] - margins[outside]);
    }
}
