package org.svarkit.scenarios;

import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/** Inverts a monotone formula. */
final class Roots {
    private static final int MOST_STEPS = 200;

    private Roots() {}

    /** By Newton's steps, halved where they overshoot or leave the domain. Empty if the function does not reach zero. */
    static Optional<Double> near(double start, DoubleUnaryOperator function) {
        double x = start;
        double value = function.applyAsDouble(x);
        for (int k = 0; k < MOST_STEPS; k++) {
            double small = 1e-7 * (Math.abs(x) + 1e-3);
            double step = -value * small / (function.applyAsDouble(x + small) - value);
            if (!Double.isFinite(step)) {
                return Optional.empty();
            }
            if (Math.abs(step) < 1e-3 * small) {
                return Optional.of(x + step);
            }
            double next = function.applyAsDouble(x + step);
            while (!(Math.abs(next) < Math.abs(value)) && x + step != x) {
                step /= 2;
                next = function.applyAsDouble(x + step);
            }
            x += step;
            value = next;
        }
        return Optional.empty();
    }
}
