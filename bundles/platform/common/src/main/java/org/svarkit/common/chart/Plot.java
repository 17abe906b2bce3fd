package org.svarkit.common.chart;

import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;

/** One way to draw an array: a panel for each combination of its leading axes. */
interface Plot {

    /** The number of leading axes. */
    int panelAxes();

    List<LegendKey> legend();

    void draw(int index, Panel panel);

    /** A path that sets out from the last value of its history. */
    static double[] joined(double[] past, double[] path) {
        double[] joined = path.clone();
        for (int t = 0; t + 1 < past.length; t++) {
            if (Double.isNaN(path[t]) && Double.isNaN(past[t + 1]) && !Double.isNaN(path[t + 1])) {
                joined[t] = past[t];
            }
        }
        return joined;
    }

    static Axis fromEnd(LabelledArray array, int back) {
        return array.axes().get(array.axes().size() - 1 - back);
    }

    /** The given run of {@code length} cells. */
    static double[] run(IntToDoubleFunction values, int index, int length) {
        double[] run = new double[length];
        for (int t = 0; t < length; t++) {
            run[t] = values.applyAsDouble(index * length + t);
        }
        return run;
    }

    static List<Band> widestFirst(LabelledArray array) {
        return array.bands().stream()
                .sorted(Comparator.comparingDouble(Band::level).reversed())
                .toList();
    }
}
