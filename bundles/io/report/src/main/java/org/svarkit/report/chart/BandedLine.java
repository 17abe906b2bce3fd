package org.svarkit.report.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.report.text.Wording;

/**
 * A line with its bands, or a fan that opens from the end of a history.
 *
 * @param history with the array's leading axes
 * @param rival another line with the array's axes, such as the median target
 */
record BandedLine(LabelledArray array, Optional<LabelledArray> history, Optional<LabelledArray> rival) implements Plot {
    private static final Pen RIVAL = Pen.line(Palette.CATEGORIES.get(1), 1.6);

    @Override
    public int panelAxes() {
        return array.axes().size() - 1;
    }

    @Override
    public List<String> labels() {
        return Stream.concat(history.stream(), Stream.of(array))
                .flatMap(part -> Plot.labelsOf(Plot.fromEnd(part, 0)).stream())
                .toList();
    }

    @Override
    public List<Key> legend() {
        List<Key> keys = new ArrayList<>();
        history.ifPresent(past -> keys.add(new Key("data", Pen.line(Palette.INK, 1.4))));
        List<Band> bands = Plot.widestFirst(array);
        if (!bands.isEmpty() || history.isPresent()) {
            keys.add(new Key(lineName(), Pen.line(Palette.ESTIMATE, 2)));
        }
        rival.ifPresent(other -> keys.add(new Key(other.display().title(), RIVAL)));
        for (int i = bands.size() - 1; i >= 0; i--) {
            keys.add(new Key(name(bands.get(i)), Pen.fill(Palette.band(i, bands.size()))));
        }
        return keys;
    }

    @Override
    public void draw(int index, Panel panel) {
        Axis along = Plot.fromEnd(array, 0);
        double[] past = history.map(data ->
                        Plot.run(data::value, index, Plot.fromEnd(data, 0).size()))
                .orElse(new double[0]);
        double[] values = Plot.run(array::value, index, along.size());
        int from = Math.max(0, past.length - 1);
        if (past.length > 0) {
            panel.show("data", 0, past);
            panel.line(0, past, Pen.line(Palette.INK, 1.4));
        } else if (!along.name().equals("date")) {
            panel.includeZero();
        }
        panel.show(lineName(), past.length, values);
        List<Band> bands = Plot.widestFirst(array);
        for (int i = 0; i < bands.size(); i++) {
            double[] lower = Plot.run(bands.get(i)::lower, index, along.size());
            double[] upper = Plot.run(bands.get(i)::upper, index, along.size());
            panel.band(from, after(past, lower), after(past, upper), Pen.fill(Palette.band(i, bands.size())));
            panel.show(name(bands.get(i)), past.length, lower, upper);
        }
        panel.line(from, after(past, values), Pen.line(Palette.ESTIMATE, along.size() > 80 ? 1.1 : 2));
        rival.ifPresent(other -> {
            double[] line = Plot.run(other::value, index, along.size());
            panel.show(other.display().title(), 0, line);
            panel.line(0, line, RIVAL);
        });
    }

    private String lineName() {
        if (array.display()
                .overlay()
                .filter(key -> key.endsWith("median_target"))
                .isPresent()) {
            return "pointwise median";
        }
        return array.display().chart() == Chart.FAN ? "forecast" : array.bands().isEmpty() ? "value" : "estimate";
    }

    private static String name(Band band) {
        return Wording.band(band);
    }

    private static double[] after(double[] past, double[] values) {
        return past.length == 0
                ? values
                : Plot.run(t -> t == 0 ? past[past.length - 1] : values[t - 1], 0, values.length + 1);
    }
}
