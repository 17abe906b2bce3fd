package org.svarkit.diagnostics.roots;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.SingleEquation;
import org.svarkit.numerics.regression.StandardErrors;
import org.svarkit.numerics.statistics.LongRunCovariance;

/** The statistics of the unit-root and stationarity tests, for one series. */
record RootStatistics(double[] series, Terms terms) {
    private static final double TRIM = 0.15;

    /** @param row the first row after the break */
    record Break(double statistic, int row) {}

    double dickeyFuller(int lags) {
        return ratio(regress(terms.values(series.length), lags, lags));
    }

    /** The lags up to {@code most} that minimise log σ² + penalty · lags / T on a common sample. */
    int bestLags(int most, double penalty) {
        int dates = series.length - 1 - most;
        double[] scores = IntStream.rangeClosed(0, most)
                .mapToDouble(lags -> Math.log(
                                regress(terms.values(series.length), lags, most).sumOfSquares())
                        + penalty * lags / dates)
                .toArray();
        return IntStream.rangeClosed(0, most)
                .boxed()
                .min(Comparator.comparingDouble(lags -> scores[lags]))
                .orElseThrow();
    }

    /** The series less its terms, which are fitted to quasi-differences (Elliott, Rothenberg and Stock 1996). */
    RootStatistics detrended() {
        int dates = series.length;
        double root = 1 - (terms == Terms.TREND ? 13.5 : 7) / dates;
        Matrix values = terms.values(dates);
        double[] fit = SingleEquation.leastSquares(
                        IntStream.range(0, dates)
                                .mapToDouble(t -> series[t] - (t == 0 ? 0 : root * series[t - 1]))
                                .toArray(),
                        Matrix.of(
                                dates,
                                terms.count(),
                                (t, j) -> values.get(t, j) - (t == 0 ? 0 : root * values.get(t - 1, j))))
                .coefficients();
        Matrix path = Algebra.times(values, Matrix.rowMajor(fit.length, 1, fit));
        return new RootStatistics(
                IntStream.range(0, dates)
                        .mapToDouble(t -> series[t] - path.get(t, 0))
                        .toArray(),
                Terms.NONE);
    }

    /** Z_t, in the form of Hamilton (1994), equation 17.6.12. */
    double phillipsPerron(int bandwidth) {
        SingleEquation fit = regress(terms.values(series.length), 0, 0);
        int dates = series.length - 1;
        double shortRun = fit.sumOfSquares() / dates;
        double longRun = longRunVariance(fit.residuals(), bandwidth);
        double scaledError = Math.sqrt(
                fit.covariance(StandardErrors.CLASSICAL, 0).get(0, 0) * fit.degreesOfFreedom() / fit.sumOfSquares());
        return Math.sqrt(shortRun / longRun) * ratio(fit)
                - (longRun - shortRun) / (2 * Math.sqrt(longRun)) * dates * scaledError;
    }

    double kpss(int bandwidth) {
        double[] sums =
                SingleEquation.leastSquares(series, terms.values(series.length)).residuals();
        double variance = longRunVariance(sums, bandwidth);
        Paths.cumulate(sums, 0, sums.length);
        return Arrays.stream(sums).map(sum -> sum * sum).sum() / sums.length / sums.length / variance;
    }

    /** The least t-ratio over the dates of a break in the level, the slope or both, around a linear trend. */
    Break zivotAndrews(int lags, boolean level, boolean slope) {
        int dates = series.length;
        return IntStream.range(firstBreak(dates, lags), endOfBreaks(dates))
                .mapToObj(row -> new Break(ratio(regress(brokenTrend(row, level, slope), lags, lags)), row))
                .min(Comparator.comparingDouble(Break::statistic))
                .orElseThrow(
                        () -> new InputException("the series is too short to search for a break. Use fewer lags."));
    }

    /** A constant, a trend, and their shifts from a row on. */
    private Matrix brokenTrend(int row, boolean level, boolean slope) {
        Matrix constant = column(t -> 1);
        Matrix trend = column(t -> t);
        Matrix levelShift = column(t -> t < row ? 0 : 1);
        Matrix slopeShift = column(t -> t < row ? 0 : t - row + 1);
        return level && slope
                ? Stacks.beside(constant, trend, levelShift, slopeShift)
                : Stacks.beside(constant, trend, level ? levelShift : slopeShift);
    }

    private Matrix column(IntToDoubleFunction ofRow) {
        return Matrix.of(series.length, 1, (t, only) -> ofRow.applyAsDouble(t));
    }

    static int firstBreak(int dates, int lags) {
        return Math.max(lags + 3, (int) (TRIM * dates));
    }

    static int endOfBreaks(int dates) {
        return dates - Math.max(2, (int) (TRIM * dates));
    }

    /** Δy_t on y_(t-1), the given terms and lags of Δy, without the first {@code skipped + 1} rows. */
    private SingleEquation regress(Matrix given, int lags, int skipped) {
        int first = skipped + 1;
        int dates = series.length - first;
        Matrix level = Matrix.of(dates, 1, (t, only) -> series[first + t - 1]);
        Matrix deterministic = given.block(first, 0, dates, given.columns());
        Matrix laggedChanges = Matrix.of(dates, lags, (t, lag) -> change(first + t - 1 - lag));
        return SingleEquation.leastSquares(
                IntStream.range(first, series.length).mapToDouble(this::change).toArray(),
                Stacks.beside(level, deterministic, laggedChanges));
    }

    private double change(int row) {
        return series[row] - series[row - 1];
    }

    private static double ratio(SingleEquation fit) {
        return fit.coefficients()[0]
                / Math.sqrt(fit.covariance(StandardErrors.CLASSICAL, 0).get(0, 0));
    }

    private static double longRunVariance(double[] residuals, int bandwidth) {
        return LongRunCovariance.bartlett(Matrix.rowMajor(residuals.length, 1, residuals), bandwidth)
                .get(0, 0);
    }
}
