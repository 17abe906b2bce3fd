package org.svarkit.numerics.sampling;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.hipparchus.special.Gamma;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.Posterior;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;

/** A multivariate Student distribution that stands in for a posterior. Its heavy tails keep the ratio of the two bounded. */
public final class StudentSource {
    private static final double DEGREES_OF_FREEDOM = 6;

    private final double[] centre;
    /** R with R'R the inverse of the scale matrix. */
    private final double[][] root;

    private final double constant;

    private StudentSource(double[] centre, Matrix precision) {
        this.centre = centre;
        root = Dense.rows(precision);
        Dense.factor(root);
        constant = Gamma.logGamma((DEGREES_OF_FREEDOM + centre.length) / 2)
                - Gamma.logGamma(DEGREES_OF_FREEDOM / 2)
                - centre.length / 2.0 * Math.log(DEGREES_OF_FREEDOM * Math.PI)
                + Dense.logDiagonal(root, 0, centre.length);
    }

    /** At the kernel's mode, with its curvature; where that is not definite, with a safe diagonal. */
    public static StudentSource of(Posterior.Kernel kernel) {
        double[] mode = Mode.find(kernel::logDensity, kernel.centre());
        Matrix curvature = Mode.curvature(kernel::logDensity, mode);
        int size = mode.length;
        Matrix floored = Matrix.of(size, size, (i, j) -> curvature.get(i, j) + (i == j ? 0.05 : 0));
        return new StudentSource(
                mode,
                floored.isFinite() && Cholesky.of(floored).isPresent()
                        ? floored
                        : Matrix.of(
                                size,
                                size,
                                (i, j) -> i != j
                                        ? 0
                                        : Double.isFinite(curvature.get(i, i)) ? Math.max(1, curvature.get(i, i)) : 1));
    }

    /** Moved towards the mean and covariance of draws, the further the more of them there are. */
    StudentSource learnt(List<double[]> draws) {
        int size = centre.length;
        double trust = draws.size() / (draws.size() + 30.0 * size);
        Matrix rows = Stacks.rows(draws, size);
        Matrix centred = Algebra.centred(rows);
        double[] moved = Algebra.columnMeans(rows);
        Arrays.setAll(moved, i -> trust * moved[i] + (1 - trust) * centre[i]);
        return Cholesky.of(Dense.square(root))
                .flatMap(old -> Cholesky.of(Algebra.plus(
                        Algebra.scaled(trust / draws.size(), Algebra.crossProduct(centred, centred)),
                        Algebra.scaled(1 - trust, old.inverse()))))
                .map(scale -> new StudentSource(moved, scale.inverse()))
                .orElse(this);
    }

    /** A copy of its mode. */
    public double[] centre() {
        return centre.clone();
    }

    /** One independent draw. */
    public double[] draw(RandomGenerator random) {
        return step(centre, Math.sqrt(DEGREES_OF_FREEDOM / Variates.chiSquare(DEGREES_OF_FREEDOM, random)), random);
    }

    /** A normal step from a point, in the shape of this distribution. */
    public double[] step(double[] from, double length, RandomGenerator random) {
        double[] point = Variates.normals(centre.length, random);
        Dense.solve(root, point);
        Arrays.setAll(point, i -> from[i] + length * point[i]);
        return point;
    }

    /** The log of its density at a point. */
    public double logDensity(double[] point) {
        double squares = 0;
        for (int i = 0; i < centre.length; i++) {
            double sum = 0;
            for (int j = i; j < centre.length; j++) {
                sum += root[i][j] * (point[j] - centre[j]);
            }
            squares += sum * sum;
        }
        return constant - (DEGREES_OF_FREEDOM + centre.length) / 2 * Math.log1p(squares / DEGREES_OF_FREEDOM);
    }
}
