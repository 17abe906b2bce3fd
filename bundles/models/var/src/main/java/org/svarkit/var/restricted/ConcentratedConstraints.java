package org.svarkit.var.restricted;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Concentrated;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.ConstrainedFit;
import org.svarkit.numerics.regression.Constraint;

/** Constraints on a VAR, restated for the regressors that they involve. The draws of a bootstrap are fitted in this smaller problem. */
final class ConcentratedConstraints {
    private final int count;
    private final int[] regressors;
    private final int[] equations;

    private final List<Constraint> given;
    private final boolean isBlockOfZeros;
    /** All the constraints' elements in a row: the constraint, equation, involved regressor and weight of each. */
    private final int[] owners;

    private final int[] ownEquations;
    private final int[] ownRegressors;
    private final double[] entries;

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
        this.given = given;
        owners = IntStream.range(0, given.size())
                .flatMap(row -> Arrays.stream(given.get(row).cells()).map(cell -> row))
                .toArray();
        ownEquations = Arrays.stream(cells).map(cell -> cell / count).toArray();
        ownRegressors = Arrays.stream(cells)
                .map(cell -> Arrays.binarySearch(regressors, cell % count))
                .toArray();
        entries = given.stream()
                .flatMapToDouble(row -> Arrays.stream(row.weights()))
                .toArray();
        isBlockOfZeros = given.size() == regressors.length * equations.length
                && given.stream().allMatch(row -> row.cells().length == 1 && row.value() == 0);
    }

    /** [regressor, involved regressor]. */
    Matrix selection() {
        return Stacks.columns(Matrix.identity(count), regressors);
    }

    /** @param weights Σ of GLS, up to a factor */
    Concentrated.Fit fit(Concentrated free, Matrix weights, boolean iterates) {
        Concentrated.Fit fit = isBlockOfZeros
                ? free.given(withoutBlock(free.combinations(), weights))
                : free.pulled(iterates ? iteratedPull(free, weights) : pull(free, weights));
        // A coefficient that is fixed by itself gets its value exactly.
        int size = weights.rows();
        double[] exact = fit.coefficients().toArray();
        for (Constraint row : given) {
            if (row.cells().length == 1) {
                exact[row.cells()[0] % count * size + row.cells()[0] / count] = row.value() / row.weights()[0];
            }
        }
        return new Concentrated.Fit(Matrix.adopt(count, size, exact), fit.residualCrossProduct());
    }

    /** GLS as in {@link ConstrainedFit}: vec P = (Σ ⊗ I)C'λ, with C(Σ ⊗ G)C'λ = c − C vec Θ̂. */
    private double[][] pull(Concentrated free, Matrix weights) {
        double[][] errors = Dense.rows(weights);
        double[][] between = new double[given.size()][given.size()];
        double[] multipliers = new double[given.size()];
        Arrays.setAll(multipliers, row -> given.get(row).value());
        for (int k = 0; k < entries.length; k++) {
            multipliers[owners[k]] -= entries[k] * free.combinations().get(ownRegressors[k], ownEquations[k]);
            addBetween(free, errors[ownEquations[k]], k, between[owners[k]]);
        }
        Dense.factor(between);
        Dense.solveTransposed(between, multipliers);
        Dense.solve(between, multipliers);
        double[][] pull = new double[errors.length][regressors.length];
        for (int k = 0; k < entries.length; k++) {
            for (int i = 0; i < errors.length; i++) {
                pull[i][ownRegressors[k]] += errors[i][ownEquations[k]] * entries[k] * multipliers[owners[k]];
            }
        }
        return pull;
    }

    private void addBetween(Concentrated free, double[] errors, int k, double[] row) {
        for (int other = entries.length - 1; other >= 0 && owners[other] >= owners[k]; other--) {
            row[owners[other]] += entries[k]
                    * entries[other]
                    * errors[ownEquations[other]]
                    * free.spread(ownRegressors[k], ownRegressors[other]);
        }
    }

    private double[][] iteratedPull(Concentrated free, Matrix weights) {
        return ConstrainedFit.iterate(pull(free, weights), free::residualCrossProduct, errors -> pull(free, errors));
    }

    /** Θ − Θ_E Σ_EE⁻¹ Σ_E· for the equations E: the others' coefficients given the errors of E. This step of GLS is ML too. */
    private Matrix withoutBlock(Matrix free, Matrix weights) {
        Matrix rows = weights.selectRows(equations);
        Matrix slopes = Algebra.times(
                Cholesky.ofResiduals(Stacks.columns(rows, equations)).inverse(), rows);
        return Algebra.minus(free, Algebra.times(Stacks.columns(free, equations), slopes));
    }
}
