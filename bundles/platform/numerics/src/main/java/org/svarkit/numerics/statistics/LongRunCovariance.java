package org.svarkit.numerics.statistics;

import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Algebra;

/** The covariance of a scaled sum of autocorrelated terms (Newey and West 1987). */
public final class LongRunCovariance {
    private LongRunCovariance() {}

    /** ⌊4(T/100)^(2/9)⌋, the rule of Newey and West (1994). */
    public static int usualLags(int observations) {
        return (int) (4 * Math.pow(observations / 100.0, 2.0 / 9));
    }

    /**
     * Γ_0 + Σ_j (1 − j/(lags + 1))(Γ_j + Γ_j'), each Γ_j divided by T.
     *
     * @param terms [date, term], taken to have mean zero
     */
    public static Matrix bartlett(Matrix terms, int lags) {
        Matrix sum = autocovariance(terms, 0);
        for (int lag = 1; lag <= Math.min(lags, terms.rows() - 1); lag++) {
            Matrix product = autocovariance(terms, lag);
            sum = Algebra.plus(sum, Algebra.scaled(1 - lag / (lags + 1.0), Algebra.plus(product, product.transpose())));
        }
        return sum;
    }

    /** Σ_t x_t x_(t-lag)' / T, about zero. */
    public static Matrix autocovariance(Matrix terms, int lag) {
        int pairs = terms.rows() - lag;
        return Algebra.scaled(
                1.0 / terms.rows(),
                Algebra.crossProduct(
                        terms.block(lag, 0, pairs, terms.columns()), terms.block(0, 0, pairs, terms.columns())));
    }
}
