package org.svarkit.service;

import java.util.ArrayList;
import java.util.List;
import org.svarkit.api.InputException;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;

/** The arrays whose draws a client wants. The engine keeps draws for an exporter, so one is added for the run alone. */
record KeptArrays(List<String> names) {
    private static final String EXPORTS = "exports";

    Analysis askedFor(Analysis analysis) {
        if (names.isEmpty()) {
            return analysis;
        }
        Object given = analysis.get(EXPORTS).orElse(List.of());
        List<Object> exports = new ArrayList<>(given instanceof List<?> list ? list : List.of(given));
        exports.add(Step.of("draws").with("arrays", names));
        return analysis.with(EXPORTS, exports);
    }

    Results unasked(Results results) {
        if (names.isEmpty() || !(results.analysis().get(EXPORTS).orElse(null) instanceof List<?> exports)) {
            return results;
        }
        Analysis analysis =
                results.analysis().without(exports.size() == 1 ? EXPORTS : EXPORTS + "." + (exports.size() - 1));
        return new Results(analysis, results.provenance(), results.warnings(), results.findings());
    }

    InputException reworded(InputException refusal) {
        return !names.isEmpty() && refusal.key().equals("exports.arrays")
                ? new InputException("draws", refusal.problem())
                : refusal;
    }
}
