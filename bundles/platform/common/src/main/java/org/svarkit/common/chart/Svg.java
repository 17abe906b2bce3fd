package org.svarkit.common.chart;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.svarkit.common.text.Markup;
import org.svarkit.common.text.Numbers;

/** Paints marks as SVG. */
public final class Svg {
    private final StringBuilder svg = new StringBuilder();
    private final ToDoubleFunction<Mark.Label> squeeze;

    private Svg(ToDoubleFunction<Mark.Label> squeeze) {
        this.squeeze = squeeze;
    }

    /** A file that uses the viewer's fonts. */
    public static String document(Drawing drawing) {
        return document(drawing, "", label -> 0);
    }

    /**
     * @param font a TrueType font in Base64 to embed, or empty
     * @param squeeze the width to force on a label, or 0
     */
    public static String document(Drawing drawing, String font, ToDoubleFunction<Mark.Label> squeeze) {
        // A page with several inlined figures must not mix up their subsets of the font.
        String family = font.isEmpty() ? drawing.theme().font() : "svarkit-" + Integer.toHexString(font.hashCode());
        return "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"svarkit-chart\" role=\"img\" aria-label=\""
                + Markup.escape(drawing.title())
                + "\" width=\"" + centimetres(drawing.width() * drawing.scale()) + "\" height=\""
                + centimetres(drawing.height() * drawing.scale())
                + "\" viewBox=\"0 0 " + Numbers.rounded(drawing.width(), 6) + " " + Numbers.rounded(drawing.height(), 6)
                + "\"" + defaults(family) + ">"
                + (font.isEmpty()
                        ? ""
                        : "<style>@font-face{font-family:" + family + ";src:url(data:font/ttf;base64," + font
                                + ")}.svarkit-chart{font-kerning:none;text-rendering:geometricPrecision}</style>")
                + new Svg(squeeze).add(drawing.marks()) + "</svg>\n";
    }

    public static String elements(List<Mark> marks) {
        return new Svg(label -> 0).add(marks).toString();
    }

    /** The attributes of an outermost element. */
    public static String defaults(String font) {
        return " font-family=\"'" + font
                + "',Arial,'Liberation Sans',sans-serif\" font-size=\"11\" stroke-linejoin=\"round\" stroke-linecap=\"round\"";
    }

    private static String centimetres(double pixels) {
        return Numbers.rounded(pixels / Figure.PIXELS_IN_A_CENTIMETRE, 5) + "cm";
    }

    private StringBuilder add(List<Mark> marks) {
        for (Mark mark : marks) {
            if (mark instanceof Mark.Shape shape) {
                shape(shape);
            } else if (mark instanceof Mark.Label label) {
                label(label);
            } else if (mark instanceof Mark.Group group) {
                svg.append("\n<g transform=\"translate(");
                number(group.x()).append(' ');
                number(group.y()).append(")\">");
                add(group.marks()).append("</g>");
            }
        }
        return svg;
    }

    private void shape(Mark.Shape shape) {
        Pen pen = shape.pen();
        svg.append(pen.width() == 0 ? "<path fill=\"" : "<path fill=\"none\" stroke=\"")
                .append(pen.colour());
        if (pen.width() > 0) {
            svg.append("\" stroke-width=\"").append(pen.width());
        }
        if (pen.opacity() < 1) {
            svg.append("\" opacity=\"").append(pen.opacity());
        }
        for (int i = 0; i < pen.dashes().size(); i++) {
            svg.append(i == 0 ? "\" stroke-dasharray=\"" : " ")
                    .append(pen.dashes().get(i));
        }
        svg.append("\" d=\"");
        for (Mark.Vertex vertex : shape.outline()) {
            svg.append(vertex.step());
            if (vertex.step() != 'Z') {
                number(vertex.x()).append(' ');
                number(vertex.y());
            }
        }
        svg.append("\"/>");
    }

    private void label(Mark.Label label) {
        Lettering lettering = label.lettering();
        svg.append("<text x=\"");
        number(label.x()).append("\" y=\"");
        number(label.y()).append("\" fill=\"").append(lettering.colour());
        if (lettering.size() != 11) {
            svg.append("\" font-size=\"");
            number(lettering.size());
        }
        if (lettering.bold()) {
            svg.append("\" font-weight=\"600");
        }
        if (label.anchor() != Mark.Anchor.START) {
            svg.append("\" text-anchor=\"").append(label.anchor() == Mark.Anchor.END ? "end" : "middle");
        }
        double length = squeeze.applyAsDouble(label);
        if (length > 0) {
            svg.append("\" lengthAdjust=\"spacingAndGlyphs\" textLength=\"");
            number(length);
        }
        svg.append("\">").append(Markup.escape(label.text())).append("</text>");
    }

    /** To a tenth; lengths are never negative. */
    private StringBuilder number(double length) {
        int tenths = (int) (10 * Math.max(0, length) + 0.5);
        return svg.append(tenths / 10).append('.').append(tenths % 10);
    }
}
