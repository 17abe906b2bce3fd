package org.svarkit.common.chart;

import java.util.List;

/** Draws values to scale in a panel's box, and nothing outside it. */
record PlotArea(Canvas canvas, Scale scale, int slots, double right, double top, double bottom) {
    double x(double t) {
        return Panel.LEFT + (t + 0.5) * (right - Panel.LEFT) / slots;
    }

    /** A value outside goes to the edge. */
    double y(double value) {
        return height(scale.share(value));
    }

    private double height(double share) {
        return bottom - Math.max(0, Math.min(1, share)) * (bottom - top);
    }

    /** A missing value breaks the line, and a value alone is a short dash. */
    void line(double[] values, Pen pen) {
        for (int t = 0; t < values.length; t++) {
            if (Double.isNaN(values[t])) {
                continue;
            }
            if (t > 0 && !Double.isNaN(values[t - 1])) {
                segment(values, t - 1, t, false);
            } else if (t + 1 < values.length && !Double.isNaN(values[t + 1])) {
                canvas.move(x(t), y(values[t]));
            } else if (isInside(scale.share(values[t]))) {
                canvas.move(x(t) - 2, y(values[t])).line(x(t) + 2, y(values[t]));
            }
        }
        canvas.paint(pen);
    }

    private static boolean isInside(double share) {
        return share > -1e-9 && share < 1 + 1e-9;
    }

    /** Keeps its slope up to the edge. Outside, an outline follows the edge and a line lifts the pen. */
    private void segment(double[] values, int from, int to, boolean isOutline) {
        double start = scale.share(values[from]);
        double end = scale.share(values[to]);
        boolean inside = isInside(start);
        for (int k = 0; k < 2 && !(isInside(start) && isInside(end)); k++) {
            double edge = start < end ? k : 1 - k;
            if (edge == 0 ? (start <= -1e-9) != (end <= -1e-9) : (start >= 1 + 1e-9) != (end >= 1 + 1e-9)) {
                to(x(from + (to - from) * (edge - start) / (end - start)), height(edge), inside || isOutline);
                inside = !inside;
            }
        }
        to(x(to), height(end), inside || isOutline);
    }

    private void to(double x, double y, boolean drawn) {
        if (drawn) {
            canvas.line(x, y);
        } else {
            canvas.move(x, y);
        }
    }

    /** An infinite end runs to the edge. Two rays are shaded outside their gap. */
    void band(double[] lower, double[] upper, Pen pen) {
        for (int t = 0; t < lower.length; t++) {
            int start = t;
            if (lower[t] > upper[t]) {
                canvas.box(x(t - 0.5), top, x(t + 0.5), y(lower[t])).box(x(t - 0.5), y(upper[t]), x(t + 0.5), bottom);
            } else if (lower[t] <= upper[t]) {
                while (t + 1 < lower.length && lower[t + 1] <= upper[t + 1]) {
                    t++;
                }
                outline(lower, upper, start, t);
            }
        }
        canvas.paint(pen);
    }

    /** A run of intervals, which reaches the edge of its slot where it is alone or meets two rays. */
    private void outline(double[] lower, double[] upper, int first, int last) {
        double from = x(first - (first == last || (first > 0 && lower[first - 1] > upper[first - 1]) ? 0.5 : 0));
        double to =
                x(last + (first == last || (last + 1 < lower.length && lower[last + 1] > upper[last + 1]) ? 0.5 : 0));
        canvas.move(from, y(upper[first])).line(x(first), y(upper[first]));
        for (int t = first; t < last; t++) {
            segment(upper, t, t + 1, true);
        }
        canvas.line(to, y(upper[last])).line(to, y(lower[last])).line(x(last), y(lower[last]));
        for (int t = last; t > first; t--) {
            segment(lower, t, t - 1, true);
        }
        canvas.line(from, y(lower[first])).close();
    }

    /** Arrowheads where a band has no bound. */
    void openEnds(double[] lower, double[] upper, Pen pen) {
        for (int t = 0; t < lower.length; t++) {
            if (lower[t] > upper[t] || upper[t] == Double.POSITIVE_INFINITY) {
                canvas.arrowhead(x(t), top, 1);
            }
            if (lower[t] > upper[t] || lower[t] == Double.NEGATIVE_INFINITY) {
                canvas.arrowhead(x(t), bottom, -1);
            }
        }
        canvas.paint(pen);
    }

    /** An arrowhead at the furthest point of each stretch that lies outside. */
    void markCuts(List<double[]> series, Pen pen) {
        for (int sign : new int[] {-1, 1}) {
            double[] beyond = new double[slots + 1];
            for (double[] values : series) {
                for (int t = 0; t < slots && values.length == slots; t++) {
                    if (Double.isFinite(values[t])) {
                        beyond[t] = Math.max(beyond[t], sign * (scale.share(values[t]) - 0.5) - 0.5);
                    }
                }
            }
            int peak = -1;
            for (int t = 0; t <= slots; t++) {
                if (beyond[t] > 1e-9) {
                    peak = peak < 0 || beyond[t] > beyond[peak] ? t : peak;
                } else if (peak >= 0) {
                    canvas.arrowhead(x(peak), (sign > 0 ? top : bottom) - 4 * sign, sign);
                    peak = -1;
                }
            }
        }
        canvas.paint(pen);
    }

    /** Bars from each base to each end. They touch when there are many. */
    void bars(double[] base, double[] end, Pen pen) {
        double half = slots > 40 ? 0.5 : 0.42;
        for (int t = 0; t < base.length; t++) {
            if (Math.abs(y(end[t]) - y(base[t])) > 0.05) {
                canvas.box(x(t - half), y(base[t]), x(t + half), y(end[t]));
            }
        }
        canvas.paint(pen);
    }

    void shade(int first, int last, Pen pen) {
        canvas.box(x(first - 0.5), top, x(last + 0.5), bottom).paint(pen);
    }
}
