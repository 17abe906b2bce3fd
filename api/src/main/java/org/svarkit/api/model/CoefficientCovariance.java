package org.svarkit.api.model;

import org.svarkit.api.Matrix;

/**
 * A facet of a linear model: the asymptotic covariance V of its coefficients, with or without restrictions. The
 * coefficients form a matrix [equation, regressor], whose regressors are the terms and then all variables at lag 1, at
 * lag 2 and so on; its cells are numbered row by row. V is too large to store for a big model, so it is given in parts.
 */
@Facet
public interface CoefficientCovariance {
    /** The rows and columns of V for these cells. */
    Matrix among(int[] cells);

    /** How many numbers {@link #deviation} takes. */
    int directions();

    /** F·z as [equation, regressor], for a factor with FF' = V: an estimation error, if z is standard normal. */
    Matrix deviation(double[] z);

    /** The number of independent restrictions on the lag coefficients, which tests take off their degrees of freedom. */
    default int restrictionsOnLags() {
        return 0;
    }
}
