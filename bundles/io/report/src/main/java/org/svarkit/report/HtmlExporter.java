package org.svarkit.report;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Exporter;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.NoOptions;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.report.chart.Charts;
import org.svarkit.report.text.Wording;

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
        Map<String, String> names = FileNames.of(results);
        Wording wording = Wording.of(results);
        Map<String, Charts.Drawn> charts = new LinkedHashMap<>();
        for (Map.Entry<String, LabelledArray> named :
                results.findings().arrays().entrySet()) {
            String path = named.getKey();
            Optional<LabelledArray> overlay = named.getValue()
                    .display()
                    .overlay()
                    .flatMap(key -> results.findings().find(path.substring(0, path.lastIndexOf('/') + 1) + key))
                    .filter(LabelledArray.class::isInstance)
                    .map(LabelledArray.class::cast);
            Charts.Drawn drawn = Charts.draw(named.getValue(), overlay, wording.at(path));
            charts.put(path, drawn);
            for (int i = 0; i < drawn.figures().size(); i++) {
                Files.writeString(
                        folder.resolve(names.get(path) + (i == 0 ? "" : "+" + i) + ".svg"),
                        drawn.figures().get(i).svg(Wording.title(path, named.getValue())));
            }
        }
        Files.write(
                folder.resolve("report.html"),
                new ReportPage(results, new Exhibits(charts, names, wording))
                        .html()
                        .getBytes(StandardCharsets.UTF_8));
    }
}
