package org.svarkit.instruments;

import java.util.Arrays;
import java.util.Locale;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.regression.SingleEquation;
import org.svarkit.numerics.regression.StandardErrors;
import org.svarkit.numerics.statistics.WeakInstruments;

/** How strongly instruments move a variable's residual (Kilian and Lütkepohl 2017, equation 15.2.4). */
record FirstStage(double f, double robustF, double rSquared) {

    static FirstStage of(Overlap overlap, int variable, int hacLags) {
        SingleEquation regression = overlap.firstStage(variable);
        int count = overlap.names().size();
        double total = Arrays.stream(overlap.residuals().column(variable))
                .map(value -> value * value)
                .sum();
        double unexplained = regression.sumOfSquares();
        return new FirstStage(
                (total - unexplained) / count / (unexplained / regression.degreesOfFreedom()),
                regression.zeros(1, count, StandardErrors.HAC, hacLags).statistic() / count,
                1 - unexplained / total);
    }

    boolean isWeak() {
        return WeakInstruments.areWeak(Math.min(f, robustF));
    }

    Findings findings() {
        return Findings.EMPTY.with("f", f).with("robust_f", robustF).with("r_squared", rSquared);
    }

    void warnIfWeak(String variable, String advice, RunContext context) {
        if (isWeak()) {
            context.warn(
                    WeakInstruments.WARNING,
                    String.format(
                            Locale.ROOT,
                            "The instrument is weak for '%s': the first-stage F is %.1f, and %.1f when robust, against a threshold of %d."
                                    + " Estimates may be biased, and the usual bands too narrow. %s",
                            variable,
                            f,
                            robustF,
                            WeakInstruments.THRESHOLD,
                            advice));
        }
    }
}
