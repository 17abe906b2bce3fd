package org.svarkit.common.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.text.Wording;

/**
 * A line for each label of the last axis but one: methods compared, dates in order, or draws under their estimate.
 */
record ManyLines(LabelledArray array, Optional<LabelledArray> history, Wording wording, Theme theme) implements Plot {
    private static final int MOST_DRAWS = 300;
    private static final int MOST_ORDERED = 60;
    private static final int MOST_NAMED = 6;

    @Override
    public int panelAxes() {
        return array.axes().size() - 2;
    }

    @Override
    public List<LegendKey> legend() {
        List<LegendKey> keys = new ArrayList<>();
        int count = lines().size();
        if (isShotgun()) {

            keys.add(new LegendKey(
                    (count > MOST_DRAWS ? MOST_DRAWS + " of " : "") + count + " draws", pen(0).faded(0.6)));
            return keys;
        }
        history.ifPresent(past -> keys.add(new LegendKey("data", Pen.line(theme.text(), 1.3))));
        named().forEach(line -> keys.add(new LegendKey(wording.phrase(lines(), line), pen(line))));
        band().ifPresent(band -> keys.add(
                new LegendKey(Wording.band(band) + "s", Pen.fill(theme.muted()).faded(0.2))));
        return keys;
    }

    @Override
    public void draw(int index, Panel panel) {
        int length = Plot.fromEnd(array, 0).size();
        List<Integer> named = isShotgun() ? List.of() : named();
        if (!Plot.fromEnd(array, 0).name().equals("date")) {
            panel.include(0);
        }
        Set<Integer> shown = new TreeSet<>(evenlySpaced(isShotgun() ? MOST_DRAWS : MOST_ORDERED));
        shown.addAll(named);
        for (int line : shown) {
            int run = index * lines().size() + line;
            double[] values = Plot.run(array::value, run, length);
            panel.line(values, pen(line));
            if (named.contains(line)) {
                String name = wording.phrase(lines(), line);
                panel.show(name, values);
                band().ifPresent(band -> {
                    double[] lower = Plot.run(band::lower, run, length);
                    double[] upper = Plot.run(band::upper, run, length);
                    panel.band(lower, upper, Pen.fill(pen(line).colour()).faded(0.16));
                    panel.show(name + ", " + Wording.band(band), lower, upper);
                });
            }
        }
        history.ifPresent(data -> {
            double[] past = Plot.run(data::value, index * lines().size(), length);
            panel.line(past, Pen.line(theme.text(), 1.3));
            panel.show("data", past);
        });
    }

    private Axis lines() {
        return Plot.fromEnd(array, 1);
    }

    private boolean isShotgun() {
        return array.display().chart() == Chart.SHOTGUN;
    }

    private boolean isOrdered() {
        return array.display().chart() == Chart.OVER_TIME
                || lines().size() > theme.colours().size();
    }

    /** The bands of many lines would hide one another. */
    private Optional<Band> band() {
        return isShotgun() || (isOrdered() && lines().size() > MOST_NAMED)
                ? Optional.empty()
                : Plot.widestFirst(array).stream().findFirst();
    }

    private List<Integer> named() {
        return evenlySpaced(isOrdered() ? MOST_NAMED : lines().size());
    }

    /** At most this many lines, evenly spaced from the first to the last. */
    private List<Integer> evenlySpaced(int most) {
        int count = Math.min(most, lines().size());
        return IntStream.range(0, count)
                .mapToObj(i -> (int) ((long) i * (lines().size() - 1) / Math.max(1, count - 1)))
                .toList();
    }

    private Pen pen(int line) {
        if (isShotgun()) {
            return Pen.line(theme.colour(0), 0.7).faded(lines().size() > 100 ? 0.15 : 0.3);
        }
        return isOrdered()
                ? Pen.line(
                        theme.ordered((double) line / Math.max(1, lines().size() - 1)),
                        lines().size() > MOST_NAMED ? 1.1 : 1.8)
                : Pen.line(theme.colour(line), 1.8).dashed(line);
    }
}
