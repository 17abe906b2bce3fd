package org.svarkit.projections.movingaverage;

import java.util.List;
import java.util.Optional;
import org.svarkit.api.InputException;
import org.svarkit.api.method.Option;

/** The prior of one path of responses. */
public record PathBelief(
        @Option("The variable that responds.") String variable,

        @Option("The shock; its size is such that it raises its own variable by 1 on impact.")
        String shock,

        @Option(value = "The prior mean at horizons 0, 1, …; the last holds for the rest.", byDefault = "[0]")
        List<Double> means,

        @Option(
                value =
                        "The prior standard deviations, likewise; 0 fixes a response. Default: half the ratio of the two variables' standard deviations.",
                min = 0)
        Optional<List<Double>> sds,

        @Option(value = "The correlation of neighbouring horizons.", min = 0, max = 0.9999)
        Optional<Double> smoothness) {
    public PathBelief {
        if (means.isEmpty() || sds.filter(List::isEmpty).isPresent()) {
            throw new InputException(means.isEmpty() ? "means" : "sds", "give at least one number.");
        }
    }
}
