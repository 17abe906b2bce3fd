package org.svarkit.numerics.lanes;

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
                even0 += x * weights[first + m];
                even1 += x * weights[w1 + m];
                even2 += x * weights[w2 + m];
                odd0 += y * weights[first + m + 1];
                odd1 += y * weights[w1 + m + 1];
                odd2 += y * weights[w2 + m + 1];
            }
            if (m < length) {
                double x = cells[window + m * LANES + lane];
                even0 += x * weights[first + m];
                even1 += x * weights[w1 + m];
                even2 += x * weights[w2 + m];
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
                s00 += x * b0;
                s01 += x * b1;
                s02 += x * b2;
                x = left[i + LANES];
                s10 += x * b0;
                s11 += x * b1;
                s12 += x * b2;
                x = left[i + 2 * LANES];
                s20 += x * b0;
                s21 += x * b1;
                s22 += x * b2;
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
            target[to + j] = bases[base + j] + factor[j & (LANES - 1)] * xs[x + j];
        }
    }
}
