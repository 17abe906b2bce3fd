package org.svarkit.report.chart;

import java.util.List;
import org.svarkit.api.result.LabelledArray;

/** An area between 0 and 1, such as the probability of a regime. */
record Probabilities(LabelledArray array) implements Plot {
    @Override
    public int panelAxes() {
        return array.axes().size() - 1;
    }

    @Override
    public List<String> labels() {
        return Plot.labelsOf(Plot.fromEnd(array, 0));
    }

    @Override
    public List<Key> legend() {
        return List.of();
    }

    @Override
    public void draw(int index, Panel panel) {
        double[] values = Plot.run(array::value, index, Plot.fromEnd(array, 0).size());
        panel.asShares();
        panel.band(0, new double[values.length], values, Pen.fill(Palette.band(1, 2)));
        panel.line(0, values, Pen.line(Palette.ESTIMATE, 1.1));
        panel.show("probability", 0, values);
    }
}
