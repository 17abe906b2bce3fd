package org.svarkit.pdf;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Exporter;
import org.svarkit.api.method.Method;
import org.svarkit.api.result.Results;
import org.svarkit.common.chart.Figure;
import org.svarkit.common.chart.FigureOptions;
import org.svarkit.common.publication.Publication;

/** Writes figures as PDF. */
@Component(service = Exporter.class, property = Method.NAME + "=pdf")
public final class PdfExporter implements Exporter<Publication.Extent> {
    @Override
    public Description<Publication.Extent> description() {
        return new Description<>(
                Publication.Extent.class,
                "Writes each chart as a PDF file of vector graphics, with its font embedded.",
                "ISO 32000",
                "{\"method\": \"pdf\"}");
    }

    @Override
    public void export(Results results, Path folder, Publication.Extent extent) throws IOException {
        for (Map.Entry<String, Figure> named : new Publication(results)
                .figures(FigureOptions.Format.PDF, extent)
                .entrySet()) {
            Path file = folder.resolve(named.getKey() + ".pdf");
            Files.write(file, PdfPage.of(named.getValue().drawing()));
        }
    }
}
