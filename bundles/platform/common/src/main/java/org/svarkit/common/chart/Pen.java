package org.svarkit.common.chart;

import java.util.List;

/**
 * How a shape is painted.
 *
 * @param width of a line; 0 fills the shape
 * @param dashes the lengths of dashes and gaps; empty for a solid line
 */
public record Pen(String colour, double width, double opacity, List<Double> dashes) {
    private static final List<List<Double>> DASHES =
            List.of(List.of(), List.of(6.0, 4.0), List.of(1.5, 3.5), List.of(9.0, 3.5, 1.5, 3.5));

    static Pen fill(String colour) {
        return new Pen(colour, 0, 1, List.of());
    }

    static Pen line(String colour, double width) {
        return new Pen(colour, width, 1, List.of());
    }

    Pen faded(double newOpacity) {
        return new Pen(colour, width, newOpacity, dashes);
    }

    /** Lines differ by more than their colour, for print in black and white. Pattern 0 is solid. */
    Pen dashed(int pattern) {
        return new Pen(colour, width, opacity, DASHES.get(pattern % DASHES.size()));
    }
}
