package org.svarkit.pdf;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.font.PDType0Font;
import org.apache.pdfbox.pdmodel.graphics.state.PDExtendedGraphicsState;
import org.apache.pdfbox.pdmodel.graphics.state.RenderingMode;
import org.apache.pdfbox.util.Matrix;

/** Draws a chart on a PDF page. It knows the part of SVG that our charts use: shifted groups, text, and paths of M, L and Z. */
final class SvgPage {
    private static final float POINTS_PER_PIXEL = 0.75f;
    private static final String FONT = "/org/apache/pdfbox/resources/ttf/LiberationSans-Regular.ttf";
    private static final Pattern STEP = Pattern.compile("([MLZ])(?:(-?[\\d.]+) (-?[\\d.]+))?");

    private final XMLStreamReader svg;
    private final PDPageContentStream page;
    private final PDType0Font font;

    private SvgPage(XMLStreamReader svg, PDPageContentStream page, PDType0Font font) {
        this.svg = svg;
        this.page = page;
        this.font = font;
    }

    /** False if the file is not one of our charts. */
    static boolean add(PDDocument document, Path file) throws IOException {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        try (InputStream stream = Files.newInputStream(file);
                InputStream glyphs = PDDocument.class.getResourceAsStream(FONT)) {
            XMLStreamReader svg = factory.createXMLStreamReader(stream);
            while (!svg.isStartElement()) {
                svg.next();
            }
            if (!"svarkit-chart".equals(svg.getAttributeValue(null, "class"))) {
                return false;
            }
            float width = POINTS_PER_PIXEL * Float.parseFloat(svg.getAttributeValue(null, "width"));
            float height = POINTS_PER_PIXEL * Float.parseFloat(svg.getAttributeValue(null, "height"));
            PDPage sheet = new PDPage(new PDRectangle(width, height));
            document.addPage(sheet);
            try (PDPageContentStream page = new PDPageContentStream(document, sheet)) {
                page.transform(new Matrix(POINTS_PER_PIXEL, 0, 0, -POINTS_PER_PIXEL, 0, height));
                page.setLineJoinStyle(1);
                page.setLineCapStyle(1);
                new SvgPage(svg, page, PDType0Font.load(document, glyphs)).draw();
            }
            return true;
        } catch (XMLStreamException malformed) {
            throw new IllegalStateException(file.getFileName() + " is not well-formed", malformed);
        }
    }

    private void draw() throws XMLStreamException, IOException {
        while (svg.hasNext()) {
            int event = svg.next();
            if (event == XMLStreamConstants.START_ELEMENT) {
                page.saveGraphicsState();
                if (svg.getLocalName().equals("g")) {
                    float[] shift = numbers(attribute("transform", "0 0"));
                    page.transform(Matrix.getTranslateInstance(shift[0], shift[1]));
                    continue;
                } else if (svg.getLocalName().equals("path")) {
                    path();
                } else if (svg.getLocalName().equals("text")) {
                    text();
                }
                page.restoreGraphicsState();
            } else if (event == XMLStreamConstants.END_ELEMENT
                    && svg.getLocalName().equals("g")) {
                page.restoreGraphicsState();
            }
        }
    }

    private void path() throws IOException {
        String stroke = attribute("stroke", "");
        setColour(stroke.isEmpty() ? attribute("fill", "#000000") : stroke);
        if (!attribute("opacity", "").isEmpty()) {
            PDExtendedGraphicsState state = new PDExtendedGraphicsState();
            state.setNonStrokingAlphaConstant(number("opacity", 1));
            state.setStrokingAlphaConstant(number("opacity", 1));
            page.setGraphicsStateParameters(state);
        }
        page.setLineWidth(number("stroke-width", 1));
        page.setLineDashPattern(numbers(attribute("stroke-dasharray", "")), 0);
        for (Matcher step = STEP.matcher(attribute("d", "")); step.find(); ) {
            switch (step.group(1)) {
                case "M" -> page.moveTo(Float.parseFloat(step.group(2)), Float.parseFloat(step.group(3)));
                case "L" -> page.lineTo(Float.parseFloat(step.group(2)), Float.parseFloat(step.group(3)));
                default -> page.closePath();
            }
        }
        if (stroke.isEmpty()) {
            page.fill();
        } else {
            page.stroke();
        }
    }

    private void text() throws IOException, XMLStreamException {
        float x = number("x", 0);
        float y = number("y", 0);
        float size = number("font-size", 11);
        String anchor = attribute("text-anchor", "start");
        boolean bold = !attribute("font-weight", "").isEmpty();
        setColour(attribute("fill", "#3d4754"));
        String text = printable(svg.getElementText());
        float width = font.getStringWidth(text) * size / 1000;
        page.setLineWidth(size / 35);
        page.beginText();
        page.setFont(font, size);
        page.setRenderingMode(bold ? RenderingMode.FILL_STROKE : RenderingMode.FILL);
        page.setTextMatrix(new Matrix(
                1, 0, 0, -1, x - (anchor.equals("end") ? width : anchor.equals("middle") ? width / 2 : 0), y));
        page.showText(text);
        page.endText();
    }

    /** The font has Latin, Greek and Cyrillic letters. Any other is shown by its code, so that names stay distinct. */
    private String printable(String text) throws IOException {
        StringBuilder printable = new StringBuilder();
        for (int letter : text.codePoints().toArray()) {
            try {
                font.encode(Character.toString(letter));
                printable.appendCodePoint(letter);
            } catch (IllegalArgumentException noGlyph) {
                printable.append(Character.isWhitespace(letter) ? " " : String.format(Locale.ROOT, "[U+%04X]", letter));
            }
        }
        return printable.toString();
    }

    private void setColour(String hex) throws IOException {
        int rgb = Integer.parseInt(hex.substring(1), 16);
        float red = (rgb >> 16) / 255f;
        float green = (rgb >> 8 & 255) / 255f;
        float blue = (rgb & 255) / 255f;
        page.setStrokingColor(red, green, blue);
        page.setNonStrokingColor(red, green, blue);
    }

    private String attribute(String name, String byDefault) {
        return Objects.requireNonNullElse(svg.getAttributeValue(null, name), byDefault);
    }

    private float number(String name, float byDefault) {
        return Float.parseFloat(attribute(name, Float.toString(byDefault)));
    }

    private static float[] numbers(String text) {
        List<String> words = Arrays.stream(text.split("[^\\d.]+"))
                .filter(word -> !word.isEmpty())
                .toList();
        float[] numbers = new float[words.size()];
        for (int i = 0; i < numbers.length; i++) {
            numbers[i] = Float.parseFloat(words.get(i));
        }
        return numbers;
    }
}
