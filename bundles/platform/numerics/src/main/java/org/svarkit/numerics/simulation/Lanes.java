package org.svarkit.numerics.simulation;

import org.svarkit.numerics.lanes.RowKernels;

/** Arithmetic on one number for each path. The loops are plain enough for the JIT to put them on vector registers. */
public final class Lanes {

    private Lanes() {}

    /** target = constant + Σ_j weights[j] · rows[j]. */
    public static void combine(double constant, double[] weights, double[][] rows, double[] target) {
        RowKernels.combine(new double[] {constant}, new double[][] {weights}, rows, new double[][] {target});
    }

    /** target += weight · row. */
    public static void add(double weight, double[] row, double[] target) {
        for (int lane = 0; lane < target.length; lane++) {
            target[lane] += weight * row[lane];
        }
    }

    /** target += first · second. */
    public static void addProduct(double[] first, double[] second, double[] target) {
        for (int lane = 0; lane < target.length; lane++) {
            target[lane] += first[lane] * second[lane];
        }
    }

    /** The sum over all paths. */
    public static double sum(double[] row) {
        double sum = 0;
        for (double value : row) {
            sum += value;
        }
        return sum;
    }
}
