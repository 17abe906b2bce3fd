package org.svarkit.report.chart;

import java.util.List;
import org.svarkit.report.Markup;

/** A grid of panels above a legend, as one SVG. */
final class Figure {
    private static final int WIDTH = 960;
    private static final int LEAST_PANEL_WIDTH = 180;
    private static final int LINE = 20;

    private final String title;
    private final int columns;
    private final int panelWidth;
    private final int panelHeight;
    private final int gridHeight;
    private final StringBuilder body = new StringBuilder();
    private int legendX = 50;
    private int legendY;

    Figure(String title, int panels, int columns, String axisName) {
        this.title = title;
        this.columns = columns;
        panelWidth = Math.max(LEAST_PANEL_WIDTH, WIDTH / columns);
        panelHeight = Math.min(220, panelWidth * 3 / 4 + 15);
        gridHeight = (panels + columns - 1) / columns * panelHeight;
        legendY = gridHeight + LINE;
        if (!axisName.equals("date")) {
            body.append("<text text-anchor=\"middle\" x=\"")
                    .append(columns * panelWidth / 2)
                    .append("\" y=\"")
                    .append(gridHeight + 4)
                    .append("\">")
                    .append(Markup.escape(axisName))
                    .append("</text>");
        }
    }

    void legend(String label, String colour) {
        int width = 34 + 6 * label.length();
        if (legendX + width > columns * panelWidth) {
            legendX = 50;
            legendY += LINE;
        }
        body.append("<rect width=\"12\" height=\"12\" x=\"")
                .append(legendX)
                .append("\" y=\"")
                .append(legendY - 10)
                .append("\" fill=\"")
                .append(colour)
                .append("\"/><text x=\"")
                .append(legendX + 16)
                .append("\" y=\"")
                .append(legendY)
                .append("\">")
                .append(Markup.escape(label))
                .append("</text>");
        legendX += width;
    }

    Panel panel(int index, String name, List<String> labels, Scale scale) {
        Panel panel = new Panel(
                body,
                index % columns * panelWidth + 50,
                index / columns * panelHeight + 24,
                panelWidth - 64,
                panelHeight - 52,
                labels.size(),
                scale);
        panel.frame(name, labels);
        return panel;
    }

    String svg() {
        int width = columns * panelWidth;
        int height = legendY + LINE / 2;
        return "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" aria-label=\"" + Markup.escape(title)
                + "\" width=\"" + width + "\" height=\"" + height + "\" viewBox=\"0 0 " + width + " " + height
                + "\" font-family=\"system-ui,sans-serif\" font-size=\"11\" fill=\"#3d4754\">" + body + "</svg>\n";
    }
}
