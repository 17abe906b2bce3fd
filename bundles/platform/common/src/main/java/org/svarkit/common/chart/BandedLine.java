package org.svarkit.common.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.text.Wording;

/**
 * A line with its bands, or a fan that opens from the end of a history.
 *
 * @param history with the array's axes
 * @param name of the line; empty if it needs no legend
 */
record BandedLine(LabelledArray array, Optional<LabelledArray> history, String name, Theme theme) implements Plot {
    @Override
    public int panelAxes() {
        return array.axes().size() - 1;
    }

    @Override
    public List<LegendKey> legend() {
        List<LegendKey> keys = new ArrayList<>();
        history.ifPresent(past -> keys.add(new LegendKey("data", Pen.line(theme.text(), 1.3))));
        List<Band> bands = Plot.widestFirst(array);
        if (!name.isEmpty()) {
            keys.add(new LegendKey(name, Pen.line(theme.line(), 2)));
        }
        for (int i = bands.size() - 1; i >= 0; i--) {
            keys.add(new LegendKey(Wording.band(bands.get(i)), Pen.fill(theme.band(i, bands.size()))));
        }
        return keys;
    }

    @Override
    public void draw(int index, Panel panel) {
        Axis along = Plot.fromEnd(array, 0);
        double[] past =
                history.map(data -> Plot.run(data::value, index, along.size())).orElse(new double[0]);
        double[] values = Plot.run(array::value, index, along.size());
        if (past.length > 0) {
            panel.show("data", past);
            panel.line(past, Pen.line(theme.text(), 1.3));
            panel.include(values);
        } else if (!along.name().equals("date")) {
            panel.include(0);
        }
        panel.show(name.isEmpty() ? "value" : name, values);
        List<Band> bands = Plot.widestFirst(array);
        for (int i = 0; i < bands.size(); i++) {
            double[] lower = Plot.run(bands.get(i)::lower, index, along.size());
            double[] upper = Plot.run(bands.get(i)::upper, index, along.size());
            panel.band(Plot.joined(past, lower), Plot.joined(past, upper), Pen.fill(theme.band(i, bands.size())));
            panel.show(Wording.band(bands.get(i)), lower, upper);
            if (past.length > 0) {
                panel.include(lower);
                panel.include(upper);
            }
        }
        panel.line(Plot.joined(past, values), Pen.line(theme.line(), along.size() > 80 && past.length == 0 ? 1.1 : 2));
    }
}
