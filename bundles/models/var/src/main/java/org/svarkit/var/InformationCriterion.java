package org.svarkit.var;

import java.util.Locale;

/** An information criterion (Kilian and Lütkepohl 2017, section 2.6.3). */
public enum InformationCriterion {
    AIC,
    HQC,
    SIC,
    FPE;

    /** Increasing in the criterion; for FPE its log, which cannot overflow. Uses the ML covariance. */
    public double score(double logDeterminant, int size, double regressors, int observations) {
        double share = size * regressors / observations;
        return logDeterminant
                + switch (this) {
                    case AIC -> 2 * share;
                    case HQC -> 2 * Math.log(Math.log(observations)) * share;
                    case SIC -> Math.log(observations) * share;
                    case FPE -> size * Math.log((observations + regressors) / (observations - regressors));
                };
    }

    String key() {
        return name().toLowerCase(Locale.ROOT);
    }
}
