package org.svarkit.common.chains;

import java.util.random.RandomGenerator;
import org.hipparchus.special.Gamma;
import org.svarkit.numerics.sampling.Variates;

/** Student errors of unit variance, as normal ones times √λ with λ = (ν − 2)/χ²(ν). The prior of ν is uniform from 3 to 50. */
public final class StudentScales {
    public static final double LEAST = 3;
    public static final double MOST = 50;

    private StudentScales() {}

    /**
     * Draws ν with the λ integrated out, which mixes far better than given them.
     *
     * @param squares each date's squared standardised errors, summed over so many dimensions
     */
    public static double freedom(double current, double[] squares, int dimensions, RandomGenerator random) {
        return Math.exp(Slices.draw(
                log -> {
                    double freedom = Math.exp(log);
                    if (freedom < LEAST || freedom > MOST) {
                        return Double.NEGATIVE_INFINITY;
                    }
                    double sum = 0;
                    for (double square : squares) {
                        sum += Math.log1p(square / (freedom - 2));
                    }
                    return log
                            - (freedom + dimensions) / 2 * sum
                            + squares.length
                                    * (Gamma.logGamma((freedom + dimensions) / 2)
                                            - Gamma.logGamma(freedom / 2)
                                            - dimensions / 2.0 * Math.log(freedom - 2));
                },
                Math.log(current),
                1,
                random));
    }

    /** One λ given its date's errors; with no dimensions, that of a future date. */
    public static double scale(double freedom, double square, int dimensions, RandomGenerator random) {
        return (freedom - 2 + square) / Variates.chiSquare(freedom + dimensions, random);
    }
}
