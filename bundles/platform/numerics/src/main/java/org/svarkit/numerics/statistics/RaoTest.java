package org.svarkit.numerics.statistics;

/**
 * Rao's F approximation to the likelihood-ratio test that some regressors matter in none of K equations.
 *
 * @param test the F statistic, with the numerator's degrees of freedom
 * @param denominator the denominator's degrees of freedom
 */
public record RaoTest(TestStatistic test, int denominator) {

    /**
     * Tests so many regressors in each of so many equations.
     *
     * @param logRatio log det of the residuals' cross product without the regressors, less that with them
     * @param freedom the residual degrees of freedom with them
     */
    public static RaoTest of(double logRatio, int equations, int regressors, int freedom) {
        double numerator = (double) equations * regressors;
        double denominatorOfRoot = equations * equations + regressors * regressors - 5.0;
        double root = denominatorOfRoot > 0 ? Math.sqrt((numerator * numerator - 4) / denominatorOfRoot) : 1;
        double denominator = (freedom - (equations - regressors + 1) / 2.0) * root - numerator / 2 + 1;
        return new RaoTest(
                TestStatistic.fisher(
                        Math.expm1(logRatio / root) * denominator / numerator, numerator, Math.floor(denominator)),
                (int) denominator);
    }
}
