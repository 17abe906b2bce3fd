package org.svarkit.itests.meeting;

import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.RunRequest;
import org.svarkit.itests.harness.Places;
import org.svarkit.itests.harness.Product;

/** The analyses under {@code faults/numbers} of the reference material. */
final class FaultFiles {
    private FaultFiles() {}

    static Results run(String name) {
        return run(name, analysis -> analysis);
    }

    static Results run(String name, UnaryOperator<Analysis> change) {
        Path file = Places.shared("faults/numbers/" + name);
        return Product.runner()
                .run(RunRequest.of(change.apply(Product.analysis(Places.read(file))))
                        .withFolders(List.of(file.getParent())));
    }
}
