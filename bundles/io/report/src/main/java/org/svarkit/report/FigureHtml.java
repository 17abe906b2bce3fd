package org.svarkit.report;

import org.svarkit.common.chart.Figure;
import org.svarkit.common.chart.Panel;
import org.svarkit.common.chart.Svg;
import org.svarkit.common.chart.Theme;
import org.svarkit.common.json.Json;
import org.svarkit.common.text.Markup;

/** A figure on the page. Each panel is an SVG of its own, so that the grid reflows on a phone. */
final class FigureHtml {
    private FigureHtml() {}

    static String of(Figure figure) {
        Figure.Contents contents = figure.contents();
        Figure.Tiles tiles = figure.tiles();
        Theme theme = figure.theme();
        int width = (int) tiles.width();
        StringBuilder html = new StringBuilder("<figure style=\"background:" + theme.background() + ";color:"
                + theme.text() + "\"><div class=\"panels" + (width < 260 ? " narrow" : "")
                + "\" style=\"--columns:" + contents.columns() + ";--width:" + width + "px\" data-left=\"" + Panel.LEFT
                + "\" data-right=\"" + Panel.RIGHT
                + "\" data-top=\"" + tiles.top() + "\" data-bottom=\"" + tiles.bottom() + "\" data-axis=\""
                + Markup.escape(contents.axis()) + "\" data-labels='" + Json.attribute(figure.labels()) + "'>");
        for (int i = 0; i < contents.panels().size(); i++) {
            Panel panel = contents.panels().get(i);
            html.append("\n<svg role=\"img\" aria-label=\"" + Markup.escape(panel.name()) + "\" viewBox=\"0 0 " + width
                            + " " + (int) tiles.height() + "\" data-readings='" + Json.attribute(panel.readings()) + "'"
                            + Svg.defaults(theme.font()) + ">")
                    .append(Svg.elements(tiles.marks().get(i)))
                    .append("</svg>");
        }
        html.append("</div><p class=\"legend\">");
        contents.legend()
                .forEach(key -> html.append("<span><svg width=\"22\" height=\"12\" aria-hidden=\"true\">"
                        + Svg.elements(key.swatch()) + "</svg> " + Markup.escape(key.label()) + "</span> "));
        html.append("</p>");
        figure.notes().forEach(note -> html.append(Markup.element("p class=\"note\"", note)));
        return html + "</figure>";
    }
}
