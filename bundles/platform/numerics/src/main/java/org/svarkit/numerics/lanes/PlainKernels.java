package org.svarkit.numerics.lanes;

import org.svarkit.numerics.linear.Fused;

/** The kernels as ordinary loops, for short runs and for a JVM without the vector module. */
final class PlainKernels implements LaneKernels {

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
        for (int lane = 0; lane < lanes; lane += 2) {
            stepPair(weights, first, own, cells, window + lane, length, target + lane, count);
        }
    }

    /** Two lanes share the loads of the weights. */
    private static void stepPair(
            double[] weights, int first, int own, double[] cells, int window, int length, int t0, int count) {
        int t1 = t0 + Math.min(1, count - 1) * LANES;
        int t2 = t0 + Math.min(2, count - 1) * LANES;
        int t3 = t0 + Math.min(3, count - 1) * LANES;
        double a0 = cells[t0];
        double b0 = cells[t0 + 1];
        double a1 = cells[t1];
        double b1 = cells[t1 + 1];
        double a2 = cells[t2];
        double b2 = cells[t2 + 1];
        double a3 = cells[t3];
        double b3 = cells[t3 + 1];
        for (int m = 0; m < length * STEP; m += STEP) {
            double x = cells[window + LANES / STEP * m];
            double y = cells[window + LANES / STEP * m + 1];
            double w = weights[first + m];
            a0 = Fused.multiplyAdd(x, w, a0);
            b0 = Fused.multiplyAdd(y, w, b0);
            w = weights[first + m + 1];
            a1 = Fused.multiplyAdd(x, w, a1);
            b1 = Fused.multiplyAdd(y, w, b1);
            w = weights[first + m + 2];
            a2 = Fused.multiplyAdd(x, w, a2);
            b2 = Fused.multiplyAdd(y, w, b2);
            w = weights[first + m + 3];
            a3 = Fused.multiplyAdd(x, w, a3);
            b3 = Fused.multiplyAdd(y, w, b3);
        }
        double w = weights[own + 1];
        a1 = Fused.multiplyAdd(w, a0, a1);
        b1 = Fused.multiplyAdd(w, b0, b1);
        w = weights[own + 2];
        a2 = Fused.multiplyAdd(w, a0, a2);
        b2 = Fused.multiplyAdd(w, b0, b2);
        w = weights[own + STEP + 2];
        a2 = Fused.multiplyAdd(w, a1, a2);
        b2 = Fused.multiplyAdd(w, b1, b2);
        w = weights[own + 3];
        a3 = Fused.multiplyAdd(w, a0, a3);
        b3 = Fused.multiplyAdd(w, b0, b3);
        w = weights[own + STEP + 3];
        a3 = Fused.multiplyAdd(w, a1, a3);
        b3 = Fused.multiplyAdd(w, b1, b3);
        w = weights[own + 2 * STEP + 3];
        a3 = Fused.multiplyAdd(w, a2, a3);
        b3 = Fused.multiplyAdd(w, b2, b3);
        // Backwards, so that the last cell overwrites the spare sums.
        cells[t3] = a3;
        cells[t3 + 1] = b3;
        cells[t2] = a2;
        cells[t2 + 1] = b2;
        cells[t1] = a1;
        cells[t1 + 1] = b1;
        cells[t0] = a0;
        cells[t0 + 1] = b0;
    }

    @Override
    public void tile(double[] left, int a, double[] right, int b, int length, int sign, double[] sums, int out) {
        for (int lane = 0; lane < LANES; lane++) {
            tileLanes(left, a + lane, right, b + lane, length, sign, sums, out + lane);
        }
    }

    private static void tileLanes(
            double[] left, int a, double[] right, int b, int length, int sign, double[] sums, int out) {
        double s00 = 0;
        double s01 = 0;
        double s02 = 0;
        double s10 = 0;
        double s11 = 0;
        double s12 = 0;
        double s20 = 0;
        double s21 = 0;
        double s22 = 0;
        for (int t = 0; t < length * ROW; t += ROW) {
            double b0 = right[b + t];
            double b1 = right[b + t + LANES];
            double b2 = right[b + t + 2 * LANES];
            double x = left[a + t];
            s00 = Fused.multiplyAdd(x, b0, s00);
            s01 = Fused.multiplyAdd(x, b1, s01);
            s02 = Fused.multiplyAdd(x, b2, s02);
            x = left[a + t + LANES];
            s10 = Fused.multiplyAdd(x, b0, s10);
            s11 = Fused.multiplyAdd(x, b1, s11);
            s12 = Fused.multiplyAdd(x, b2, s12);
            x = left[a + t + 2 * LANES];
            s20 = Fused.multiplyAdd(x, b0, s20);
            s21 = Fused.multiplyAdd(x, b1, s21);
            s22 = Fused.multiplyAdd(x, b2, s22);
        }
        sums[out] += sign * s00;
        sums[out + LANES] += sign * s01;
        sums[out + 2 * LANES] += sign * s02;
        sums[out + 3 * LANES] += sign * s10;
        sums[out + 4 * LANES] += sign * s11;
        sums[out + 5 * LANES] += sign * s12;
        sums[out + 6 * LANES] += sign * s20;
        sums[out + 7 * LANES] += sign * s21;
        sums[out + 8 * LANES] += sign * s22;
    }

    @Override
    public void subtract(double[] cells, int a, int x, int length, int out) {
        for (int lane = 0; lane < LANES; lane++) {
            subtractLanes(cells, a + lane, x + lane, length, out + lane);
        }
    }

    private static void subtractLanes(double[] cells, int a, int x, int length, int out) {
        double x00 = -cells[x];
        double x01 = -cells[x + LANES];
        double x02 = -cells[x + 2 * LANES];
        double x10 = -cells[x + 3 * LANES];
        double x11 = -cells[x + 4 * LANES];
        double x12 = -cells[x + 5 * LANES];
        double x20 = -cells[x + 6 * LANES];
        double x21 = -cells[x + 7 * LANES];
        double x22 = -cells[x + 8 * LANES];
        for (int t = 0; t < length * ROW; t += ROW) {
            double a0 = cells[a + t];
            double a1 = cells[a + t + LANES];
            double a2 = cells[a + t + 2 * LANES];
            double z0 = Fused.multiplyAdd(a0, x00, cells[out + t]);
            double z1 = Fused.multiplyAdd(a0, x01, cells[out + t + LANES]);
            double z2 = Fused.multiplyAdd(a0, x02, cells[out + t + 2 * LANES]);
            cells[out + t] = Fused.multiplyAdd(a2, x20, Fused.multiplyAdd(a1, x10, z0));
            cells[out + t + LANES] = Fused.multiplyAdd(a2, x21, Fused.multiplyAdd(a1, x11, z1));
            cells[out + t + 2 * LANES] = Fused.multiplyAdd(a2, x22, Fused.multiplyAdd(a1, x12, z2));
        }
    }

    @Override
    public void solve(double[] triangles, int first, double[] cells, int row, int stride) {
        for (int j = 0; j < ROW; j++) {
            int l = first + (j & (LANES - 1));
            int at = row + j;
            double x0 = triangles[l] * cells[at];
            double x1 = triangles[l + 2 * LANES] * Fused.multiplyAdd(triangles[l + LANES], x0, cells[at + stride]);
            double x2 = Fused.multiplyAdd(triangles[l + 3 * LANES], x0, cells[at + 2 * stride]);
            x2 = triangles[l + 5 * LANES] * Fused.multiplyAdd(triangles[l + 4 * LANES], x1, x2);
            cells[at] = x0;
            cells[at + stride] = x1;
            cells[at + 2 * stride] = x2;
        }
    }

    @Override
    public void slide(double[] cells, int from, int to, double[] paths, int first, int last, int length) {
        for (int lane = 0; lane < LANES; lane++) {
            int end = (length - 1) * LANES + lane;
            double leaving = -paths[first + end];
            double entering = paths[last + end];
            for (int m = lane, t = lane; m <= end; m += LANES, t += ROW) {
                double less = Fused.multiplyAdd(leaving, paths[first + m], cells[from + t]);
                cells[to + t] = Fused.multiplyAdd(entering, paths[last + m], less);
            }
        }
    }
}
