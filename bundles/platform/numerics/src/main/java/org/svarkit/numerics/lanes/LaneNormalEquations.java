package org.svarkit.numerics.lanes;

import static org.svarkit.numerics.lanes.LaneCholesky.tiles;
import static org.svarkit.numerics.lanes.LaneKernels.LANES;
import static org.svarkit.numerics.lanes.LaneKernels.ROW;
import static org.svarkit.numerics.lanes.LaneKernels.TILE;

import java.util.Arrays;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Algebra;

/**
 * Least squares of a VAR by its normal equations, for one sample in each lane. The columns are the terms, then the
 * window y_(t-p) … y_t, whose last K entries are the targets. Holds working storage for one thread.
 */
final class LaneNormalEquations {
    /** The dates are summed in spells of so many cells, which stay in the first cache while all their products are taken. */
    private static final int CACHED_CELLS = 320;

    private static final int FEWEST_DATES = 32;

    private final int size;
    private final int lags;
    private final int observations;
    private final int terms;
    private final boolean onlyConstant;
    private final int regressors;
    private final int window;
    private final int spell;
    private final Matrix sides;
    private final Matrix termMoments;
    /** [strip of terms][observation]. */
    private final double[] termStrips;
    /** [variable][date of the spell]: a strip of the three cells of the path that begin with that variable. */
    private final double[] pathStrips;
    /** [strip of the window][row]: the window's products with the oldest lag, then with the terms, each in whole tiles. */
    private final double[] sums;

    private final int sumRows;
    private final LaneCholesky moments;

    /**
     * @param termValues [observation, term]; a constant comes first and is 1
     * @param sides [regressor, side]: more right-hand sides, the same in every lane, whose solutions follow the equations' coefficients
     */
    LaneNormalEquations(int size, int lags, Matrix termValues, boolean hasConstant, Matrix sides) {
        this.sides = sides;
        this.size = size;
        this.lags = lags;
        observations = termValues.rows();
        terms = termValues.columns();
        onlyConstant = hasConstant && terms == 1;
        regressors = terms + size * lags;
        window = size * (lags + 1);
        spell = Math.max(FEWEST_DATES, CACHED_CELLS / size);
        moments = new LaneCholesky(regressors, regressors + size, regressors + size + sides.columns());
        termMoments = Algebra.times(termValues.transpose(), termValues);
        termStrips = new double[tiles(terms) * observations * ROW];
        for (int term = 0; term < terms; term++) {
            for (int t = 0; t < observations; t++) {
                int cell = (term / TILE * observations + t) * ROW + term % TILE * LANES;
                Arrays.fill(termStrips, cell, cell + LANES, termValues.get(t, term));
            }
        }
        pathStrips = new double[size * (spell + lags) * ROW];
        sumRows = (tiles(size) + tiles(terms)) * TILE;
        sums = new double[tiles(window) * sumRows * ROW];
    }

    /**
     * Solves the regressions.
     *
     * @param paths [date][variable][lane], followed by at least {@code size + TILE} spare cells
     * @param start the offset of the first window
     */
    void solve(LaneKernels kernels, double[] paths, int start) {
        Arrays.fill(sums, 0);
        for (int date = 0; date < observations; date += spell) {
            int dates = Math.min(spell, observations - date);
            for (int variable = 0; variable < size; variable += size % TILE == 0 ? TILE : 1) {
                copyStrip(paths, start + date * size * LANES, variable, dates + lags);
            }
            addSpell(kernels, date, dates);
        }
        for (int term = 0; term < terms; term++) {
            setConstants(term, term, terms, termMoments, 0);
        }
        for (int column = 0; column < window; column++) {
            setColumn(kernels, paths, start, column);
        }
        for (int row = 0; row < regressors && sides.columns() > 0; row++) {
            setConstants(row, 0, sides.columns(), sides, terms + window);
        }
        moments.factorise(kernels);
        moments.substitute(kernels);
    }

    /** False if the lane is too badly conditioned, or not finite. */
    boolean isAccurate(int lane) {
        return moments.isAccurate(lane);
    }

    double coefficient(int regressor, int equation, int lane) {
        return moments.cells()[moments.at(regressor, regressors + equation) + lane];
    }

    /** Element (i, j) of the residuals' cross product. */
    double residualProduct(int i, int j, int lane) {
        double sum = 0;
        for (int row = regressors; row <= regressors + Math.min(i, j); row++) {
            sum += coefficient(row, i, lane) * coefficient(row, j, lane);
        }
        return sum;
    }

    private void copyStrip(double[] paths, int start, int variable, int dates) {
        for (int t = 0; t < dates; t++) {
            System.arraycopy(paths, start + (t * size + variable) * LANES, pathStrips, strip(variable) + t * ROW, ROW);
        }
    }

    private int strip(int column) {
        return (column % size * (spell + lags) + column / size) * ROW;
    }

    private int sum(int row, int column) {
        return (column / TILE * sumRows + row) * ROW + column % TILE * LANES;
    }

    private void addSpell(LaneKernels kernels, int date, int dates) {
        for (int column = 0; column < window; column += TILE) {
            int right = strip(column);
            for (int row = 0; row < size && row <= column; row += TILE) {
                kernels.tile(pathStrips, strip(row), pathStrips, right, dates, 1, sums, sum(row, column));
            }
            for (int term = 0; term < terms && (column < size || !onlyConstant); term += TILE) {
                int left = (term / TILE * observations + date) * ROW;
                kernels.tile(
                        termStrips, left, pathStrips, right, dates, 1, sums, sum(tiles(size) * TILE + term, column));
            }
        }
    }

    private void setConstants(int row, int from, int to, Matrix values, int shift) {
        for (int column = from; column < to; column++) {
            int cell = moments.at(row, shift + column);
            Arrays.fill(moments.cells(), cell, cell + LANES, values.get(row, column));
        }
    }

    /**
     * Only the rows of the oldest lag and the terms need sums over the sample. One lag later the same products are summed over dates
     * shifted by one, so each further element is an earlier one less its first product plus a new last one.
     */
    private void setColumn(LaneKernels kernels, double[] paths, int start, int column) {
        double[] cells = moments.cells();
        int own = terms + column;
        int end = start + observations * size * LANES;
        if (onlyConstant && column >= size) {
            int earlier = (column - size) * LANES;
            for (int lane = 0; lane < LANES; lane++) {
                cells[moments.at(0, own) + lane] = cells[moments.at(0, own - size) + lane]
                        - paths[start + earlier + lane]
                        + paths[end + earlier + lane];
            }
        } else {
            copySums(sum(tiles(size) * TILE, column), moments.at(0, own), terms);
        }
        copySums(sum(0, column), moments.at(terms, own), Math.min(size, column + 1));
        if (column >= size) {
            kernels.slide(
                    cells,
                    moments.at(terms, own - size),
                    moments.at(terms + size, own),
                    paths,
                    start,
                    end,
                    column - size + 1);
        }
    }

    private void copySums(int from, int to, int count) {
        for (int row = 0; row < count * ROW; row += ROW) {
            System.arraycopy(sums, from + row, moments.cells(), to + row, LANES);
        }
    }
}
