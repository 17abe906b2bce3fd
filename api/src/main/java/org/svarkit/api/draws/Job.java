package org.svarkit.api.draws;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.svarkit.api.Plumbing;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.run.Analysis;

/**
 * All that another process needs to repeat a run up to the point where it hands out work.
 *
 * @param analysis as the user gave it
 * @param data given in memory, in place of the data files
 * @param files each file that the analysis names, by that name
 * @param bundles the version of each bundle that the analysis uses, by symbolic name; "host" for the host's own methods
 * @param outputs the names of the outputs that the work needs
 * @param step the path of the step whose tasks these are; empty for the draws of the inference
 */
@Plumbing
public record Job(
        Analysis analysis,
        Optional<Dataset> data,
        Map<String, Path> files,
        Map<String, String> bundles,
        List<String> outputs,
        String step) {
    /** The provider of the methods that a host registers itself. */
    public static final String HOST = "host";
}
