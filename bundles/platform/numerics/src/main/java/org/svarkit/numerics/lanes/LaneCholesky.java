package org.svarkit.numerics.lanes;

import static org.svarkit.numerics.lanes.LaneKernels.LANES;
import static org.svarkit.numerics.lanes.LaneKernels.ROW;
import static org.svarkit.numerics.lanes.LaneKernels.TILE;
import static org.svarkit.numerics.lanes.LaneKernels.TRIANGLE;

import java.util.Arrays;

/**
 * The upper triangle of a symmetric matrix M in each lane, with right-hand sides beside it, and its factor M = U'U in the same place. It
 * is kept in strips of columns, after so many columns of the identity that the unknowns fill whole tiles. Holds working storage for one thread.
 */
final class LaneCholesky {
    /** Rounding errors grow with the inverse of the smallest relative pivot; below this one they could be seen. */
    private static final double LEAST_PIVOT = 1e-8;

    private final int padding;
    private final int rows;
    private final int unknownTiles;
    private final int rowTiles;
    private final int[] strips;
    private final int[] columns;
    private final double[] cells;
    private final double[] diagonal = new double[ROW];
    private final double[] forwards;
    private final double[] backwards;
    private final boolean[] accurate = new boolean[LANES];

    /** @param unknowns the leading rows, for which {@link #substitute} solves */
    LaneCholesky(int unknowns, int rows, int width) {
        this.rows = rows;
        unknownTiles = tiles(unknowns);
        padding = unknownTiles * TILE - unknowns;
        rowTiles = tiles(padding + rows);
        strips = new int[tiles(padding + width)];
        int length = 0;
        for (int strip = 0; strip < strips.length; strip++) {
            strips[strip] = length;
            length = Math.addExact(length, Math.min(strip + 1, rowTiles) * TILE * ROW);
        }
        cells = new double[length];
        columns = new int[width];
        Arrays.setAll(columns, j -> strips[(padding + j) / TILE] + padding * ROW + (padding + j) % TILE * LANES);
        forwards = new double[rowTiles * TRIANGLE];
        backwards = new double[rowTiles * TRIANGLE];
    }

    /** How many tiles hold so many rows or columns. */
    static int tiles(int count) {
        return (count + TILE - 1) / TILE;
    }

    double[] cells() {
        return cells;
    }

    /** Where an element on or above the diagonal lies in {@link #cells}. */
    int at(int row, int column) {
        return columns[column] + row * ROW;
    }

    /** False if the lane is too badly conditioned, or not finite. */
    boolean isAccurate(int lane) {
        return accurate[lane];
    }

    /** Turns M into U, and a right-hand side z into U'⁻¹z. It is unaffected by the scale of a column. */
    void factorise(LaneKernels kernels) {
        Arrays.fill(accurate, true);
        for (int strip = 0; strip < strips.length; strip++) {
            Arrays.fill(cells, strips[strip], strips[strip] + padding * ROW, 0);
            for (int tile = 0; tile < Math.min(strip, rowTiles); tile++) {
                reduce(kernels, tile, strip);
                kernels.solve(forwards, tile * TRIANGLE, cells, tile(tile, strip), ROW);
            }
            if (strip < rowTiles) {
                finishDiagonal(kernels, strip);
            }
        }
    }

    private int tile(int tile, int strip) {
        return strips[strip] + tile * TILE * ROW;
    }

    private void reduce(LaneKernels kernels, int tile, int strip) {
        kernels.tile(cells, strips[tile], cells, strips[strip], tile * TILE, -1, cells, tile(tile, strip));
    }

    private void finishDiagonal(LaneKernels kernels, int strip) {
        int corner = tile(strip, strip);
        for (int r = 0; r < TILE; r++) {
            System.arraycopy(cells, corner + r * (ROW + LANES), diagonal, r * LANES, LANES);
        }
        reduce(kernels, strip, strip);
        for (int lane = 0; lane < LANES; lane++) {
            int at = corner + lane;
            double inverse0 = invertPivot(strip, 0, lane, cells[at]);
            double u01 = cells[at + LANES] * inverse0;
            double u02 = cells[at + 2 * LANES] * inverse0;
            double inverse1 = invertPivot(strip, 1, lane, cells[at + ROW + LANES] - u01 * u01);
            double u12 = (cells[at + ROW + 2 * LANES] - u01 * u02) * inverse1;
            double inverse2 = invertPivot(strip, 2, lane, cells[at + 2 * ROW + 2 * LANES] - u02 * u02 - u12 * u12);
            cells[at + LANES] = u01;
            cells[at + 2 * LANES] = u02;
            cells[at + ROW + 2 * LANES] = u12;
            set(forwards, strip * TRIANGLE + lane, inverse0, u01, inverse1, u02, u12, inverse2);
            set(backwards, strip * TRIANGLE + lane, inverse2, u12, inverse1, u02, u01, inverse0);
        }
    }

    /** Stores U's diagonal element, and returns its inverse. That is 0 in the rows that only fill a tile. */
    private double invertPivot(int strip, int r, int lane, double square) {
        int row = strip * TILE + r - padding;
        if (row < 0 || row >= rows) {
            return 0;
        }
        accurate[lane] &= square > LEAST_PIVOT * diagonal[r * LANES + lane];
        double root = Math.sqrt(square);
        cells[at(row, row) + lane] = root;
        return 1 / root;
    }

    private static void set(
            double[] triangles, int at, double first, double l10, double second, double l20, double l21, double third) {
        triangles[at] = first;
        triangles[at + LANES] = -l10;
        triangles[at + 2 * LANES] = second;
        triangles[at + 3 * LANES] = -l20;
        triangles[at + 4 * LANES] = -l21;
        triangles[at + 5 * LANES] = third;
    }

    /** Back substitution, which leaves the solutions in the unknowns' rows of all later columns. */
    void substitute(LaneKernels kernels) {
        for (int strip = unknownTiles; strip < strips.length; strip++) {
            for (int tile = unknownTiles - 1; tile >= 0; tile--) {
                kernels.solve(backwards, tile * TRIANGLE, cells, tile(tile, strip) + (TILE - 1) * ROW, -ROW);
                kernels.subtract(cells, strips[tile], tile(tile, strip), tile * TILE, strips[strip]);
            }
        }
    }
}
