package org.svarkit.numerics.lanes;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The kernels on the processor's vector registers. Loading this class fails without the vector module. */
final class VectorKernels implements LaneKernels {
    private static final VectorSpecies<Double> SPECIES =
            DoubleVector.SPECIES_PREFERRED.length() > LANES ? DoubleVector.SPECIES_512 : DoubleVector.SPECIES_PREFERRED;
    private static final int WIDTH = SPECIES.length();

    @Override
    public void step(
            double[] weights,
            int first,
            int stride,
            int equations,
            double[] cells,
            int window,
            int length,
            int target,
            int lanes) {
        int paired = WIDTH < lanes ? Math.max(0, equations - TILE * (equations % 2)) : 0;
        for (int i = 0; i < paired; i += 2) {
            for (int lane = 0; lane < lanes; lane += 2 * WIDTH) {
                stepPair(
                        weights,
                        first + i * stride,
                        first + (i + 1) * stride,
                        cells,
                        window + lane,
                        length,
                        target + i * LANES + lane);
            }
        }
        for (int i = paired; i < equations; i += TILE) {
            int second = Math.min(i + 1, equations - 1);
            int third = Math.min(i + 2, equations - 1);
            for (int lane = 0; lane < lanes; lane += WIDTH) {
                stepLanes(
                        weights,
                        first + i * stride,
                        first + second * stride,
                        first + third * stride,
                        cells,
                        window + lane,
                        length,
                        target + i * LANES + lane,
                        target + second * LANES + lane,
                        target + third * LANES + lane);
            }
        }
    }

    /** Two equations in two registers of lanes, which share the loads of the weights. With a third the JIT runs out of registers. */
    private static void stepPair(double[] weights, int w0, int w1, double[] cells, int window, int length, int target) {
        DoubleVector even0 = DoubleVector.fromArray(SPECIES, cells, target);
        DoubleVector even1 = DoubleVector.fromArray(SPECIES, cells, target + LANES);
        DoubleVector even2 = DoubleVector.fromArray(SPECIES, cells, target + WIDTH);
        DoubleVector even3 = DoubleVector.fromArray(SPECIES, cells, target + LANES + WIDTH);
        DoubleVector odd0 = DoubleVector.zero(SPECIES);
        DoubleVector odd1 = odd0;
        DoubleVector odd2 = odd0;
        DoubleVector odd3 = odd0;
        int m = 0;
        for (; m < length - 1; m += 2) {
            DoubleVector x = DoubleVector.fromArray(SPECIES, cells, window + m * LANES);
            DoubleVector y = DoubleVector.fromArray(SPECIES, cells, window + m * LANES + WIDTH);
            DoubleVector w = DoubleVector.broadcast(SPECIES, weights[w0 + m]);
            even0 = x.fma(w, even0);
            even2 = y.fma(w, even2);
            w = DoubleVector.broadcast(SPECIES, weights[w1 + m]);
            even1 = x.fma(w, even1);
            even3 = y.fma(w, even3);
            x = DoubleVector.fromArray(SPECIES, cells, window + m * LANES + LANES);
            y = DoubleVector.fromArray(SPECIES, cells, window + m * LANES + LANES + WIDTH);
            w = DoubleVector.broadcast(SPECIES, weights[w0 + m + 1]);
            odd0 = x.fma(w, odd0);
            odd2 = y.fma(w, odd2);
            w = DoubleVector.broadcast(SPECIES, weights[w1 + m + 1]);
            odd1 = x.fma(w, odd1);
            odd3 = y.fma(w, odd3);
        }
        if (m < length) {
            DoubleVector x = DoubleVector.fromArray(SPECIES, cells, window + m * LANES);
            DoubleVector y = DoubleVector.fromArray(SPECIES, cells, window + m * LANES + WIDTH);
            DoubleVector w = DoubleVector.broadcast(SPECIES, weights[w0 + m]);
            even0 = x.fma(w, even0);
            even2 = y.fma(w, even2);
            w = DoubleVector.broadcast(SPECIES, weights[w1 + m]);
            even1 = x.fma(w, even1);
            even3 = y.fma(w, even3);
        }
        DoubleVector one = DoubleVector.broadcast(SPECIES, 1.0);
        one.fma(even0, odd0).intoArray(cells, target);
        one.fma(even1, odd1).intoArray(cells, target + LANES);
        one.fma(even2, odd2).intoArray(cells, target + WIDTH);
        one.fma(even3, odd3).intoArray(cells, target + LANES + WIDTH);
    }

