package org.svarkit.numerics.lanes;

import static org.svarkit.numerics.lanes.LaneKernels.STEP;

import org.svarkit.api.Matrix;

/**
 * Runs y_t = A_1 y_(t-1) + … + A_p y_(t-p) + e_t for {@link #LANES} paths at once: replicates in a bootstrap, shocks
 * in a response, components in a decomposition. Paths are stored as [date][variable][lane].
 */
public final class LaneRecursion {
    /** How many paths run at once. */
    public static final int LANES = LaneKernels.LANES;

    /** In a larger model, filling every step would save less than the copies of the weights cost. */
    private static final int FEW_VARIABLES = 10;

    /** Nor does it on a shorter path. */
    private static final int MANY_DATES = 40;

    private final int size;
    private final int length;
    /** The cells after which the steps repeat: whole dates. In a small model a step may span several. */
    private final int round;

    private final int table;
    /** [step of the round][cell, from p dates before the step's first][cell of the step]. */
    private final double[] weights;

    /**
     * The recursion with these coefficients.
     *
     * @param slopes [A_1 … A_p]
     */
    public LaneRecursion(Matrix slopes) {
        this(slopes, MANY_DATES);
    }

    /** The same, arranged for paths of about so many dates, which changes no result. */
    public LaneRecursion(Matrix slopes, int dates) {
        size = slopes.rows();
        length = slopes.columns();
        int cells = size;
        while (size < FEW_VARIABLES && dates >= MANY_DATES && cells % STEP != 0) {
            cells *= 2;
        }
        round = cells;
        table = (length + size + STEP) * STEP;
        weights = new double[(round + STEP - 1) / STEP * table];
        for (int cell = 0; cell < round; cell++) {
            int later = cell / size - (cell - cell % STEP) / size;
            place(slopes, cell % size, cell / STEP * table + later * size * STEP + cell % STEP);
        }
    }

    /** A row of [A_p … A_1], which meets the past in the order it is stored. */
    private void place(Matrix slopes, int row, int first) {
        for (int column = length - size, at = first; column >= 0; column -= size) {
            for (int j = 0; j < size; j++, at += STEP) {
                weights[at] = slopes.get(row, column + j);
            }
        }
    }

    /**
     * Turns e_t into y_t, in place, at the dates from {@code from} to before {@code to}. Dates before 0 count as zero.
     *
     * @param lanes how many of the lanes are in use
     */
    public void run(double[] paths, int from, int to, int lanes) {
        run(Kernels.forWork((long) size * length * (to - from) * lanes), paths, from, to, lanes);
    }

    void run(LaneKernels kernels, double[] paths, int from, int to, int lanes) {
        for (int start = from * size; start < to * size; start += round) {
            int end = Math.min(start + round, to * size);
            for (int cell = start, variable = 0, first = 0; cell < end; cell += STEP, first += table) {
                int count = Math.min(STEP, end - cell);
                int oldest = cell - variable - length;
                int window = Math.max(0, oldest);
                int known = variable + count > size ? cell : cell - variable;
                kernels.step(
                        weights,
                        first + (window - oldest) * STEP,
                        first + (cell - oldest) * STEP,
                        paths,
                        window * LANES,
                        known - window,
                        cell * LANES,
                        count,
                        lanes);
                variable += STEP;
                while (variable >= size) {
                    variable -= size;
                }
            }
        }
    }
}
