package org.svarkit.report.chart;

import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.report.text.Numbers;

/** The range of a panel's vertical axis. */
record Scale(double least, double most) {

    /** A little wider than all the finite values. */
    static Scale covering(List<double[]> series) {
        double least = Double.POSITIVE_INFINITY;
        double most = Double.NEGATIVE_INFINITY;
        for (double[] values : series) {
            for (double value : values) {
                if (Double.isFinite(value)) {
                    least = Math.min(least, value);
                    most = Math.max(most, value);
                }
            }
        }
        if (least > most) {
            return new Scale(-1, 1);
        }
        double margin = most > least ? 0.05 * most - 0.05 * least : Math.max(1, Math.abs(most));
        return new Scale(least - margin, most + margin);
    }

    /** From 0 at the bottom to 1 at the top; an infinite value goes to the edge. */
    double share(double value) {
        return Math.max(0, Math.min(1, (value - least) / (most - least)));
    }

    /** Round numbers inside the range. */
    double[] ticks() {
        double step = roundStep((most - least) / 5);
        double first = Math.ceil(least / step);
        return IntStream.range(0, 7)
                .mapToDouble(i -> (first + i) * step)
                .filter(tick -> tick <= most + 1e-9 * step)
                .toArray();
    }

    /** A tick's text, with as many digits as tell it from its neighbours. */
    String label(double tick) {
        double ratio = Math.abs(tick) / (most - least);
        return Numbers.rounded(ratio < 1e-9 ? 0 : tick, (int) Math.min(12, 3 + Math.log10(Math.max(1, ratio))));
    }

    /** The smallest of 1, 2, 5, 10, … times a power of ten that is at least this. */
    static double roundStep(double atLeast) {
        double power = Math.pow(10, Math.floor(Math.log10(atLeast)));
        return power * (atLeast <= power ? 1 : atLeast <= 2 * power ? 2 : atLeast <= 5 * power ? 5 : 10);
    }
}
