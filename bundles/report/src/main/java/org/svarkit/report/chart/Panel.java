package org.svarkit.report.chart;

import java.util.List;
import org.svarkit.report.Markup;
import org.svarkit.report.Numbers;

/** One plot of a figure. Position t of its horizontal axis is the middle of the t-th of equal slots. */
record Panel(StringBuilder svg, int left, int top, int width, int height, int slots, Scale scale) {

    void frame(String name, List<String> labels) {
        String shown = name.length() * 6 > width + 40 ? name.substring(0, (width + 40) / 6 - 1) + "…" : name;
        svg.append("\n<text font-size=\"12\" font-weight=\"600\" text-anchor=\"middle\" fill=\"#1c2430\"");
        text(left + width / 2.0, top - 7, shown);
        for (double tick : scale.ticks()) {
            rule(y(tick), "#e6e9ee");
            svg.append("<text text-anchor=\"end\"");
            text(left - 5, y(tick) + 4, Numbers.rounded(tick, 6));
        }
        int room = Math.max(1, width / (14 + 7 * labels.get(labels.size() - 1).length()));
        int step = (int) Math.max(1, Scale.roundStep((double) slots / room));
        for (int t = 0; t < slots; t += step) {
            svg.append("<text text-anchor=\"middle\"");
            text(x(t), top + height + 14, labels.get(t));
        }
        rule(top + height, "#aab2bd");
    }

    void zeroLine() {
        if (scale.least() < 0 && scale.most() > 0) {
            rule(y(0), "#5b6675");
        }
    }

    /** A missing value breaks the line. */
    void line(int from, double[] values, String colour) {
        svg.append("<path fill=\"none\" stroke-linejoin=\"round\" stroke-linecap=\"round\" stroke=\"")
                .append(colour)
                .append("\" stroke-width=\"")
                .append(slots > 80 ? "1" : "1.8")
                .append("\" d=\"");
        for (int t = 0; t < values.length; t++) {
            if (!Double.isNaN(values[t])) {
                boolean starts = t == 0 || Double.isNaN(values[t - 1]);
                point(starts ? 'M' : 'L', x(from + t), y(values[t]));
                svg.append(starts ? "h0" : "");
            }
        }
        svg.append("\"/>");
    }

    /** Fills between two edges: as bars that fill their slots, or else joined by straight lines. */
    void area(int from, double[] lower, double[] upper, String colour, boolean bars) {
        double half = bars || slots == 1 ? 0.5 : 0;
        svg.append("<path fill=\"").append(colour).append("\" d=\"");
        char command = 'M';
        for (int i = 0; i < 2 * lower.length; i++) {
            boolean back = i >= lower.length;
            int t = back ? 2 * lower.length - 1 - i : i;
            if (!Double.isNaN(lower[t]) && !Double.isNaN(upper[t])) {
                double y = y(back ? lower[t] : upper[t]);
                point(command, x(from + t + (back ? half : -half)), y);
                command = 'L';
                if (half > 0) {
                    point(command, x(from + t + (back ? -half : half)), y);
                }
            }
        }
        svg.append("\"/>");
    }

    private double x(double t) {
        return left + (t + 0.5) * width / slots;
    }

    private double y(double value) {
        return top + (1 - scale.share(value)) * height;
    }

    private void rule(double y, String colour) {
        svg.append("<path stroke=\"").append(colour).append("\" d=\"");
        point('M', left, y);
        svg.append('h').append(width).append("\"/>");
    }

    private void text(double x, double y, String text) {
        svg.append(" x=\"")
                .append(Math.round(x))
                .append("\" y=\"")
                .append(Math.round(y))
                .append("\">")
                .append(Markup.escape(text))
                .append("</text>");
    }

    /** To a tenth of a pixel; coordinates are never negative. */
    private void point(char command, double x, double y) {
        long tenthsX = Math.round(10 * x);
        long tenthsY = Math.round(10 * y);
        svg.append(command)
                .append(tenthsX / 10)
                .append('.')
                .append(tenthsX % 10)
                .append(' ')
                .append(tenthsY / 10)
                .append('.')
                .append(tenthsY % 10);
    }
}
