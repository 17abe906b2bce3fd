package org.svarkit.numerics.regression;

/** What the covariance of a regression's coefficients allows for. */
public enum StandardErrors {
    /** Errors that are uncorrelated and of constant variance. */
    CLASSICAL,
    /** Heteroskedasticity (White 1980), without a correction for degrees of freedom. */
    WHITE,
    /** Also autocorrelation, by Bartlett weights (Newey and West 1987), without such a correction or prewhitening. */
    HAC
}
