package org.svarkit.scenarios;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.svarkit.api.Cube;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.FutureCovariances;
import org.svarkit.api.model.LinearModel;
import org.svarkit.common.paths.StartErrors;
import org.svarkit.numerics.dynamics.ErrorFactors;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.sampling.Variates;

/**
 * Simulated futures of one variable. The estimate and every draw share them, so that their risks differ by the parameters
 * alone.
 *
 * @param errors [row, variable], standardised
 * @param rows the one taken in each future at each step
 */
record Futures(Matrix errors, int[] rows, int horizon) {
    /** From the residuals, centred and scaled to the model's covariance; normal where past errors had other volatilities. */
    static Futures of(LinearModel estimate, int count, int horizon, RandomGenerator random) {
        Matrix errors;
        if (estimate.facet(FutureCovariances.class).isPresent()) {
            errors = Algebra.centred(
                    Matrix.adopt(count, estimate.size(), Variates.normals(count * estimate.size(), random)));
        } else {
            Matrix residuals = Algebra.centred(estimate.regression().residuals());
            errors = Cholesky.ofResiduals(estimate.covariance())
                    .whiten(Algebra.scaled(Math.sqrt(residuals.rows() / estimate.divisor()), residuals)
                            .transpose())
                    .transpose();
        }
        int[] rows = new int[count * horizon];
        Arrays.setAll(rows, cell -> random.nextInt(errors.rows()));
        return new Futures(errors, rows, horizon);
    }

    /** [future, step]: the baseline with these errors, at the covariance that the model gives each step. */
    Matrix paths(LinearModel model, int variable, double[] baseline) {
        Cube responses = Cube.adopt(
                model.size(),
                model.size(),
                horizon,
                Paths.responses(model.slopes(), Matrix.identity(model.size()), horizon - 1));
        List<Matrix> factors = ErrorFactors.ahead(model, horizon);

        List<Matrix> fromStart = StartErrors.of(model).ahead(model, horizon);
        double[] paths = Matrix.of(
                        rows.length / horizon,
                        horizon,
                        (future, step) -> baseline[step]
                                + (fromStart.isEmpty()
                                        ? 0
                                        : fromStart
                                                .get(future % fromStart.size())
                                                .get(step, variable)))
                .toArray();
        for (int step = 0; step < horizon; step++) {
            int ages = horizon - step;
            Matrix multipliers = Matrix.of(model.size(), ages, (j, age) -> responses.get(variable, j, age));
            double[] effects = History.requireFinite(
                            Algebra.times(errors, Algebra.crossProduct(factors.get(step), multipliers)))
                    .toArray();
            for (int cell = step; cell < paths.length; cell += horizon) {
                for (int age = 0; age < ages; age++) {
                    paths[cell + age] += effects[rows[cell] * ages + age];
                }
            }
        }
        return Matrix.adopt(rows.length / horizon, horizon, paths);
    }
}
