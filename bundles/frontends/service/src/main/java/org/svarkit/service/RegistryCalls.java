package org.svarkit.service;

import java.util.List;
import java.util.Map;
import org.svarkit.api.run.AnalysisRunner;
import org.svarkit.api.service.Call;

/** The calls that tell what is installed. */
final class RegistryCalls {
    private RegistryCalls() {}

    static List<Call> of(AnalysisRunner runner) {
        return List.of(
                new Call(
                        "methods",
                        "The installed methods, each with its kind, summary, source, example and options.",
                        List.of(),
                        (params, caller) -> Map.of("methods", runner.methods())),
                new Call(
                        "describe",
                        "Help on one method, as text.",
                        List.of(Call.Parameter.required("method", Call.Type.STRING, "The method's name.")),
                        (params, caller) -> Map.of("text", runner.describe(params.text("method")))),
                new Call(
                        "schema",
                        "The JSON Schema of an analysis, for the installed methods.",
                        List.of(),
                        (params, caller) -> runner.parseValue(runner.schema())));
    }
}
