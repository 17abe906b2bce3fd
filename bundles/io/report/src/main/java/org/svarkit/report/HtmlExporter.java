package org.svarkit.report;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Exporter;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.NoOptions;
import org.svarkit.api.result.Results;
import org.svarkit.common.chart.Charts;
import org.svarkit.common.chart.Figure;
import org.svarkit.common.chart.Svg;
import org.svarkit.common.publication.Publication;
import org.svarkit.common.text.FileNames;
import org.svarkit.common.text.Wording;

/** Writes {@code report.html}, and each of its charts as SVG. */
@Component(
        service = Exporter.class,
        property = {Method.NAME + "=html-report", Method.DEFAULT + "=true"})
public final class HtmlExporter implements Exporter<NoOptions> {

    @Override
    public Description<NoOptions> description() {
        return new Description<>(
                NoOptions.class,
                "Writes report.html, one file that works offline, and each chart as SVG.",
                "HTML and SVG standards",
                "{\"method\": \"html-report\"}");
    }

    @Override
    public void export(Results results, Path folder, NoOptions options) throws IOException {
        Publication publication = new Publication(results);
        Map<String, Charts.Drawn> charts = publication.charts();
        for (Map.Entry<String, Figure> named : publication.byFile(charts).entrySet()) {
            Files.writeString(
                    folder.resolve(named.getKey() + ".svg"),
                    Svg.document(named.getValue().drawing()));
        }
        Files.write(
                folder.resolve("report.html"),
                new ReportPage(results, new Exhibits(charts, FileNames.of(results), Wording.of(results)))
                        .html()
                        .getBytes(StandardCharsets.UTF_8));
    }
}
