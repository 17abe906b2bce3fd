package org.svarkit.panels;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.result.Findings;
import org.svarkit.api.run.Analysis;
import org.svarkit.fixtures.Bayes;
import org.svarkit.fixtures.Geweke;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Runs;
import org.svarkit.fixtures.Simulated;
import org.svarkit.numerics.linear.Subspaces;

/** A global VAR with priors on its units: its limit, its shrinkage and its sampler. */
class BayesianGlobalVarTest {
    private static final List<String> SERIES = List.of("A.x", "A.y", "B.x", "B.y");

    /** A is dominant, so G0 is triangular and the units' likelihoods multiply to that of the whole. */
    private static final Analysis GLOBAL = Product.analysis("""
        {"model": {"method": "global-var", "variables": ["x", "y"], "lags": 1, "weights": [[0, 1], [1, 0]], "dominant": "A"}, "outputs": []}""");

    private static final Matrix TRUTH = Matrix.of(4, 4, (i, j) -> i == j ? 0.5 : i == 2 && j == 0 ? 0.6 : 0);

    private static Dataset named(Matrix values) {
        return Dataset.of(Period.quarter(1950, 1), SERIES, values);
    }

    private static Dataset world(int dates) {
        Dataset data =
                Simulated.var(1, dates, TRUTH, Matrix.of(4, 4, (i, j) -> i == j ? 1 : i == 3 && j == 1 ? 0.7 : 0));
        return named(Matrix.of(dates, 4, (t, i) -> data.series().get(i).get(t)));
    }

    @Test
    void aLoosePriorGivesLeastSquares() {
        Dataset data = world(1000);
        Findings bayesian = Product.run(GLOBAL.with("model.prior", Map.of("horseshoe", false, "lambda", 100)), data)
                .findings();
        Findings leastSquares =
                Product.run(GLOBAL.with("model.errors", "by-unit"), data).findings();
        for (String path : List.of(Bayes.SLOPES, "model/current_coefficients", "model/covariance")) {
            Runs.assertSameValues(bayesian, leastSquares, path, 0.02);
        }
    }

    @Test
    void theHorseshoeKeepsTheLargeLinksAndShrinksTheZeros() {
        Dataset data = world(120);
        Analysis analysis = GLOBAL.with("model.lags", 4).with("model.foreign_lags", 4);
        ToDoubleFunction<Analysis> error = one -> {
            double[] slopes = Product.run(one, data).array(Bayes.SLOPES).toArray();
            double[] truth = Arrays.copyOf(TRUTH.toArray(), slopes.length);
            assertEquals(0.6, slopes[8], 0.2);
            return Subspaces.length(IntStream.range(0, slopes.length)
                    .filter(cell -> truth[cell] == 0)
                    .mapToDouble(cell -> slopes[cell])
                    .toArray());
        };
        assertTrue(error.applyAsDouble(analysis.with("model.prior", Map.of("own_lag_mean", 0)))
                < 0.5 * error.applyAsDouble(analysis));
    }

    /**
     * The state has A's 4 coefficients, covariance and 6 log variances, and then B's 12 coefficients, covariance and 14 log variances. The log of
     * a squared half-Cauchy number has the mean 0 and the variance π², and that of a squared normal number the mean −1.2704.
     */
    @Test
    void theSamplerPassesGewekesTest() {

        new Geweke(GLOBAL.with("model.deterministic", List.of())
                        .with(
                                "model.prior",
                                Map.of("scales", List.of(1, 4, 9, 1), "own_lag_mean", 0.3, "pilot_sweeps", 1)))
                .simulating((drawn, state, random) -> named(Geweke.simulate((LinearModel) drawn, random)))
                .expect("log κ", 0, (drawn, state) -> state[31])
                .expect("squared log ψ", Math.PI * Math.PI, (drawn, state) -> state[34] * state[34])
                .expect(
                        "log squared gap of an own lag",
                        -1.2704,
                        (drawn, state) -> Math.log(Math.pow(state[14] - 0.3, 2)))
                .expect(
                        "log square of B.x on A.y's lag",
                        Math.log(9.0 / 4 / 4) - 1.2704,
                        (drawn, state) -> Math.log(state[19] * state[19]))
                .expect(
                        "precision",
                        4.0 / 9,
                        (drawn, state) -> state[29] / (state[26] * state[29] - state[27] * state[28]))
                .assertPasses(named(Matrix.of(2, 4, (t, i) -> 0.1 * (i + t + 1))), 6000);
    }
}
