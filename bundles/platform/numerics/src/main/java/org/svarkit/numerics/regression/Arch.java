package org.svarkit.numerics.regression;

import org.svarkit.api.Cube;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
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
        Matrix constant = Matrix.of(dates, 1, (t, only) -> 1);
        Matrix lagged = Cube.of(dates, lags, count, (t, lag, j) -> products.get(t + lags - 1 - lag, j))
                .unfolded();
        LeastSquares fit = LeastSquares.of(Stacks.beside(constant, lagged), products.block(lags, 0, dates, count));
        return TestStatistic.chiSquare(
                dates * (count - Gaussian.traceOfRatio(fit.residualCrossProduct(1), fit.residualCrossProduct())),
                (double) lags * count * count);
    }
}
