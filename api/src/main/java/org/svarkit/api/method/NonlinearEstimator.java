package org.svarkit.api.method;

import org.svarkit.api.data.Dataset;
import org.svarkit.api.model.NonlinearModel;

/**
 * Fits a model that can be simulated from a history and a path of shocks.
 *
 * @param <O> the record of the method's options
 */
public interface NonlinearEstimator<O extends Record> extends ModelSource<O> {

    @Override
    NonlinearModel estimate(Dataset data, O options, RunContext context);
}
