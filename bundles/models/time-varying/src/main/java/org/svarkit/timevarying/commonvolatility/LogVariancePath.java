package org.svarkit.timevarying.commonvolatility;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.svarkit.common.chains.Slices;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.sampling.BandedNormal;

/**
 * The posterior of a stationary AR(1) h with precision P, whose log density is −h'Ph/2 − Σ(K·h_t + r_t·exp(−h_t))/2. A draw is an elliptical
 * slice step around the normal at its mode, which is exact and cannot stick.
 */
final class LogVariancePath {
    private static final int MOST_STEPS = 200;
    /** They cost little beside the VAR. */
    private static final int SLICES = 3;

    private final double[] distances;
    private final int dimensions;
    private final double slope;
    private final double variance;
    private final double[] mode;
    /** What the data add to P's diagonal at the mode. */
    private final double[] curvature;

    LogVariancePath(double[] distances, int dimensions, double slope, double variance) {
        this.distances = distances;
        this.dimensions = dimensions;
        this.slope = slope;
        this.variance = variance;
        mode = new double[distances.length];
        curvature = new double[distances.length];
        double change = 1;
        for (int step = 0; step < MOST_STEPS && change > 1e-8; step++) {
            change = newtonStep();
        }
    }

    double[] mode() {
        return mode;
    }

    private double diagonal(int date) {
        return (1 - (date == 0 ? slope * slope : 0) + (date == mode.length - 1 ? 0 : slope * slope)) / variance
                + curvature[date];
    }

    /** Solves the tridiagonal system by elimination. Steps are bounded, since the exponential would overshoot. */
    private double newtonStep() {
        int dates = mode.length;
        Arrays.setAll(curvature, t -> distances[t] * Math.exp(-mode[t]) / 2);
        double beside = -slope / variance;
        double[] pivots = new double[dates];
        double[] next = new double[dates];
        for (int t = 0; t < dates; t++) {
            double factor = t == 0 ? 0 : beside / pivots[t - 1];
            pivots[t] = diagonal(t) - factor * beside;
            next[t] = curvature[t] * (1 + mode[t]) - dimensions / 2.0 - (t == 0 ? 0 : factor * next[t - 1]);
        }
        double largest = 0;
        for (int t = dates - 1; t >= 0; t--) {
            next[t] = (next[t] - (t == dates - 1 ? 0 : beside * next[t + 1])) / pivots[t];
            largest = Math.max(largest, Math.abs(next[t] - mode[t]));
        }
        double share = 1 / Math.max(1, largest);
        Arrays.setAll(mode, t -> mode[t] + share * (next[t] - mode[t]));
        return largest;
    }

    double[] draw(double[] current, RandomGenerator random) {
        double[] gap = current.clone();
        Dense.add(gap, -1, mode, 0, gap.length);
        for (int step = 0; step < SLICES; step++) {
            BandedNormal normal = new BandedNormal(mode.length, 1);
            for (int t = 0; t < mode.length; t++) {
                normal.addPrecision(t, t, diagonal(t));
                if (t > 0) {
                    normal.addPrecision(t, t - 1, -slope / variance);
                }
            }
            double[] noise = new double[mode.length];
            normal.draw(noise, 0, random);
            gap = Slices.elliptical(this::beyondNormal, gap, noise, random);
        }
        Dense.add(gap, 1, mode, 0, gap.length);
        return gap;
    }

    /** The terms of third and higher order in the gap from the mode. */
    private double beyondNormal(double[] gap) {
        double sum = 0;
        for (int t = 0; t < gap.length; t++) {
            sum -= curvature[t] * (Math.expm1(-gap[t]) + gap[t] - gap[t] * gap[t] / 2);
        }
        return sum;
    }
}
