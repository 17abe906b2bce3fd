package org.svarkit.report.chart;

import java.util.List;
import java.util.Map;
import org.svarkit.report.text.Markup;

/** A grid of panels with a legend: one SVG as a file, and separate ones in the report, where they reflow on a phone. */
public final class Figure {
    private static final String FONT =
            " font-family=\"Helvetica,Arial,'Liberation Sans',sans-serif\" font-size=\"11\" fill=\"#3d4754\" stroke-linejoin=\"round\" stroke-linecap=\"round\"";
    private static final int HEADING = 30;
    private static final int LINE = 20;

    private final String part;
    private final int columns;
    private final List<Panel> panels;
    private final List<String> drawn;
    private final List<String> labels;
    private final List<Plot.Key> legend;
    private final String note;
    private final String axis;

    /** @param part which of an array's figures this is; empty if it has one */
    Figure(String part, int columns, List<Panel> panels, Plot plot, String axis) {
        this.part = part;
        this.columns = columns;
        this.panels = panels;
        this.labels = plot.labels();
        this.legend = plot.legend();
        this.axis = axis;
        Map<Integer, String> ticks = Ticks.of(labels, panels.get(0).width() - Panel.LEFT - Panel.RIGHT);
        this.drawn = panels.stream().map(panel -> panel.draw(ticks)).toList();
        this.note = ((axis.equals("date") ? "" : "Horizontal axis: " + axis + ". ")
                        + (panels.stream().anyMatch(Panel::isUnbounded)
                                ? "An arrowhead marks a band that goes on without bound."
                                : ""))
                .strip();
    }

    public String part() {
        return part;
    }

    public String svg(String title) {
        int panelWidth = panels.get(0).width();
        int width = Math.max(480, columns * panelWidth);
        String heading = part.isEmpty() ? title : title + ": " + part;
        Canvas canvas = new Canvas();
        canvas.text(
                Panel.LEFT,
                20,
                Canvas.fitted(heading, width - Panel.LEFT, 15),
                "font-size=\"15\" font-weight=\"600\" fill=\"" + Palette.INK + "\"");
        for (int i = 0; i < panels.size(); i++) {
            canvas.group(
                    i % columns * panelWidth,
                    HEADING + i / columns * panels.get(0).height(),
                    drawn.get(i));
        }
        int x = Panel.LEFT;
        int y = HEADING
                + (panels.size() + columns - 1) / columns * panels.get(0).height();
        for (Plot.Key key : legend) {
            String label = Canvas.fitted(key.label(), 380, 11);
            int keyWidth = 42 + (int) (Canvas.LETTER * 11 * label.length());
            if (x + keyWidth > width) {
                x = Panel.LEFT;
                y += LINE;
            }
            canvas.group(x, y, swatch(key.pen()));
            canvas.text(x + 27, y + 10, label, "");
            x += keyWidth;
        }
        y += legend.isEmpty() ? 0 : LINE;
        canvas.text(Panel.LEFT, y + 10, note, "fill=\"" + Palette.MUTED + "\"");
        int height = y + LINE;
        return "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"svarkit-chart\" role=\"img\" aria-label=\""
                + Markup.escape(heading) + "\" width=\"" + width + "\" height=\"" + height + "\" viewBox=\"0 0 " + width
                + " " + height + "\"" + FONT + ">" + canvas + "</svg>\n";
    }

    public String html() {
        Panel first = panels.get(0);
        StringBuilder html = new StringBuilder("<div class=\"panels" + (first.width() < 260 ? " narrow" : "")
                + "\" style=\"--columns:" + columns + ";--width:" + first.width() + "px\" data-left=\"" + Panel.LEFT
                + "\" data-right=\"" + Panel.RIGHT + "\" data-axis=\"" + Markup.escape(axis) + "\" data-labels='"
                + Markup.json(labels) + "'>");
        for (int i = 0; i < panels.size(); i++) {
            html.append("\n<svg role=\"img\" aria-label=\"")
                    .append(Markup.escape(panels.get(i).name()))
                    .append("\" viewBox=\"0 0 ")
                    .append(first.width())
                    .append(' ')
                    .append(first.height())
                    .append("\" data-readings='")
                    .append(Markup.json(panels.get(i).readings()))
                    .append("'")
                    .append(FONT)
                    .append('>')
                    .append(drawn.get(i))
                    .append("</svg>");
        }
        html.append("</div><p class=\"legend\">");
        legend.forEach(key -> html.append("<span><svg width=\"22\" height=\"12\" aria-hidden=\"true\">")
                .append(swatch(key.pen()))
                .append("</svg> ")
                .append(Markup.escape(key.label()))
                .append("</span> "));
        return html.append("<small>")
                .append(Markup.escape(note))
                .append("</small></p>")
                .toString();
    }

    private static String swatch(Pen pen) {
        Canvas canvas = new Canvas();
        (pen.width() == 0 ? canvas.box(0, 1, 22, 11) : canvas.move(1, 6).line(21, 6)).paint(pen);
        return canvas.toString();
    }
}
