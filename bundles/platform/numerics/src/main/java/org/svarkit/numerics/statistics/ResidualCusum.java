package org.svarkit.numerics.statistics;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.ErrorScales;
import org.svarkit.api.model.LinearModel;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;

/** The test of Ploberger and Krämer (1992) for a shift in the mean of least-squares residuals. */
public final class ResidualCusum {
    private ResidualCusum() {}

    /** For each equation, the largest scaled partial sum, against the supremum of a Brownian bridge. */
    public static List<TestStatistic> of(LinearModel model) {
        Matrix residuals = Algebra.centred(ErrorScales.errorSample(model));
        int dates = residuals.rows();
        return IntStream.range(0, model.size())
                .mapToObj(i -> {
                    double[] sums = residuals.column(i);
                    double variance = Arrays.stream(sums).map(u -> u * u).sum()
                            / (model.sample().fittedRows() - model.regressors());
                    Paths.cumulate(sums, 0, dates);
                    double largest =
                            Arrays.stream(sums).map(Math::abs).max().orElseThrow() / Math.sqrt(variance * dates);
                    double tail = IntStream.rangeClosed(1, 100)
                            .mapToDouble(k -> (k % 2 == 1 ? 2 : -2) * Math.exp(-2 * Math.pow(k * largest, 2)))
                            .sum();
                    return new TestStatistic(largest, Double.NaN, largest < 0.1 ? 1 : tail);
                })
                .toList();
    }
}
