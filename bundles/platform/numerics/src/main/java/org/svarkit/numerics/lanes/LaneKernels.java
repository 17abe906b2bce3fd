package org.svarkit.numerics.lanes;

/**
 * The loops in which a bootstrap spends its time. Their data are "cells": {@link #LANES} adjacent doubles, one
 * for each independent problem. Offsets and strides into cell arrays count doubles.
 *
 * <p>Both implementations round identically (the same fused multiply-adds in the same order), so the choice between
 * them never shows in a result.
 */
interface LaneKernels {
    /** How many samples or paths are computed side by side. */
    int LANES = 8;

    /** Tiles are this many cells high and wide: nine sums and their operands fit in sixteen registers. */
    int TILE = 3;

    /**
     * One date of a recursion: for each equation r, adds to cell {@code target + r} the sum over m below
     * {@code length} of {@code weights[first + r * stride + m]} times cell {@code window + m}.
     *
     * @param lanes how many lanes matter; the others may or may not be updated
     */
    void step(
            double[] weights,
            int first,
            int stride,
            int equations,
            double[] cells,
            int window,
            int length,
            int target,
            int lanes);

    /**
     * Adds to cell (r, c) of the tile at {@code out} the sum over t below {@code length} of {@code sign} times cell
     * {@code a + t * aStride + r} times cell {@code b + t * bStride + c}.
     */
    void tile(
            double[] left,
            int a,
            int aStride,
            double[] right,
            int b,
            int bStride,
            int length,
            double sign,
            double[] sums,
            int out,
            int outStride);

    /** Cell {@code to + j} becomes cell {@code base + j} plus {@code factor} times cell {@code x + j}, for j below {@code length}. */
    void addMultiple(
            double[] target, int to, double[] bases, int base, double[] factor, double[] xs, int x, int length);

    /** Takes from cell {@code out + c}, for c below {@link #TILE}, the sum over t below {@code length} of cell {@code a + t} times cell {@code b + t * stride + c}. */
    void subtractProducts(double[] cells, int a, int b, int stride, int length, int out);
}
