package org.svarkit.pdf;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Map;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Exporter;
import org.svarkit.api.method.Method;
import org.svarkit.api.result.Results;
import org.svarkit.common.chart.Drawing;
import org.svarkit.common.chart.Figure;
import org.svarkit.common.chart.FigureOptions;
import org.svarkit.common.chart.Svg;
import org.svarkit.common.publication.Publication;

/** Writes figures as SVG that needs no font of the viewer's. */
@Component(service = Exporter.class, property = Method.NAME + "=svg")
public final class SvgExporter implements Exporter<Publication.Extent> {
    @Override
    public Description<Publication.Extent> description() {
        return new Description<>(
                Publication.Extent.class,
                "Writes each chart as an SVG file, with its font embedded.",
                "SVG 1.1",
                "{\"method\": \"svg\"}");
    }

    @Override
    public void export(Results results, Path folder, Publication.Extent extent) throws IOException {
        for (Map.Entry<String, Figure> named : new Publication(results)
                .figures(FigureOptions.Format.SVG, extent)
                .entrySet()) {
            Path file = folder.resolve(named.getKey() + ".svg");
            Drawing drawing = named.getValue().drawing();
            Typeface typeface = new Typeface(drawing.theme());
            Files.writeString(
                    file,
                    Svg.document(
                            drawing,
                            Base64.getEncoder().encodeToString(typeface.subset(drawing.marks())),
                            label -> typeface.squeezed(label, label.text())));
        }
    }
}
