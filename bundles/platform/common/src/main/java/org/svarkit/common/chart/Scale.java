package org.svarkit.common.chart;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.common.text.Numbers;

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

    /**
     * As {@link #covering}, but without the few values of a long series that lie far from its quartiles, if they would
     * take more than half the axis.
     */
    static Scale withoutOutliers(List<double[]> whole, List<double[]> series) {
        List<double[]> all = new ArrayList<>(whole);
        all.addAll(series);
        List<double[]> kept = new ArrayList<>(whole);
        series.forEach(values -> kept.add(usual(values)));
        Scale full = covering(all);
        Scale cut = covering(kept);
        return full.most - full.least > 2 * (cut.most - cut.least) ? cut : full;
    }

    private static double[] usual(double[] values) {
        double[] sorted =
                Arrays.stream(values).filter(Double::isFinite).sorted().toArray();
        if (sorted.length < 12) {
            return sorted;
        }
        double lower = sorted[sorted.length / 4];
        double upper = sorted[sorted.length - 1 - sorted.length / 4];
        double fence = 4 * (upper - lower);
        double[] near = Arrays.stream(sorted)
                .filter(value -> value >= lower - fence && value <= upper + fence)
                .toArray();
        return fence > 0 && sorted.length - near.length <= Math.max(4, sorted.length / 25) ? near : sorted;
    }

    /** From 0 at the bottom to 1 at the top; beyond these for a value outside. */
    double share(double value) {
        return Math.max(-1e6, Math.min(1e6, (value - least) / (most - least)));
    }

    /** Round numbers inside the range. */
    double[] ticks(double height) {
        double step = roundStep((most - least) / Math.max(2, Math.min(6.5, height / 17)));
        if (height > 60 && Math.floor(most / step) - Math.ceil(least / step) < 2) {
            step = roundStep(step / 2.6);
        }
        return multiples(step);
    }

    private double[] multiples(double step) {
        double first = Math.ceil(least / step - 1e-9);
        return IntStream.range(0, 8)
                .mapToDouble(i -> (first + i) * step)
                .filter(tick -> tick <= most + 1e-9 * step)
                .toArray();
    }

    /** A tick's text, with as many digits as tell it from its neighbours. */
    String label(double tick) {
        double ratio = Math.abs(tick) / (most - least);
        return Numbers.rounded(ratio < 1e-9 ? 0 : tick, (int) Math.min(12, 3 + Math.log10(Math.max(1, ratio))))
                .replace('-', '−');
    }

    /** The smallest of 1, 2, 5, 10, … times a power of ten that is at least this. */
    static double roundStep(double atLeast) {
        double power = Math.pow(10, Math.floor(Math.log10(atLeast)));
        return power * (atLeast <= power ? 1 : atLeast <= 2 * power ? 2 : atLeast <= 5 * power ? 5 : 10);
    }
}
