package org.svarkit.workbench;

import static org.svarkit.api.service.Call.Parameter.required;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.AnalysisRunner;
import org.svarkit.api.service.Call;
import org.svarkit.api.service.Caller;
import org.svarkit.api.service.Params;
import org.svarkit.common.chart.Drawing;
import org.svarkit.common.chart.Figure;
import org.svarkit.common.chart.Svg;
import org.svarkit.common.publication.Answers;
import org.svarkit.common.publication.OtherRun;
import org.svarkit.common.publication.Publication;
import org.svarkit.common.table.Table;

/** The calls that give the page what opens a report: the findings in words, and the user's figures and tables. */
record FindingCalls(AnalysisRunner runner) {
    static final Call.Parameter ID = required("id", Call.Type.STRING, "The id that 'run' gave.");
    private static final int MOST_NAMED = 4;

    private record Words(Map<String, List<Answers.Passage>> outputs) {}

    private record Picture(
            String name, String title, double width, double height, double scale, String font, String marks) {}

    private record Printed(String name, String title, Table table) {}

    private record Published(List<Picture> figures, List<Printed> tables, List<Conflicts.Fault> faults) {}

    List<Call> calls() {
        return List.of(
                new Call("workbench-words", "Each output's findings in sentences.", List.of(ID), FindingCalls::words),
                new Call(
                        "workbench-publication",
                        "The analysis's figures and tables, and why any is left out.",
                        List.of(ID),
                        this::publication));
    }

    private static Words words(Params params, Caller caller) {
        Results results = caller.results(params.text("id"));
        Answers answers = new Answers(results, MOST_NAMED);
        Map<String, List<Answers.Passage>> outputs = new LinkedHashMap<>();
        results.findings().group("outputs").entries().keySet().forEach(name -> outputs.put(name, answers.of(name)));
        return new Words(outputs);
    }

    private Published publication(Params params, Caller caller) {
        Publication publication = new Publication(withOverlays(caller.results(params.text("id")), caller));
        return new Published(
                publication.figures().stream().map(FindingCalls::picture).toList(),
                publication.tables().stream()
                        .map(table -> new Printed(table.options().name(), table.title(), table.printed()))
                        .toList(),
                publication.faults().stream()
                        .map(fault -> new Conflicts.Fault(fault.key(), fault.problem()))
                        .toList());
    }

    private static Picture picture(Figure figure) {
        Drawing drawing = figure.drawing();
        return new Picture(
                figure.options().name(),
                drawing.title(),
                drawing.width(),
                drawing.height(),
                drawing.scale(),
                drawing.theme().font(),
                Svg.elements(drawing.marks()));
    }

    private Results withOverlays(Results results, Caller caller) {
        return OtherRun.copiedInto(results, file -> {
            // The file that is loaded may be a link of its own.
            caller.resolve("results", file.resolveSibling("results.json").toString());
            return Optional.of(runner.load(file.resolveSibling("")));
        });
    }
}
