package org.svarkit.numerics.sampling;

import java.util.function.ToDoubleFunction;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.numerics.optimise.Optimum;
import org.svarkit.numerics.optimise.QuasiNewton;

/** The maximum of a smooth log density, and its curvature there, from function values alone. */
public final class Mode {
    private static final double GRADIENT_STEP = 1e-4;
    private static final double CURVATURE_STEP = 2e-3;
    private static final double TOLERANCE = 1e-4;

    private Mode() {}

    /**
     * The coordinates should be scaled so that a step of 1 is large.
     *
     * @throws NoSolutionException if the function is not finite at the start
     */
    public static double[] find(ToDoubleFunction<double[]> function, double[] start) {
        Optimum found = QuasiNewton.maximise(
                (point, slope) -> {
                    System.arraycopy(gradient(function, point), 0, slope, 0, slope.length);
                    return function.applyAsDouble(point);
                },
                start,
                TOLERANCE);
        if (!Double.isFinite(found.value())) {
            throw new NoSolutionException(
                    "The posterior is zero where the search for its mode starts. Loosen the prior.");
        }
        return found.point();
    }

    /** Minus the matrix of second derivatives. */
    public static Matrix curvature(ToDoubleFunction<double[]> function, double[] point) {
        int size = point.length;
        double centre = function.applyAsDouble(point);
        double[][] along = new double[size][size];
        for (int i = 0; i < size; i++) {
            for (int j = i; j < size; j++) {
                double sum = -2 * centre;
                for (double step : new double[] {CURVATURE_STEP, -CURVATURE_STEP}) {
                    double[] moved = point.clone();
                    moved[i] += step;
                    moved[j] += i == j ? 0 : step;
                    sum += function.applyAsDouble(moved);
                }
                along[i][j] = -sum / (CURVATURE_STEP * CURVATURE_STEP);
            }
        }
        return Matrix.of(
                size,
                size,
                (i, j) ->
                        i == j ? along[i][i] : (along[Math.min(i, j)][Math.max(i, j)] - along[i][i] - along[j][j]) / 2);
    }

    private static double[] gradient(ToDoubleFunction<double[]> function, double[] point) {
        double[] slope = new double[point.length];
        for (int i = 0; i < slope.length; i++) {
            double[] moved = point.clone();
            moved[i] = point[i] + GRADIENT_STEP;
            double above = function.applyAsDouble(moved);
            moved[i] = point[i] - GRADIENT_STEP;
            double below = function.applyAsDouble(moved);
            slope[i] = (above - below) / (2 * GRADIENT_STEP);
        }
        return slope;
    }
}
