package org.svarkit.common.nonlinear;

import org.svarkit.api.Matrix;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.regression.Gaussian;

/** Information criteria: −2 log l plus a penalty for each parameter (Kilian and Lütkepohl 2017, section 18.4.4). */
public final class InformationCriteria {

    private InformationCriteria() {}

    public static Findings of(double logLikelihood, long parameters, int observations) {
        return Findings.EMPTY
                .with("log_likelihood", logLikelihood)
                .with("parameters", parameters)
                .with("aic", 2 * parameters - 2 * logLikelihood)
                .with("hqc", 2 * Math.log(Math.log(observations)) * parameters - 2 * logLikelihood)
                .with("sic", Math.log(observations) * parameters - 2 * logLikelihood);
    }

    /** The Gaussian log-likelihood of residuals [date, variable] with a free covariance. */
    public static double logLikelihood(Matrix residuals) {
        return Gaussian.logLikelihood(Algebra.crossProduct(residuals, residuals), residuals.rows());
    }
}
