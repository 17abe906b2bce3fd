package org.svarkit.projections.core;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.api.model.DirectErrors;
import org.svarkit.api.model.DirectModel;
import org.svarkit.numerics.linear.Subspaces;

/**
 * A square root of the joint covariance of estimates: their errors are z'F for standard normal z.
 *
 * @param columns those of F, one for each estimate
 */
public record ErrorFactor(List<double[]> columns) {

    /** Sums over L + 1 consecutive dates, divided by √(L + 1), have Bartlett's weights in their cross products. */
    public static ErrorFactor neweyWest(List<double[]> influences, int lags) {
        return new ErrorFactor(influences.stream()
                .map(influence -> {
                    double[] sums = new double[influence.length + lags];
                    double scale = 1 / Math.sqrt(lags + 1.0);
                    double window = 0;
                    for (int t = 0; t < sums.length; t++) {
                        window = (t > lags ? window - influence[t - lags - 1] : window)
                                + (t < influence.length ? influence[t] : 0);
                        sums[t] = scale * window;
                    }
                    return sums;
                })
                .toList());
    }

    /** The same correlations with these standard errors. */
    public ErrorFactor scaledTo(double[] standardErrors) {
        return new ErrorFactor(IntStream.range(0, columns.size())
                .mapToObj(cell -> {
                    double length = Subspaces.length(columns.get(cell));
                    double factor = length > 0 ? standardErrors[cell] / length : 0;
                    return Arrays.stream(columns.get(cell))
                            .map(value -> factor * value)
                            .toArray();
                })
                .toList());
    }

    /** The normal distribution around a model's responses, of which this holds the errors in order. */
    public DirectErrors.Distribution around(DirectModel estimate) {
        return new DirectErrors.Distribution(columns.get(0).length, z -> {
            int[] moving = IntStream.range(0, z.length)
                    .filter(direction -> z[direction] != 0)
                    .toArray();
            double[] values = estimate.responses().toArray();
            for (int cell = 0; cell < values.length; cell++) {
                double[] column = columns.get(cell);
                for (int direction : moving) {
                    values[cell] += z[direction] * column[direction];
                }
            }
            return estimate.withResponses(values);
        });
    }

    /** Each row of F is what one independent error does to all estimates. */
    public List<double[]> rows() {
        return IntStream.range(0, columns.get(0).length)
                .mapToObj(row ->
                        columns.stream().mapToDouble(column -> column[row]).toArray())
                .toList();
    }
}
