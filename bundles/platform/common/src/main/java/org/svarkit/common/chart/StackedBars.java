package org.svarkit.common.chart;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.text.Wording;

/** The last axis but one, stacked as bars. Past as many parts as there are colours, the smallest are summed. */
final class StackedBars implements Plot {
    private final LabelledArray array;
    private final Wording wording;
    private final Theme theme;
    private final Axis parts;
    private final int length;
    private final int stacked;
    private final List<Integer> kept;

    StackedBars(LabelledArray array, Wording wording, Theme theme) {
        this.array = array;
        this.wording = wording;
        this.theme = theme;
        parts = Plot.fromEnd(array, 1);
        length = Plot.fromEnd(array, 0).size();
        stacked = parts.size();
        kept = stacked <= theme.colours().size()
                ? IntStream.range(0, stacked).boxed().toList()
                : largest();
    }

    /** By their shares of each panel, so that units do not matter. */
    private List<Integer> largest() {
        double[] weights = new double[stacked];
        for (int panel = 0; panel < array.size() / length / parts.size(); panel++) {
            int index = panel;
            double[] sizes = Plot.run(
                    part -> Arrays.stream(part(index, part))
                            .filter(Double::isFinite)
                            .map(Math::abs)
                            .sum(),
                    0,
                    stacked);
            double sum = Arrays.stream(sizes).sum();
            Arrays.setAll(weights, part -> weights[part] + (sum > 0 ? sizes[part] / sum : 0));
        }
        return IntStream.range(0, stacked)
                .boxed()
                .sorted(Comparator.comparingDouble(part -> -weights[part]))
                .limit(theme.colours().size())
                .sorted()
                .toList();
    }

    @Override
    public int panelAxes() {
        return array.axes().size() - 2;
    }

    @Override
    public List<LegendKey> legend() {
        List<LegendKey> keys = new ArrayList<>();
        for (int i = 0; i < kept.size(); i++) {
            keys.add(new LegendKey(wording.label(parts, kept.get(i)), Pen.fill(theme.colour(i))));
        }
        if (kept.size() < stacked) {
            keys.add(new LegendKey((stacked - kept.size()) + " others", Pen.fill(theme.faint())));
        }

        return keys;
    }

    @Override
    public void draw(int index, Panel panel) {
        List<LegendKey> keys = legend();
        List<double[]> layers =
                new ArrayList<>(kept.stream().map(part -> part(index, part)).toList());
        if (kept.size() < stacked) {
            double[] others = new double[length];
            IntStream.range(0, stacked)
                    .filter(part -> !kept.contains(part))
                    .mapToObj(part -> part(index, part))
                    .forEach(values -> Arrays.setAll(others, t -> others[t] + values[t]));
            layers.add(others);
        }
        double[] above = new double[length];
        double[] below = new double[length];
        for (int layer = 0; layer < layers.size(); layer++) {
            double[] values = layers.get(layer);
            double[] base = new double[length];
            double[] end = new double[length];
            for (int t = 0; t < length; t++) {
                double[] side = values[t] < 0 ? below : above;
                base[t] = side[t];
                side[t] += Double.isFinite(values[t]) ? values[t] : 0;
                end[t] = side[t];
            }
            panel.bars(base, end, keys.get(layer).pen());
            panel.show(keys.get(layer).label(), values);
        }
        panel.include(0);
        panel.includeUsual(above);
        panel.includeUsual(below);
        // Medians of shares need not add up to one, and an axis that ended there would cut them off.
        if (array.display().chart() == Chart.STACKED_SHARES
                && Arrays.stream(above).allMatch(sum -> sum < 1.005)
                && Arrays.stream(below).allMatch(sum -> sum > -0.005)) {
            panel.asShares();
        }
    }

    private double[] part(int index, int part) {
        return Plot.run(array::value, index * parts.size() + part, length);
    }
}
