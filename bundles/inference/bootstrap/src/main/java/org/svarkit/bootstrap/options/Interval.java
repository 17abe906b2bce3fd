package org.svarkit.bootstrap.options;

/** The ways from draws to bands (Kilian and Lütkepohl 2017, sections 12.2.6 and 12.11.1). */
public enum Interval {
    /** Efron's: the quantiles of the draws. */
    PERCENTILE,
    /** The quantiles, reflected around the estimate. */
    HALL,
    /** Normal, with the draws' standard deviation. */
    STANDARD_ERROR,
    /** Efron's, corrected for median bias. */
    BC,
    /** Also corrected for a variance that depends on the value. */
    BCA,
    PERCENTILE_T,
    SYMMETRIC_T,
    BONFERRONI,
    /** The estimate plus and minus a multiple of the standard errors (Montiel Olea and Plagborg-Møller 2019). */
    SUP_T,
    /** Equal-tailed quantiles, widened until enough whole draws fit. */
    SUP_T_QUANTILES,
    /** The envelope of the draws whose parameters are nearest the estimate (Lütkepohl, Staszewska-Bystrova and Winker 2015). */
    WALD,
    /** The envelope of the draws that a Wald test on the responses does not reject (Inoue and Kilian 2016). */
    WALD_RESPONSES;

    public boolean isJoint() {
        return compareTo(BONFERRONI) >= 0;
    }

    public boolean isStudentised() {
        return this == PERCENTILE_T || this == SYMMETRIC_T;
    }

    /** Whether each draw needs more than its statistics. */
    public boolean needsExtras() {
        return isStudentised() || this == WALD || this == WALD_RESPONSES;
    }
}
