package org.svarkit.numerics.lanes;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The kernels on the processor's vector registers. Loading this class fails without the vector module. */
final class VectorKernels implements LaneKernels {
    private static final VectorSpecies<Double> SPECIES =
            DoubleVector.SPECIES_PREFERRED.length() > LANES ? DoubleVector.SPECIES_512 : DoubleVector.SPECIES_PREFERRED;
    private static final int WIDTH = SPECIES.length();

    /**
     * Where the second register of a pair begins. If one holds the whole cell, the second repeats it while the first waits for its sums.
     * Narrower registers would not do: a second species in the process slows all vector code, up to four times.
     */
    private static final int SECOND = WIDTH % LANES;

    @Override
    public void step(
            double[] weights,
            int first,
            int own,
            double[] cells,
            int window,
            int length,
            int target,
            int count,
            int lanes) {
        for (int lane = 0; lane < lanes; lane += 2 * WIDTH) {
            stepPair(weights, first, own, cells, window + lane, length, target + lane, count);
        }
    }

    /** Two registers of lanes share the loads of the weights. With a fifth cell the JIT runs out of registers. */
    private static void stepPair(
            double[] weights, int first, int own, double[] cells, int window, int length, int t0, int count) {
        int t1 = t0 + Math.min(1, count - 1) * LANES;
        int t2 = t0 + Math.min(2, count - 1) * LANES;
        int t3 = t0 + Math.min(3, count - 1) * LANES;
        DoubleVector a0 = DoubleVector.fromArray(SPECIES, cells, t0);
        DoubleVector b0 = DoubleVector.fromArray(SPECIES, cells, t0 + SECOND);
        DoubleVector a1 = DoubleVector.fromArray(SPECIES, cells, t1);
        DoubleVector b1 = DoubleVector.fromArray(SPECIES, cells, t1 + SECOND);
        DoubleVector a2 = DoubleVector.fromArray(SPECIES, cells, t2);
        DoubleVector b2 = DoubleVector.fromArray(SPECIES, cells, t2 + SECOND);
        DoubleVector a3 = DoubleVector.fromArray(SPECIES, cells, t3);
        DoubleVector b3 = DoubleVector.fromArray(SPECIES, cells, t3 + SECOND);
        for (int m = 0; m < length * STEP; m += STEP) {
            DoubleVector x = DoubleVector.fromArray(SPECIES, cells, window + LANES / STEP * m);
            DoubleVector y = DoubleVector.fromArray(SPECIES, cells, window + LANES / STEP * m + SECOND);
            DoubleVector w = DoubleVector.broadcast(SPECIES, weights[first + m]);
            a0 = x.fma(w, a0);
            b0 = y.fma(w, b0);
            w = DoubleVector.broadcast(SPECIES, weights[first + m + 1]);
            a1 = x.fma(w, a1);
            b1 = y.fma(w, b1);
            w = DoubleVector.broadcast(SPECIES, weights[first + m + 2]);
            a2 = x.fma(w, a2);
            b2 = y.fma(w, b2);
            w = DoubleVector.broadcast(SPECIES, weights[first + m + 3]);
            a3 = x.fma(w, a3);
            b3 = y.fma(w, b3);
        }
        // A sum is never the receiver of a call after a loop: the JIT may not know its class yet, and would put it on
        // the heap.
        DoubleVector w = DoubleVector.broadcast(SPECIES, weights[own + 1]);
        a1 = w.fma(a0, a1);
        b1 = w.fma(b0, b1);
        w = DoubleVector.broadcast(SPECIES, weights[own + 2]);
        a2 = w.fma(a0, a2);
        b2 = w.fma(b0, b2);
        w = DoubleVector.broadcast(SPECIES, weights[own + STEP + 2]);
        a2 = w.fma(a1, a2);
        b2 = w.fma(b1, b2);
        w = DoubleVector.broadcast(SPECIES, weights[own + 3]);
        a3 = w.fma(a0, a3);
        b3 = w.fma(b0, b3);
        w = DoubleVector.broadcast(SPECIES, weights[own + STEP + 3]);
        a3 = w.fma(a1, a3);
        b3 = w.fma(b1, b3);
        w = DoubleVector.broadcast(SPECIES, weights[own + 2 * STEP + 3]);
        a3 = w.fma(a2, a3);
        b3 = w.fma(b2, b3);
        // Backwards, so that the last cell overwrites the spare sums.
        a3.intoArray(cells, t3);
        b3.intoArray(cells, t3 + SECOND);
        a2.intoArray(cells, t2);
        b2.intoArray(cells, t2 + SECOND);
        a1.intoArray(cells, t1);
        b1.intoArray(cells, t1 + SECOND);
        w = DoubleVector.broadcast(SPECIES, 1.0);
        w.mul(a0).intoArray(cells, t0);
        w.mul(b0).intoArray(cells, t0 + SECOND);
    }

