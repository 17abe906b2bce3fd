package org.svarkit.common.json;

import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.Writer;
import java.util.Map;
import org.svarkit.api.result.Provenance;
import org.svarkit.api.result.Results;
import org.svarkit.api.result.Warning;
import org.svarkit.common.publication.Publication;

/** Writes results in their stored form. */
public final class ResultsJson {
    private ResultsJson() {}

    /** Flushes the writer, and leaves it open. */
    public static void write(Results results, Writer out) throws IOException {
        JsonWriter json = new JsonWriter(out);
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
        json.flush();
    }

    private static void writeProvenance(JsonWriter json, Provenance provenance) throws IOException {
        json.beginObject().name("version").value(provenance.version());
        Json.write(json.name("bundles"), provenance.bundles());
        if (!provenance.plugins().isEmpty()) {
            Json.write(json.name("plugins"), provenance.plugins());
        }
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
