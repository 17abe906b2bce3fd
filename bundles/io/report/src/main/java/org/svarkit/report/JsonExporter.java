package org.svarkit.report;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Exporter;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.NoOptions;
import org.svarkit.api.result.Results;
import org.svarkit.common.json.ResultsJson;

/** Writes {@code results.json}. */
@Component(
        service = Exporter.class,
        property = {Method.NAME + "=results-json", Method.DEFAULT + "=true"})
public final class JsonExporter implements Exporter<NoOptions> {

    @Override
    public Description<NoOptions> description() {
        return new Description<>(
                NoOptions.class,
                "Writes results.json: all numbers, the warnings, the provenance and the analysis as run.",
                "RFC 8259",
                "{\"method\": \"results-json\"}");
    }

    @Override
    public void export(Results results, Path folder, NoOptions options) throws IOException {
        try (Writer out = Files.newBufferedWriter(folder.resolve("results.json"))) {
            ResultsJson.write(results, out);
        }
    }
}
