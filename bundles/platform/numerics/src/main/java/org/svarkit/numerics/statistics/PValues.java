package org.svarkit.numerics.statistics;

import java.util.Arrays;
import org.hipparchus.special.Beta;
import org.hipparchus.special.Erf;
import org.hipparchus.special.Gamma;

/** Upper tails of the usual distributions, accurate far out where one minus the distribution function is not. */
public final class PValues {
    private PValues() {}

    /** The probability that a χ² variable exceeds the statistic. */
    public static double chiSquare(double statistic, double degreesOfFreedom) {
        return statistic == Double.POSITIVE_INFINITY
                ? 0
                : Gamma.regularizedGammaQ(degreesOfFreedom / 2, Math.max(0, statistic) / 2);
    }

    /** The probability that an F variable with these degrees of freedom exceeds the statistic. */
    public static double fisher(double statistic, double numerator, double denominator) {
        return Beta.regularizedBeta(
                denominator / (denominator + numerator * Math.max(0, statistic)), denominator / 2, numerator / 2);
    }

    /** Both tails of Student's t. */
    public static double student(double statistic, double degreesOfFreedom) {
        return fisher(statistic * statistic, 1, degreesOfFreedom);
    }

    /** Both tails of the standard normal. */
    public static double normal(double statistic) {
        return Erf.erfc(Math.abs(statistic) / Math.sqrt(2));
    }

    /** How many standard errors a normal interval of this coverage extends to each side. */
    public static double normalWidth(double level) {
        return Math.sqrt(2) * Erf.erfInv(level);
    }

    /** The share of simulated statistics that are at least as large, counting the observed one among them. */
    public static double simulated(double statistic, double[] draws) {
        return (1.0 + Arrays.stream(draws).filter(draw -> draw >= statistic).count()) / (draws.length + 1);
    }
}
