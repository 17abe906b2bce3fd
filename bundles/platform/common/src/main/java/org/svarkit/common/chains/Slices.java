package org.svarkit.common.chains;

import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.svarkit.numerics.linear.Dense;

/** Slice samplers: steps of a chain that need no tuning and always move. */
public final class Slices {
    private static final int MOST_WIDTHS = 50;
    /** By then the bracket has shrunk to rounding. */
    private static final int MOST_TRIES = 200;

    private Slices() {}

    /**
     * One number, by stepping out and shrinking (Neal 2003).
     *
     * @param width about the spread of the density
     */
    public static double draw(DoubleUnaryOperator logDensity, double current, double width, RandomGenerator random) {
        double level = logDensity.applyAsDouble(current) - random.nextExponential();
        double low = current - width * random.nextDouble();
        double high = low + width;
        int down = random.nextInt(MOST_WIDTHS);
        for (int up = MOST_WIDTHS - 1 - down; up > 0 && logDensity.applyAsDouble(high) > level; up--) {
            high += width;
        }
        for (; down > 0 && logDensity.applyAsDouble(low) > level; down--) {
            low -= width;
        }
        for (int tries = 0; tries < MOST_TRIES; tries++) {
            double candidate = low + (high - low) * random.nextDouble();
            if (logDensity.applyAsDouble(candidate) > level) {
                return candidate;
            }
            low = candidate < current ? candidate : low;
            high = candidate < current ? high : candidate;
        }
        return current;
    }

    /**
     * A vector whose density is a normal one with mean 0 times a factor (Murray, Adams and MacKay 2010).
     *
     * @param noise a draw from that normal
     * @param logFactor negative infinity where a restriction fails
     */
    public static double[] elliptical(
            ToDoubleFunction<double[]> logFactor, double[] current, double[] noise, RandomGenerator random) {
        double level = logFactor.applyAsDouble(current) - random.nextExponential();
        double angle = 2 * Math.PI * random.nextDouble();
        double low = angle - 2 * Math.PI;
        double high = angle;
        for (int tries = 0; tries < MOST_TRIES; tries++) {
            double[] candidate = new double[current.length];
            Dense.add(candidate, Math.cos(angle), current, 0, current.length);
            Dense.add(candidate, Math.sin(angle), noise, 0, current.length);
            if (logFactor.applyAsDouble(candidate) > level) {
                return candidate;
            }
            low = angle < 0 ? angle : low;
            high = angle < 0 ? high : angle;
            angle = low + (high - low) * random.nextDouble();
        }
        return current;
    }
}
