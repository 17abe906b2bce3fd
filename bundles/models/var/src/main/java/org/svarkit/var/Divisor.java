package org.svarkit.var;

import org.svarkit.api.model.Sample;

/** What the residuals' cross product is divided by. */
public enum Divisor {
    /** T less the regressors of one equation. */
    DEGREES_OF_FREEDOM,
    /** T, which gives the ML estimate. */
    OBSERVATIONS;

    /** @param regressors of one equation, on average if the equations differ */
    public double of(int observations, double regressors) {
        return observations - (this == OBSERVATIONS ? 0 : regressors);
    }

    double of(Sample sample, int lags) {
        int excluded = sample.excluded();
        return of(
                sample.fittedRows() - excluded,
                sample.terms().size() - excluded + sample.variables().size() * lags);
    }
}
