package org.svarkit.numerics.optimise;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Subspaces;

/** The asymptotic covariance of a maximiser, from differences of the analytic gradient. */
public final class Curvature {
    private static final double STEP = 1e-5;

    /** A direction with less information than this is flat, and gets a huge variance rather than none. */
    public static final double FLAT = 1e-6;

    private Curvature() {}

    /** Minus the Hessian. */
    public static Matrix information(Objective objective, double[] point) {
        int size = point.length;
        double[][] rows = new double[size][size];
        for (int i = 0; i < size; i++) {
            for (int side = -1; side <= 1; side += 2) {
                double[] moved = point.clone();
                moved[i] += side * STEP;
                double[] gradient = new double[size];
                objective.at(moved, gradient);
                for (int j = 0; j < size; j++) {
                    rows[i][j] -= side * gradient[j] / (2 * STEP);
                }
            }
        }
        return Matrix.of(size, size, (i, j) -> (rows[i][j] + rows[j][i]) / 2);
    }

    /** The inverse of the information. */
    public static Matrix covariance(Objective objective, double[] point) {
        Subspaces.Directions directions = Subspaces.of(information(objective, point));
        Matrix root = Matrix.of(
                point.length,
                point.length,
                (i, j) -> directions.vectors().get(j, i)
                        / Math.sqrt(Math.max(FLAT, directions.values()[i])));
        return Algebra.crossProduct(root, root);
    }

    /** [value, parameter]: the derivatives of a function in the first {@code count} parameters, and zeros for the others. */
    public static Matrix jacobian(UnaryOperator<double[]> function, double[] point, int count) {
        double[][] columns = new double[count][];
        for (int j = 0; j < count; j++) {
            double[] moved = point.clone();
            moved[j] = point[j] + STEP;
            double[] above = function.apply(moved).clone();
            moved[j] = point[j] - STEP;
            double[] below = function.apply(moved);
            Arrays.setAll(above, i -> (above[i] - below[i]) / (2 * STEP));
            columns[j] = above;
        }
        return Matrix.of(columns[0].length, point.length, (i, j) -> j < count ? columns[j][i] : 0);
    }

    /** The covariance of a function of the parameters, by the delta method. */
    public static Matrix covarianceOf(UnaryOperator<double[]> function, double[] point, Matrix covariance) {
        Matrix slopes = jacobian(function, point, point.length);
        return Algebra.times(Algebra.times(slopes, covariance), slopes.transpose());
    }

    /** The roots of the diagonal of {@link #covarianceOf}. */
    public static double[] errorsOf(UnaryOperator<double[]> function, double[] point, Matrix covariance) {
        Matrix implied = covarianceOf(function, point, covariance);
        return IntStream.range(0, implied.rows())
                .mapToDouble(i -> Math.sqrt(Math.max(0, implied.get(i, i))))
                .toArray();
    }
}
