package org.svarkit.numerics.lanes;

import java.util.Arrays;
import org.svarkit.numerics.linear.Fused;

/** Two linear maps of the same rows, blended by each path's share of the second, as in {@link RowKernels#mix}. */
public final class Mixture {
    private final double[][] low;
    private final double[][] high;

    /** For each three targets, their six weights on one row after another, so that the vector kernel reads a single array. */
    private final double[][] packed;

    /** The weights are [target][row], and must not change afterwards. */
    public Mixture(double[][] low, double[][] high) {
        this.low = low;
        this.high = high;
        packed = new double[(low.length + 2) / 3][6 * low[0].length];
        for (int block = 0; block < packed.length; block++) {
            for (int cell = 0; cell < packed[block].length; cell++) {
                packed[block][cell] =
                        (cell % 6 < 3 ? low : high)[Math.min(3 * block + cell % 3, low.length - 1)][cell / 6];
            }
        }
    }

    /**
     * Fills the targets, none of which may be among the rows.
     *
     * @param constants of the first map and of the second
     * @param spare as large as the targets, and overwritten
     */
    public void apply(double[][] constants, double[][] rows, double[] share, double[][] targets, double[][] spare) {
        if (share.length % RowKernels.GROUP == 0
                && RowKernels.useVectors(2 * targets.length * rows.length, share.length)) {
            applyOnVectors(constants, rows, share, targets);
            return;
        }
        for (int i = 0; i < targets.length; i++) {
            combineFused(constants[0][i], low[i], rows, targets[i]);
            combineFused(constants[1][i], high[i], rows, spare[i]);
            RowKernels.blend(share, spare[i], targets[i]);
        }
    }

    void applyOnVectors(double[][] constants, double[][] rows, double[] share, double[][] targets) {
        for (int block = 0; block < packed.length; block++) {
            VectorRows.mixThree(constants, packed[block], rows, share, targets, 3 * block);
        }
    }

    private static void combineFused(double constant, double[] weights, double[][] rows, double[] target) {
        Arrays.fill(target, constant);
        int j = 0;
        for (; j + 3 <= weights.length; j += 3) {
            addThreeFused(weights, rows, j, target);
        }
        for (; j < weights.length; j++) {
            double weight = weights[j];
            double[] row = rows[j];
            for (int path = 0; path < target.length; path++) {
                target[path] = Fused.multiplyAdd(weight, row[path], target[path]);
            }
        }
    }

    private static void addThreeFused(double[] weights, double[][] rows, int first, double[] target) {
        double a = weights[first];
        double b = weights[first + 1];
        double c = weights[first + 2];
        double[] x = rows[first];
        double[] y = rows[first + 1];
        double[] z = rows[first + 2];
        for (int path = 0; path < target.length; path++) {
            target[path] = Fused.multiplyAdd(
                    c, z[path], Fused.multiplyAdd(b, y[path], Fused.multiplyAdd(a, x[path], target[path])));
        }
    }
}
