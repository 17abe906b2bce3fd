package org.svarkit.api.method;

import java.util.List;
import java.util.Optional;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.model.Sample;

/**
 * What the earlier steps of an analysis tell before anything is estimated.
 *
 * @param data with the sample and the derived series
 * @param sample the model's sample, if there is a model and its estimator can tell
 * @param shocks the names of the shocks, if the identification can tell
 */
public record Outline(Dataset data, Optional<Sample> sample, Optional<List<String>> shocks) {

    /** The model's variables in order, if its sample is known. */
    public Optional<List<String>> variables() {
        return sample.map(Sample::variables);
    }

    /** For an estimate of sizes: the number of variables, or 1 if it is not known yet. */
    public int variableCount() {
        return Math.max(1, variables().map(List::size).orElse(1));
    }

    /** For an estimate of sizes: the number of shocks, or 1 if it is not known yet. */
    public int shockCount() {
        return shocks.map(List::size).orElse(1);
    }
}
