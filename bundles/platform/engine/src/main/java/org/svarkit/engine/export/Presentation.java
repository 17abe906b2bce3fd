package org.svarkit.engine.export;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.common.publication.OtherRun;
import org.svarkit.common.publication.Publication;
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
        return OtherRun.copiedInto(
                checked, file -> Optional.of(file).filter(Files::isRegularFile).map(ResultsFile::readFile));
    }
}
