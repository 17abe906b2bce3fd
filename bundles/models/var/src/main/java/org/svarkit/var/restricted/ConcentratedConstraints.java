package org.svarkit.var.restricted;

import java.util.Arrays;
import java.util.List;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Concentrated;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.ConstrainedFit;
import org.svarkit.numerics.regression.Constraint;
import org.svarkit.numerics.regression.KroneckerCovariance;

/** Constraints on a VAR, restated for the regressors that they involve. The draws of a bootstrap are fitted in this smaller problem. */
final class ConcentratedConstraints {
    private final int count;
    private final int[] regressors;
    private final int[] equations;
    private final List<Constraint> constraints;
    private final boolean isBlockOfZeros;

    /** @param count the regressors of each equation */
    ConcentratedConstraints(List<Constraint> given, int count) {
        this.count = count;
        int[] cells =
                given.stream().flatMapToInt(row -> Arrays.stream(row.cells())).toArray();
        regressors = Arrays.stream(cells)
                .map(cell -> cell % count)
                .distinct()
                .sorted()
                .toArray();
        equations = Arrays.stream(cells)
                .map(cell -> cell / count)
                .distinct()
                .sorted()
                .toArray();
        constraints = given.stream()
                .map(row -> new Constraint(
                        Arrays.stream(row.cells())
                                .map(cell -> cell / count * regressors.length
                                        + Arrays.binarySearch(regressors, cell % count))
                                .toArray(),
                        row.weights(),
                        row.value()))
                .toList();
        isBlockOfZeros = given.size() == regressors.length * equations.length
                && given.stream().allMatch(row -> row.cells().length == 1 && row.value() == 0);
    }

    /** [regressor, involved regressor]. */
    Matrix selection() {
        return Stacks.columns(Matrix.identity(count), regressors);
    }

    /** @param weights Σ of GLS, up to a factor */
    Concentrated.Fit fit(Concentrated free, Matrix weights, boolean iterates) {
        Matrix values;
        if (isBlockOfZeros) {
            values = withoutBlock(free.combinations(), weights);
        } else {
            LeastSquares regression = free.regression();
            ConstrainedFit first =
                    new ConstrainedFit(regression, constraints, new KroneckerCovariance(regression, weights));
            values = (iterates ? first.iterated() : first).coefficients().transpose();
        }
        Concentrated.Fit fit = free.given(values);
        // Zeros stay exact.
        double[] exact = fit.coefficients().toArray();
        for (int j = 0; j < regressors.length; j++) {
            System.arraycopy(values.row(j), 0, exact, regressors[j] * values.columns(), values.columns());
        }
        return new Concentrated.Fit(Matrix.adopt(count, values.columns(), exact), fit.residualCrossProduct());
    }

    /** Θ − Θ_E Σ_EE⁻¹ Σ_E· for the equations E: the others' coefficients given the errors of E. This step of GLS is ML too. */
    private Matrix withoutBlock(Matrix free, Matrix weights) {
        Matrix rows = weights.selectRows(equations);
        Matrix slopes = Algebra.times(
                Cholesky.ofResiduals(Stacks.columns(rows, equations)).inverse(), rows);
        double[] values = Algebra.minus(free, Algebra.times(Stacks.columns(free, equations), slopes))
                .toArray();
        for (int j = 0; j < regressors.length; j++) {
            for (int equation : equations) {
                values[j * free.columns() + equation] = 0;
            }
        }
        return Matrix.adopt(free.rows(), free.columns(), values);
    }
}
