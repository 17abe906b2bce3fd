package org.svarkit.timevarying;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.fixtures.Bayes;
import org.svarkit.fixtures.Geweke;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Runs;
import org.svarkit.fixtures.Simulated;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Stacks;

/** Outliers in stochastic volatility, and one volatility for all errors. */
class FatTailsTest {
    private static final Analysis OUTLIERS = Product.analysis("""
  {"model": {"method": "sv-bvar", "variables": ["y1", "y2"], "lags": 1, "own_lag_mean": 0, "lambda": 1, "scales": [1, 1], "outliers": {}},
   "inference": {"method": "posterior", "draws": 200, "chains": 1, "burn_in": 100, "thinning": 2}, "outputs": []}""");

    private static Dataset withShock(double size) {
        Random random = new Random(1);
        return Bayes.dataset(Paths.after(
                Runs.SLOPES,
                Matrix.zeros(1, 2),
                Matrix.of(160, 2, (t, i) -> random.nextGaussian() + (t == 150 && i == 1 ? size : 0))));
    }

    @Test
    void aPlantedOutlierIsFoundAndLeavesTheVolatilityAlone() {
        Results results = Product.run(OUTLIERS, withShock(15));
        LabelledArray found = results.array("model/posterior/outliers");
        assertTrue(
                found.at(1, 149) > 0.99 && Arrays.stream(found.toArray()).sum() < 8, Arrays.toString(found.toArray()));
        assertEquals(1, results.array("model/posterior/structural_sd").at(1, 149), 0.35);
        double without = Product.run(OUTLIERS.without("model.outliers"), withShock(15))
                .array("model/posterior/structural_sd")
                .at(1, 149);
        assertTrue(without > 1.35, "without outliers " + without);
    }

    @Test
    void withoutOutliersInThePriorItIsThePlainModel() {
        Runs.assertSameValues(
                Product.run(OUTLIERS.with("model.outliers.every", 1e9), withShock(0))
                        .findings(),
                Product.run(OUTLIERS.without("model.outliers"), withShock(0)).findings(),
                "model/posterior/structural_sd_mean",
                0.12);
    }

    /** The state of one variable over six dates: the slope, the link, six log variances, their steps' variance, and p. */
    @Test
    void theOutliersPassGewekesTest() {
        new Geweke(Product.analysis("""
  {"model": {"method": "sv-bvar", "variables": ["y1"], "deterministic": [], "lags": 1, "pilot_sweeps": 1, "variance": 0.04, "own_lag_mean": 0, "scales": [1], "offset": 1e-9,
             "volatility_drift": 0.2, "volatility_weight": 10, "initial_volatility_variance": 0.1, "outliers": {"every": 1}}}"""))
                .simulating((drawn, state, random) -> Bayes.dataset(Stacks.above(
                        Matrix.identity(1),
                        Paths.after(
                                Stacks.column(state[0]),
                                Matrix.identity(1),
                                Matrix.of(
                                        6,
                                        1,
                                        (t, i) -> Math.exp(state[2 + t] / 2)
                                                * (random.nextDouble() < state[9] ? 2 + random.nextInt(19) : 1)
                                                * random.nextGaussian())))))
                .expect("p", 0.25, (drawn, state) -> state[9])
                .expect("squared slope", 0.04, (drawn, state) -> state[0] * state[0])
                .expect("last log variance", 0, (drawn, state) -> state[7])
                .assertPasses(Bayes.dataset(Stacks.column(1, 0, 2, -1, 0.5, 1, -2)), 6000);
    }

    private static final Analysis COMMON = Product.analysis("""
  {"model": {"method": "common-volatility-bvar", "variables": ["y1", "y2"], "lags": 1, "pilot_sweeps": 1,
             "prior": {"method": "minnesota", "own_lag_mean": 0.3, "lambda": 0.3, "scales": [1, 1], "constant_variance": 1}}, "outputs": []}""");

    @Test
    void withoutDriftTheCommonVolatilityGivesTheConjugateVar() {
        Results plain = Product.run(COMMON.with("model.method", "bvar").without("model.pilot_sweeps"), withShock(0));
        Results common =
                Product.run(COMMON.with("model.volatility_drift", 1e-8).with("model.pilot_sweeps", 20), withShock(0));
        Runs.assertSameValues(plain.findings(), common.findings(), Bayes.SLOPES, 1e-5);
        Runs.assertSameValues(plain.findings(), common.findings(), "model/covariance", 1e-5);
    }

    /** The state holds six log variances, six log λ, ρ, the steps' variance and ν. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theCommonVolatilityPassesGewekesTest(boolean student) {
        Geweke test = new Geweke(COMMON.with("model.student", student)
                        .with("model.persistence", 0.3)
                        .with("model.volatility_drift", 0.4))
                .expect("ρ", 0.3, (drawn, state) -> state[12])
                .expect("step precision", 1 / 0.64, (drawn, state) -> 1 / state[13])
                .expect("log variance", 0, (drawn, state) -> state[5])
                .expect(
                        "its standardised square",
                        1,
                        (drawn, state) -> state[0] * state[0] * (1 - state[12] * state[12]) / state[13])
                .expect(
                        "precision where h is 0",
                        4,
                        (drawn, state) -> Cholesky.ofResiduals(((LinearModel) drawn).covariance())
                                        .inverse()
                                        .get(0, 0)
                                * Math.exp(Arrays.stream(state, 0, 6).sum() / 6));
        (student
                        ? test.expect("ν", 26.5, (drawn, state) -> state[14])
                                .expect(
                                        "precision over its mean",
                                        1,
                                        (drawn, state) -> Math.exp(-state[8]) * (state[14] - 2) / state[14])
                        : test)
                .assertPasses(Simulated.random(1, 2, 7), 5000);
    }
}
