package org.svarkit.numerics.lanes;

import org.svarkit.api.Matrix;

/**
 * Runs y_t = A_1 y_(t-1) + … + A_p y_(t-p) + e_t for {@link #LANES} paths at once: replicates in a bootstrap, shocks
 * in a response, components in a decomposition. Paths are stored as [date][variable][lane].
 */
public final class LaneRecursion {
    /** How many paths run at once. */
    public static final int LANES = LaneKernels.LANES;

    private final int size;
    private final int length;
    /** [A_p … A_1], so that a row meets the past in the order it is stored. */
    private final double[] weights;

    /**
     * The recursion with these coefficients.
     *
     * @param slopes [A_1 … A_p]
     */
    public LaneRecursion(Matrix slopes) {
        size = slopes.rows();
        length = slopes.columns();
        weights = new double[size * length];
        double[] given = slopes.toArray();
        for (int row = 0; row < weights.length; row += length) {
            for (int column = 0; column < length; column += size) {
                System.arraycopy(given, row + column, weights, row + length - size - column, size);
            }
        }
    }

    /**
     * Turns e_t into y_t, in place, at the dates from {@code from} to before {@code to}. Dates before 0 count as zero.
     *
     * @param lanes how many of the lanes are in use
     */
    public void run(double[] paths, int from, int to, int lanes) {
        run(Kernels.forWork((long) weights.length * (to - from) * lanes), paths, from, to, lanes);
    }

    void run(LaneKernels kernels, double[] paths, int from, int to, int lanes) {
        for (int t = from; t < to; t++) {
            int past = Math.min(length, t * size);
            kernels.step(
                    weights,
                    length - past,
                    length,
                    size,
                    paths,
                    (t * size - past) * LANES,
                    past,
                    t * size * LANES,
                    lanes);
        }
    }
}
