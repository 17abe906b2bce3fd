package org.svarkit.api.method;

import org.svarkit.api.data.Dataset;
import org.svarkit.api.model.LinearModel;

/**
 * Fits a linear model. Give the model a {@link org.svarkit.api.model.Refit} facet, and every bootstrap works with it.
 *
 * @param <O> the record of the method's options
 */
public interface Estimator<O extends Record> extends ModelSource<O> {

    @Override
    LinearModel estimate(Dataset data, O options, RunContext context);
}
