package org.svarkit.numerics.optimise;

import java.util.Arrays;
import org.svarkit.api.Cancellation;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Subspaces;

/**
 * BFGS with a weak Wolfe line search (Nocedal and Wright 2006, chapter 6). It expects a log-likelihood, or something of
 * that scale, in parameters of about unit size.
 */
public final class QuasiNewton {
    /** The largest derivative at an estimate. */
    public static final double PRECISE = 1e-6;

    /** Enough in a draw, where the error is then a negligible share of a standard error. */
    public static final double ROUGH = 1e-3;

    private static final double ROUNDING = 1e-13;
    private static final int TRIALS = 30;
    private static final int IDLE_STEPS = 30;

    private final Objective objective;
    private final int size;
    private final double[][] inverseCurvature;
    private double[] point;
    private double[] gradient;
    private double value;
    private boolean learned;

    private QuasiNewton(Objective objective, double[] start) {
        this.objective = objective;
        this.size = start.length;
        this.inverseCurvature = new double[size][];
        this.point = start.clone();
        this.gradient = new double[size];
        this.value = objective.at(point, gradient);
    }

    /**
     * Searches for a local maximum from a start.
     *
     * @param tolerance on the largest derivative; where rounding stops the search first, {@link #ROUGH} will do
     */
    public static Optimum maximise(Objective objective, double[] start, double tolerance) {
        return new QuasiNewton(objective, start).run(tolerance);
    }

    /**
     * As the other form, with a first guess at the curvature.
     *
     * @param guess at the inverse of minus the Hessian, which saves most steps where parameters differ in scale
     */
    public static Optimum maximise(Objective objective, double[] start, double tolerance, Matrix guess) {
        QuasiNewton search = new QuasiNewton(objective, start);
        Arrays.setAll(search.inverseCurvature, guess::row);
        search.learned = true;
        return search.run(tolerance);
    }

    private Optimum run(double tolerance) {
        if (!Double.isFinite(value)) {
            return Optimum.failed(point);
        }
        int idle = 0;
        for (int left = 500 + 10 * size; left > 0 && idle < IDLE_STEPS && largest(gradient) > tolerance; left--) {
            Cancellation.count(10_000);
            double before = value;
            if (!step()) {
                if (!learned) {
                    break;
                }
                learned = false;
            }
            idle = value - before > 10 * ROUNDING * Math.abs(value) ? 0 : idle + 1;
        }
        return new Optimum(point, value, largest(gradient) <= Math.max(tolerance, ROUGH));
    }

    private static double largest(double[] values) {
        double largest = 0;
        for (double value : values) {
            largest = Math.max(largest, Math.abs(value));
        }
        return largest;
    }

    private boolean step() {
        double[] direction = learned ? times(gradient) : gradient;
        double slope = Subspaces.dot(direction, gradient);
        double length = Math.min(1, (learned ? 2 : 0.1) / largest(direction));
        double tooShort = 0;
        double tooLong = Double.POSITIVE_INFINITY;
        for (int trial = 0; trial < TRIALS && slope > 0; trial++) {
            double[] next = point.clone();
            for (int i = 0; i < size; i++) {
                next[i] += length * direction[i];
            }
            double[] nextGradient = new double[size];
            double nextValue = objective.at(next, nextGradient);
            double nextSlope = Subspaces.dot(direction, nextGradient);
            // Near the top the rise drowns in rounding, and only the slope can tell.
            boolean rises = nextValue >= value + 1e-4 * length * slope
                    || (nextValue >= value - ROUNDING * Math.abs(value) && Math.abs(nextSlope) < 0.9 * slope);
            if (!rises || !Double.isFinite(nextValue + nextSlope)) {
                tooLong = length;
            } else if (nextSlope > 0.9 * slope && trial < TRIALS / 2 && length * largest(direction) < 2) {
                tooShort = length;
            } else {
                learn(next, nextGradient);
                value = nextValue;
                return true;
            }
            length = Double.isInfinite(tooLong)
                    ? 3 * length
                    : tooShort + (tooShort > 0 ? 0.5 : 0.3) * (tooLong - tooShort);
        }
        return false;
    }

    private void learn(double[] next, double[] nextGradient) {
        double[] move = new double[size];
        double[] change = new double[size];
        for (int i = 0; i < size; i++) {
            move[i] = next[i] - point[i];
            change[i] = gradient[i] - nextGradient[i];
        }
        point = next;
        gradient = nextGradient;
        double curvature = Subspaces.dot(move, change);
        if (!(curvature > 1e-12 * Subspaces.length(move) * Subspaces.length(change))) {
            return;
        }
        if (!learned) {
            double scale = curvature / Subspaces.dot(change, change);
            for (int i = 0; i < size; i++) {
                inverseCurvature[i] = new double[size];
                inverseCurvature[i][i] = scale;
            }
            learned = true;
        }
        double[] implied = times(change);
        double weight = 1 + Subspaces.dot(change, implied) / curvature;
        for (int i = 0; i < size; i++) {
            double[] row = inverseCurvature[i];
            double onMove = (weight * move[i] - implied[i]) / curvature;
            double onImplied = move[i] / curvature;
            for (int j = 0; j < size; j++) {
                row[j] += onMove * move[j] - onImplied * implied[j];
            }
        }
    }

    /** By rows of the symmetric matrix, which vectorises where a dot product does not. */
    private double[] times(double[] vector) {
        double[] product = new double[size];
        for (int i = 0; i < size; i++) {
            double[] row = inverseCurvature[i];
            double factor = vector[i];
            for (int j = 0; j < size; j++) {
                product[j] += factor * row[j];
            }
        }
        return product;
    }
}
