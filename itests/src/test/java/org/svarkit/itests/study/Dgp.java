package org.svarkit.itests.study;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;

/**
 * A bivariate VAR(1), y_t = [a 0; 0.5 0.5]·y_(t-1) + [1 0; 0.3 0.95]·w_t, with an instrument z for the first shock.
 *
 * @param garch whether each shock is GARCH(1,1), with parameters 0.1 and 0.8
 * @param relevance the instrument's correlation with the first shock
 */
public record Dgp(String name, double a, boolean garch, double relevance) {
    private static final int BURN_IN = 300;

    public Dataset sample(long seed, int dates) {
        RandomGenerator random = new SplittableRandom(seed).split();
        double[][] rows = new double[BURN_IN + dates][3];
        double[] variances = {1, 1};
        for (int t = 1; t < rows.length; t++) {
            double[] w = {
                Math.sqrt(variances[0]) * random.nextGaussian(), Math.sqrt(variances[1]) * random.nextGaussian()
            };
            Arrays.setAll(variances, i -> garch ? 0.1 + 0.1 * w[i] * w[i] + 0.8 * variances[i] : 1);
            double[] y = rows[t - 1];
            rows[t] = new double[] {
                a * y[0] + w[0],
                0.5 * y[0] + 0.5 * y[1] + 0.3 * w[0] + 0.95 * w[1],
                relevance * w[0] + Math.sqrt(1 - relevance * relevance) * random.nextGaussian()
            };
        }
        return Dataset.of(
                Period.quarter(1800, 1), List.of("y1", "y2", "z"), Matrix.of(dates, 3, (t, i) -> rows[BURN_IN + t][i]));
    }

    /** The true response of y2 to the first shock, whose impact on y1 is 1. */
    public double response(int horizon) {
        return horizon == 0 ? 0.3 : 0.5 * Math.pow(a, horizon - 1) + 0.5 * response(horizon - 1);
    }
}
