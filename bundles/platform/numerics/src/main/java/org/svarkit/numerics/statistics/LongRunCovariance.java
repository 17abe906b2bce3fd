package org.svarkit.numerics.statistics;

import java.util.Arrays;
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
        if (lags == 0) {
            return autocovariance(terms, 0);
        }
        // Two dates j apart share lags + 1 − j of the windows of lags + 1 dates, so the windows' sums have Bartlett's
        // weights in their products.
        int width = terms.columns();
        double[] values = terms.toArray();
        double[] sums = Arrays.copyOf(values, (terms.rows() + lags) * width);
        for (int cell = width, leaving = -lags * width; cell < sums.length; cell++, leaving++) {
            sums[cell] += sums[cell - width] - (leaving < 0 ? 0 : values[leaving]);
        }
        Matrix windows = Matrix.adopt(terms.rows() + lags, width, sums);
        return Algebra.scaled(1 / (lags + 1.0) / terms.rows(), Algebra.crossProduct(windows, windows));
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
