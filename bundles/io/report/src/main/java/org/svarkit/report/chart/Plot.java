package org.svarkit.report.chart;

import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;

/** One way to draw an array: a panel for each combination of its leading axes. */
interface Plot {
    /** An entry of the legend. */
    record Key(String label, Pen pen) {}

    /** The number of leading axes. */
    int panelAxes();

    /** The labels along the horizontal axis. */
    List<String> labels();

    List<Key> legend();

    void draw(int index, Panel panel);

    static List<String> labelsOf(Axis axis) {
        return axis.labels().stream().map(Object::toString).toList();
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
