package org.svarkit.numerics.lanes;

import org.svarkit.numerics.linear.Fused;

/** The kernels as ordinary loops, for a JVM without the vector module. */
final class PlainKernels implements LaneKernels {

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
        for (int i = 0; i < equations; i += TILE) {
            stepThree(
                    weights,
                    first + i * stride,
                    stride,
                    equations - i,
                    cells,
                    window,
                    length,
                    target + i * LANES,
                    lanes);
        }
    }

    private static void stepThree(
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
        int w1 = first + second * stride;
        int w2 = first + third * stride;
        for (int lane = 0; lane < lanes; lane++) {
            double even0 = cells[target + lane];
            double even1 = cells[target + second * LANES + lane];
            double even2 = cells[target + third * LANES + lane];
            double odd0 = 0;
            double odd1 = 0;
            double odd2 = 0;
            int m = 0;
            for (; m < length - 1; m += 2) {
                double x = cells[window + m * LANES + lane];
                double y = cells[window + m * LANES + LANES + lane];
                even0 = Fused.multiplyAdd(x, weights[first + m], even0);
                even1 = Fused.multiplyAdd(x, weights[w1 + m], even1);
                even2 = Fused.multiplyAdd(x, weights[w2 + m], even2);
                odd0 = Fused.multiplyAdd(y, weights[first + m + 1], odd0);
                odd1 = Fused.multiplyAdd(y, weights[w1 + m + 1], odd1);
                odd2 = Fused.multiplyAdd(y, weights[w2 + m + 1], odd2);
            }
            if (m < length) {
                double x = cells[window + m * LANES + lane];
                even0 = Fused.multiplyAdd(x, weights[first + m], even0);
                even1 = Fused.multiplyAdd(x, weights[w1 + m], even1);
                even2 = Fused.multiplyAdd(x, weights[w2 + m], even2);
            }
            cells[target + lane] = even0 + odd0;
            cells[target + second * LANES + lane] = even1 + odd1;
            cells[target + third * LANES + lane] = even2 + odd2;
        }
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
        for (int lane = 0; lane < LANES; lane++) {
            double s00 = 0;
            double s01 = 0;
            double s02 = 0;
            double s10 = 0;
            double s11 = 0;
            double s12 = 0;
            double s20 = 0;
            double s21 = 0;
            double s22 = 0;
            for (int t = 0, i = a + lane, j = b + lane; t < length; t++, i += aStride, j += bStride) {
                double b0 = right[j];
                double b1 = right[j + LANES];
                double b2 = right[j + 2 * LANES];
                double x = left[i];
                s00 = Fused.multiplyAdd(x, b0, s00);
                s01 = Fused.multiplyAdd(x, b1, s01);
                s02 = Fused.multiplyAdd(x, b2, s02);
                x = left[i + LANES];
                s10 = Fused.multiplyAdd(x, b0, s10);
                s11 = Fused.multiplyAdd(x, b1, s11);
                s12 = Fused.multiplyAdd(x, b2, s12);
                x = left[i + 2 * LANES];
                s20 = Fused.multiplyAdd(x, b0, s20);
                s21 = Fused.multiplyAdd(x, b1, s21);
                s22 = Fused.multiplyAdd(x, b2, s22);
            }
            addRow(sums, out + lane, sign, s00, s01, s02);
            addRow(sums, out + outStride + lane, sign, s10, s11, s12);
            addRow(sums, out + 2 * outStride + lane, sign, s20, s21, s22);
        }
    }

    private static void addRow(double[] sums, int at, double sign, double first, double second, double third) {
        sums[at] += first * sign;
        sums[at + LANES] += second * sign;
        sums[at + 2 * LANES] += third * sign;
    }

    @Override
    public void addMultiple(
            double[] target, int to, double[] bases, int base, double[] factor, double[] xs, int x, int length) {
        for (int j = 0; j < length * LANES; j++) {
            target[to + j] = Fused.multiplyAdd(factor[j & (LANES - 1)], xs[x + j], bases[base + j]);
        }
    }

    @Override
    public void subtractProducts(double[] cells, int a, int b, int stride, int length, int out) {
        for (int lane = 0; lane < LANES; lane++) {
            double s0 = 0;
            double s1 = 0;
            double s2 = 0;
            for (int t = 0, j = b + lane; t < length; t++, j += stride) {
                double x = cells[a + t * LANES + lane];
                s0 = Fused.multiplyAdd(x, cells[j], s0);
                s1 = Fused.multiplyAdd(x, cells[j + LANES], s1);
                s2 = Fused.multiplyAdd(x, cells[j + 2 * LANES], s2);
            }
            addRow(cells, out + lane, -1, s0, s1, s2);
        }
    }
}
