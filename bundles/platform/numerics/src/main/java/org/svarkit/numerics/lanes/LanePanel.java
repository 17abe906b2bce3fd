package org.svarkit.numerics.lanes;

import static org.svarkit.numerics.lanes.LaneKernels.LANES;
import static org.svarkit.numerics.lanes.LaneKernels.ROW;
import static org.svarkit.numerics.lanes.LaneKernels.TILE;

import java.util.Arrays;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Products;
import org.svarkit.numerics.linear.Strips;

/**
 * Many series side by side in the vector lanes, for their covariance and their weighted sums. They are kept as deviations
 * from the first date, so a large mean costs no accuracy. Holds working storage for one thread.
 */
public final class LanePanel {
    private final int count;

    /** With spare rows for tiles to overshoot. A row of a strip is one cell of the {@link LaneKernels}. */
    private final Strips deviations;

    /** For each row, the root of the number of dates that it stands for, by which it is scaled. */
    private final double[] roots;

    private final double[] first;
    private final double[] deviation;
    private final double[] totals;
    private final double[][] products;
    private final double[][] covariance;
    private int rows;
    private int dates;

    /** Room for so many dates of so many series. */
    public LanePanel(int mostRows, int count) {
        this.count = count;
        deviations = new Strips(mostRows + TILE, count);
        roots = new double[mostRows];
        first = new double[count];
        deviation = new double[count];
        totals = new double[count];
        products = new double[Products.padded(count)][Products.padded(count)];
        covariance = new double[count][count];
    }

    /**
     * A panel that holds these rows.
     *
     * @param rows [date][series]
     */
    public static LanePanel of(double[][] rows) {
        return new LanePanel(rows.length, rows[0].length).load(rows);
    }

    /** Replaces the rows by others. */
    public LanePanel load(double[][] values) {
        clear();
        for (double[] row : values) {
            add(row, 1);
        }
        return this;
    }

    /** Forgets all dates, and keeps the storage. */
    public void clear() {
        Arrays.fill(totals, 0);
        rows = 0;
        dates = 0;
    }

    /** Adds a row that stands for this many dates. */
    public void add(double[] row, int times) {
        if (rows == 0) {
            System.arraycopy(row, 0, first, 0, count);
        }
        double root = Math.sqrt(times);
        for (int i = 0; i < count; i++) {
            double value = root * (row[i] - first[i]);
            deviation[i] = value;
            totals[i] += root * value;
        }
        deviations.setRow(rows, deviation, 0, count);
        roots[rows++] = root;
        dates += times;
    }

    /** With the divisor T − 1. The next call overwrites it. */
    public double[][] covariance() {
        for (double[] row : products) {
            Arrays.fill(row, 0);
        }
        deviations.addSquare(rows, products, Kernels.onVectors((long) rows * count * count / 2));
        for (int i = 0; i < count; i++) {
            centre(i);
        }
        return covariance;
    }

    private void centre(int series) {
        double[] sums = products[series];
        double[] row = covariance[series];
        double mean = totals[series] / dates;
        double inverse = 1.0 / (dates - 1);
        for (int j = series; j < count; j++) {
            double value = (sums[j] - mean * totals[j]) * inverse;
            row[j] = value;
            covariance[j][series] = value;
        }
    }

    /** [row, sum]: the series times each vector of weights, less the means over the rows. */
    public Matrix combine(double[][] weights) {
        LaneKernels kernels = Kernels.forWork((long) rows * count * weights.length);
        Strips packed = new Strips(weights.length + TILE, count);
        for (int k = 0; k < weights.length; k++) {
            packed.setRow(k, weights[k], 0, count);
        }
        double[] values = new double[rows * weights.length];
        double[] sums = new double[TILE * TILE * LANES];
        int length = products.length / LANES;
        double[] left = new double[length * ROW];
        double[] right = new double[length * ROW];
        for (int lead = 0; lead < weights.length; lead += TILE) {
            copyRows(packed, lead, right);
            for (int row = 0; row < rows; row += TILE) {
                Arrays.fill(sums, 0);
                copyRows(deviations, row, left);
                kernels.tile(left, 0, right, 0, length, 1, sums, 0);
                for (int t = row; t < Math.min(row + TILE, rows); t++) {
                    for (int k = lead; k < Math.min(lead + TILE, weights.length); k++) {
                        values[t * weights.length + k] = sum(sums, ((t - row) * TILE + k - lead) * LANES) / roots[t];
                    }
                }
            }
        }
        return Algebra.centred(Matrix.adopt(rows, weights.length, values));
    }

    /** Makes three rows the columns of one strip of the {@link LaneKernels}. */
    private static void copyRows(Strips source, int first, double[] strip) {
        for (int k = 0; k * ROW < strip.length; k++) {
            System.arraycopy(source.cells(), source.at(first, k * LANES), strip, k * ROW, ROW);
        }
    }

    private static double sum(double[] cell, int at) {
        return cell[at]
                + cell[at + 1]
                + (cell[at + 2] + cell[at + 3])
                + (cell[at + 4] + cell[at + 5] + (cell[at + 6] + cell[at + 7]));
    }
}
