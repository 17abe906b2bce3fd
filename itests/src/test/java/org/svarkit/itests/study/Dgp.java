package org.svarkit.itests.study;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;

/**
 * A bivariate VAR(1), y_t = [a 0; 0.5 0.5]·y_(t-1) + [1 0; 0.3 0.95]·w_t, with an instrument z for the first shock.
 *
 * @param garch whether each shock is GARCH(1,1), with parameters 0.1 and 0.8
 * @param relevance the instrument's correlation with the first shock
 */
public record Dgp(String name, double a, boolean garch, double relevance, Twist twist) {
    /** The first date of an episode, and of the second volatility regime, in a sample of 200 dates. */
    static final Period CHANGE = Period.quarter(1830, 1);

    private static final int BURN_IN = 300;
    private static final int CHANGE_ROW = BURN_IN + 120;

    /** What a plain VAR would get wrong. */
    enum Twist {
        NONE,
        /** The errors of three dates are ten times as large. */
        EPISODE,
        /** A random walk with drift, x, enters the first equation. */
        TRENDING_EXOGENOUS,
        /** The first shock's standard deviation triples. */
        VOLATILITY_BREAK,
        /** The errors are multivariate t with 5 degrees of freedom. */
        FAT_TAILS
    }

    public Dgp(String name, double a, boolean garch, double relevance) {
        this(name, a, garch, relevance, Twist.NONE);
    }

    public Dataset sample(long seed, int dates) {
        RandomGenerator random = new SplittableRandom(seed).split();
        double[][] rows = new double[BURN_IN + dates][4];
        double[] variances = {1, 1};
        for (int t = 1; t < rows.length; t++) {
            double[] w = {
                Math.sqrt(variances[0]) * random.nextGaussian(), Math.sqrt(variances[1]) * random.nextGaussian()
            };
            Arrays.setAll(variances, i -> garch ? 0.1 + 0.1 * w[i] * w[i] + 0.8 * variances[i] : 1);
            double scale = scale(t, random);
            w[0] *= twist == Twist.VOLATILITY_BREAK && t >= CHANGE_ROW ? 3 : scale;
            w[1] *= scale;
            double[] y = rows[t - 1];
            double x = twist == Twist.TRENDING_EXOGENOUS ? y[3] + 0.5 + random.nextGaussian() : 0;
            rows[t] = new double[] {
                a * y[0] + x + w[0],
                0.5 * y[0] + 0.5 * y[1] + 0.3 * w[0] + 0.95 * w[1],
                relevance * w[0] + Math.sqrt(1 - relevance * relevance) * random.nextGaussian(),
                x
            };
        }
        List<String> names =
                twist == Twist.TRENDING_EXOGENOUS ? List.of("y1", "y2", "z", "x") : List.of("y1", "y2", "z");
        return Dataset.of(
                Period.quarter(1800, 1), names, Matrix.of(dates, names.size(), (t, i) -> rows[BURN_IN + t][i]));
    }

    private double scale(int row, RandomGenerator random) {
        if (twist == Twist.FAT_TAILS) {
            return Math.sqrt(3
                    / IntStream.range(0, 5)
                            .mapToDouble(k -> Math.pow(random.nextGaussian(), 2))
                            .sum());
        }
        return twist == Twist.EPISODE && row >= CHANGE_ROW && row < CHANGE_ROW + 3 ? 10 : 1;
    }

    /** The true response of y2 to the first shock, whose impact on y1 is 1. */
    public double response(int horizon) {
        return horizon == 0 ? 0.3 : 0.5 * Math.pow(a, horizon - 1) + 0.5 * response(horizon - 1);
    }
}
