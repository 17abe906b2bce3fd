package org.svarkit.statistical.distributions;

import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.linear.Vech;
import org.svarkit.numerics.statistics.LongRunCovariance;
import org.svarkit.numerics.statistics.TestStatistic;

/** Tests that shocks, given as [date, shock], have no GARCH (Kilian and Lütkepohl 2017, equations 14.3.21 to 14.3.24). */
public final class RemainingGarch {
    static final int USUAL_LAGS = 4;

    private RemainingGarch() {}

    /** Q1, on the sum of the squares. */
    public static TestStatistic ofSums(Matrix shocks, int lags) {
        return portmanteau(Matrix.of(shocks.rows(), 1, (t, only) -> Subspaces.dot(shocks.row(t), shocks.row(t))), lags);
    }

    /** Q2, on all squares and products. */
    public static TestStatistic ofProducts(Matrix shocks, int lags) {
        return portmanteau(Vech.products(shocks), lags);
    }

    private static TestStatistic portmanteau(Matrix series, int lags) {
        Matrix centred = Algebra.centred(series);
        Matrix white = Cholesky.ofResiduals(LongRunCovariance.autocovariance(centred, 0))
                .whiten(centred.transpose())
                .transpose();
        double sum = IntStream.rangeClosed(1, Math.min(lags, series.rows() - 1))
                .mapToDouble(lag -> Math.pow(
                        Subspaces.length(
                                LongRunCovariance.autocovariance(white, lag).toArray()),
                        2))
                .sum();
        return TestStatistic.chiSquare(series.rows() * sum, (double) lags * series.columns() * series.columns());
    }
}
