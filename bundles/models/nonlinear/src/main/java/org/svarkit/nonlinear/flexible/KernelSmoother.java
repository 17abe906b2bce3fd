package org.svarkit.nonlinear.flexible;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.svarkit.api.Cancellation;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.simulation.Lanes;

/**
 * Weighted means of a sample's dates near a point of the lags.
 *
 * @param lags [lag and variable][date], over their {@code scales}
 * @param targets [variable][date]
 */
record KernelSmoother(
        KernelVar.Options options, double[][] lags, double[] scales, double[][] targets, double bandwidth) {

    /** Flattens a local line where nearly all weight is on one or two dates. It fades with the fourth power of their effective number. */
    private static final double RIDGE = 0.01;

    static KernelSmoother of(KernelVar.Options options, Sample sample) {
        Matrix all = LagRegression.rawRegressors(sample, options.lags());
        int size = sample.variables().size();
        double[] scales = IntStream.range(0, all.columns() - 1)
                .mapToDouble(j -> Features.deviation(sample.values().column(j % size)))
                .toArray();
        return new KernelSmoother(
                options,
                Dense.rows(Matrix.of(scales.length, all.rows(), (j, t) -> all.get(t, j + 1) / scales[j])),
                scales,
                Dense.rows(LagRegression.rawTargets(sample).transpose()),
                1);
    }

    KernelSmoother with(double other) {
        return new KernelSmoother(options, lags, scales, targets, other);
    }

    int dates() {
        return targets[0].length;
    }

    /** The point of a date's own lags. */
    double[] point(int date) {
        return Arrays.stream(lags).mapToDouble(values -> values[date]).toArray();
    }

    /** Lags in the data's units as a point, moved into the range of the sample, outside which nothing is known. */
    double[] point(IntToDoubleFunction lag, double[][] ranges) {
        return IntStream.range(0, scales.length)
                .mapToDouble(j -> Math.max(ranges[j][0], Math.min(ranges[j][1], lag.applyAsDouble(j) / scales[j])))
                .toArray();
    }

    double[][] ranges() {
        return Arrays.stream(lags)
                .map(values -> new double[] {
                    Arrays.stream(values).min().orElseThrow(),
                    Arrays.stream(values).max().orElseThrow()
                })
                .toArray(double[][]::new);
    }

    /** The product kernel at each date, over h to the number of lags. */
    double[] kernels(double[] point, double width) {
        double[] weights = new double[dates()];
        Arrays.setAll(
                weights,
                t -> IntStream.range(0, point.length)
                        .mapToDouble(j -> options.kernel().at((lags[j][t] - point[j]) / width) / width)
                        .reduce(1, (a, b) -> a * b));
        return weights;
    }

    /**
     * Weights that sum to 1. Where a kernel of bounded support finds no date, the nearest one takes all.
     *
     * @param without a date to leave out, or −1
     */
    double[] weights(double[] point, int without) {
        double[] distances = new double[dates()];
        for (int j = 0; j < point.length; j++) {
            double[] values = lags[j];
            double centre = point[j];
            for (int t = 0; t < distances.length; t++) {
                distances[t] += (values[t] - centre) * (values[t] - centre);
            }
        }
        if (without >= 0) {
            distances[without] = Double.POSITIVE_INFINITY;
        }
        Cancellation.count(10L * distances.length);
        double nearest = Arrays.stream(distances).min().orElseThrow();
        double[] weights = options.kernel() == Kernel.GAUSSIAN ? new double[dates()] : kernels(point, bandwidth);
        for (int t = 0; t < weights.length; t++) {
            weights[t] = options.kernel() == Kernel.GAUSSIAN
                    ? Math.exp((nearest - distances[t]) / (2 * bandwidth * bandwidth))
                    : t == without ? 0 : weights[t] + (distances[t] == nearest ? 1e-200 : 0);
        }
        double[] shares = new double[weights.length];
        Lanes.add(1 / Lanes.sum(weights), weights, shares);
        return shares;
    }

    double[] mean(double[] point, double[] weights) {
        double[] effective = effective(point, weights);
        return Arrays.stream(targets)
                .mapToDouble(values -> Subspaces.dot(values, effective))
                .toArray();
    }

    private double[] effective(double[] point, double[] weights) {
        return options.local() == KernelVar.Local.CONSTANT ? weights : ofLine(point, weights);
    }

    /** The residual degrees of freedom, tr (I − H)'(I − H) for the matrix H that takes the data to the fit. */
    double freedom() {
        return IntStream.range(0, dates())
                .mapToDouble(t -> {
                    double[] row = effective(point(t), weights(point(t), -1));
                    return 1 - 2 * row[t] + Subspaces.dot(row, row);
                })
                .sum();
    }

    /** The weights that give the value of the weighted regression line at the point. */
    private double[] ofLine(double[] point, double[] weights) {
        int count = point.length;
        double[][] centred = Dense.copy(lags);
        double[][] weighted = new double[count][weights.length];
        double[][] localCovariance = new double[count][count];
        double[] offset = new double[count];
        for (int j = 0; j < count; j++) {
            double mean = Subspaces.dot(lags[j], weights);
            offset[j] = point[j] - mean;
            for (int t = 0; t < weights.length; t++) {
                centred[j][t] -= mean;
            }
            Lanes.addProduct(centred[j], weights, weighted[j]);
            for (int i = 0; i <= j; i++) {
                localCovariance[i][j] = Subspaces.dot(weighted[j], centred[i])
                        + (i == j ? 1e-12 + RIDGE * Math.pow(Subspaces.dot(weights, weights), 4) : 0);
            }
        }
        Dense.factor(localCovariance);
        Dense.solveTransposed(localCovariance, offset);
        Dense.solve(localCovariance, offset);
        double[] effective = weights.clone();
        Dense.addAll(effective, offset, weighted, count, 0, effective.length);
        return effective;
    }

    /** [date, variable], with or without each date's own weight. */
    Matrix residuals(boolean leaveOut) {
        return Algebra.minus(
                Matrix.ofRows(targets).transpose(),
                Matrix.ofRows(IntStream.range(0, dates())
                        .mapToObj(t -> mean(point(t), weights(point(t), leaveOut ? t : -1)))
                        .toArray(double[][]::new)));
    }
}
