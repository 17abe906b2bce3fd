package org.svarkit.engine.plan;

import java.util.List;
import java.util.Set;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.method.Exporter;

/** Checks, before anything is estimated, the arrays whose draws exporters ask for. */
final class DrawnArrays {

    private static final String KEY = "exports.arrays";

    private DrawnArrays() {}

    static List<String> exported(
            List<BoundStep<Exporter<Record>>> exporters, Set<String> outputs, boolean hasInference, AnalysisKeys keys) {
        List<String> paths = exporters.stream()
                .flatMap(step -> step.call(Exporter::draws).stream())
                .distinct()
                .toList();
        if (!paths.isEmpty() && !hasInference) {
            throw new InputException(
                    KEY,
                    "there are no draws to export. Add an inference that draws, such as residual-bootstrap or posterior.");
        }
        if (!paths.isEmpty() && keys.sweep().isPresent()) {
            throw new InputException(KEY, "a sweep keeps no draws. Run the one cell whose draws you want.");
        }
        for (String path : paths) {
            String[] parts = path.split("/", -1);
            Names.indexOf(KEY, "part of the results", parts[0], List.of("outputs", "model", "identification"));
            if (parts[0].equals("outputs") && parts.length > 1) {
                Names.indexOf(KEY, "output", parts[1], List.copyOf(outputs));
            }
        }
        return paths;
    }
}
