package org.svarkit.var;

import org.svarkit.api.model.Sample;

/** What the residuals' cross product is divided by. */
public enum Divisor {
    /** T less the regressors of one equation. */
    DEGREES_OF_FREEDOM,
    /** T, which gives the ML estimate. */
    OBSERVATIONS;

    double of(Sample sample, int lags) {
        return sample.observations()
                - (this == OBSERVATIONS
                        ? 0
                        : sample.terms().size() + sample.variables().size() * lags);
    }
}
