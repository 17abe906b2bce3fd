package org.svarkit.numerics.statistics;

import java.util.List;
import org.svarkit.api.result.Band;

/**
 * Confidence sets for ratios a/b that stay valid when b may be zero (Fieller 1954; Anderson and Rubin 1949): all κ with
 * (a − κb)² ≤ χ² · Var(a − κb). A set is an interval, two rays or the whole line.
 */
public final class RatioSets {
    private RatioSets() {}

    /**
     * The estimates of a numerator and a denominator, with their variances and covariance.
     *
     * @param a the numerator
     * @param b the denominator
     * @param varianceA that of the numerator
     * @param covariance that of the two
     * @param varianceB that of the denominator
     */
    public record Ratio(double a, double b, double varianceA, double covariance, double varianceB) {}

    /** Two rays are given as {@link Band} has them, with the lower end above the upper. */
    public static Band band(double level, List<Ratio> ratios) {
        double critical = Math.pow(PValues.normalWidth(level), 2);
        double[] lower = new double[ratios.size()];
        double[] upper = new double[ratios.size()];
        for (int cell = 0; cell < lower.length; cell++) {
            Ratio ratio = ratios.get(cell);
            double square = ratio.b() * ratio.b() - critical * ratio.varianceB();
            double half = ratio.a() * ratio.b() - critical * ratio.covariance();
            double discriminant = half * half - square * (ratio.a() * ratio.a() - critical * ratio.varianceA());
            if (ratio.a() == ratio.b()
                    && ratio.varianceA() == ratio.varianceB()
                    && ratio.covariance() == ratio.varianceB()) {
                lower[cell] = 1;
                upper[cell] = 1;
            } else if (square <= 0 && discriminant <= 0) {
                lower[cell] = Double.NEGATIVE_INFINITY;
                upper[cell] = Double.POSITIVE_INFINITY;
            } else {
                lower[cell] = (half - Math.sqrt(Math.max(0, discriminant))) / square;
                upper[cell] = (half + Math.sqrt(Math.max(0, discriminant))) / square;
            }
        }
        return new Band(level, lower, upper);
    }
}
