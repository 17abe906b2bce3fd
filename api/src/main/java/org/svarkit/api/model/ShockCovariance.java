package org.svarkit.api.model;

import org.svarkit.api.Matrix;

/**
 * A facet of a linear model whose shocks are recovered from the residuals as if these had another covariance than Σ. Shocks
 * that are identified within units have one without the correlation across units.
 *
 * @param matrix that covariance, [variable, variable]
 */
@Facet
public record ShockCovariance(Matrix matrix) {}
