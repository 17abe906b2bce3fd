package org.svarkit.signs.confidence;

import java.util.List;
import org.svarkit.api.method.Option;
import org.svarkit.api.result.Band;

/** How the confidence sets of a sign-identified shock are made. */
public record SetOptions(
        @Option(value = "The confidence level of each set.", byDefault = "[0.68, 0.9]", followsInference = true)
        List<Double> levels,

        @Option(
                value = "Whether to split the error between the direction and the response, or to test them together.",
                byDefault = "bonferroni")
        Interval interval,

        @Option(
                value =
                        "The number of random directions of the shock to test. The search for each end starts from the best.",
                byDefault = "5000",
                min = 10,
                max = 10_000_000)
        int rotations,

        @Option(
                value = "The number of bootstrap samples, for standard errors and critical values.",
                byDefault = "500",
                min = 50,
                max = 100_000)
        int draws) {

    public enum Interval {
        BONFERRONI,
        PROJECTION
    }

    public SetOptions {
        Band.checkLevels(levels);
    }
}
