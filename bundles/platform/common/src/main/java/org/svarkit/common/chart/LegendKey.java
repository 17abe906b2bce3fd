package org.svarkit.common.chart;

import java.util.List;

/** An entry of a legend. */
public record LegendKey(String label, Pen pen) {
    /** A sample of the pen, 22 wide and 12 high. */
    public List<Mark> swatch() {
        Canvas canvas = new Canvas();
        (pen.width() == 0 ? canvas.box(0, 1, 22, 11) : canvas.move(1, 6).line(21, 6)).paint(pen);
        return canvas.marks();
    }
}
