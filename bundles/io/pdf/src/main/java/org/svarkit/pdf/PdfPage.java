package org.svarkit.pdf;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.font.PDType0Font;
import org.apache.pdfbox.pdmodel.graphics.state.PDExtendedGraphicsState;
import org.apache.pdfbox.pdmodel.graphics.state.RenderingMode;
import org.apache.pdfbox.util.Matrix;
import org.svarkit.common.chart.Drawing;
import org.svarkit.common.chart.Lettering;
import org.svarkit.common.chart.Mark;
import org.svarkit.common.chart.Pen;

/** Paints a drawing as a PDF file of one page. */
record PdfPage(PDPageContentStream page, Typeface typeface, PDType0Font font) {
    private static final double POINTS_IN_A_PIXEL = 0.75;

    static byte[] of(Drawing drawing) throws IOException {
        Typeface typeface = new Typeface(drawing.theme());
        float unit = (float) (POINTS_IN_A_PIXEL * drawing.scale());
        try (PDDocument document = new PDDocument()) {
            // The library would take the identifier from the clock, and the same chart would differ each time.
            document.setDocumentId(0L);
            PDPage sheet = new PDPage(new PDRectangle(unit * (float) drawing.width(), unit * (float) drawing.height()));
            document.addPage(sheet);
            try (PDPageContentStream page = new PDPageContentStream(document, sheet)) {
                page.transform(
                        new Matrix(unit, 0, 0, -unit, 0, sheet.getMediaBox().getHeight()));
                page.setLineJoinStyle(1);
                page.setLineCapStyle(1);
                new PdfPage(page, typeface, PDType0Font.load(document, typeface.font(), true)).paint(drawing.marks());
            }
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            document.save(bytes);
            return bytes.toByteArray();
        }
    }

    private void paint(List<Mark> marks) throws IOException {
        for (Mark mark : marks) {
            page.saveGraphicsState();
            if (mark instanceof Mark.Shape shape) {
                shape(shape);
            } else if (mark instanceof Mark.Label label) {
                label(label);
            } else if (mark instanceof Mark.Group group) {
                page.transform(Matrix.getTranslateInstance((float) group.x(), (float) group.y()));
                paint(group.marks());
            }
            page.restoreGraphicsState();
        }
    }

    private void shape(Mark.Shape shape) throws IOException {
        Pen pen = shape.pen();
        setColour(pen.colour());
        if (pen.opacity() < 1) {
            PDExtendedGraphicsState state = new PDExtendedGraphicsState();
            state.setNonStrokingAlphaConstant((float) pen.opacity());
            state.setStrokingAlphaConstant((float) pen.opacity());
            page.setGraphicsStateParameters(state);
        }
        float[] dashes = new float[pen.dashes().size()];
        for (int i = 0; i < dashes.length; i++) {
            dashes[i] = pen.dashes().get(i).floatValue();
        }
        page.setLineWidth((float) pen.width());
        page.setLineDashPattern(dashes, 0);
        for (Mark.Vertex vertex : shape.outline()) {
            switch (vertex.step()) {
                case 'M' -> page.moveTo((float) vertex.x(), (float) vertex.y());
                case 'L' -> page.lineTo((float) vertex.x(), (float) vertex.y());
                default -> page.closePath();
            }
        }
        if (pen.width() == 0) {
            page.fill();
        } else {
            page.stroke();
        }
    }

    private void label(Mark.Label label) throws IOException {
        Lettering lettering = label.lettering();
        String text = typeface.printable(label.text());
        double natural = typeface.width(text, lettering.size());
        double squeezed = typeface.squeezed(label, text);
        double width = squeezed > 0 ? squeezed : natural;
        double left = label.x()
                - switch (label.anchor()) {
                    case START -> 0;
                    case MIDDLE -> width / 2;
                    case END -> width;
                };
        setColour(lettering.colour());
        page.setLineWidth((float) lettering.size() / 30);
        page.beginText();
        page.setFont(font, (float) lettering.size());
        page.setRenderingMode(lettering.bold() ? RenderingMode.FILL_STROKE : RenderingMode.FILL);
        page.setTextMatrix(
                new Matrix(squeezed > 0 ? (float) (squeezed / natural) : 1, 0, 0, -1, (float) left, (float) label.y()));
        page.showText(text);
        page.endText();
    }

    private void setColour(String hex) throws IOException {
        int rgb = Integer.parseInt(hex.substring(1), 16);
        float red = (rgb >> 16) / 255f;
        float green = (rgb >> 8 & 255) / 255f;
        float blue = (rgb & 255) / 255f;
        page.setStrokingColor(red, green, blue);
        page.setNonStrokingColor(red, green, blue);
    }
}
