package org.svarkit.panels;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.svarkit.api.Cube;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;

/**
 * What one unit adds to a panel's GMM estimate. X and Y are its lags and its variables, without its effects.
 *
 * @param cross Z'[X Y]
 * @param weight Z'HZ, where H is the pattern of the errors' covariance
 * @param squares [X Y]'[X Y] in forward deviations, which keep the errors' covariance
 * @param lagged the columns of X
 */
record UnitMoments(Matrix cross, Matrix weight, Matrix squares, int observations, int lagged) {
    /** @param values [date, variable], with NaN in gaps */
    static UnitMoments of(Matrix values, PanelGmm.Options options) {
        int size = values.columns();
        int lags = options.lags();
        Matrix rows = Cube.of(
                        values.rows(),
                        lags + 1,
                        size,
                        (t, block, i) -> t < lags ? Double.NaN : values.get(block == lags ? t : t - 1 - block, i))
                .unfolded();
        int[] whole = IntStream.range(0, rows.rows())
                .filter(t -> Arrays.stream(rows.row(t)).allMatch(Double::isFinite))
                .toArray();
        int count = Math.max(0, whole.length - 1);
        Matrix forward = Algebra.times(
                Matrix.of(count, whole.length, (k, later) -> {
                    double rest = count - k;
                    return Math.sqrt(rest / (rest + 1)) * (later == k ? 1 : later > k ? -1 / rest : 0);
                }),
                rows.selectRows(whole));
        boolean differences = options.transformation() == PanelGmm.Transformation.DIFFERENCES;
        // Each row is dated by the first error in it, so that levels before that date are valid instruments.
        int[] dates = Arrays.stream(whole, 0, count)
                .filter(t -> !differences || Arrays.binarySearch(whole, t + 1) >= 0)
                .toArray();
        Matrix transformed = differences
                ? Matrix.of(dates.length, rows.columns(), (k, j) -> rows.get(dates[k] + 1, j) - rows.get(dates[k], j))
                : forward;
        Matrix instruments = instruments(values, dates, options);
        Matrix pattern = Matrix.of(
                dates.length,
                dates.length,
                (k, j) -> !differences ? (k == j ? 1 : 0) : k == j ? 2 : Math.abs(dates[k] - dates[j]) == 1 ? -1 : 0);
        return new UnitMoments(
                Algebra.crossProduct(instruments, transformed),
                Algebra.crossProduct(instruments, Algebra.times(pattern, instruments)),
                Algebra.crossProduct(forward, forward),
                count,
                size * lags);
    }

    /** A level that is missing counts as zero. */
    private static Matrix instruments(Matrix values, int[] dates, PanelGmm.Options options) {
        int most = Math.min(options.instrumentLags().orElse(options.lags() + 2), values.rows() - 2);
        return (options.collapse() ? IntStream.of(-1) : IntStream.range(options.lags(), values.rows() - 1))
                .mapToObj(only -> Cube.of(
                                dates.length, only < 0 ? most : Math.min(most, only), values.columns(), (k, lag, i) -> {
                                    int row = dates[k] - 1 - lag;
                                    return row < 0
                                                    || (only >= 0 && dates[k] != only)
                                                    || Double.isNaN(values.get(row, i))
                                            ? 0
                                            : values.get(row, i);
                                })
                        .unfolded())
                .reduce(Matrix.zeros(dates.length, 0), Stacks::beside);
    }
}
