package org.svarkit.numerics.regression;

import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.statistics.TestStatistic;

/** Engle's (1982) LM test for conditional heteroskedasticity (Kilian and Lütkepohl 2017, equation 2.7.1). */
public final class Arch {
    private Arch() {}

    /**
     * Regresses the products on a constant and their lags. T is the length of that regression.
     *
     * @param products [date, square or cross product of residuals]
     */
    public static TestStatistic test(Matrix products, int lags) {
        int count = products.columns();
        int dates = products.rows() - lags;
        LeastSquares fit = LeastSquares.of(
                Matrix.of(
                        dates,
                        1 + count * lags,
                        (t, j) -> j == 0 ? 1 : products.get(t + lags - 1 - (j - 1) / count, (j - 1) % count)),
                products.block(lags, 0, dates, count));
        return TestStatistic.chiSquare(
                dates * (count - Gaussian.traceOfRatio(fit.residualCrossProduct(1), fit.residualCrossProduct())),
                (double) lags * count * count);
    }
}
