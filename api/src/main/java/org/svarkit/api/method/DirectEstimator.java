package org.svarkit.api.method;

import java.util.List;
import java.util.Optional;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.model.DirectModel;

/**
 * Estimates responses directly, with no VAR to iterate.
 *
 * @param <O> the record of the method's options
 */
public interface DirectEstimator<O extends Record> extends ModelSource<O> {

    /**
     * The names of the model's own shocks. Empty if it leaves them to the identification, and so has the facet
     * {@link DirectModel.ReducedForm}.
     */
    Optional<List<String>> shocks(O options);

    /** Whether its own shocks have unit variance and account for all variance, as in a moving average. */
    default boolean hasAllShocks(O options) {
        return false;
    }

    /** The last horizon of its responses. An output's {@code horizon} is this by default, and at most. */
    int horizon(O options);

    @Override
    DirectModel estimate(Dataset data, O options, RunContext context);
}
