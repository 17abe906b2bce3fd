package org.svarkit.numerics.lanes;

import static org.svarkit.numerics.lanes.LaneKernels.LANES;
import static org.svarkit.numerics.lanes.LaneKernels.TILE;

import java.util.Arrays;
import org.svarkit.api.Matrix;

/**
 * Least squares of a VAR by its normal equations, for one sample in each lane. The columns are the terms, then the
 * window y_(t-p) … y_t, whose last K entries are the targets. Only the upper triangle is kept, with room for tiles to
 * overshoot. Holds working storage for one thread.
 */
final class LaneNormalEquations {
    /** Rounding errors grow with the inverse of the smallest relative pivot; below this one they could be seen. */
    private static final double LEAST_PIVOT = 1e-8;

    /** The dates are summed in spells of so many cells, which stay in the first cache while all their products are taken. */
    private static final int CACHED_CELLS = 320;

    private static final int FEWEST_DATES = 32;

    private final int size;
    private final int observations;
    private final int terms;
    private final boolean hasConstant;
    private final int regressors;
    private final int columns;
    private final int width;
    private final int stride;
    private final Matrix sides;
    private final double[] termCells;
    private final double[] moments;
    private final double[] diagonal;
    private final double[] zeros;
    private final double[] factor = new double[LANES];
    private final boolean[] accurate = new boolean[LANES];

    /** @param termValues [observation, term]; a constant comes first and is 1 */
    LaneNormalEquations(int size, int lags, Matrix termValues, boolean hasConstant) {
        this(size, lags, termValues, hasConstant, Matrix.zeros(0, 0));
    }

    /** @param sides [regressor, side]: more right-hand sides, the same in every lane, whose solutions follow the equations' coefficients */
    LaneNormalEquations(int size, int lags, Matrix termValues, boolean hasConstant, Matrix sides) {
        this.sides = sides;
        this.size = size;
        this.hasConstant = hasConstant;
        observations = termValues.rows();
        terms = termValues.columns();
        regressors = terms + size * lags;
        columns = regressors + size;
        width = columns + sides.columns();
        stride = (width + TILE) * LANES;
        moments = new double[(columns + TILE) * stride];
        diagonal = new double[columns * LANES];
        zeros = new double[stride];
        termCells = new double[(observations * terms + TILE) * LANES];
        double[] values = termValues.toArray();
        for (int i = 0; i < values.length; i++) {
            Arrays.fill(termCells, i * LANES, (i + 1) * LANES, values[i]);
        }
    }

    /**
     * Solves the regressions.
     *
     * @param paths [date][variable][lane], followed by at least {@code size + TILE} spare cells
     * @param start the offset of the first window
     */
    void solve(LaneKernels kernels, double[] paths, int start) {
        termMoments(kernels, paths, start);
        windowMoments(kernels, paths, start);
        for (int row = 0; row < columns && width > columns; row++) {
            setSides(row);
        }
        factorise(kernels);
        substitute(kernels);
    }

    /** False if the lane is too badly conditioned, or not finite. */
    boolean isAccurate(int lane) {
        return accurate[lane];
    }

    double coefficient(int regressor, int equation, int lane) {
        return moments[at(regressor, regressors + equation) + lane];
    }

    /** Element (i, j) of the residuals' cross product. */
    double residualProduct(int i, int j, int lane) {
        double sum = 0;
        for (int row = regressors; row <= regressors + Math.min(i, j); row++) {
            sum += moments[at(row, regressors + i) + lane] * moments[at(row, regressors + j) + lane];
        }
        return sum;
    }

    private void setSides(int row) {
        for (int side = 0; side < sides.columns(); side++) {
            int cell = at(row, columns + side);
            Arrays.fill(moments, cell, cell + LANES, row < regressors ? sides.get(row, side) : 0);
        }
    }

    private int at(int row, int column) {
        return row * stride + column * LANES;
    }

    private void termMoments(LaneKernels kernels, double[] paths, int start) {
        Arrays.fill(moments, 0, (terms + TILE) * stride, 0);
        int termStride = terms * LANES;
        boolean onlyConstant = hasConstant && terms == 1;
        for (int row = 0; row < terms; row += TILE) {
            for (int column = row; column < terms; column += TILE) {
                kernels.tile(
                        termCells,
                        row * LANES,
                        termStride,
                        termCells,
                        column * LANES,
                        termStride,
                        observations,
                        1,
                        moments,
                        at(row, column),
                        stride);
            }
            for (int overshot = row; overshot < row + TILE; overshot++) {
                Arrays.fill(moments, at(overshot, terms), at(overshot, terms + TILE), 0);
            }
            for (int column = 0; column < (onlyConstant ? size : columns - terms); column += TILE) {
                kernels.tile(
                        termCells,
                        row * LANES,
                        termStride,
                        paths,
                        start + column * LANES,
                        size * LANES,
                        observations,
                        1,
                        moments,
                        at(row, terms + column),
                        stride);
            }
        }
        if (onlyConstant) {
            // The constant's row holds column sums, and those of later lags follow from the first by moving the ends.
            int end = start + observations * size * LANES;
            for (int j = 0; j < (regressors - 1) * LANES; j++) {
                moments[at(0, 1 + size) + j] = moments[at(0, 1) + j] - paths[start + j] + paths[end + j];
            }
        }
    }

