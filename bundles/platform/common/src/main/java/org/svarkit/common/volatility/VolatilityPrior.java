package org.svarkit.common.volatility;

import java.util.Arrays;
import java.util.Optional;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Option;
import org.svarkit.numerics.linear.Algebra;

/** The prior of log standard deviations that follow a random walk. The chains hold log variances, which are twice those. */
public record VolatilityPrior(
        @Option(
                value =
                        "The prior size of a step in a log standard deviation. Default: 0.01 in tvp-var, and otherwise 0.1.",
                min = 1e-5,
                max = 10)
        Optional<Double> volatilityDrift,

        @Option(
                value =
                        "The degrees of freedom of that prior. Default: the number of variables plus 1 in tvp-var, and otherwise 5.",
                min = 1)
        Optional<Double> volatilityWeight,

        @Option(
                value = "The prior variance of the first date's log standard deviations.",
                byDefault = "1",
                min = 1e-12,
                max = 100)
        double initialVolatilityVariance,

        @Option(
                value =
                        "What is added to a squared shock before its log is taken. Default: 0.001 times the shock's variance under the prior.",
                min = 1e-300)
        Optional<Double> offset) {
    private static final double USUAL_OFFSET = 1e-3;

    public RandomWalk walk(
            int place, int dates, double[] variances, boolean varies, double usualDrift, double usualWeight) {
        Matrix identity = Matrix.identity(variances.length);
        double weight = volatilityWeight.orElse(usualWeight);
        if (weight <= variances.length - 1) {
            throw new InputException(
                    "volatility_weight",
                    "a proper prior needs more than " + (variances.length - 1) + " degrees of freedom.");
        }
        return new RandomWalk(
                place,
                dates,
                Arrays.stream(variances).map(Math::log).toArray(),
                Algebra.scaled(4 * initialVolatilityVariance, identity),
                varies
                        ? RandomWalk.Steps.around(
                                Algebra.scaled(4 * Math.pow(volatilityDrift.orElse(usualDrift), 2), identity), weight)
                        : Optional.empty());
    }

    public double offset(double variance) {
        return offset.orElse(USUAL_OFFSET * variance);
    }
}
