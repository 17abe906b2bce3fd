package org.svarkit.pdf;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.ImageWriter;
import javax.imageio.metadata.IIOMetadata;
import javax.imageio.metadata.IIOMetadataNode;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.rendering.PDFRenderer;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Exporter;
import org.svarkit.api.method.Method;
import org.svarkit.api.result.Results;
import org.svarkit.common.chart.Figure;
import org.svarkit.common.chart.FigureOptions;
import org.svarkit.common.publication.Publication;

/** Writes figures as PNG. PDFBox rasterises their PDF pages, so the two cannot differ. */
@Component(service = Exporter.class, property = Method.NAME + "=png")
public final class PngExporter implements Exporter<Publication.Extent> {
    @Override
    public Description<Publication.Extent> description() {
        return new Description<>(
                Publication.Extent.class,
                "Writes each chart as a PNG picture. It needs no display and no installed font.",
                "ISO/IEC 15948",
                "{\"method\": \"png\"}");
    }

    @Override
    public void export(Results results, Path folder, Publication.Extent extent) throws IOException {
        // Java would otherwise connect to whatever display the environment names.
        System.getProperties().putIfAbsent("java.awt.headless", "true");
        for (Map.Entry<String, Figure> named : new Publication(results)
                .figures(FigureOptions.Format.PNG, extent)
                .entrySet()) {
            Path file = folder.resolve(named.getKey() + ".png");
            int dpi = named.getValue().options().dpi();
            try (PDDocument page = Loader.loadPDF(PdfPage.of(named.getValue().drawing()))) {
                write(new PDFRenderer(page).renderImageWithDPI(0, dpi), dpi, file);
            }
        }
    }

    /** With its resolution, so that a word processor gives it its size in centimetres. */
    private static void write(BufferedImage image, int dpi, Path file) throws IOException {
        ImageWriter writer = ImageIO.getImageWritersByFormatName("png").next();
        IIOMetadata metadata = writer.getDefaultImageMetadata(new ImageTypeSpecifier(image), null);
        IIOMetadataNode resolution = new IIOMetadataNode("pHYs");
        String dotsInAMetre = Long.toString(Math.round(dpi / 0.0254));
        resolution.setAttribute("pixelsPerUnitXAxis", dotsInAMetre);
        resolution.setAttribute("pixelsPerUnitYAxis", dotsInAMetre);
        resolution.setAttribute("unitSpecifier", "meter");
        IIOMetadataNode root = new IIOMetadataNode(metadata.getNativeMetadataFormatName());
        root.appendChild(resolution);
        metadata.mergeTree(root.getNodeName(), root);
        try (OutputStream bytes = Files.newOutputStream(file);
                ImageOutputStream stream = new MemoryCacheImageOutputStream(bytes)) {
            writer.setOutput(stream);
            writer.write(new IIOImage(image, null, metadata));
        } finally {
            writer.dispose();
        }
    }
}
