package org.svarkit.api.model;

import java.util.random.RandomGenerator;
import org.svarkit.api.Matrix;

/** A facet of a linear model whose scheme has fitted variances that change over time. A bootstrap needs it to keep them. */
@FunctionalInterface
@Facet
public interface Volatility {

    /** Reduced-form errors for an artificial sample, [fitted date, variable], before any {@link ErrorScales}. Those of excluded dates are not used. */
    Matrix errors(RandomGenerator random);
}
