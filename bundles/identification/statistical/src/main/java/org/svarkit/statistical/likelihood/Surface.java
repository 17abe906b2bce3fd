package org.svarkit.statistical.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.optimise.Curvature;
import org.svarkit.numerics.optimise.Objective;
import org.svarkit.numerics.optimise.Optimum;
import org.svarkit.numerics.optimise.QuasiNewton;

/**
 * The points at which equalities hold. A search on it maximises over the tangent plane and returns to the surface, in
 * turn, so linear equalities take one round.
 *
 * @param gaps left less right side of each equality
 * @param moving they depend on this many leading parameters
 */
public record Surface(UnaryOperator<double[]> gaps, int moving) {
    private static final int ROUNDS = 60;
    private static final double DEPENDENT = 1e-6;

    /**
     * @param independent the equalities that do not follow from earlier ones
     * @param slopes their derivatives, each of length 1
     * @param lengths what those were divided by
     */
    record Tangent(int[] independent, Matrix slopes, double[] lengths) {

        /** An orthonormal basis of the plane, as columns. */
        Matrix plane() {
            return Subspaces.of(slopes).after(independent.length);
        }

        /** A covariance given that the equalities hold. */
        Matrix within(Matrix covariance) {
            Matrix across = Algebra.times(slopes, covariance);
            return Algebra.minus(
                    covariance,
                    Algebra.crossProduct(across, solved(Algebra.times(across, slopes.transpose()), across)));
        }

        private static Matrix solved(Matrix square, Matrix right) {
            return Algebra.solve(square, right)
                    .orElseThrow(() -> new NoSolutionException("The equalities are nearly dependent."));
        }

        Matrix standardGaps(double[] gaps) {
            return Matrix.of(independent.length, 1, (i, only) -> gaps[independent[i]] / lengths[i]);
        }

        /** The shortest step that closes each gap to first order, [parameter, equality]. */
        Matrix steps() {
            return solved(Algebra.times(slopes, slopes.transpose()), slopes).transpose();
        }
    }

    Tangent tangent(double[] point) {
        Matrix jacobian = Curvature.jacobian(gaps, point, Math.min(moving, point.length));
        Matrix unit = Subspaces.unitRows(jacobian);
        List<Integer> kept = new ArrayList<>();
        for (int row = 0; row < unit.rows(); row++) {
            kept.add(row);
            Matrix rows = unit.selectRows(kept.stream().mapToInt(i -> i).toArray());
            if (Subspaces.of(Algebra.times(rows, rows.transpose())).rank(DEPENDENT * DEPENDENT) < kept.size()) {
                kept.remove(kept.size() - 1);
            }
        }
        int[] independent = kept.stream().mapToInt(i -> i).toArray();
        if (independent.length == 0) {
            throw new NoSolutionException("The equalities do not depend on the estimates.");
        }
        return new Tangent(
                independent,
                unit.selectRows(independent),
                Arrays.stream(independent)
                        .mapToDouble(i -> Subspaces.length(jacobian.row(i)))
                        .toArray());
    }

    /** Newton's method, which keeps its derivatives while they serve. */
    private double[] nearest(double[] start, Tangent first) {
        double[] point = start;
        Tangent tangent = first;
        Matrix steps = tangent.steps();
        double before = Double.POSITIVE_INFINITY;
        for (int round = 0; round < 60; round++) {
            double[] open = gaps.apply(point);
            double distance = Algebra.maxAbs(tangent.standardGaps(open));
            if (distance < 1e-13 || (distance < 1e-10 && distance > before / 2)) {
                return point;
            }
            if (distance > before / 4) {
                tangent = tangent(point);
                steps = tangent.steps();
            }
            Matrix step = Algebra.times(steps, tangent.standardGaps(open));
            point = Algebra.minus(Stacks.column(point), Algebra.scaled(Math.min(1, 1 / Algebra.maxAbs(step)), step))
                    .toArray();
            before = distance;
        }
        throw new NoSolutionException("No impact matrix was found that meets the equalities.");
    }

    /** The number of equalities that do not follow from the others. */
    public int count(double[] point) {
        return tangent(point).independent().length;
    }

