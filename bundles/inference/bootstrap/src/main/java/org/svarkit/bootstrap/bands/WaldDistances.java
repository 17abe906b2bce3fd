package org.svarkit.bootstrap.bands;

import java.util.List;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.model.LinearModel;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.LagRegression;

/** Wald distances (Kilian and Lütkepohl 2017, section 12.11.1). */
public final class WaldDistances {
    private final int[] places;
    private final double[] centre;
    private final Cholesky spread;

    /** Measures the cells at these places of a row, by the draws' second moments around the centre (equation 12.11.2). */
    public WaldDistances(int[] places, double[] centre, List<double[]> draws) {
        this.places = places;
        this.centre = centre;
        if (draws.size() <= places.length) {
            throw new InputException(
                    "inner_draws",
                    "a Wald test on " + places.length + " responses needs more draws than that, and has " + draws.size()
                            + ". Raise draws and inner_draws to several times as many, or cover fewer responses with 'joint'.");
        }
        Matrix deviations =
                Matrix.of(draws.size(), places.length, (draw, j) -> draws.get(draw)[places[j]] - centre[places[j]]);
        spread = Cholesky.of(Algebra.scaled(1.0 / draws.size(), Algebra.crossProduct(deviations, deviations)))
                .orElseThrow(
                        () -> new NoSolutionException(
                                "The covered responses are linearly dependent, so they have no Wald statistic. Cover fewer with 'joint'."));
    }

    public double of(double[] row) {
        return squares(spread.whiten(Matrix.of(places.length, 1, (j, only) -> row[places[j]] - centre[places[j]])));
    }

    /** The distance between the coefficients and covariances of two models, in the Gaussian information of the first. */
    public static double ofParameters(LinearModel draw, LinearModel truth) {
        Cholesky factor = Cholesky.ofResiduals(draw.covariance());
        Matrix fittedGap = Algebra.times(
                Algebra.minus(Coefficients.of(draw), Coefficients.of(truth)),
                LagRegression.rawRegressors(draw.sample(), draw.lags()).transpose());
        Matrix covarianceGap = factor.whiten(factor.whiten(Algebra.minus(draw.covariance(), truth.covariance()))
                .transpose());
        return squares(factor.whiten(fittedGap)) + draw.sample().fittedRows() / 2.0 * squares(covarianceGap);
    }

    private static double squares(Matrix matrix) {
        double sum = 0;
        for (double value : matrix.toArray()) {
            sum += value * value;
        }
        return sum;
    }
}
