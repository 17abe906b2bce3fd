package org.svarkit.pdf;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Exporter;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.NoOptions;
import org.svarkit.api.result.Results;

/** Turns the charts that the report's exporter drew into PDF, so that both formats show the same picture. */
@Component(service = Exporter.class, property = Method.NAME + "=pdf")
public final class PdfExporter implements Exporter<NoOptions> {
    @Override
    public Description<NoOptions> description() {
        return new Description<>(
                NoOptions.class,
                "Writes each chart as a PDF file of vector graphics, with its font embedded.",
                "ISO 32000",
                "{\"method\": \"pdf\"}");
    }

    @Override
    public void export(Results results, Path folder, NoOptions options) throws IOException {
        List<Path> charts;
        try (Stream<Path> files = Files.list(folder)) {
            charts = files.filter(file -> file.toString().endsWith(".svg"))
                    .sorted()
                    .toList();
        }
        for (Path chart : charts) {
            try (PDDocument document = new PDDocument()) {
                // The library would take the identifier from the clock, and the same chart would differ each time.
                document.setDocumentId(0L);
                if (SvgPage.add(document, chart)) {
                    document.save(folder.resolve(chart.getFileName().toString().replaceFirst("svg$", "pdf"))
                            .toFile());
                }
            }
        }
    }
}
