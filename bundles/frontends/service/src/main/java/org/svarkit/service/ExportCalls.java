package org.svarkit.service;

import static org.svarkit.api.service.Call.Parameter.optional;
import static org.svarkit.api.service.Call.Parameter.required;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.AnalysisRunner;
import org.svarkit.api.service.Call;
import org.svarkit.api.service.Caller;
import org.svarkit.api.service.Params;

/** The calls that turn stored results into files, for the client or in a folder. */
final class ExportCalls {
    private static final Call.Parameter SET = optional(
            "set",
            Call.Type.OBJECT,
            "Other figures, tables, theme, units, title, data.labels or exports, by their paths.");

    private static final Call.Parameter SHORTHAND =
            optional("shorthand", Call.Type.BOOLEAN, "Whether a single value may stand for a list of one.");

    private final AnalysisRunner runner;
    private final RunQueue queue;

    private record Exported(String name, Optional<byte[]> content) {}

    ExportCalls(AnalysisRunner runner, RunQueue queue) {
        this.runner = runner;
        this.queue = queue;
    }

    List<Call> calls() {
        return List.of(
                new Call(
                        "figure",
                        "Draws one figure, and sends a file for each of its formats.",
                        List.of(
                                ResultCalls.ID,
                                required(
                                        "figure",
                                        Call.Type.OBJECT,
                                        "An entry of an analysis's 'figures'. Only 'array' is needed."),
                                SET,
                                SHORTHAND),
                        this::figure),
                new Call(
                        "export",
                        "Writes the report, the tables and all else that 'svar run' writes.",
                        List.of(
                                ResultCalls.ID,
                                optional(
                                        "folder",
                                        Call.Type.STRING,
                                        "Where to write. Without it the files are sent instead."),
                                optional(
                                        "files",
                                        Call.Type.ARRAY,
                                        "The names of the only files to send or list, such as report.html."),
                                SET,
                                SHORTHAND),
                        (params, caller) ->
                                queue.inTurn(Optional.empty(), caller.monitor(), monitor -> export(params, caller))));
    }

    private Object figure(Params params, Caller caller) {
        Map<String, Object> figure = params.object("figure");
        figure.putIfAbsent("name", "figure");
        Map<String, Object> settings = params.object(SET.name());
        settings.putAll(Map.of(
                "figures", List.of(figure), "tables", List.of(), "exports", List.of(), "default_exports", false));
        return sent(presented(params, caller, settings), name -> true);
    }

    private Object export(Params params, Caller caller) {
        Results results = presented(params, caller, params.object(SET.name()));
        List<String> names = RequestTrees.words("files", params.list("files"));
        Predicate<String> wanted = name -> names.isEmpty() || names.contains(name);
        return params.findText("folder")
                .<Object>map(folder -> Map.of(
                        "files",
                        runner.export(results, caller.resolve("folder", folder)).stream()
                                .map(file -> String.valueOf(file.getFileName()))
                                .filter(wanted)
                                .map(name -> new Exported(name, Optional.empty()))
                                .toList()))
                .orElseGet(() -> sent(results, wanted));
    }

    private Results presented(Params params, Caller caller, Map<String, Object> settings) {
        Results results = caller.results(params.text("id"));
        if (params.truth(SHORTHAND.name(), false)) {
            Analysis expanded = runner.expand(new Analysis(settings), List.of());
            settings.putAll(expanded.keys());
        }
        // Without a root, a theme or an overlay whose file has gone is no reason to refuse.
        return settings.isEmpty() && caller.root().isEmpty()
                ? results
                : runner.present(results, settings, List.of(caller.folder()), caller.root());
    }

    private Object sent(Results results, Predicate<String> wanted) {
        try {
            Path scratch = Files.createTempDirectory("svarkit-export-");
            Path folder = scratch.resolve("out");
            try {
                List<Exported> files = new ArrayList<>();
                for (Path file : runner.export(results, folder)) {
                    String name = folder.relativize(file).toString();
                    if (wanted.test(name) && Files.isRegularFile(file)) {
                        files.add(new Exported(name, Optional.of(Files.readAllBytes(file))));
                    }
                }
                return Map.of("files", files);
            } finally {
                try (Stream<Path> written = Files.walk(scratch)) {
                    written.sorted(Comparator.reverseOrder())
                            .forEach(file -> file.toFile().delete());
                }
            }
        } catch (IOException failure) {
            throw new InputException(
                    "The files cannot be made in the temporary folder (" + failure + "). Free some space there.");
        }
    }
}
