package org.svarkit.report.chart;

import org.svarkit.report.text.Markup;

/** Writes SVG. It keeps to text, shifted groups and paths of M, L and Z, which is what the PDF exporter reads. */
final class Canvas {
    /** About the width of a letter, as a share of the font's size. */
    static final double LETTER = 0.54;

    private final StringBuilder svg = new StringBuilder();
    private final StringBuilder path = new StringBuilder();

    Canvas move(double x, double y) {
        return point('M', x, y);
    }

    Canvas line(double x, double y) {
        return point('L', x, y);
    }

    Canvas close() {
        path.append('Z');
        return this;
    }

    Canvas box(double left, double top, double right, double bottom) {
        return move(left, top)
                .line(right, top)
                .line(right, bottom)
                .line(left, bottom)
                .close();
    }

    /** A triangle with its tip at the point; the direction is 1 for up and -1 for down. */
    Canvas arrowhead(double x, double y, int direction) {
        return move(x, y)
                .line(x - 3, y + 5 * direction)
                .line(x + 3, y + 5 * direction)
                .close();
    }

    /** Paints the points given since the last time. */
    void paint(Pen pen) {
        if (!path.isEmpty()) {
            svg.append("<path ")
                    .append(pen.attributes())
                    .append(" d=\"")
                    .append(path)
                    .append("\"/>");
            path.setLength(0);
        }
    }

    /** @param style attributes such as the anchor */
    void text(double x, double y, String text, String style) {
        svg.append("<text x=\"")
                .append(Math.round(x))
                .append("\" y=\"")
                .append(Math.round(y))
                .append("\" ")
                .append(style)
                .append('>')
                .append(Markup.escape(text))
                .append("</text>");
    }

    void group(int x, int y, String contents) {
        svg.append("\n<g transform=\"translate(")
                .append(x)
                .append(' ')
                .append(y)
                .append(")\">")
                .append(contents)
                .append("</g>");
    }

    /** Cut in the middle to fit a width, since long names tend to differ at their ends. */
    static String fitted(String text, double width, int fontSize) {
        int room = (int) (width / (LETTER * fontSize));
        return text.length() <= room
                ? text
                : text.substring(0, room * 2 / 3 - 1) + "…" + text.substring(text.length() - room / 3);
    }

    /** To a tenth of a pixel; coordinates are never negative. */
    private Canvas point(char command, double x, double y) {
        int tenthsX = (int) (10 * x + 0.5);
        int tenthsY = (int) (10 * y + 0.5);
        path.append(command)
                .append(tenthsX / 10)
                .append('.')
                .append(tenthsX % 10)
                .append(' ')
                .append(tenthsY / 10)
                .append('.')
                .append(tenthsY % 10);
        return this;
    }

    @Override
    public String toString() {
        return svg.toString();
    }
}