    private static void stepLanes(
            double[] weights, int w0, int w1, int w2, double[] cells, int window, int length, int t0, int t1, int t2) {
        DoubleVector even0 = DoubleVector.fromArray(SPECIES, cells, t0);
        DoubleVector even1 = DoubleVector.fromArray(SPECIES, cells, t1);
        DoubleVector even2 = DoubleVector.fromArray(SPECIES, cells, t2);
        DoubleVector odd0 = DoubleVector.zero(SPECIES);
        DoubleVector odd1 = odd0;
        DoubleVector odd2 = odd0;
        int m = 0;
        for (; m < length - 1; m += 2) {
            DoubleVector x = DoubleVector.fromArray(SPECIES, cells, window + m * LANES);
            DoubleVector y = DoubleVector.fromArray(SPECIES, cells, window + m * LANES + LANES);
            even0 = x.fma(DoubleVector.broadcast(SPECIES, weights[w0 + m]), even0);
            even1 = x.fma(DoubleVector.broadcast(SPECIES, weights[w1 + m]), even1);
            even2 = x.fma(DoubleVector.broadcast(SPECIES, weights[w2 + m]), even2);
            odd0 = y.fma(DoubleVector.broadcast(SPECIES, weights[w0 + m + 1]), odd0);
            odd1 = y.fma(DoubleVector.broadcast(SPECIES, weights[w1 + m + 1]), odd1);
            odd2 = y.fma(DoubleVector.broadcast(SPECIES, weights[w2 + m + 1]), odd2);
        }
        if (m < length) {
            DoubleVector x = DoubleVector.fromArray(SPECIES, cells, window + m * LANES);
            even0 = x.fma(DoubleVector.broadcast(SPECIES, weights[w0 + m]), even0);
            even1 = x.fma(DoubleVector.broadcast(SPECIES, weights[w1 + m]), even1);
            even2 = x.fma(DoubleVector.broadcast(SPECIES, weights[w2 + m]), even2);
        }
        DoubleVector one = DoubleVector.broadcast(SPECIES, 1.0);
        one.fma(even0, odd0).intoArray(cells, t0);
        one.fma(even1, odd1).intoArray(cells, t1);
        one.fma(even2, odd2).intoArray(cells, t2);
    }

    @Override
    public void tile(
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
            int outStride) {
        for (int lane = 0; lane < LANES; lane += WIDTH) {
            tileLanes(left, a + lane, aStride, right, b + lane, bStride, length, sign, sums, out + lane, outStride);
        }
    }