    /**
     * Only the oldest lag's rows need sums over the sample. One lag later the same products are summed over dates
     * shifted by one, so each further row is an earlier row less its first product plus a new last one.
     */
    private void windowMoments(LaneKernels kernels, double[] paths, int start) {
        Arrays.fill(moments, at(terms, 0), at(terms + size + TILE, 0), 0);
        int dates = Math.max(FEWEST_DATES, CACHED_CELLS / size);
        for (int date = 0; date < observations; date += dates) {
            addWindows(kernels, paths, start + date * size * LANES, Math.min(dates, observations - date));
        }
        for (int row = terms + size; row < columns; row++) {
            int first = start + (row - size - terms) * LANES;
            int last = first + observations * size * LANES;
            setFactor(paths, first, -1);
            kernels.addMultiple(
                    moments, at(row, row), moments, at(row - size, row - size), factor, paths, first, columns - row);
            setFactor(paths, last, 1);
            kernels.addMultiple(moments, at(row, row), moments, at(row, row), factor, paths, last, columns - row);
        }
    }

    private void addWindows(LaneKernels kernels, double[] paths, int start, int dates) {
        for (int row = 0; row < size; row += TILE) {
            for (int column = row; column < columns - terms; column += TILE) {
                kernels.tile(
                        paths,
                        start + row * LANES,
                        size * LANES,
                        paths,
                        start + column * LANES,
                        size * LANES,
                        dates,
                        1,
                        moments,
                        at(terms + row, terms + column),
                        stride);
            }
        }
    }

    /** Cholesky in place, M = U'U, three rows at a time. It is unaffected by the scale of a column. */
    private void factorise(LaneKernels kernels) {
        Arrays.fill(accurate, true);
        for (int row = 0; row < columns; row++) {
            System.arraycopy(moments, at(row, row), diagonal, row * LANES, LANES);
        }
        for (int block = 0; block < columns; block += TILE) {
            for (int column = block; column < width; column += TILE) {
                kernels.tile(
                        moments,
                        block * LANES,
                        stride,
                        moments,
                        column * LANES,
                        stride,
                        block,
                        -1,
                        moments,
                        at(block, column),
                        stride);
            }
            for (int row = block; row < Math.min(block + TILE, columns); row++) {
                finishRow(kernels, block, row);
            }
        }
    }

    private void finishRow(LaneKernels kernels, int block, int row) {
        int pivot = at(row, row);
        for (int above = block; above < row; above++) {
            setFactor(moments, at(above, row), -1);
            kernels.addMultiple(moments, pivot, moments, pivot, factor, moments, at(above, row), width - row);
        }
        for (int lane = 0; lane < LANES; lane++) {
            accurate[lane] &= moments[pivot + lane] > LEAST_PIVOT * diagonal[row * LANES + lane];
            factor[lane] = 1 / Math.sqrt(moments[pivot + lane]);
        }
        kernels.addMultiple(moments, pivot, zeros, 0, factor, moments, pivot, width - row);
    }

    /** Back substitution, which leaves the coefficients in the targets' columns. */
    private void substitute(LaneKernels kernels) {
        for (int row = regressors - 1; row >= 0; row--) {
            int solution = at(row, regressors);
            for (int cell = 0; cell < (width - regressors) * LANES; cell += TILE * LANES) {
                kernels.subtractProducts(
                        moments,
                        at(row, row + 1),
                        solution + stride + cell,
                        stride,
                        regressors - 1 - row,
                        solution + cell);
            }
            for (int lane = 0; lane < LANES; lane++) {
                factor[lane] = 1 / moments[at(row, row) + lane];
            }
            kernels.addMultiple(moments, solution, zeros, 0, factor, moments, solution, width - regressors);
        }
    }

    private void setFactor(double[] cells, int cell, double sign) {
        for (int lane = 0; lane < LANES; lane++) {
            factor[lane] = sign * cells[cell + lane];
        }
    }
}