    @Override
    public void tile(double[] left, int a, double[] right, int b, int length, int sign, double[] sums, int out) {
        for (int lane = 0; lane < LANES; lane += WIDTH) {
            tileLanes(left, a + lane, right, b + lane, length, sign, sums, out + lane);
        }
    }

    // No helper takes a vector here: one that the JIT failed to inline would put the sums on the heap.
    private static void tileLanes(
            double[] left, int a, double[] right, int b, int length, int sign, double[] sums, int out) {
        DoubleVector s00 = DoubleVector.zero(SPECIES);
        DoubleVector s01 = s00;
        DoubleVector s02 = s00;
        DoubleVector s10 = s00;
        DoubleVector s11 = s00;
        DoubleVector s12 = s00;
        DoubleVector s20 = s00;
        DoubleVector s21 = s00;
        DoubleVector s22 = s00;
        for (int t = 0; t < length * ROW; t += ROW) {
            DoubleVector b0 = DoubleVector.fromArray(SPECIES, right, b + t);
            DoubleVector b1 = DoubleVector.fromArray(SPECIES, right, b + t + LANES);
            DoubleVector b2 = DoubleVector.fromArray(SPECIES, right, b + t + 2 * LANES);
            DoubleVector x = DoubleVector.fromArray(SPECIES, left, a + t);
            s00 = x.fma(b0, s00);
            s01 = x.fma(b1, s01);
            s02 = x.fma(b2, s02);
            x = DoubleVector.fromArray(SPECIES, left, a + t + LANES);
            s10 = x.fma(b0, s10);
            s11 = x.fma(b1, s11);
            s12 = x.fma(b2, s12);
            x = DoubleVector.fromArray(SPECIES, left, a + t + 2 * LANES);
            s20 = x.fma(b0, s20);
            s21 = x.fma(b1, s21);
            s22 = x.fma(b2, s22);
        }
        DoubleVector signs = DoubleVector.broadcast(SPECIES, (double) sign);
        signs.fma(s00, DoubleVector.fromArray(SPECIES, sums, out)).intoArray(sums, out);
        signs.fma(s01, DoubleVector.fromArray(SPECIES, sums, out + LANES)).intoArray(sums, out + LANES);
        signs.fma(s02, DoubleVector.fromArray(SPECIES, sums, out + 2 * LANES)).intoArray(sums, out + 2 * LANES);
        signs.fma(s10, DoubleVector.fromArray(SPECIES, sums, out + 3 * LANES)).intoArray(sums, out + 3 * LANES);
        signs.fma(s11, DoubleVector.fromArray(SPECIES, sums, out + 4 * LANES)).intoArray(sums, out + 4 * LANES);
        signs.fma(s12, DoubleVector.fromArray(SPECIES, sums, out + 5 * LANES)).intoArray(sums, out + 5 * LANES);
        signs.fma(s20, DoubleVector.fromArray(SPECIES, sums, out + 6 * LANES)).intoArray(sums, out + 6 * LANES);
        signs.fma(s21, DoubleVector.fromArray(SPECIES, sums, out + 7 * LANES)).intoArray(sums, out + 7 * LANES);
        signs.fma(s22, DoubleVector.fromArray(SPECIES, sums, out + 8 * LANES)).intoArray(sums, out + 8 * LANES);
    }

    @Override
    public void subtract(double[] cells, int a, int x, int length, int out) {
        for (int lane = 0; lane < LANES; lane += WIDTH) {
            subtractLanes(cells, a + lane, x + lane, length, out + lane);
        }
    }

