package org.svarkit.api.model;

/**
 * A facet of a linear model whose residual covariance is restricted, or is not asymptotically independent of its
 * coefficients. Other models need only a {@link CoefficientCovariance}.
 */
@Facet
public interface Perturbation {
    /** How many numbers {@link #at} takes. */
    int directions();

    /** The estimate for z = 0; for standard normal z, a draw from the estimator's asymptotic distribution. */
    LinearModel at(double[] z);
}
