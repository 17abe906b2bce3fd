package org.svarkit.common.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.text.Wording;

/** A plot with one more line in each panel: a baseline, the median target, or another model's result. */
record Overlaid(Plot plot, LabelledArray line, Optional<LabelledArray> history, LegendKey key) implements Plot {
    @Override
    public int panelAxes() {
        return plot.panelAxes();
    }

    @Override
    public List<LegendKey> legend() {
        List<LegendKey> keys = new ArrayList<>(plot.legend());
        keys.add(key);
        Plot.widestFirst(line).stream().limit(1).forEach(band -> keys.add(new LegendKey(name(band), bandPen())));
        return keys;
    }

    @Override
    public void draw(int index, Panel panel) {
        plot.draw(index, panel);
        int length = Plot.fromEnd(line, 0).size();
        double[] past =
                history.map(data -> Plot.run(data::value, index, length)).orElse(new double[0]);
        double[] values = unlessData(Plot.run(line::value, index, length), past);
        panel.line(Plot.joined(past, values), key.pen());
        panel.show(key.label(), values);
        Plot.widestFirst(line).stream().limit(1).forEach(band -> {
            double[] lower = unlessData(Plot.run(band::lower, index, length), past);
            double[] upper = unlessData(Plot.run(band::upper, index, length), past);
            if (IntStream.range(0, length)
                    .anyMatch(t -> lower[t] > upper[t] || Double.isInfinite(upper[t] - lower[t]))) {
                panel.band(lower, upper, Pen.fill(key.pen().colour()).faded(0.18));
            }
            panel.line(Plot.joined(past, lower), bandPen());
            panel.line(Plot.joined(past, upper), bandPen());
            panel.show(name(band), lower, upper);
        });
    }

    /** A path goes through the values of a ragged edge, which are drawn as data. */
    private static double[] unlessData(double[] path, double[] past) {
        for (int t = 0; t < past.length; t++) {
            path[t] = Math.abs(path[t] - past[t]) <= 1e-9 * (1 + Math.abs(past[t])) ? Double.NaN : path[t];
        }
        return path;
    }

    private String name(Band band) {
        return key.label() + ", " + Wording.band(band);
    }

    /** Its ends are lines, since a second shade would hide the first. */
    private Pen bandPen() {
        return new Pen(key.pen().colour(), 0.7, 1, key.pen().dashes());
    }
}
