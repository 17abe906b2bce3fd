package org.svarkit.http;

import com.google.gson.GsonBuilder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.svarkit.api.service.Call;
import org.svarkit.api.service.Service;

/** Describes the calls as they stand, in OpenAPI 3.1. */
final class OpenApi {
    private static final Map<String, Object> TEXT = object("type", "string");

    private OpenApi() {}

    static String of(List<Call> calls) {
        Map<String, Object> paths = new LinkedHashMap<>();
        calls.forEach(call -> paths.put(Routes.CALLS + call.name(), object("post", operation(call))));
        Map<String, Object> error = properties(
                "code",
                object("type", "integer"),
                "message",
                TEXT,
                "data",
                properties("kind", TEXT, "key", TEXT, "problem", TEXT));
        return new GsonBuilder()
                .setPrettyPrinting()
                .disableHtmlEscaping()
                .create()
                .toJson(object(
                        "openapi", "3.1.0",
                        "info",
                                object(
                                        "title",
                                        "SvarKit",
                                        "version",
                                        Integer.toString(Service.PROTOCOL),
                                        "description",
                                        "Structural VAR analyses. The manual's page service.md describes the answers."),
                        "security", List.of(object("token", List.of())),
                        "paths", paths,
                        "components",
                                object(
                                        "securitySchemes", object("token", object("type", "http", "scheme", "bearer")),
                                        "schemas", object("Failure", properties("error", error)))));
    }

    private static Map<String, Object> operation(Call call) {
        Map<String, Object> parameters = new LinkedHashMap<>();
        for (Call.Parameter parameter : call.parameters()) {
            Map<String, Object> schema = object("description", parameter.description());
            if (parameter.type() != Call.Type.ANY) {
                schema.put("type", parameter.type().name().toLowerCase(Locale.ROOT));
            }
            parameters.put(parameter.name(), schema);
        }
        List<String> required = call.parameters().stream()
                .filter(Call.Parameter::required)
                .map(Call.Parameter::name)
                .toList();
        Map<String, Object> body =
                object("type", "object", "properties", parameters, "required", required, "additionalProperties", false);
        return object(
                "operationId", call.name(),
                "summary", call.summary(),
                "requestBody",
                        object("required", !required.isEmpty(), "content", object(Routes.JSON, object("schema", body))),
                "responses",
                        object(
                                "200",
                                        object(
                                                "description",
                                                "The answer. As " + Exchange.LINES
                                                        + ", lines with 'progress' and then one with 'result' or 'error'.",
                                                "content",
                                                object(
                                                        Routes.JSON,
                                                        object("schema", object("type", "object")),
                                                        Exchange.LINES,
                                                        object("schema", TEXT))),
                                "default",
                                        object(
                                                "description",
                                                "Why there is no answer.",
                                                "content",
                                                object(
                                                        Routes.JSON,
                                                        object(
                                                                "schema",
                                                                object("$ref", "#/components/schemas/Failure"))))));
    }

    private static Map<String, Object> properties(Object... namesAndSchemas) {
        return object("type", "object", "properties", object(namesAndSchemas));
    }

    private static Map<String, Object> object(Object... keysAndValues) {
        Map<String, Object> object = new LinkedHashMap<>();
        for (int i = 0; i < keysAndValues.length; i += 2) {
            object.put(keysAndValues[i].toString(), keysAndValues[i + 1]);
        }
        return object;
    }
}
