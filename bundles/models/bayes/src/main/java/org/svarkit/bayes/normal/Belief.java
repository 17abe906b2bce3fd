package org.svarkit.bayes.normal;

import java.util.Arrays;
import org.svarkit.api.InputException;
import org.svarkit.api.method.Option;
import org.svarkit.api.model.Sample;
import org.svarkit.expressions.CoefficientEquation;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.Constraint;

/** A belief about a linear function of the coefficients, Cα = c + e (Kilian and Lütkepohl 2017, equation 5.2.8). */
public record Belief(
        @Option("A linear equation, such as \"coefficient(gdp, rate, 1) + coefficient(gdp, rate, 2) = 0\".")
        String equation,

        @Option(value = "The standard deviation of its error.", min = 1e-100)
        double sd) {
    /** The equation, scaled so that its error has variance 1. */
    Constraint standardised(Sample sample, int lags) {
        try {
            CoefficientEquation parsed =
                    new CoefficientEquation(equation, sample.variables(), Coefficients.names(sample, lags));
            double[] row = parsed.linear()
                    .orElseThrow(() -> new InputException("'" + equation + "' is not linear in the coefficients."));
            return Constraint.of(
                    parsed.cells(),
                    Arrays.stream(row).map(number -> number / sd).toArray());
        } catch (InputException refusal) {
            throw refusal.under("beliefs");
        }
    }
}
