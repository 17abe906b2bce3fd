package org.svarkit.api.result;

import java.util.List;
import org.svarkit.api.Names;
import org.svarkit.api.run.Analysis;

/**
 * The outcome of a run. It holds only data, so it outlives the bundles that made it.
 *
 * @param analysis as run, with every default filled in
 * @param provenance the code and the data that made them
 * @param warnings the reasons to doubt them; empty for a sound result
 * @param findings the groups {@code model}, {@code identification}, {@code inference} and {@code outputs}, as far as
 *     the analysis has them
 */
public record Results(Analysis analysis, Provenance provenance, List<Warning> warnings, Findings findings) {
    /** The version of the stored form. */
    public static final int FORMAT = 1;

    /** Copies the list. */
    public Results {
        warnings = List.copyOf(warnings);
    }

    /** The array at a path such as {@code outputs/responses/estimate}. */
    public LabelledArray array(String path) {
        return findings.array(path);
    }

    /** The number at a path such as {@code model/log_likelihood}. */
    public double number(String path) {
        return findings.number(path);
    }

    @Override
    public String toString() {
        return "Results with " + Names.list(findings.arrays().keySet()) + "; warnings: " + warnings.size();
    }
}