    private static void subtractLanes(double[] cells, int a, int x, int length, int out) {
        DoubleVector x00 = DoubleVector.fromArray(SPECIES, cells, x).neg();
        DoubleVector x01 = DoubleVector.fromArray(SPECIES, cells, x + LANES).neg();
        DoubleVector x02 = DoubleVector.fromArray(SPECIES, cells, x + 2 * LANES).neg();
        DoubleVector x10 = DoubleVector.fromArray(SPECIES, cells, x + 3 * LANES).neg();
        DoubleVector x11 = DoubleVector.fromArray(SPECIES, cells, x + 4 * LANES).neg();
        DoubleVector x12 = DoubleVector.fromArray(SPECIES, cells, x + 5 * LANES).neg();
        DoubleVector x20 = DoubleVector.fromArray(SPECIES, cells, x + 6 * LANES).neg();
        DoubleVector x21 = DoubleVector.fromArray(SPECIES, cells, x + 7 * LANES).neg();
        DoubleVector x22 = DoubleVector.fromArray(SPECIES, cells, x + 8 * LANES).neg();
        for (int t = 0; t < length * ROW; t += ROW) {
            DoubleVector a0 = DoubleVector.fromArray(SPECIES, cells, a + t);
            DoubleVector a1 = DoubleVector.fromArray(SPECIES, cells, a + t + LANES);
            DoubleVector a2 = DoubleVector.fromArray(SPECIES, cells, a + t + 2 * LANES);
            DoubleVector z0 = a0.fma(x00, DoubleVector.fromArray(SPECIES, cells, out + t));
            DoubleVector z1 = a0.fma(x01, DoubleVector.fromArray(SPECIES, cells, out + t + LANES));
            DoubleVector z2 = a0.fma(x02, DoubleVector.fromArray(SPECIES, cells, out + t + 2 * LANES));
            a2.fma(x20, a1.fma(x10, z0)).intoArray(cells, out + t);
            a2.fma(x21, a1.fma(x11, z1)).intoArray(cells, out + t + LANES);
            a2.fma(x22, a1.fma(x12, z2)).intoArray(cells, out + t + 2 * LANES);
        }
    }

    @Override
    public void solve(double[] triangles, int first, double[] cells, int row, int stride) {
        for (int lane = 0; lane < LANES; lane += WIDTH) {
            DoubleVector l00 = DoubleVector.fromArray(SPECIES, triangles, first + lane);
            DoubleVector l10 = DoubleVector.fromArray(SPECIES, triangles, first + lane + LANES);
            DoubleVector l11 = DoubleVector.fromArray(SPECIES, triangles, first + lane + 2 * LANES);
            DoubleVector l20 = DoubleVector.fromArray(SPECIES, triangles, first + lane + 3 * LANES);
            DoubleVector l21 = DoubleVector.fromArray(SPECIES, triangles, first + lane + 4 * LANES);
            DoubleVector l22 = DoubleVector.fromArray(SPECIES, triangles, first + lane + 5 * LANES);

            for (int j = 0; j < ROW; j += LANES) {
                int at = row + lane + j;
                DoubleVector x0 = l00.mul(DoubleVector.fromArray(SPECIES, cells, at));
                DoubleVector x1 = l11.mul(l10.fma(x0, DoubleVector.fromArray(SPECIES, cells, at + stride)));
                DoubleVector x2 =
                        l22.mul(l21.fma(x1, l20.fma(x0, DoubleVector.fromArray(SPECIES, cells, at + 2 * stride))));
                x0.intoArray(cells, at);
                x1.intoArray(cells, at + stride);
                x2.intoArray(cells, at + 2 * stride);
            }
        }
    }

    @Override
    public void slide(double[] cells, int from, int to, double[] paths, int first, int last, int length) {
        for (int lane = 0; lane < LANES; lane += 2 * WIDTH) {
            slidePair(cells, from + lane, to + lane, paths, first + lane, last + lane, (length - 1) * LANES);
        }
    }

    private static void slidePair(double[] cells, int from, int to, double[] paths, int first, int last, int end) {
        DoubleVector leavingA =
                DoubleVector.fromArray(SPECIES, paths, first + end).neg();
        DoubleVector leavingB =
                DoubleVector.fromArray(SPECIES, paths, first + end + SECOND).neg();
        DoubleVector enteringA = DoubleVector.fromArray(SPECIES, paths, last + end);
        DoubleVector enteringB = DoubleVector.fromArray(SPECIES, paths, last + end + SECOND);
        for (int m = 0, t = 0; m <= end; m += LANES, t += ROW) {
            DoubleVector a = leavingA.fma(
                    DoubleVector.fromArray(SPECIES, paths, first + m),
                    DoubleVector.fromArray(SPECIES, cells, from + t));
            DoubleVector b = leavingB.fma(
                    DoubleVector.fromArray(SPECIES, paths, first + m + SECOND),
                    DoubleVector.fromArray(SPECIES, cells, from + t + SECOND));
            enteringA.fma(DoubleVector.fromArray(SPECIES, paths, last + m), a).intoArray(cells, to + t);
            enteringB
                    .fma(DoubleVector.fromArray(SPECIES, paths, last + m + SECOND), b)
                    .intoArray(cells, to + t + SECOND);
        }
    }
}
