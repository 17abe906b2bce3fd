package org.svarkit.report;

import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Exporter;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.NoOptions;
import org.svarkit.api.result.Provenance;
import org.svarkit.api.result.Results;
import org.svarkit.api.result.Warning;
import org.svarkit.common.publication.Publication;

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
        try (JsonWriter json = new JsonWriter(Files.newBufferedWriter(folder.resolve("results.json")))) {
            json.setIndent(" ");
            json.beginObject().name("format").value(Results.FORMAT);
            Json.write(
                    json.name("analysis"),
                    results.analysis().without(Publication.IDLE).keys());
            writeProvenance(json.name("provenance"), results.provenance());
            json.name("warnings").beginArray();
            for (Warning warning : results.warnings()) {
                json.beginObject()
                        .name("code")
                        .value(warning.code())
                        .name("message")
                        .value(warning.message())
                        .endObject();
            }
            json.endArray();
            for (Map.Entry<String, Object> group : results.findings().entries().entrySet()) {
                Json.write(json.name(group.getKey()), group.getValue());
            }
            json.endObject();
        }
    }

    private static void writeProvenance(JsonWriter json, Provenance provenance) throws IOException {
        json.beginObject().name("version").value(provenance.version());
        Json.write(json.name("bundles"), provenance.bundles());
        Json.write(json.name("data"), provenance.data());
        json.name("methods").beginArray();
        for (Provenance.Citation method : provenance.methods()) {
            json.beginObject()
                    .name("step")
                    .value(method.step())
                    .name("method")
                    .value(method.method())
                    .name("provider")
                    .value(method.provider())
                    .name("summary")
                    .value(method.summary())
                    .name("source")
                    .value(method.source())
                    .endObject();
        }
        json.endArray().endObject();
    }
}
