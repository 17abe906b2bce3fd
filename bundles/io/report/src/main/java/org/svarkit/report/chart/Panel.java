package org.svarkit.report.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.svarkit.report.text.Numbers;

/** One plot. Marks are collected first and drawn once their range is known. Position t is the middle of the t-th slot. */
final class Panel {
    static final int LEFT = 46;
    static final int RIGHT = 12;

    private static final int DIGITS = 4;

    private final int width;
    private final int height;
    private final int top;
    private final int bottom;
    private final int slots;
    private final String title;
    private final String subtitle;
    private final Canvas canvas = new Canvas();
    private final List<double[]> extent = new ArrayList<>();
    private final List<Runnable> areas = new ArrayList<>();
    private final List<Runnable> lines = new ArrayList<>();
    private final List<List<Object>> readings = new ArrayList<>();
    private Scale scale = new Scale(0, 1);
    private boolean isShare;
    private boolean isUnbounded;

    Panel(int width, int height, int slots, String title, String subtitle) {
        this.width = width;
        this.height = height;
        this.top = subtitle.isEmpty() ? 26 : 38;
        this.bottom = height - 26;
        this.slots = slots;
        this.title = title;
        this.subtitle = subtitle;
    }

    /** Runs the vertical axis from 0 to 100%. */
    void asShares() {
        isShare = true;
    }

    void includeZero() {
        extent.add(new double[] {0});
    }

    boolean isUnbounded() {
        return isUnbounded;
    }

    String name() {
        return subtitle.isEmpty() ? title : title + ", " + subtitle;
    }

    /** For hovering: each a name, a first position, and the texts from there on, joined by bars. */
    List<List<Object>> readings() {
        return readings;
    }

    void show(String name, int from, double[] values) {
        show(name, from, values.length, t -> Numbers.rounded(values[t], DIGITS));
    }

    void show(String name, int from, double[] lower, double[] upper) {
        show(name, from, lower.length, t -> Numbers.interval(lower[t], upper[t], DIGITS));
    }

    private void show(String name, int from, int length, IntFunction<String> texts) {
        StringBuilder joined = new StringBuilder();
        for (int t = 0; t < length; t++) {
            joined.append(t == 0 ? "" : "|").append(texts.apply(t));
        }
        readings.add(List.of(name, from, joined.toString()));
    }

    /** A missing value breaks the line. */
    void line(int from, double[] values, Pen pen) {
        extent.add(values);
        lines.add(() -> {
            for (int t = 0; t < values.length; t++) {
                boolean starts = t == 0 || Double.isNaN(values[t - 1]);
                if (starts && !Double.isNaN(values[t])) {
                    boolean alone = t + 1 == values.length || Double.isNaN(values[t + 1]);
                    canvas.move(x(from + t) - (alone ? 2 : 0), y(values[t]));
                    if (alone) {
                        canvas.line(x(from + t) + 2, y(values[t]));
                    }
                } else if (!Double.isNaN(values[t])) {
                    canvas.line(x(from + t), y(values[t]));
                }
            }
            canvas.paint(pen);
        });
    }

    /** An infinite end runs to the panel's edge, under an arrowhead. Two rays are shaded outside their gap. */
    void band(int from, double[] lower, double[] upper, Pen pen) {
        extent.addAll(List.of(lower, upper));
        for (int t = 0; t < lower.length; t++) {
            isUnbounded |= lower[t] > upper[t] || Double.isInfinite(lower[t]) || Double.isInfinite(upper[t]);
        }
        areas.add(() -> {
            for (int t = 0; t < lower.length; t++) {
                int start = t;
                if (lower[t] > upper[t]) {
                    canvas.box(x(from + t - 0.5), top, x(from + t + 0.5), y(lower[t]))
                            .box(x(from + t - 0.5), y(upper[t]), x(from + t + 0.5), bottom);
                } else if (lower[t] <= upper[t]) {
                    while (t + 1 < lower.length && lower[t + 1] <= upper[t + 1]) {
                        t++;
                    }
                    outline(from, lower, upper, start, t);
                }
            }
            canvas.paint(pen);
        });
        lines.add(() -> {
            for (int t = 0; t < lower.length; t++) {
                if (lower[t] > upper[t] || upper[t] == Double.POSITIVE_INFINITY) {
                    canvas.arrowhead(x(from + t), top, 1);
                }
                if (lower[t] > upper[t] || lower[t] == Double.NEGATIVE_INFINITY) {
                    canvas.arrowhead(x(from + t), bottom, -1);
                }
            }
            canvas.paint(Pen.fill(Palette.MUTED));
        });
    }

