package org.svarkit.instruments;

import java.util.Arrays;
import java.util.List;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.data.Series;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Regression;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.regression.SingleEquation;

/**
 * Residuals and instruments on the dates where all exist, each less its mean there. A missing value is never a zero.
 *
 * @param rows those dates, among the regression's observations, whose residuals are over their error scales
 */
record Overlap(LinearModel model, List<String> names, int[] rows, Matrix residuals, Matrix instruments) {
    private static final int FEWEST_DATES = 8;

    static Overlap of(LinearModel model, List<Series> series) {
        Regression regression = model.regression();
        List<String> names = series.stream().map(Series::name).toList();
        double[][] aligned = series.stream().map(regression::beside).toArray(double[][]::new);
        int[] rows = complete(aligned);
        if (rows.length < FEWEST_DATES + series.size()) {
            throw new NoSolutionException(
                    Names.list(names) + " and the residuals (" + model.sample().fittedDates() + ") share only "
                            + rows.length + " dates. Use an instrument that covers more of the sample.");
        }
        // Less its first value, a series that does not vary is exactly zero.
        Matrix centred = Algebra.centred(
                Matrix.of(rows.length, series.size(), (t, j) -> aligned[j][rows[t]] - aligned[j][rows[0]]));
        if (Cholesky.of(Algebra.crossProduct(centred, centred)).isEmpty()) {
            throw new NoSolutionException("The instruments (" + Names.list(names)
                    + ") do not vary, or not separately, on the dates of the residuals.");
        }
        return new Overlap(
                model,
                names,
                rows,
                Algebra.centred(
                        rows.length == regression.observations()
                                ? regression.residuals()
                                : regression.residuals().selectRows(rows)),
                centred);
    }

    private static int[] complete(double[][] series) {
        int[] rows = new int[series[0].length];
        int count = 0;
        for (int t = 0; t < rows.length; t++) {
            rows[count] = t;
            boolean present = true;
            for (double[] values : series) {
                present &= !Double.isNaN(values[t]);
            }
            count += present ? 1 : 0;
        }
        return Arrays.copyOf(rows, count);
    }

    /** Γ, [variable, instrument]. */
    Matrix covariance() {
        return Algebra.scaled(1.0 / rows.length, Algebra.crossProduct(residuals, instruments));
    }

    /** A positive multiple of the residuals' covariance with the first stage's fit of one of them. */
    Matrix covarianceWithFit(int variable) {
        Matrix whitened = Cholesky.ofResiduals(Algebra.crossProduct(instruments, instruments))
                .whiten(covariance().transpose());
        return Algebra.crossProduct(whitened, whitened.block(0, variable, names.size(), 1));
    }

    /** The regression of one residual on a constant and the instruments. */
    SingleEquation firstStage(int variable) {
        return SingleEquation.leastSquares(
                residuals.column(variable),
                Matrix.of(rows.length, 1 + names.size(), (t, j) -> j == 0 ? 1 : instruments.get(t, j - 1)));
    }

    Findings span() {
        Timeline dates = model.sample().fittedDates();
        int[] fitted = model.regression().rows();
        return Findings.EMPTY
                .with("instrument_observations", rows.length)
                .with("first_instrument_date", dates.get(fitted[rows[0]]).toString())
                .with(
                        "last_instrument_date",
                        dates.get(fitted[rows[rows.length - 1]]).toString());
    }
}
