package org.svarkit.instruments;

import java.util.List;
import java.util.Locale;
import org.svarkit.api.Cube;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.statistics.PValues;
import org.svarkit.numerics.statistics.WeakInstruments;

/**
 * Whether k instruments move k residuals in k separate ways (Cragg and Donald 1993; Stock and Yogo 2005). Both statistics test
 * that the first stage has the rank k − 1, and are divided by k to be read like an F.
 *
 * @param robust to changing variances; NaN if the dates are too few
 */
record JointStrength(double craggDonald, double robust, int count) {
    static JointStrength of(Overlap overlap, int[] variables, RunContext context) {
        int count = variables.length;
        Matrix instruments = overlap.instruments();
        Matrix targets = Stacks.columns(overlap.residuals(), variables);
        LeastSquares fit = LeastSquares.of(instruments, targets);
        Matrix fitted = Algebra.times(instruments, fit.coefficients());
        Matrix errors = Algebra.minus(targets, fitted);
        double freedom = targets.rows() - count - 1.0;
        double least = Subspaces.of(Cholesky.ofResiduals(fit.residualCrossProduct())
                        .whiten(fitted.transpose())
                        .transpose())
                .values()[count - 1];
        // A date's share of the error in the coefficients, [instrument, variable], is (Z'Z)⁻¹z_t v_t'.
        Matrix leverage = Algebra.times(instruments, fit.inverseGram());
        Matrix shares = Cube.of(
                        targets.rows(),
                        count,
                        count,
                        (t, instrument, variable) -> leverage.get(t, instrument) * errors.get(t, variable))
                .unfolded();
        double robust = Cholesky.of(Algebra.scaled(targets.rows() / freedom, Algebra.crossProduct(shares, shares)))
                .map(covariance -> RankTest.of(fit.coefficients(), covariance, count - 1, context)
                        .statistic())
                .orElse(Double.NaN);
        return new JointStrength(freedom * least * least / count, robust / count, count);
    }

    Findings findings() {
        return Findings.EMPTY
                .with("cragg_donald", craggDonald)
                .with("p_value", PValues.chiSquare(count * craggDonald, 1))
                .with("robust", robust)
                .with("robust_p_value", Double.isNaN(robust) ? robust : PValues.chiSquare(count * robust, 1));
    }

    void warnIfWeak(List<String> variables, RunContext context) {
        if (WeakInstruments.areWeak(craggDonald) || WeakInstruments.areWeak(robust)) {
            context.warn(
                    WeakInstruments.WARNING,
                    String.format(
                            Locale.ROOT,
                            "The instruments barely move %s in separate ways: the Cragg-Donald statistic is %.2f, and %.2f when robust, against a threshold of %d."
                                    + " The shocks are poorly told apart, and their bands too narrow. Identify one shock with 'instrument', or use instruments that differ more.",
                            Names.list(variables),
                            craggDonald,
                            robust,
                            WeakInstruments.THRESHOLD));
        }
    }
}
