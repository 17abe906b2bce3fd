package org.svarkit.api.model;

import org.svarkit.api.Matrix;

/**
 * A facet of a penalised estimate, whose bias is as large as its standard error. A statistic g is asymptotically normal around the
 * truth only after one linear step, g(pilot) + g'(pilot)·step, and no bootstrap of the estimate itself is consistent.
 */
@FunctionalInterface
@Facet
public interface Debiasing {
    /**
     * The step.
     *
     * @param pilot a consistent estimate, whose {@link CoefficientCovariance} and {@link Reweighting} are those of the corrected coefficients
     * @param step [equation, regressor], with the terms first
     */
    record Correction(LinearModel pilot, Matrix step) {}

    /** It may cost more than the estimate, and so is computed on request. */
    Correction compute();
}
