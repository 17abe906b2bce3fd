package org.svarkit.common.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.svarkit.common.text.Numbers;

/** One plot. Marks are collected first and drawn once their range is known. Position t is the middle of the t-th slot. */
public final class Panel {
    public static final int LEFT = 46;
    public static final int RIGHT = 12;
    private static final int DIGITS = 4;

    /** The texts above a panel. */
    record Heading(String title, String subtitle, String unit) {}

    /** What the panels of a figure share. */
    record Frame(Theme theme, List<String> labels, String axisTitle, boolean isDated) {}

    private final Heading heading;
    private final Frame frame;
    private final Theme theme;
    private final List<double[]> extent = new ArrayList<>();
    /** Series over dates, whose outliers the axis may leave out. */
    private final List<double[]> series = new ArrayList<>();

    private final List<Consumer<PlotArea>> shades = new ArrayList<>();
    private final List<Consumer<PlotArea>> areas = new ArrayList<>();
    private final List<Consumer<PlotArea>> lines = new ArrayList<>();
    private final List<Supplier<List<Object>>> readings = new ArrayList<>();
    private Optional<Scale> fixed = Optional.empty();
    private boolean isShare;
    private boolean isUnbounded;

    Panel(Heading heading, Frame frame) {
        this.heading = heading;
        this.frame = frame;
        this.theme = frame.theme();
    }

    /** Runs the vertical axis from 0 to 100%. */
    void asShares() {
        isShare = true;
        fixed = Optional.of(new Scale(0, 1));
    }

    void fix(Scale scale) {
        fixed = Optional.of(scale);
    }

    /** The axis will cover these values. */
    void include(double... values) {
        extent.add(values);
    }

    /** The axis will cover these values, but for a few outliers among dates. */
    void includeUsual(double[] values) {
        (frame.isDated() ? series : extent).add(values);
    }

    void keepOutliers() {
        extent.addAll(series);
        series.clear();
    }

    boolean isUnbounded() {
        return isUnbounded;
    }

    public String name() {
        return heading.subtitle().isEmpty() ? heading.title() : heading.title() + ", " + heading.subtitle();
    }

    /** For hovering: each a name and its texts, joined by bars. */
    public List<List<Object>> readings() {
        return readings.stream().map(Supplier::get).toList();
    }

    void show(String name, double[] values) {
        show(name, values.length, t -> Numbers.rounded(values[t], DIGITS));
    }

    void show(String name, double[] lower, double[] upper) {
        show(name, lower.length, t -> Numbers.interval(lower[t], upper[t], DIGITS));
    }

    private void show(String name, int length, IntFunction<String> texts) {
        readings.add(() -> {
            StringBuilder joined = new StringBuilder();
            for (int t = 0; t < length; t++) {
                joined.append(t == 0 ? "" : "|").append(texts.apply(t));
            }
            return List.of(name, joined.toString());
        });
    }

    void line(double[] values, Pen pen) {
        includeUsual(values);
        lines.add(area -> area.line(values, pen));
    }

    void band(double[] lower, double[] upper, Pen pen) {
        includeUsual(lower);
        includeUsual(upper);
        for (int t = 0; t < lower.length; t++) {
            isUnbounded |= lower[t] > upper[t] || Double.isInfinite(lower[t]) || Double.isInfinite(upper[t]);
        }
        areas.add(area -> area.band(lower, upper, pen));
        lines.add(area -> area.openEnds(lower, upper, Pen.fill(theme.muted())));
    }

    /** The caller includes the ends of its stack. */
    void bars(double[] base, double[] end, Pen pen) {
        areas.add(area -> area.bars(base, end, pen));
    }

    void shade(int first, int last) {
        shades.add(area -> area.shade(first, last, Pen.fill(theme.shade())));
    }

    private Scale scale() {
        return fixed.orElseGet(() -> Scale.withoutOutliers(extent, series));
    }

    /** What the axis leaves out: "growth reaches 30.3 in 2020Q3"; empty if nothing. */
    String cut() {
        Scale scale = scale();
        List<String> extremes = new ArrayList<>();
        for (int sign : new int[] {-1, 1}) {
            double furthest = sign * (sign < 0 ? scale.least() : scale.most())
                    + (isShare ? 0.005 : 1e-9 * (scale.most() - scale.least()));
            int at = -1;
            for (double[] values : all()) {
                for (int t = 0;
                        t < values.length && values.length == frame.labels().size();
                        t++) {
                    if (Double.isFinite(values[t]) && sign * values[t] > furthest) {
                        furthest = sign * values[t];
                        at = t;
                    }
                }
            }
            if (at >= 0) {
                extremes.add(Numbers.rounded(sign * furthest, 3).replace('-', '−')
                        + (frame.isDated() ? " in " : " at ")
                        + frame.labels().get(at));
            }
        }
        return extremes.isEmpty()
                ? ""
                : (name().isEmpty() ? "the chart" : name()) + " reaches " + String.join(" and ", extremes);
    }

