package org.svarkit.engine.export;

import java.io.File;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.common.chart.FigureOptions;
import org.svarkit.common.excerpt.Excerpt;
import org.svarkit.common.publication.Publication;
import org.svarkit.common.text.Wording;
import org.svarkit.engine.json.ResultsFile;
import org.svarkit.engine.plan.AnalysisKeys;
import org.svarkit.engine.plan.Binder;
import org.svarkit.engine.plan.FileFinder;
import org.svarkit.engine.plan.PresentationKeys;
import org.svarkit.engine.registry.Lease;

/** Prepares results for the exporters: checks their figures and tables, and fetches what these need. */
final class Presentation {
    private static final List<String> SETTABLE = Stream.concat(
                    PresentationKeys.KEYS.stream(), Stream.of("title", "exports", "data.labels"))
            .toList();

    private Presentation() {}

    /** Refuses a key that would make the analysis disagree with its numbers. */
    static Results changed(Results results, Map<String, Object> settings) {
        Analysis analysis = results.analysis();
        for (Map.Entry<String, Object> setting : settings.entrySet()) {
            if (SETTABLE.stream().noneMatch(key -> (setting.getKey() + ".").startsWith(key + "."))) {
                throw new InputException(
                        setting.getKey(),
                        "only these keys can be set without estimating: " + Names.list(SETTABLE)
                                + ". Use 'svar run' for any other.");
            }
            analysis = analysis.with(setting.getKey(), setting.getValue());
        }
        return new Results(analysis, results.provenance(), results.warnings(), results.findings());
    }

    static Results of(Lease lease, Results results) {
        FileFinder files = new FileFinder(List.of(Path.of("")), warning -> {});
        Binder binder = new Binder(lease, files, null);
        Map<String, Object> keys = new LinkedHashMap<>(results.analysis().keys());
        // The results keep a copy of an overlay, for when its folder is gone.
        keys.putAll(AnalysisKeys.of(results.analysis(), binder)
                .presentation()
                .asRun(
                        binder,
                        file -> new File(file).isFile() ? files.find(file).toString() : file));
        keys.put(Publication.IDLE, IdleOptions.of(lease, results));
        Results checked = new Results(new Analysis(keys), results.provenance(), results.warnings(), results.findings());
        Findings findings = results.findings();
        for (FigureOptions figure : new Publication(checked).options("figures", FigureOptions.class)) {
            for (FigureOptions.Overlay overlay : figure.overlays()) {
                if (overlay.results().isPresent()) {
                    findings = withCopy(findings, overlay, figure.array());
                }
            }
        }
        return new Results(checked.analysis(), results.provenance(), results.warnings(), findings);
    }

    /** What cannot be fetched is noted in the copy's place, and becomes a fault of its figure alone. */
    private static Findings withCopy(Findings findings, FigureOptions.Overlay overlay, String figureArray) {
        String copy = overlay.copy(figureArray);
        File file = new File(overlay.results().orElseThrow()).getAbsoluteFile();
        if (!file.isFile()) {
            return findings.find(copy).isPresent()
                    ? findings
                    : findings.with(copy, "there is no " + file + ". Give the folder that 'svar run' wrote.");
        }
        try {
            Path folder = Objects.requireNonNull(file.toPath().getParent());
            Results other = ResultsFile.readFile(file.toPath());
            String path = Excerpt.locate(other, overlay.array().orElse(figureArray));
            String cumulated = Wording.of(other).at(path).cumulated().stream()
                    .map(Object::toString)
                    .collect(Collectors.joining("\n"));
            return findings.with(Wording.cumulationOf(copy), cumulated)
                    .with(
                            copy,
                            other.array(path)
                                    .shownAs(
                                            Chart.NONE,
                                            other.analysis()
                                                    .get("title")
                                                    .orElse(String.valueOf(folder.getFileName()))
                                                    .toString()));
        } catch (InputException refusal) {
            return findings.with(copy, String.valueOf(refusal.getMessage()));
        }
    }
}
