package org.svarkit.common.chart;

import java.util.ArrayList;
import java.util.List;

/** Collects marks. */
final class Canvas {
    private final List<Mark> marks = new ArrayList<>();
    private List<Mark.Vertex> outline = new ArrayList<>();

    Canvas move(double x, double y) {
        outline.add(new Mark.Vertex('M', x, y));
        return this;
    }

    Canvas line(double x, double y) {
        outline.add(new Mark.Vertex('L', x, y));
        return this;
    }

    Canvas close() {
        outline.add(new Mark.Vertex('Z', 0, 0));
        return this;
    }

    Canvas box(double left, double top, double right, double bottom) {
        return move(left, top)
                .line(right, top)
                .line(right, bottom)
                .line(left, bottom)
                .close();
    }

    /** A triangle with its tip at the point; the direction is 1 for up and -1 for down. */
    Canvas arrowhead(double x, double y, int direction) {
        return move(x, y)
                .line(x - 3, y + 5 * direction)
                .line(x + 3, y + 5 * direction)
                .close();
    }

    /** Paints the points given since the last time. */
    void paint(Pen pen) {
        if (!outline.isEmpty()) {
            marks.add(new Mark.Shape(outline, pen));
            outline = new ArrayList<>();
        }
    }

    void text(double x, double y, String text, Lettering lettering, Mark.Anchor anchor) {
        marks.add(new Mark.Label(x, y, text, lettering, anchor));
    }

    void group(double x, double y, List<Mark> contents) {
        marks.add(new Mark.Group(x, y, contents));
    }

    List<Mark> marks() {
        return marks;
    }
}
