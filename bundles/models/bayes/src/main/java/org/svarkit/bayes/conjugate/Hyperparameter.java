package org.svarkit.bayes.conjugate;

import java.util.function.DoubleUnaryOperator;
import org.hipparchus.special.Beta;
import org.hipparchus.special.Gamma;
import org.svarkit.api.InputException;

/**
 * A hyperparameter that the data choose. Searches and chains move in a coordinate without bounds: the logit of its
 * log's place between the bounds.
 *
 * @param index its place among all values of a {@link Minnesota}
 * @param logPrior normalised without regard to the bounds; zero where the marginal likelihood alone is maximised
 */
record Hyperparameter(
        String name,
        int index,
        boolean isDrawn,
        double start,
        double least,
        double most,
        DoubleUnaryOperator logPrior) {
    private static final double EDGE = 1e-3;

    /** The hyperpriors of Giannone, Lenza and Primiceri (2015), and of Lenza and Primiceri (2022). */
    record Usual(double mode, double sd, double least, double most) {
        static final Usual LAMBDA = new Usual(0.2, 0.4, 1e-4, 5);
        static final Usual DECAY = new Usual(2, 1, 0.1, 5);
        static final Usual DUMMIES = new Usual(1, 1, 1e-4, 50);
    }

    static Hyperparameter gamma(String name, int index, Tuning tuning, Usual usual) {
        double mode = tuning.mode().orElse(usual.mode());
        double sd = tuning.sd().orElse(usual.sd());
        double least = tuning.min().orElse(usual.least());
        double most = tuning.max().orElse(usual.most());
        if (least >= most) {
            throw new InputException(name, "min must be below max, but they are " + least + " and " + most + ".");
        }
        double scale = 2 * sd * sd / (Math.sqrt(mode * mode + 4 * sd * sd) + mode);
        double shape = 1 + mode / scale;
        double constant = Gamma.logGamma(shape) + shape * Math.log(scale);
        boolean drawn = tuning.choose() == Tuning.Rule.HIERARCHICAL;
        return new Hyperparameter(
                name,
                index,
                drawn,
                mode,
                least,
                most,
                drawn || tuning.mode().isPresent() || tuning.sd().isPresent()
                        ? value -> (shape - 1) * Math.log(value) - value / scale - constant
                        : value -> 0);
    }

    /** Inverse gamma with shape and scale 0.02², within a factor of 100 of the start. */
    static Hyperparameter variance(String name, int index, boolean drawn, double start) {
        double shape = 0.02 * 0.02;
        double constant = shape * Math.log(shape) - Gamma.logGamma(shape);
        return new Hyperparameter(
                name,
                index,
                drawn,
                start,
                start / 100,
                start * 100,
                value -> drawn ? constant - (shape + 1) * Math.log(value) - shape / value : 0);
    }

    /** Pareto with shape and scale 1. */
    static Hyperparameter errorScale(String name, int index, boolean drawn) {
        return new Hyperparameter(name, index, drawn, 5, 1, 1000, value -> drawn ? -2 * Math.log(value) : 0);
    }

    /** Beta with mode 0.8 and standard deviation 0.2. */
    static Hyperparameter errorDecay(String name, int index, boolean drawn) {
        double a = 3.0357;
        double b = 1.5089;
        double constant = Beta.logBeta(a, b);
        return new Hyperparameter(
                name,
                index,
                drawn,
                0.8,
                0.005,
                0.995,
                value -> drawn ? (a - 1) * Math.log(value) + (b - 1) * Math.log1p(-value) - constant : 0);
    }

    double value(double coordinate) {
        return least * Math.pow(most / least, 1 / (1 + Math.exp(-coordinate)));
    }

    double coordinate(double value) {
        double place = Math.max(EDGE, Math.min(1 - EDGE, place(value)));
        return Math.log(place / (1 - place));
    }

    /** The log of the derivative of the value by the coordinate. */
    double logJacobian(double coordinate) {
        return Math.log(value(coordinate) * Math.log(most / least))
                - Math.abs(coordinate)
                - 2 * Math.log1p(Math.exp(-Math.abs(coordinate)));
    }

    boolean isAtBound(double value) {
        return place(value) < EDGE || place(value) > 1 - EDGE;
    }

    private double place(double value) {
        return Math.log(value / least) / Math.log(most / least);
    }
}
