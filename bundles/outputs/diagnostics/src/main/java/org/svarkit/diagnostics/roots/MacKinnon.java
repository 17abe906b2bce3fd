package org.svarkit.diagnostics.roots;

import java.util.Arrays;
import org.hipparchus.analysis.polynomials.PolynomialFunction;
import org.svarkit.numerics.statistics.PValues;

/** Response surfaces of the Dickey-Fuller t-ratio, by the number of deterministic terms. */
final class MacKinnon {
    /** MacKinnon (1994), Tables 3 and 4: Φ⁻¹(p) as a polynomial in the statistic, below and above SWITCH. */
    private static final double[][] SMALL = {
        {0.6344, 1.2378, 0.032496}, {2.1659, 1.4412, 0.038269}, {3.2512, 1.6047, 0.049588}
    };

    private static final double[][] LARGE = {
        {0.4797, 0.93557, -0.06999, 0.033066},
        {1.7339, 0.93202, -0.12745, -0.010368},
        {2.5261, 0.61654, -0.37956, -0.060285}
    };
    private static final double[] SWITCH = {-1.04, -1.61, -2.89};

    /** Where the polynomials turn back. */
    private static final double[] LEAST = {-19.04, -18.83, -16.18};

    private static final double[] MOST = {Double.POSITIVE_INFINITY, 2.74, 0.7};

    /** MacKinnon (2010), Table 2: the 1%, 5% and 10% points as polynomials in 1/T. */
    private static final double[][][] CRITICAL = {
        {{-2.56574, -2.2358, -3.627}, {-1.941, -0.2686, -3.365, 31.223}, {-1.61682, 0.2656, -2.714, 25.364}},
        {{-3.43035, -6.5393, -16.786, -79.433}, {-2.86154, -2.8903, -4.234, -40.04}, {-2.56677, -1.5384, -2.809}},
        {
            {-3.95877, -9.0531, -28.428, -134.155},
            {-3.41049, -4.3904, -9.036, -45.374},
            {-3.12705, -2.5856, -3.925, -22.38}
        }
    };

    private MacKinnon() {}

    static double pValue(double statistic, Terms terms) {
        int row = terms.count();
        double bounded = Math.max(LEAST[row], Math.min(MOST[row], statistic));
        double z = new PolynomialFunction((bounded <= SWITCH[row] ? SMALL : LARGE)[row]).value(bounded);
        return z < 0 ? PValues.normal(z) / 2 : 1 - PValues.normal(z) / 2;
    }

    static double[] critical(Terms terms, int observations) {
        return Arrays.stream(CRITICAL[terms.count()])
                .mapToDouble(row -> new PolynomialFunction(row).value(1.0 / observations))
                .toArray();
    }
}
