package org.svarkit.workbench;

import static org.svarkit.api.service.Call.Parameter.required;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.svarkit.api.Names;
import org.svarkit.api.run.AnalysisRunner;
import org.svarkit.api.run.MethodInfo;
import org.svarkit.api.service.Call;
import org.svarkit.api.service.Caller;
import org.svarkit.api.service.Params;

/** The questions and examples from which an analysis starts. Those that name a method which is not installed are left out. */
final class StartingPoints {
    private static final Pattern METHOD = Pattern.compile("\"method\": \"([^\"]+)\"");

    private final BundledFiles bundled;
    private final AnalysisRunner runner;

    /** @param question the comment with which the file begins */
    private record Example(String name, String title, String question) {}

    StartingPoints(BundledFiles bundled, AnalysisRunner runner) {
        this.bundled = bundled;
        this.runner = runner;
    }

    List<Call> calls() {
        return List.of(
                new Call(
                        "workbench-starts",
                        "The questions, the usual transformations of a series, and the examples.",
                        List.of(),
                        (params, caller) -> starts()),
                new Call(
                        "workbench-example",
                        "The text of an example. Its data are copied into the folder.",
                        List.of(required("name", Call.Type.STRING, "The example's file.")),
                        this::example));
    }

    private Object starts() {
        Set<String> installed =
                runner.methods().stream().map(MethodInfo::method).collect(Collectors.toSet());
        Predicate<String> canRun = path ->
                METHOD.matcher(bundled.text(path)).results().allMatch(name -> installed.contains(name.group(1)));
        return Map.of(
                "transformations", runner.parseValue(bundled.text("transformations.json")),
                "questions",
                        bundled.jsonFiles("questions").stream()
                                .map(name -> "questions/" + name)
                                .filter(canRun)
                                .map(bundled::text)
                                .toList(),
                "examples",
                        bundled.jsonFiles("examples").stream()
                                .filter(name -> canRun.test("examples/" + name))
                                .map(this::describe)
                                .toList());
    }

    private Example describe(String name) {
        String text = bundled.text("examples/" + name);
        return new Example(
                name,
                runner.parse(text).get("title").orElse(name).toString(),
                text.lines()
                        .takeWhile(line -> line.startsWith("//"))
                        .map(line -> line.substring(2).strip())
                        .collect(Collectors.joining(" ")));
    }

    private Object example(Params params, Caller caller) {
        Names.indexOf("name", "example", params.text("name"), bundled.jsonFiles("examples"));
        String text = bundled.text("examples/" + params.text("name"));
        String data = runner.parse(text).get("data.file").orElseThrow().toString();
        String copy =
                FolderFiles.add(caller, data, bundled.find("examples/" + data).orElseThrow());
        return Map.of("text", text.replace('"' + data + '"', '"' + copy + '"'));
    }
}
