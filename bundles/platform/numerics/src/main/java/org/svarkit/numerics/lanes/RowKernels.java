package org.svarkit.numerics.lanes;

import java.util.Arrays;
import org.svarkit.numerics.linear.Dense;

/**
 * The loops in which a simulation of many paths spends its time. A row holds one number for each path. The vector
 * kernels take whole groups of paths and the plain loops the rest; both round identically.
 */
public final class RowKernels {
    /** Rows whose length is a multiple of this leave nothing to the plain loops. */
    public static final int GROUP = 16;

    private RowKernels() {}

    static boolean useVectors(int rows, int paths) {
        return paths >= GROUP && Kernels.onVectors((long) rows * paths);
    }

    /** targets[i] = constants[i] + Σ_j weights[i][j] · rows[j]. No target may be among the rows. */
    public static void combine(double[] constants, double[][] weights, double[][] rows, double[][] targets) {
        int paths = targets[0].length;
        int done = useVectors(weights.length * weights[0].length, paths)
                ? VectorRows.combine(constants, weights, rows, targets)
                : 0;
        for (int i = 0; i < weights.length && done < paths; i++) {
            double[] own = weights[i];
            Arrays.fill(targets[i], done, paths, constants[i]);
            int j = 0;
            for (; j + 3 <= own.length; j += 3) {
                addThree(own, rows, j, targets[i], done);
            }
            for (; j < own.length; j++) {
                Dense.add(targets[i], own[j], rows[j], done, paths);
            }
        }
    }

    private static void addThree(double[] weights, double[][] rows, int first, double[] target, int from) {
        double a = weights[first];
        double b = weights[first + 1];
        double c = weights[first + 2];
        double[] x = rows[first];
        double[] y = rows[first + 1];
        double[] z = rows[first + 2];
        for (int path = from; path < target.length; path++) {
            target[path] = target[path] + a * x[path] + b * y[path] + c * z[path];
        }
    }

    /**
     * Adds first − second to fewer sums: path p goes to sum p modulo their number.
     *
     * @param sums as many as a multiple of {@link #GROUP} that divides the number of paths
     */
    public static void addDifference(double[] first, double[] second, double[] sums) {
        int done = useVectors(1, first.length) ? VectorRows.addDifference(first, second, sums) : 0;
        for (int from = 0; from < first.length && done < sums.length; from += sums.length) {
            for (int lane = done; lane < sums.length; lane++) {
                sums[lane] += first[from + lane] - second[from + lane];
            }
        }
    }

    /** Overwrites the sums with those of the paths that {@link #addDifference} would give each. */
    public static void fold(double[] values, double[] sums) {
        if (sums.length == 2 * GROUP && useVectors(1, values.length)) {
            VectorRows.fold(values, sums);
            return;
        }
        System.arraycopy(values, 0, sums, 0, sums.length);
        for (int from = sums.length; from < values.length; from += sums.length) {
            for (int lane = 0; lane < sums.length; lane++) {
                sums[lane] += values[from + lane];
            }
        }
    }

    /**
     * Two sets of {@link #combine}, blended by each path's share of the second. On vectors neither is stored.
     *
     * @param constants and {@code weights} of the first set and of the second
     * @param spare as large as the targets, and overwritten
     */
    public static void mix(
            double[][] constants,
            double[][][] weights,
            double[][] rows,
            double[] share,
            double[][] targets,
            double[][] spare) {
        new Mixture(weights[0], weights[1]).apply(constants, rows, share, targets, spare);
    }

    /** target = (1 − share) · target + share · other, which for a share of 0 or 1 selects exactly. */
    public static void blend(double[] share, double[] other, double[] target) {
        for (int path = useVectors(2, target.length) ? VectorRows.blend(share, other, target) : 0;
                path < target.length;
                path++) {
            target[path] = (1 - share[path]) * target[path] + share[path] * other[path];
        }
    }

    /** Replaces each value by 1 if it is above the threshold, and else by 0. */
    public static void markAbove(double threshold, double[] values) {
        for (int path = useVectors(1, values.length) ? VectorRows.markAbove(threshold, values) : 0;
                path < values.length;
                path++) {
            values[path] = values[path] > threshold ? 1 : 0;
        }
    }
}