    // No helper takes a vector here: one that the JIT failed to inline would put the sums on the heap.
    private static void tileLanes(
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
            int outStride) {
        DoubleVector s00 = DoubleVector.zero(SPECIES);
        DoubleVector s01 = s00;
        DoubleVector s02 = s00;
        DoubleVector s10 = s00;
        DoubleVector s11 = s00;
        DoubleVector s12 = s00;
        DoubleVector s20 = s00;
        DoubleVector s21 = s00;
        DoubleVector s22 = s00;
        for (int t = 0, i = a, j = b; t < length; t++, i += aStride, j += bStride) {
            DoubleVector b0 = DoubleVector.fromArray(SPECIES, right, j);
            DoubleVector b1 = DoubleVector.fromArray(SPECIES, right, j + LANES);
            DoubleVector b2 = DoubleVector.fromArray(SPECIES, right, j + 2 * LANES);
            DoubleVector x = DoubleVector.fromArray(SPECIES, left, i);
            s00 = x.fma(b0, s00);
            s01 = x.fma(b1, s01);
            s02 = x.fma(b2, s02);
            x = DoubleVector.fromArray(SPECIES, left, i + LANES);
            s10 = x.fma(b0, s10);
            s11 = x.fma(b1, s11);
            s12 = x.fma(b2, s12);
            x = DoubleVector.fromArray(SPECIES, left, i + 2 * LANES);
            s20 = x.fma(b0, s20);
            s21 = x.fma(b1, s21);
            s22 = x.fma(b2, s22);
        }
        // A sum is never the receiver of a call after the loop: the JIT may not know its class yet, and would put it on
        // the heap.
        DoubleVector signs = DoubleVector.broadcast(SPECIES, sign);
        int at = out;
        signs.fma(s00, DoubleVector.fromArray(SPECIES, sums, at)).intoArray(sums, at);
        signs.fma(s01, DoubleVector.fromArray(SPECIES, sums, at + LANES)).intoArray(sums, at + LANES);
        signs.fma(s02, DoubleVector.fromArray(SPECIES, sums, at + 2 * LANES)).intoArray(sums, at + 2 * LANES);
        at += outStride;
        signs.fma(s10, DoubleVector.fromArray(SPECIES, sums, at)).intoArray(sums, at);
        signs.fma(s11, DoubleVector.fromArray(SPECIES, sums, at + LANES)).intoArray(sums, at + LANES);
        signs.fma(s12, DoubleVector.fromArray(SPECIES, sums, at + 2 * LANES)).intoArray(sums, at + 2 * LANES);
        at += outStride;
        signs.fma(s20, DoubleVector.fromArray(SPECIES, sums, at)).intoArray(sums, at);
        signs.fma(s21, DoubleVector.fromArray(SPECIES, sums, at + LANES)).intoArray(sums, at + LANES);
        signs.fma(s22, DoubleVector.fromArray(SPECIES, sums, at + 2 * LANES)).intoArray(sums, at + 2 * LANES);
    }

    @Override
    public void addMultiple(
            double[] target, int to, double[] bases, int base, double[] factor, double[] xs, int x, int length) {
        for (int lane = 0; lane < LANES; lane += WIDTH) {
            DoubleVector multiple = DoubleVector.fromArray(SPECIES, factor, lane);
            for (int j = lane; j < length * LANES; j += LANES) {
                multiple.fma(
                                DoubleVector.fromArray(SPECIES, xs, x + j),
                                DoubleVector.fromArray(SPECIES, bases, base + j))
                        .intoArray(target, to + j);
            }
        }
    }

    @Override
    public void subtractProducts(double[] cells, int a, int b, int stride, int length, int out) {
        for (int lane = 0; lane < LANES; lane += WIDTH) {
            subtractLanes(cells, a + lane, b + lane, stride, length, out + lane);
        }
    }

    private static void subtractLanes(double[] cells, int a, int b, int stride, int length, int out) {
        DoubleVector s0 = DoubleVector.zero(SPECIES);
        DoubleVector s1 = s0;
        DoubleVector s2 = s0;
        for (int t = 0, j = b; t < length; t++, j += stride) {
            DoubleVector x = DoubleVector.fromArray(SPECIES, cells, a + t * LANES);
            s0 = x.fma(DoubleVector.fromArray(SPECIES, cells, j), s0);
            s1 = x.fma(DoubleVector.fromArray(SPECIES, cells, j + LANES), s1);
            s2 = x.fma(DoubleVector.fromArray(SPECIES, cells, j + 2 * LANES), s2);
        }
        DoubleVector.fromArray(SPECIES, cells, out).sub(s0).intoArray(cells, out);
        DoubleVector.fromArray(SPECIES, cells, out + LANES).sub(s1).intoArray(cells, out + LANES);
        DoubleVector.fromArray(SPECIES, cells, out + 2 * LANES).sub(s2).intoArray(cells, out + 2 * LANES);
    }
}
