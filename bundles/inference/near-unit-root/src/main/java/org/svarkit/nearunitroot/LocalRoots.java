package org.svarkit.nearunitroot;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.CoefficientCovariance;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.regression.KroneckerCovariance;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.statistics.Quantiles;

/**
 * Series whose largest roots are 1 + λ/T. A response is e^(hλ/T) times the cumulated response of their VAR in differences
 * (Pesavento and Rossi 2006), and λ gets its interval from inverting the ADF test (Stock 1991).
 */
final class LocalRoots {
    /** Below this λ a series is plainly stationary, and inverting the ADF test is no longer valid (Phillips 2014). */
    private static final double LEAST_ROOT = -40;

    private static final double GREATEST_ROOT = 8;
    private static final int GRID = 49;

    private static final double LONG_HORIZON_SHARE = 0.1;

    public enum Approximation {
        LONG_HORIZON,
        HYBRID
    }

    private final Sample levels;
    private final int lags;
    private final GridInversion grid = GridInversion.between(LEAST_ROOT, GREATEST_ROOT, GRID);

    /** The sorted ADF statistics under each λ of the grid. */
    private final double[][] simulated = new double[GRID][];

    private final double[] observed;

    /** @param levels with a constant as its only term */
    LocalRoots(Sample levels, int lags, boolean trend, int draws, RunContext context) {
        this.levels = levels;
        this.lags = lags;
        context.inParallel(
                GRID,
                point -> simulated[point] =
                        AdfDistribution.simulate(grid.points()[point], trend, draws, context.random(0)));
        Dataset data = Dataset.of(levels.dates().first(), levels.variables(), levels.values());
        observed = levels.variables().stream()
                .map(name -> new Autoregression(new Autoregression.Spec(name, lags, trend).sample(data), lags))
                .mapToDouble(fit -> (fit.sum() - 1) / fit.errorOfSum())
                .toArray();
    }

    /** [variable, (median-unbiased λ, lower, upper)]. */
    Matrix intervals(double level, RunContext context) {
        return Matrix.ofRows(IntStream.range(0, observed.length)
                .mapToObj(variable -> interval(levels.variables().get(variable), observed[variable], level, context))
                .toArray(double[][]::new));
    }

    private double[] interval(String name, double statistic, double level, RunContext context) {
        double[] ends = grid.hull(point -> Math.min(
                statistic - Quantiles.ofSorted(simulated[point], (1 - level) / 2),
                Quantiles.ofSorted(simulated[point], (1 + level) / 2) - statistic));
        if (Double.isNaN(ends[0])) {
            throw new NoSolutionException("'" + name
                    + "' has no root near 1, so these bands do not apply to it. Use a bootstrap with bias adjustment.");
        }
        if (Double.isInfinite(ends[0])) {
            context.warn(
                    "root-not-near-one",
                    "'" + name
                            + "' may be far from a unit root, so its bands reach zero and are doubtful. Consider a bootstrap with bias adjustment.");
        }
        double median = grid.hull(point -> statistic - Quantiles.ofSorted(simulated[point], 0.5))[1];
        return new double[] {Double.isNaN(median) ? LEAST_ROOT : Math.min(GREATEST_ROOT, median), ends[0], ends[1]};
    }

    LabelledArray table(Matrix intervals) {
        return LabelledArray.of(
                        Matrix.of(intervals.rows(), 3, (i, j) -> 1 + intervals.get(i, j) / levels.fittedRows()),
                        new Axis("variable", levels.variables()),
                        new Axis("quantity", List.of("median", "lower", "upper")))
                .shownAs(Chart.TABLE, "Largest roots");
    }

    LinearModel inDifferences() {
        Matrix values = levels.values();
        Sample differences = new Sample(
                levels.variables(),
                levels.dates().slice(1, values.rows()),
                Matrix.of(values.rows() - 1, values.columns(), (t, i) -> values.get(t + 1, i) - values.get(t, i)),
                lags - 1,
                levels.terms());
        LagRegression regression = LagRegression.of(differences, lags - 1);
        LinearModel model = regression.model(differences.fittedRows() - regression.count());
        return model.with(CoefficientCovariance.class, new KroneckerCovariance(regression.fit(), model.covariance()));
    }

    /**
     * Writes the median-unbiased value, the lower and the upper end of one path of responses.
     *
     * @param first the cell of its impact, in {@code cumulated}, in its band {@code dynamics} and in each row of {@code cells}
     * @param root the variable's row of {@link #intervals}
     */
    void fill(
            double[][] cells,
            int first,
            int steps,
            LabelledArray cumulated,
            Band dynamics,
            double[] root,
            Approximation approximation) {
        boolean hybrid = approximation == Approximation.HYBRID;
        for (int horizon = 0; horizon < steps; horizon++) {
            int cell = first + horizon;
            double share = (double) horizon / levels.fittedRows();
            double[] sums = hybrid
                    ? new double[] {dynamics.lower(cell), dynamics.upper(cell)}
                    : new double[] {cumulated.value(first + steps - 1)};
            double[] products = Arrays.stream(sums)
                    .flatMap(sum -> IntStream.of(1, 2)
                            .mapToDouble(end -> sum == 0 || share == 0 ? sum : sum * Math.exp(share * root[end])))
                    .sorted()
                    .toArray();
            boolean valid = hybrid || share >= LONG_HORIZON_SHARE;
            cells[0][cell] = (hybrid ? cumulated.value(cell) : sums[0]) * Math.exp(share * root[0]);
            cells[1][cell] = valid ? products[0] : Double.NaN;
            cells[2][cell] = valid ? products[products.length - 1] : Double.NaN;
        }
    }
}
