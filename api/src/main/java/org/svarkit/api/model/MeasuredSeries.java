package org.svarkit.api.model;

import org.svarkit.api.Matrix;

/**
 * A facet of a linear model whose variables are named after series but are not those series, as the common components in a
 * factor model. Whatever continues or explains the data under those names must use the joint model.
 */
@FunctionalInterface
@Facet
public interface MeasuredSeries {
    /**
     * A VAR of the series together with their hidden drivers.
     *
     * @param model its first variables are the series themselves, under the names of the model's; the others are hidden
     * @param impact [its variable, residual of the model]
     */
    record Joint(LinearModel model, Matrix impact) {}

    /** The VAR of the series and of what drives them, at the estimates of the model that has this facet. */
    Joint joint(LinearModel model);
}
