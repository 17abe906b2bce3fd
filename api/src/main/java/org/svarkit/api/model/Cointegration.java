package org.svarkit.api.model;

import org.svarkit.api.Matrix;

/**
 * A facet of a linear model with imposed unit roots: Δy_t = α(β'y_(t-1) + η'd_t) + lagged differences + other terms +
 * u_t (Kilian and Lütkepohl 2017, section 3.1).
 *
 * @param alpha [variable, relation]
 * @param beta [variable, relation]
 * @param termBeta η, [term of the sample, relation]; zero for a term that is not restricted to the relations
 * @param longRun Ξ, the limit of the levels' reduced-form responses; its rank is K − r
 */
@Facet
public record Cointegration(Matrix alpha, Matrix beta, Matrix termBeta, Matrix longRun) {
    /** r. */
    public int rank() {
        return beta.columns();
    }
}
