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
        int second = Math.min(1, equations - 1);
        int third = Math.min(2, equations - 1);
        for (int lane = 0; lane < lanes; lane += WIDTH) {
            stepLanes(
                    weights,
                    first,
                    first + second * stride,
                    first + third * stride,
                    cells,
                    window + lane,
                    length,
                    target + lane,
                    target + second * LANES + lane,
                    target + third * LANES + lane);
        }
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
            even0 = even0.add(x.mul(weights[w0 + m]));
            even1 = even1.add(x.mul(weights[w1 + m]));
            even2 = even2.add(x.mul(weights[w2 + m]));
            odd0 = odd0.add(y.mul(weights[w0 + m + 1]));
            odd1 = odd1.add(y.mul(weights[w1 + m + 1]));
            odd2 = odd2.add(y.mul(weights[w2 + m + 1]));
        }
        if (m < length) {
            DoubleVector x = DoubleVector.fromArray(SPECIES, cells, window + m * LANES);
            even0 = even0.add(x.mul(weights[w0 + m]));
            even1 = even1.add(x.mul(weights[w1 + m]));
            even2 = even2.add(x.mul(weights[w2 + m]));
        }
        even0.add(odd0).intoArray(cells, t0);
        even1.add(odd1).intoArray(cells, t1);
        even2.add(odd2).intoArray(cells, t2);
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
            s00 = s00.add(x.mul(b0));
            s01 = s01.add(x.mul(b1));
            s02 = s02.add(x.mul(b2));
            x = DoubleVector.fromArray(SPECIES, left, i + LANES);
            s10 = s10.add(x.mul(b0));
            s11 = s11.add(x.mul(b1));
            s12 = s12.add(x.mul(b2));
            x = DoubleVector.fromArray(SPECIES, left, i + 2 * LANES);
            s20 = s20.add(x.mul(b0));
            s21 = s21.add(x.mul(b1));
            s22 = s22.add(x.mul(b2));
        }
        DoubleVector signs = DoubleVector.broadcast(SPECIES, sign);
        int at = out;
        s00.mul(signs).add(DoubleVector.fromArray(SPECIES, sums, at)).intoArray(sums, at);
        s01.mul(signs).add(DoubleVector.fromArray(SPECIES, sums, at + LANES)).intoArray(sums, at + LANES);
        s02.mul(signs)
                .add(DoubleVector.fromArray(SPECIES, sums, at + 2 * LANES))
                .intoArray(sums, at + 2 * LANES);
        at += outStride;
        s10.mul(signs).add(DoubleVector.fromArray(SPECIES, sums, at)).intoArray(sums, at);
        s11.mul(signs).add(DoubleVector.fromArray(SPECIES, sums, at + LANES)).intoArray(sums, at + LANES);
        s12.mul(signs)
                .add(DoubleVector.fromArray(SPECIES, sums, at + 2 * LANES))
                .intoArray(sums, at + 2 * LANES);
        at += outStride;
        s20.mul(signs).add(DoubleVector.fromArray(SPECIES, sums, at)).intoArray(sums, at);
        s21.mul(signs).add(DoubleVector.fromArray(SPECIES, sums, at + LANES)).intoArray(sums, at + LANES);
        s22.mul(signs)
                .add(DoubleVector.fromArray(SPECIES, sums, at + 2 * LANES))
                .intoArray(sums, at + 2 * LANES);
    }

    @Override
    public void addMultiple(
            double[] target, int to, double[] bases, int base, double[] factor, double[] xs, int x, int length) {
        for (int lane = 0; lane < LANES; lane += WIDTH) {
            DoubleVector multiple = DoubleVector.fromArray(SPECIES, factor, lane);
            for (int j = lane; j < length * LANES; j += LANES) {
                DoubleVector.fromArray(SPECIES, bases, base + j)
                        .add(multiple.mul(DoubleVector.fromArray(SPECIES, xs, x + j)))
                        .intoArray(target, to + j);
            }
        }
    }
}
