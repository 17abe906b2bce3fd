package org.svarkit.signs.confidence;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/** The union of each response's intervals, with the direction behind each end. Ends are NaN until an interval is included. */
final class SetEnds {
    private final double[] lower;
    private final double[] upper;
    private final double[][] lowest;
    private final double[][] highest;

    SetEnds(int cells) {
        lower = new double[cells];
        upper = new double[cells];
        lowest = new double[cells][0];
        highest = new double[cells][0];
        Arrays.fill(lower, Double.NaN);
        Arrays.fill(upper, Double.NaN);
    }

    /** @param height the upper end for the sign 1, and minus the lower for −1 */
    void include(int cell, int sign, double height, double[] direction) {
        double[] ends = sign > 0 ? upper : lower;
        if (!Double.isNaN(height) && !(sign * ends[cell] >= height)) {
            ends[cell] = sign * height + 0.0;
            (sign > 0 ? highest : lowest)[cell] = direction;
        }
    }

    void include(SetEnds other) {
        for (int cell = 0; cell < lower.length; cell++) {
            include(cell, -1, -other.lower[cell], other.lowest[cell]);
            include(cell, 1, other.upper[cell], other.highest[cell]);
        }
    }

    /** Empty while that end is missing. */
    Optional<double[]> direction(int cell, int sign) {
        return Optional.of((sign > 0 ? highest : lowest)[cell]).filter(direction -> direction.length > 0);
    }

    void clip(int cell, DoubleUnaryOperator clip) {
        lower[cell] = clip.applyAsDouble(lower[cell]);
        upper[cell] = clip.applyAsDouble(upper[cell]);
    }

    double[] lower() {
        return lower;
    }

    double[] upper() {
        return upper;
    }
}