    /** A run of intervals, which reaches the edge of its slot where the band breaks off. */
    private void outline(int from, double[] lower, double[] upper, int first, int last) {
        double left = x(from + first - (first > 0 || first == last ? 0.5 : 0));
        double right = x(from + last + (last + 1 < lower.length || first == last ? 0.5 : 0));
        canvas.move(left, y(upper[first]));
        for (int t = first; t <= last; t++) {
            canvas.line(x(from + t), y(upper[t]));
        }
        canvas.line(right, y(upper[last])).line(right, y(lower[last]));
        for (int t = last; t >= first; t--) {
            canvas.line(x(from + t), y(lower[t]));
        }
        canvas.line(left, y(lower[first])).close();
    }

    /** Bars from each base to each end. They touch when there are many. */
    void bars(double[] base, double[] end, Pen pen) {
        extent.addAll(List.of(base, end));
        double half = slots > 40 ? 0.5 : 0.42;
        areas.add(() -> {
            for (int t = 0; t < base.length; t++) {
                if (Math.abs(end[t] - base[t]) > 0 && Math.abs(y(end[t]) - y(base[t])) > 0.05) {
                    canvas.box(x(t - half), y(base[t]), x(t + half), y(end[t]));
                }
            }
            canvas.paint(pen);
        });
    }

    /** The panel's SVG elements. To be called once. */
    String draw(Map<Integer, String> ticks) {
        scale = isShare ? new Scale(0, 1) : Scale.covering(extent);
        canvas.text(
                LEFT,
                16,
                Canvas.fitted(title, width - LEFT, 13),
                "font-size=\"13\" font-weight=\"600\" fill=\"" + Palette.INK + "\"");
        if (!subtitle.isEmpty()) {
            canvas.text(LEFT, 30, Canvas.fitted(subtitle, width - LEFT, 11), "fill=\"" + Palette.MUTED + "\"");
        }
        double[] levels = isShare ? new double[] {0, 0.25, 0.5, 0.75, 1} : scale.ticks();
        for (double level : levels) {
            canvas.move(LEFT, y(level)).line(width - RIGHT, y(level));
            String label = isShare ? Math.round(100 * level) + "%" : scale.label(level);
            canvas.text(
                    LEFT - 5,
                    y(level) + 4,
                    label,
                    "text-anchor=\"end\""
                            + (label.length() > 7 ? " font-size=\"" + Math.max(5, 72 / label.length()) + "\"" : ""));
        }
        canvas.paint(Pen.line(Palette.GRID, 1));
        areas.forEach(Runnable::run);
        canvas.move(LEFT, bottom).line(width - RIGHT, bottom);
        ticks.forEach((t, label) -> {
            canvas.move(x(t), bottom).line(x(t), bottom + 3);
            canvas.text(
                    Math.min(x(t), width - Canvas.LETTER * 5.5 * label.length()),
                    bottom + 15,
                    label,
                    "text-anchor=\"middle\"");
        });
        canvas.paint(Pen.line(Palette.AXIS, 1));
        if (scale.least() < 0 && scale.most() > 0) {
            canvas.move(LEFT, y(0)).line(width - RIGHT, y(0)).paint(Pen.line(Palette.MUTED, 0.9));
        }
        lines.forEach(Runnable::run);
        return canvas.toString();
    }

    int width() {
        return width;
    }

    int height() {
        return height;
    }

    private double x(double t) {
        return LEFT + (t + 0.5) * (width - LEFT - RIGHT) / slots;
    }

    private double y(double value) {
        return bottom - scale.share(value) * (bottom - top);
    }
}
