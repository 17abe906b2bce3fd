package org.svarkit.api.model;

/**
 * A facet of a linear model: how its estimator responds when observations count more or less. Robust standard errors are
 * the derivatives of this. A model that least squares has fitted needs none.
 */
@FunctionalInterface
@Facet
public interface Reweighting {

    /**
     * The estimate under these weights, to first order.
     *
     * @param weights small, one for each observation of the {@link Regression} and for the dates around them that the
     *     estimate also rests on: each then counts 1 + weight times
     */
    LinearModel at(double[] weights);

    /** The dates before the model's sample that count, as where a panel's units have spans of their own. */
    default int datesBefore() {
        return 0;
    }

    /** As {@link #datesBefore}, after the sample. */
    default int datesAfter() {
        return 0;
    }
}
