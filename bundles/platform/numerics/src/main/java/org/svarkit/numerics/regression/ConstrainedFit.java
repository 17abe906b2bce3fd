package org.svarkit.numerics.regression;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.model.CoefficientCovariance;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.LeastSquares;

/**
 * GLS under linear constraints Cα = c (Kilian and Lütkepohl 2017, section 2.3.2), as a correction of least squares:
 * α̂ − WC'(CWC')⁻¹(Cα̂ − c) with W = Σ ⊗ (Z'Z)⁻¹. Its cost grows with the constraints, not with the free coefficients.
 */
public final class ConstrainedFit {
    private static final int MOST_ITERATIONS = 1000;

    /** The change in log det Σ at which iteration ends. */
    private static final double TOLERANCE = 1e-13;

    private final LeastSquares fit;
    private final List<Constraint> constraints;
    private final KroneckerCovariance weights;

    /** Of CWC'. */
    private final Cholesky root;

    private final Matrix coefficients;
    private final Matrix residualCrossProduct;

    /**
     * Corrects an unrestricted fit so that it meets the constraints.
     *
     * @param weights W; a diagonal Σ gives least squares equation by equation
     */
    public ConstrainedFit(LeastSquares fit, List<Constraint> constraints, KroneckerCovariance weights) {
        this.fit = fit;
        this.constraints = constraints;
        this.weights = weights;
        this.root = constraints.isEmpty()
                ? new Cholesky(Matrix.zeros(0, 0))
                : Cholesky.of(between(constraints, weights))
                        .orElseThrow(() -> new NoSolutionException(
                                "Some restrictions follow from the others or contradict them. State each once."));
        Matrix free = fit.coefficients().transpose();
        this.coefficients = project(free, 1);
        Matrix distance = Algebra.times(
                fit.factor().block(0, 0, free.columns(), free.columns()),
                Algebra.minus(coefficients, free).transpose());
        this.residualCrossProduct = Algebra.plus(fit.residualCrossProduct(), Algebra.crossProduct(distance, distance));
    }

    /** Iterates GLS from this fit to the Gaussian ML estimate. */
    public ConstrainedFit iterated() {
        return iterate(
                this,
                ConstrainedFit::residualCrossProduct,
                errors -> new ConstrainedFit(fit, constraints, weights.withErrors(errors)));
    }

    /**
     * Iterates GLS on fits of any form.
     *
     * @param residuals U'U of a fit
     * @param step the fit that is weighted by such a matrix
     */
    public static <T> T iterate(T first, Function<T, Matrix> residuals, Function<Matrix, T> step) {
        Matrix current = residuals.apply(first);
        for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
            T next = step.apply(current);
            Matrix smaller = residuals.apply(next);
            if (logDeterminant(current) - logDeterminant(smaller) < TOLERANCE && iteration > 0) {
                return next;
            }
            current = smaller;
        }
        throw new NoSolutionException("Iterated GLS did not converge. Try one step of GLS, or fewer restrictions.");
    }

    /** [equation, regressor]. */
    public Matrix coefficients() {
        return coefficients;
    }

    /** U'U under the constraints. */
    public Matrix residualCrossProduct() {
        return residualCrossProduct;
    }

    /** PVP', for the projection P of this fit and the covariance V of least squares with errors of covariance Σ. */
    public CoefficientCovariance covariance(Matrix errors, int terms) {
        KroneckerCovariance free = weights.withErrors(errors);
        Matrix middle = between(constraints, free);
        return new CoefficientCovariance() {
            @Override
            public Matrix among(int[] cells) {
                if (constraints.isEmpty()) {
                    return free.among(cells);
                }
                Matrix gain = solve(towards(cells, weights));
                Matrix cross = Algebra.crossProduct(gain, towards(cells, free));
                Matrix own = Algebra.crossProduct(gain, Algebra.times(middle, gain));
                boolean[] fixed = new boolean[cells.length];
                for (int i = 0; i < cells.length; i++) {
                    double whole = free.between(cells[i], cells[i]);
                    fixed[i] = whole - 2 * cross.get(i, i) + own.get(i, i) < 1e-9 * whole;
                }
                return Matrix.of(
                        cells.length,
                        cells.length,
                        (i, j) -> fixed[i] || fixed[j]
                                ? 0
                                : free.between(cells[i], cells[j]) - cross.get(i, j) - cross.get(j, i) + own.get(i, j));
            }

            @Override
            public int directions() {
                return free.directions();
            }

            @Override
            public Matrix deviation(double[] z) {
                return project(free.deviation(z), 0);
            }

            @Override
            public int restrictionsOnLags() {
                return (int) constraints.stream()
                        .filter(row ->
                                Arrays.stream(row.cells()).allMatch(cell -> cell % coefficients.columns() >= terms))
                        .count();
            }
        };
    }

    private static double logDeterminant(Matrix residualCrossProduct) {
        return Cholesky.ofResiduals(residualCrossProduct).logDeterminant();
    }

    /** The nearest point with Cα = share · c. A coefficient that is fixed by itself gets its value exactly. */
    private Matrix project(Matrix point, double share) {
        if (constraints.isEmpty()) {
            return point;
        }
        double[] values = point.toArray();
        Matrix multipliers = solve(Matrix.of(
                constraints.size(),
                1,
                (row, j) -> constraints.get(row).apply(cell -> values[cell])
                        - share * constraints.get(row).value()));
        double[] pull = new double[values.length];
        for (int row = 0; row < constraints.size(); row++) {
            Constraint constraint = constraints.get(row);
            for (int k = 0; k < constraint.cells().length; k++) {
                pull[constraint.cells()[k]] += constraint.weights()[k] * multipliers.get(row, 0);
            }
        }
        double[] moved = Algebra.minus(point, weights.times(Matrix.adopt(point.rows(), point.columns(), pull)))
                .toArray();
        constraints.stream()
                .filter(row -> row.cells().length == 1)
                .forEach(row -> moved[row.cells()[0]] = share * row.value() / row.weights()[0]);
        return Matrix.adopt(point.rows(), point.columns(), moved);
    }

    private Matrix solve(Matrix right) {
        return LeastSquares.solveUpper(root.lower().transpose(), root.whiten(right));
    }

    /** The columns of CV for these cells. */
    private Matrix towards(int[] cells, KroneckerCovariance covariance) {
        return Matrix.of(
                constraints.size(),
                cells.length,
                (row, j) -> constraints.get(row).apply(cell -> covariance.between(cell, cells[j])));
    }

    /** CVC'. */
    private static Matrix between(List<Constraint> constraints, KroneckerCovariance covariance) {
        if (constraints.stream().allMatch(row -> row.cells().length == 1 && row.weights()[0] == 1)) {
            return covariance.among(
                    constraints.stream().mapToInt(row -> row.cells()[0]).toArray());
        }
        return Matrix.of(
                constraints.size(),
                constraints.size(),
                (i, j) -> constraints.get(i).apply(a -> constraints.get(j).apply(b -> covariance.between(a, b))));
    }
}