    private List<double[]> all() {
        return Stream.concat(series.stream(), extent.stream()).toList();
    }

    private List<Mark> headingMarks(double width) {
        Canvas canvas = new Canvas();
        String second = Stream.of(heading.subtitle(), heading.unit())
                .filter(text -> !text.isEmpty())
                .collect(Collectors.joining("; "));
        double y = 2;
        for (Lettering lettering :
                List.of(new Lettering(12, true, theme.text()), new Lettering(11, false, theme.muted()))) {
            double room = width - LEFT - 4;
            List<String> rows = lettering.wrapped(lettering.bold() ? heading.title() : second, room);
            for (int i = 0; i < Math.min(3, rows.size()); i++) {
                y += 15;
                canvas.text(
                        LEFT,
                        y,
                        i < 2 ? rows.get(i) : lettering.fitted(String.join(" ", rows.subList(2, rows.size())), room),
                        lettering,
                        Mark.Anchor.START);
            }
        }
        return canvas.marks();
    }

    /** The room that the heading needs above the plot. */
    double top(double width) {
        return 11 + 15 * headingMarks(width).size();
    }

    /** The room below the plot. */
    double foot() {
        return frame.axisTitle().isEmpty() ? 24 : 38;
    }

    List<Mark> draw(double width, double top, double bottom, Map<Integer, String> ticks) {
        Scale scale = scale();
        Canvas canvas = new Canvas();
        canvas.marks().addAll(headingMarks(width));
        PlotArea area = new PlotArea(canvas, scale, frame.labels().size(), width - RIGHT, top, bottom);
        Lettering small = new Lettering(11, false, theme.muted());
        shades.forEach(shade -> shade.accept(area));
        boolean isWhole = isShare && scale.equals(new Scale(0, 1));
        for (double level : !isWhole
                ? scale.ticks(bottom - top)
                : bottom - top < 70 ? new double[] {0, 0.5, 1} : new double[] {0, 0.25, 0.5, 0.75, 1}) {
            canvas.move(LEFT, area.y(level)).line(width - RIGHT, area.y(level));
            String label = isShare ? Numbers.rounded(100 * level, 4) + "%" : scale.label(level);
            canvas.text(
                    LEFT - 5,
                    area.y(level) + 4,
                    label,
                    new Lettering(Math.min(11, 11 * (LEFT - 7) / small.width(label)), false, theme.muted()),
                    Mark.Anchor.END);
        }
        canvas.paint(Pen.line(theme.grid(), 1));
        areas.forEach(painter -> painter.accept(area));
        canvas.move(LEFT, bottom).line(width - RIGHT, bottom);
        double free = 0;
        for (Map.Entry<Integer, String> tick : ticks.entrySet()) {
            double half = small.width(tick.getValue()) / 2;
            double x = Math.min(area.x(tick.getKey()), width - half - 1);
            if (x - half >= free) {
                canvas.move(area.x(tick.getKey()), bottom).line(area.x(tick.getKey()), bottom + 3);
                canvas.text(x, bottom + 17, tick.getValue(), small, Mark.Anchor.MIDDLE);
                free = x + half + 4;
            }
        }
        canvas.paint(Pen.line(theme.faint(), 1));
        if (!frame.axisTitle().isEmpty()) {
            Lettering smaller = new Lettering(10, false, theme.muted());
            canvas.text(
                    Math.min(
                            (LEFT + width - RIGHT) / 2,
                            Math.max(width / 2, width - 2 - smaller.width(frame.axisTitle()) / 2)),
                    bottom + 31,
                    smaller.fitted(frame.axisTitle(), width - 4),
                    smaller,
                    Mark.Anchor.MIDDLE);
        }
        if (scale.least() < 0 && scale.most() > 0) {
            canvas.move(LEFT, area.y(0)).line(width - RIGHT, area.y(0)).paint(Pen.line(theme.muted(), 0.9));
        }
        lines.forEach(painter -> painter.accept(area));
        if (!cut().isEmpty()) {
            area.markCuts(all(), Pen.fill(theme.text()));
        }
        return canvas.marks();
    }
}
