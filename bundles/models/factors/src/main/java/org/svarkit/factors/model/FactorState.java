package org.svarkit.factors.model;

import org.svarkit.api.model.LinearModel;

/**
 * A state of the one-step sampler: x_t = Λz_t + e_t, with a VAR in z_t, the factors and then the standardised observed series.
 *
 * @param var its sample holds the path of z_t
 * @param loadings Λ, [series][variable]
 * @param variances of each series' e_t
 */
record FactorState(LinearModel var, double[][] loadings, double[] variances) {}
