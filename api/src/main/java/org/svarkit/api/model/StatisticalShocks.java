package org.svarkit.api.model;

/**
 * Says that a scheme found this model's shocks from their volatility or their distribution. The model as the scheme
 * handed it on, and not the first estimate, then generates artificial samples, and the order of its shocks is arbitrary.
 */
@Facet
public record StatisticalShocks() {}