    /** For a function without a gradient: tries each direction of the tangent plane, by ever smaller steps. */
    public Optimum climb(ToDoubleFunction<double[]> function, double[] start, double firstStep, double lastStep) {
        double[] point = nearest(start, tangent(start));
        double value = function.applyAsDouble(point);
        for (double step = firstStep; step > lastStep; ) {
            double before = value;
            Tangent tangent = tangent(point);
            for (double[] direction : Dense.rows(tangent.plane().transpose())) {
                double[] to = point.clone();
                Dense.add(to, step, direction, 0, to.length);
                for (int sign = 1; sign >= -1; sign -= 2) {
                    Optimum next = onSurface((at, unused) -> function.applyAsDouble(at), point, to, sign, tangent);
                    if (next.value() > value + 1e-13) {
                        point = next.point();
                        value = next.value();
                        break;
                    }
                }
            }
            step /= value > before ? 1 : 2;
        }
        return new Optimum(point, value, true);
    }

    Optimum maximise(ShockLikelihood likelihood, double[] start, double tolerance) {
        return maximise(likelihood.objective(), likelihood::covarianceGuess, start, tolerance);
    }

    /** @param covarianceGuess roughly minus the inverse of the Hessian at a point */
    public Optimum maximise(
            Objective objective, Function<double[], Matrix> covarianceGuess, double[] start, double tolerance) {
        double[] point = nearest(start, tangent(start));
        double value = objective.at(point, new double[point.length]);
        for (int round = 0; round < ROUNDS; round++) {
            Tangent tangent = tangent(point);
            Optimum top = QuasiNewton.maximise(
                    along(objective, tangent), point, tolerance, tangent.within(covarianceGuess.apply(point)));
            if (!top.converged() || top.value() - value < tolerance / 100) {
                return new Optimum(point, value, top.converged());
            }
            Optimum next = Optimum.failed(point);
            for (double share = 1;
                    share > 1e-4 && !(next.value() > value + 0.1 * share * (top.value() - value));
                    share /= 2) {
                next = onSurface(objective, point, top.point(), share, tangent);
            }
            if (!(next.value() > value)) {
                return new Optimum(point, value, top.value() - value < 1e-4);
            }
            point = next.point();
            value = next.value();
        }
        return Optimum.failed(point);
    }

    private Optimum onSurface(Objective objective, double[] from, double[] to, double share, Tangent tangent) {
        try {
            double[] point = nearest(
                    IntStream.range(0, from.length)
                            .mapToDouble(i -> from[i] + share * (to[i] - from[i]))
                            .toArray(),
                    tangent);
            return new Optimum(point, objective.at(point, new double[point.length]), false);
        } catch (NoSolutionException tooFar) {
            return Optimum.failed(from);
        }
    }

    /** With the gradient projected on the plane, a quasi-Newton search never leaves it. */
    private static Objective along(Objective objective, Tangent tangent) {
        double[][] slopes = Dense.rows(tangent.slopes());
        double[][] steps = Dense.rows(tangent.steps().transpose());
        return (point, gradient) -> {
            double value = objective.at(point, gradient);
            for (int row = 0; row < slopes.length; row++) {
                double across = Subspaces.dot(slopes[row], gradient);
                for (int i = 0; i < gradient.length; i++) {
                    gradient[i] -= across * steps[row][i];
                }
            }
            return value;
        };
    }

    /** The covariance of a maximiser on the surface. */
    Matrix covariance(Objective objective, double[] point) {
        Matrix plane = tangent(point).plane();
        Matrix inner = Curvature.covariance(
                (offset, gradient) -> {
                    double[] full = new double[point.length];
                    double value = objective.at(
                            Algebra.plus(Stacks.column(point), Algebra.times(plane, Stacks.column(offset)))
                                    .toArray(),
                            full);
                    System.arraycopy(
                            Algebra.crossProduct(plane, Stacks.column(full)).toArray(),
                            0,
                            gradient,
                            0,
                            gradient.length);
                    return value;
                },
                new double[plane.columns()]);
        return Algebra.times(Algebra.times(plane, inner), plane.transpose());
    }
}
