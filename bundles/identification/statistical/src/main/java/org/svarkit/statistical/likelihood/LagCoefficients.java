package org.svarkit.statistical.likelihood;

/** What a scheme does with the coefficients of the reduced form. */
public enum LagCoefficients {
    /** Estimated with everything else; under known regimes this is iterated GLS. */
    ML,
    /** One step of GLS, with the variances from the model's residuals. */
    TWO_STEP,
    /** The model's own. */
    KEPT;

    public static final String OPTION =
            "Whether the lag coefficients are estimated anew, in full or by one step of GLS, or kept as the model has them.";
}
