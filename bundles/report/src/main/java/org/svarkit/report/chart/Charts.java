package org.svarkit.report.chart;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.report.Numbers;

/** Draws a labelled array as SVG, by its display hint. */
public final class Charts {
    private static final int MOST_PANELS = 400;
    private static final int MOST_COLUMNS = 8;

    private Charts() {}

    /** Empty if the array is not one to chart, or too large for it. */
    public static Optional<String> draw(LabelledArray array, Optional<LabelledArray> overlay) {
        List<Axis> axes = array.axes();
        Axis last = axes.get(axes.size() - 1);
        if (array.size() == 0 || array.size() / last.size() > MOST_PANELS) {
            return Optional.empty();
        }
        Optional<LabelledArray> rows = overlay.filter(
                other -> other.axes().size() == 2 && other.axes().get(0).equals(axes.get(0)));
        return switch (array.display().chart()) {
            case TABLE, NONE -> Optional.empty();
            case LINES, FAN, COMPARED_LINES, SHOTGUN, OVER_TIME, PROBABILITIES ->
                Optional.of(lines(array, rows.filter(history -> axes.size() == 2)));
            case STACKED_SHARES, STACKED_BARS ->
                Optional.of(
                        axes.size() == 3
                                ? stacks(
                                        array,
                                        rows.filter(line -> line.axes().get(1).equals(last)))
                                : lines(array, Optional.empty()));
        };
    }

    private static String lines(LabelledArray array, Optional<LabelledArray> history) {
        List<Axis> axes = array.axes();
        Axis last = axes.get(axes.size() - 1);
        int panels = array.size() / last.size();
        int columns = axes.size() == 3 && axes.get(1).size() > 1
                ? Math.min(MOST_COLUMNS, axes.get(1).size())
                : Math.min(panels, last.size() > 80 ? 2 : 3);
        Figure figure = new Figure(array.display().title(), panels, columns, last.name());
        List<Band> bands = array.bands().stream()
                .sorted(Comparator.comparingDouble(Band::level).reversed())
                .toList();
        for (int i = 0; i < bands.size(); i++) {
            figure.legend(Numbers.percent(bands.get(i).level()) + "% band", Palette.band(i, bands.size()));
        }
        List<String> labels = new ArrayList<>();
        history.ifPresent(past -> past.axes().get(1).labels().forEach(label -> labels.add(label.toString())));
        int start = labels.size();
        last.labels().forEach(label -> labels.add(label.toString()));
        for (int index = 0; index < panels; index++) {
            int first = index * last.size();
            double[] past = history.isPresent() ? slice(history.get()::value, index * start, start) : new double[0];
            double[] values = slice(array::value, first, last.size());
            List<double[]> ends = bands.stream()
                    .flatMap(band ->
                            Stream.of(slice(band::lower, first, last.size()), slice(band::upper, first, last.size())))
                    .toList();
            List<double[]> shown = new ArrayList<>(ends);
            shown.add(values);
            shown.add(history.isPresent() ? past : new double[] {0});
            Panel panel = figure.panel(index, panelTitle(array, first), labels, Scale.covering(shown));
            // A fan opens from the last observation.
            int from = Math.max(0, start - 1);
            for (int i = 0; i < bands.size(); i++) {
                panel.area(
                        from,
                        after(past, ends.get(2 * i)),
                        after(past, ends.get(2 * i + 1)),
                        Palette.band(i, bands.size()),
                        false);
            }
            panel.zeroLine();
            panel.line(0, past, Palette.DATA);
            panel.line(from, after(past, values), Palette.ESTIMATE);
        }
        return figure.svg();
    }

    private static String stacks(LabelledArray array, Optional<LabelledArray> line) {
        Axis parts = array.axes().get(1);
        Axis last = array.axes().get(2);
        int panels = array.axes().get(0).size();
        int length = last.size();
        boolean shares = array.display().chart() == Chart.STACKED_SHARES;
        Figure figure = new Figure(array.display().title(), panels, shares ? Math.min(3, panels) : 1, last.name());
        // The last component is the path without shocks; it would dwarf the others, so the line is drawn net of it.
        int stacked = line.isPresent() ? parts.size() - 1 : parts.size();
        for (int part = 0; part < stacked; part++) {
            figure.legend(parts.label(part), Palette.category(part));
        }
        line.ifPresent(data -> figure.legend("data less " + parts.label(stacked), Palette.DATA));
        List<String> labels = last.labels().stream().map(Object::toString).toList();
        for (int index = 0; index < panels; index++) {
            double[] above = new double[length];
            double[] below = new double[length];
            List<double[]> edges = new ArrayList<>();
            for (int part = 0; part < stacked; part++) {
                double[] values = slice(array::value, (index * parts.size() + part) * length, length);
                double[] base = slice(t -> values[t] >= 0 ? above[t] : below[t], 0, length);
                double[] top = slice(t -> base[t] + values[t], 0, length);
                Arrays.setAll(above, t -> values[t] >= 0 ? top[t] : above[t]);
                Arrays.setAll(below, t -> values[t] < 0 ? top[t] : below[t]);
                edges.addAll(List.of(base, top));
            }
            Panel panel = figure.panel(
                    index,
                    array.axes().get(0).label(index),
                    labels,
                    shares ? new Scale(0, 1) : Scale.covering(List.of(above, below)));
            for (int part = 0; part < stacked; part++) {
                panel.area(0, edges.get(2 * part), edges.get(2 * part + 1), Palette.category(part), true);
            }
            panel.zeroLine();
            int row = index;
            line.ifPresent(data -> panel.line(
                    0,
                    slice(
                            t -> data.value(row * length + t)
                                    - array.value((row * parts.size() + stacked) * length + t),
                            0,
                            length),
                    Palette.DATA));
        }
        return figure.svg();
    }

    private static String panelTitle(LabelledArray array, int cell) {
        List<String> labels = array.labels(cell).subList(0, array.axes().size() - 1);
        return labels.size() == 2 && array.axes().get(1).name().equals("shock")
                ? labels.get(1) + " → " + labels.get(0)
                : String.join(", ", labels);
    }

    private static double[] after(double[] past, double[] values) {
        return past.length == 0
                ? values
                : slice(t -> t == 0 ? past[past.length - 1] : values[t - 1], 0, values.length + 1);
    }

    private static double[] slice(IntToDoubleFunction values, int first, int length) {
        double[] slice = new double[length];
        for (int t = 0; t < length; t++) {
            slice[t] = values.applyAsDouble(first + t);
        }
        return slice;
    }
}
