package org.svarkit.numerics.lanes;

/**
 * The loops in which a bootstrap spends its time. Their data are "cells": {@link #LANES} adjacent doubles, one
 * for each independent problem. A "strip" is a run of rows of {@link #TILE} cells, and a "tile" is a square strip. Offsets count
 * doubles. Strides are constants, which frees the loops from checks of bounds; with those the JIT runs out of registers.
 *
 * <p>Both implementations round identically (the same fused multiply-adds in the same order), so the choice between
 * them never shows in a result.
 */
interface LaneKernels {
    /** How many samples or paths are computed side by side. */
    int LANES = 8;

    /** Tiles are this many cells high and wide: nine sums and their operands fit in sixteen registers. */
    int TILE = 3;

    /** The doubles in a row of a strip. */
    int ROW = TILE * LANES;

    /** How many successive cells of a recursion are found at once. */
    int STEP = 4;

    /** The doubles in a {@link #solve triangle}. */
    int TRIANGLE = 6 * LANES;

    /**
     * Adds to cell {@code target + r}, for each r below {@code count} in turn, the weighted sum of the {@code length} cells from
     * {@code window} on, and of the r cells from {@code target} on.
     *
     * @param weights [cell][r] for the window from {@code first} on, and for the target's cells from {@code own} on
     * @param count at most {@link #STEP}
     * @param lanes how many lanes matter; the others may or may not be updated
     */
    void step(
            double[] weights,
            int first,
            int own,
            double[] cells,
            int window,
            int length,
            int target,
            int count,
            int lanes);

    /** Adds {@code sign} times A'B to the tile at {@code out}, for strips A and B of {@code length} rows. */
    void tile(double[] left, int a, double[] right, int b, int length, int sign, double[] sums, int out);

    /** Takes A·X from the strip at {@code out}, for a strip A of {@code length} rows and a tile X. */
    void subtract(double[] cells, int a, int x, int length, int out);

    /**
     * Solves a lower triangular system in place of its right-hand sides, which are three rows that lie {@code stride} apart.
     *
     * @param triangles from {@code first} on a triangle by rows, with its diagonal inverted and the rest negated
     */
    void solve(double[] triangles, int first, double[] cells, int row, int stride);

    /**
     * Moves sums of products on by one date. Down a column of a strip, for m below {@code length}, the cell at {@code to} becomes that at
     * {@code from}, less path cell {@code first + m} times its last, plus path cell {@code last + m} times its last.
     */
    void slide(double[] cells, int from, int to, double[] paths, int first, int last, int length);
}
