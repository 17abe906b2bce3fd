package org.svarkit.statistical;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;

/** Two covariances given as numbers. */
class GivenVolatilityTest {
    private static final Matrix IMPACT = Matrix.ofRows(new double[] {1, -0.5}, new double[] {0.25, 2});

    private static Results run(double first, double second) {
        Function<double[], Matrix> covariance = variances -> Matrix.of(
                2,
                2,
                (i, j) -> variances[0] * IMPACT.get(i, 0) * IMPACT.get(j, 0)
                        + variances[1] * IMPACT.get(i, 1) * IMPACT.get(j, 1));
        return Product.run(
                Analysis.EMPTY
                        .model(Step.of("given-var")
                                .with("variables", List.of("y1", "y2"))
                                .with("lag_coefficients", List.of(Matrix.zeros(2, 2)))
                                .with("covariance", covariance.apply(new double[] {1, 1})))
                        .identification(Step.of("given-volatility")
                                .with("covariance", covariance.apply(new double[] {first, second}))
                                .with("shocks", List.of("a", "b")))
                        .outputs(),
                Simulated.random(1, 2, 40));
    }

    @Test
    void recoversTheImpactUnlessTheVariancesChangeAlike() {
        Results results = run(4, 0.5);
        assertArrayEquals(
                IMPACT.toArray(), results.array("identification/impact").toArray(), 1e-12);
        assertArrayEquals(
                new double[] {4, 0.5},
                results.array("identification/relative_variances").toArray(),
                1e-12);
        Product.assertRefused(() -> run(2, 2), "cannot tell them apart");
    }
}
