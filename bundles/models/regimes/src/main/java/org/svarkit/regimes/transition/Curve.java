package org.svarkit.regimes.transition;

import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.optimise.Range;

/**
 * A transition function of two unconstrained parameters, which place log γ and c within their ranges.
 *
 * @param deviation the standard deviation of the transition variable, by which γ is free of its units
 */
public record Curve(Shape shape, double deviation, Range logSlope, Range location) {

    /** G as a function of γ and z. */
    public enum Shape {
        LOGISTIC,
        EXPONENTIAL
    }

    static Curve of(SmoothTransitionVar.Options options, double[] values) {
        double deviation =
                Subspaces.length(Algebra.centred(Stacks.column(values)).toArray()) / Math.sqrt(values.length);
        boolean logistic = options.function() == Shape.LOGISTIC;
        return new Curve(
                options.function(),
                deviation,
                Range.of(
                        options.slope().map(Math::log), Math.log(logistic ? 0.5 : 0.05), Math.log(logistic ? 200 : 20)),
                Range.trimmed(options.location(), values, options.trim()));
    }

    /** Turns values of the transition variable into G, in place. */
    void apply(double[] free, double[] values) {
        double slope = Math.exp(logSlope.at(free[0]));
        double middle = location.at(free[1]);
        for (int t = 0; t < values.length; t++) {
            double z = (values[t] - middle) / deviation;
            values[t] = shape == Shape.LOGISTIC ? 1 / (1 + Math.exp(-slope * z)) : 1 - Math.exp(-slope * z * z);
        }
    }

    double[] shares(double[] free, double[] values) {
        double[] shares = values.clone();
        apply(free, shares);
        return shares;
    }

    /** From the derivatives in G to those in the unconstrained parameters. */
    void addGradient(double[] free, double[] values, double[] shares, double[] byShare, double[] gradient) {
        double slope = Math.exp(logSlope.at(free[0]));
        double middle = location.at(free[1]);
        double byLogSlope = 0;
        double byDistance = 0;
        for (int t = 0; t < values.length; t++) {
            double z = (values[t] - middle) / deviation;
            double common = byShare[t] * slope * (1 - shares[t]);
            byLogSlope += common * (shape == Shape.LOGISTIC ? shares[t] * z : z * z);
            byDistance += common * (shape == Shape.LOGISTIC ? shares[t] : 2 * z);
        }
        gradient[0] += byLogSlope * logSlope.slope(free[0]);
        gradient[1] -= byDistance / deviation * location.slope(free[1]);
    }
}
