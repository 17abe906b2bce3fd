package org.svarkit.common.paths;

import java.util.List;
import java.util.Optional;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;

/** Who makes the bands of an output that has future errors. */
public final class PredictiveBands {
    private PredictiveBands() {}

    /** Whether they come from the draws of the inference. Under any inference, other {@code levels} of the output's own get a warning. */
    public static boolean areDrawn(Subject subject, List<Double> levels, RunContext context) {
        boolean drawn = subject.uncertainty() == Subject.Uncertainty.SAMPLING
                || subject.uncertainty() == Subject.Uncertainty.POSTERIOR;
        if (subject.uncertainty() != Subject.Uncertainty.NONE
                && !context.isDraw()
                && !context.analysis().get("inference.levels").equals(Optional.of(levels))) {
            context.ignores("levels", "the bands are those of the inference, at its 'levels'");
        }
        return drawn;
    }
}
