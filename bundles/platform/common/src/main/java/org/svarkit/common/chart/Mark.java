package org.svarkit.common.chart;

import java.util.List;

/** What a drawing is made of. Lengths run right and down from the top left corner. */
public sealed interface Mark {
    /** A step of an outline: M moves, L draws a line, Z closes. */
    record Vertex(char step, double x, double y) {}

    /** A line or an area. */
    record Shape(List<Vertex> outline, Pen pen) implements Mark {}

    /** Which part of a label lies at its position. */
    enum Anchor {
        START,
        MIDDLE,
        END
    }

    /** A line of text on its baseline. */
    record Label(double x, double y, String text, Lettering lettering, Anchor anchor) implements Mark {}

    /** Marks that are shifted together. */
    record Group(double x, double y, List<Mark> marks) implements Mark {}
}
