package org.svarkit.instruments;

import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.data.Series;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.regression.SingleEquation;

/**
 * Residuals and instruments on the dates where all exist, each less its mean there. A missing value is never a zero.
 *
 * @param rows those dates, among the fitted ones
 */
record Overlap(LinearModel model, List<String> names, int[] rows, Matrix residuals, Matrix instruments) {
    private static final int FEWEST_DATES = 8;

    static Overlap of(LinearModel model, List<Series> series) {
        List<String> names = series.stream().map(Series::name).toList();
        List<double[]> aligned = series.stream().map(model.sample()::beside).toList();
        int[] rows = IntStream.range(0, model.sample().observations())
                .filter(t -> aligned.stream().noneMatch(values -> Double.isNaN(values[t])))
                .toArray();
        if (rows.length < FEWEST_DATES + series.size()) {
            throw new NoSolutionException(
                    Names.list(names) + " and the residuals (" + model.sample().fittedDates() + ") share only "
                            + rows.length + " dates. Use an instrument that covers more of the sample.");
        }
        Matrix raw = Matrix.of(rows.length, series.size(), (t, j) -> aligned.get(j)[rows[t]]);
        if (!LeastSquares.of(
                        Matrix.of(rows.length, 1 + series.size(), (t, j) -> j == 0 ? 1 : raw.get(t, j - 1)),
                        Matrix.zeros(rows.length, 0))
                .hasFullRank()) {
            throw new NoSolutionException("The instruments (" + Names.list(names)
                    + ") do not vary, or not separately, on the dates of the residuals.");
        }
        return new Overlap(
                model, names, rows, Algebra.centred(model.residuals().selectRows(rows)), Algebra.centred(raw));
    }

    /** Γ, [variable, instrument]. */
    Matrix covariance() {
        return Algebra.scaled(1.0 / rows.length, Algebra.crossProduct(residuals, instruments));
    }

    /** The covariance of the residuals with the first stage's fit of one of them; with one instrument, a multiple of Γ. */
    Matrix covarianceWithFit(int variable) {
        return Algebra.times(
                covariance(),
                LeastSquares.of(instruments, residuals.block(0, variable, rows.length, 1))
                        .coefficients());
    }

    /** The regression of one residual on a constant and the instruments. */
    SingleEquation firstStage(int variable) {
        return SingleEquation.leastSquares(
                residuals.column(variable),
                Matrix.of(rows.length, 1 + names.size(), (t, j) -> j == 0 ? 1 : instruments.get(t, j - 1)));
    }

    Findings span() {
        Timeline dates = model.sample().fittedDates();
        return Findings.EMPTY
                .with("instrument_observations", rows.length)
                .with("first_instrument_date", dates.get(rows[0]).toString())
                .with("last_instrument_date", dates.get(rows[rows.length - 1]).toString());
    }
}
