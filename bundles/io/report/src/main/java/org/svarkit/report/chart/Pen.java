package org.svarkit.report.chart;

/**
 * How a mark is painted.
 *
 * @param width of a line; 0 fills the shape
 * @param dashes SVG's dash array; empty for a solid line
 */
record Pen(String colour, double width, double opacity, String dashes) {
    static Pen fill(String colour) {
        return new Pen(colour, 0, 1, "");
    }

    static Pen line(String colour, double width) {
        return new Pen(colour, width, 1, "");
    }

    Pen faded(double newOpacity) {
        return new Pen(colour, width, newOpacity, dashes);
    }

    String attributes() {
        return (width == 0
                        ? "fill=\"" + colour + "\""
                        : "fill=\"none\" stroke=\"" + colour + "\" stroke-width=\"" + width + "\"")
                + (opacity < 1 ? " opacity=\"" + opacity + "\"" : "")
                + (dashes.isEmpty() ? "" : " stroke-dasharray=\"" + dashes + "\"");
    }
}
