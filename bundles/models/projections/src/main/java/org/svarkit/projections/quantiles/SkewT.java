package org.svarkit.projections.quantiles;

import java.util.stream.IntStream;
import org.hipparchus.analysis.solvers.BrentSolver;
import org.hipparchus.special.Gamma;

/** Azzalini and Capitanio's (2003) standard skew t, with density 2·t_ν(z)·T_(ν+1)(αz·√((ν + 1)/(ν + z²))), for whole ν. */
record SkewT(double shape, int freedom) {
    static final int MOST_FREEDOM = 30;
    private static final double[] LOG_RATIOS = IntStream.rangeClosed(0, MOST_FREEDOM)
            .mapToDouble(order -> Gamma.logGamma((order + 1) / 2.0) - Gamma.logGamma(order / 2.0))
            .toArray();

    double density(double z) {
        return 2
                * Math.exp(logRatio(freedom) - (freedom + 1) / 2.0 * Math.log1p(z * z / freedom))
                / Math.sqrt(freedom * Math.PI)
                * student(shape * z * Math.sqrt((freedom + 1) / (freedom + z * z)), freedom + 1);
    }

    /** log(Γ((ν + 1)/2)/Γ(ν/2)). */
    private static double logRatio(int freedom) {
        return LOG_RATIOS[freedom];
    }

    /** By the recursion over ν of Jamalizadeh, Khosravi and Balakrishnan (2009), which keeps z/√ν fixed. */
    double probability(double z) {
        double angle = Math.atan(z / Math.sqrt(freedom));
        double sine = Math.sin(angle);
        double cosine = Math.cos(angle);
        boolean isOdd = freedom % 2 == 1;
        double sum = isOdd
                ? (angle + Math.acos(shape * cosine / Math.hypot(1, shape))) / Math.PI
                : 0.5 - Math.atan(shape) / Math.PI + sine * (0.5 + Math.atan(shape * sine) / Math.PI);
        for (int order = isOdd ? 2 : 3; order < freedom; order += 2) {
            sum += Math.exp(-logRatio(order))
                    / Math.sqrt(Math.PI)
                    * sine
                    * Math.pow(cosine, order - 1)
                    * student(Math.sqrt(order) * shape * sine, order);
        }
        return sum;
    }

    /** Student's distribution function for whole degrees of freedom, as a finite sum. */
    private static double student(double z, int freedom) {
        double squaredCosine = freedom / (freedom + z * z);
        double sine = z / Math.sqrt(freedom + z * z);
        boolean isOdd = freedom % 2 == 1;
        double term = isOdd ? Math.sqrt(squaredCosine) : 1;
        double sum = 0;
        for (int power = isOdd ? 1 : 0; power <= freedom - 2; power += 2) {
            sum += term;
            term *= squaredCosine * (power + 1) / (power + 2);
        }
        return 0.5 + (isOdd ? (Math.asin(sine) + sine * sum) / Math.PI : sine * sum / 2);
    }

    double quantile(double probability) {
        return new BrentSolver(1e-10).solve(200, z -> probability(z) - probability, -1e3, 1e3, 0);
    }

    /** The mean below a quantile, for ν above 1. */
    double shortfall(double probability) {
        double z = quantile(probability);
        double mean = shape / Math.hypot(1, shape) * Math.sqrt(freedom / Math.PI) * Math.exp(-logRatio(freedom - 1));
        return (mean * student(z * Math.hypot(1, shape) * Math.sqrt((freedom + 1.0) / freedom), freedom + 1)
                        - (freedom + z * z) / (freedom - 1) * density(z))
                / probability;
    }
}
