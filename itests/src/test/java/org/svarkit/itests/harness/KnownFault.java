package org.svarkit.itests.harness;

import java.util.List;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.RunRequest;

/** The inputs under {@code faults/numbers} of the reference material, on which release 0.1.0 is wrong. */
public final class KnownFault {
    private KnownFault() {}

    public static Analysis analysis(String name) {
        return Product.runner().read(Places.shared("faults/numbers/" + name + ".json"));
    }

    public static Results run(String name) {
        return run(analysis(name));
    }

    /** Runs a variation of such an analysis, whose data file is named relative to it. */
    public static Results run(Analysis analysis) {
        return Product.runner().run(RunRequest.of(analysis).withFolders(List.of(Places.shared("faults/numbers"))));
    }
}
