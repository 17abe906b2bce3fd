package org.svarkit.api.method;

import org.svarkit.api.Matrix;
import org.svarkit.api.model.Sample;

/** Sets a prior for a Bayesian estimator, taking its scales from the data. */
public interface Prior<O extends Record> extends Method<O> {

    /**
     * A normal-inverse-Wishart prior, stated as observations added to the sample.
     *
     * @param regressors [dummy observation, regressor]: the terms, then lags 1 to p
     * @param targets [dummy observation, variable]
     * @param scale the inverse Wishart's scale
     */
    record Distribution(Matrix regressors, Matrix targets, Matrix scale, double degreesOfFreedom) {}

    Distribution distribution(Sample sample, int lags, O options, RunContext context);
}
