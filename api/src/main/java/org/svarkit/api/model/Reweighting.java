package org.svarkit.api.model;

/**
 * A facet of a linear model: how its estimator responds when observations count more or less. Robust standard errors are
 * the derivatives of this. A model that least squares has fitted needs none.
 */
@FunctionalInterface
public interface Reweighting {

    /** @param weights small, one for each observation of the {@link Regression}: it then counts 1 + weight times */
    LinearModel at(double[] weights);
}
