package org.svarkit.api.method;

import org.svarkit.api.data.Dataset;
import org.svarkit.api.model.LinearModel;

/**
 * Fits a linear model of a few factors to a panel of series.
 *
 * @param <O> the record of the method's options
 */
public interface FactorEstimator<O extends Record> extends ModelSource<O> {

    /** The model of the factors, with a {@link org.svarkit.api.model.Loadings} facet. */
    @Override
    LinearModel estimate(Dataset data, O options, RunContext context);
}
