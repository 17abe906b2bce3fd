package org.svarkit.common.chart;

import java.util.List;
import org.svarkit.api.result.LabelledArray;

/** An area between 0 and 1, such as the probability of a regime. */
record Probabilities(LabelledArray array, Theme theme) implements Plot {
    @Override
    public int panelAxes() {
        return array.axes().size() - 1;
    }

    @Override
    public List<LegendKey> legend() {
        return List.of();
    }

    @Override
    public void draw(int index, Panel panel) {
        double[] values = Plot.run(array::value, index, Plot.fromEnd(array, 0).size());
        panel.asShares();
        panel.band(new double[values.length], values, Pen.fill(theme.band(1, 2)));
        panel.line(values, Pen.line(theme.line(), 1.1));
        panel.show("probability", values);
    }
}
