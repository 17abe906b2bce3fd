package org.svarkit.bayes.structural;

import java.util.random.RandomGenerator;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.Option;
import org.svarkit.numerics.sampling.Variates;

/** A Student prior on one element of B0, which may be cut off at zero. */
public record ElementPrior(
        @Option(value = "Its mode, before any cut.", byDefault = "0")
        double mode,

        @Option(value = "Its scale. A small one around 0 is a soft zero.", min = 1e-100)
        double scale,

        @Option(value = "Its degrees of freedom.", byDefault = "3", min = 0.1)
        double degreesOfFreedom,

        @Option(value = "The sign that the element must have.", byDefault = "any")
        Sign sign) {
    public enum Sign {
        ANY,
        POSITIVE,
        NEGATIVE
    }

    double logDensity(double value) {
        double standard = (value - mode) / scale;
        return -(degreesOfFreedom + 1) / 2 * Math.log1p(standard * standard / degreesOfFreedom);
    }

    double draw(RandomGenerator random) {
        for (int tries = 0; tries < 100_000; tries++) {
            double value = mode
                    + scale
                            * random.nextGaussian()
                            * Math.sqrt(degreesOfFreedom / Variates.chiSquare(degreesOfFreedom, random));
            if (sign == Sign.ANY || value * direction() > 0) {
                return value;
            }
        }
        throw new NoSolutionException(
                "A prior with the mode " + mode + " leaves almost no probability to its own sign.");
    }

    /** A coordinate without bounds, in steps of about a unit: linear, but fading to zero exponentially at a cut. */
    double value(double coordinate, double unit) {
        if (sign == Sign.ANY) {
            return mode + unit * coordinate;
        }
        double place = place(coordinate, unit);
        return direction() * unit * (Math.max(place, 0) + Math.log1p(Math.exp(-Math.abs(place))));
    }

    /** The log of the derivative of {@link #value}, up to a constant. */
    double logJacobian(double coordinate, double unit) {
        double place = place(coordinate, unit);
        return sign == Sign.ANY ? 0 : Math.min(place, 0) - Math.log1p(Math.exp(-Math.abs(place)));
    }

    private double place(double coordinate, double unit) {
        return coordinate + Math.max(0, direction() * mode / unit);
    }

    private int direction() {
        return sign == Sign.NEGATIVE ? -1 : 1;
    }
}
