package org.svarkit.timevarying;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.fixtures.Bayes;
import org.svarkit.fixtures.Geweke;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Runs;
import org.svarkit.fixtures.Simulated;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.sampling.Variates;

/** Identification by stochastic volatility and by fat tails. */
class VolatilitySvarTest {
    private static final Matrix IMPACT = Matrix.rowMajor(2, 2, new double[] {1, -0.5, 0.6, 1});
    private static final Analysis MODEL = Product.analysis("""
  {"model": {"method": "sv-svar", "variables": ["y1", "y2"], "lags": 1, "own_lag_mean": 0, "lambda": 1, "pilot_sweeps": 200}, "identification": "model-shocks",
   "inference": {"method": "posterior", "draws": 400, "chains": 1, "burn_in": 100, "thinning": 1}, "outputs": [{"method": "forecast", "horizon": 1}]}""");

    private static Dataset sample(ToDoubleBiFunction<Integer, Random> first) {
        Random random = new Random(1);
        Matrix shocks =
                Matrix.of(600, 2, (t, j) -> (j == 0 ? first.applyAsDouble(t, random) : 1) * random.nextGaussian());
        return Bayes.dataset(Paths.after(Runs.SLOPES, Matrix.zeros(1, 2), Algebra.times(shocks, IMPACT.transpose())));
    }

    private static void assertDirections(Results results) {
        LabelledArray impact = results.array(Bayes.IMPACT);
        assertEquals(0.6, impact.get("y2", "y1") / impact.get("y1", "y1"), 0.12);
        assertEquals(-0.5, impact.get("y1", "y2") / impact.get("y2", "y2"), 0.12);
    }

    @Test
    void oneMovingVarianceIdentifiesBothShocksInEitherOrder() {
        Dataset data = sample((t, random) -> Math.exp(Math.sin(t / 25.0)));
        Results forward = Product.run(MODEL, data);
        Results reversed = Product.run(MODEL.with("model.variables", List.of("y2", "y1")), data);
        assertDirections(forward);
        assertDirections(reversed);
        LabelledArray evidence = forward.array("model/posterior/log_bayes_factor");
        assertTrue(evidence.get("y1") > 10 && evidence.get("y2") < 0, Arrays.toString(evidence.toArray()));
        String errors = "outputs/forecast/forecast_standard_error";
        Bayes.assertRelative(
                forward.array(errors).at(0, 0), reversed.array(errors).at(1, 0), 0.12);
        assertFalse(Product.warnings(forward).contains("shocks-not-identified"));
    }

    @Test
    void fatTailsIdentifyThemTooAndNormalShocksWarn() {
        assertDirections(Product.run(
                MODEL.with("model.errors", "student"),
                sample((t, random) -> 1 / Math.sqrt(Variates.chiSquare(3, random)))));
        assertTrue(
                Product.warnings(Product.run(MODEL, sample((t, random) -> 1))).contains("shocks-not-identified"));
    }

    /** After the four slopes, each shock has its row of B0, ω, ρ, log v, ν, a density, and six log variances. Labels may switch, so the test sums over them. */
    @ParameterizedTest
    @ValueSource(strings = {"volatility", "both"})
    void theSamplerPassesGewekesTest(String errors) {
        Function<ToDoubleBiFunction<double[], Integer>, Geweke.Quantity> mean =
                own -> (drawn, state) -> (own.applyAsDouble(state, 4) + own.applyAsDouble(state, 17)) / 2;
        Geweke test = new Geweke(Product.analysis("""
  {"model": {"method": "sv-svar", "variables": ["y1", "y2"], "deterministic": [], "lags": 1, "pilot_sweeps": 1, "variance": 0.04, "own_lag_mean": 0.3,
             "scales": [1, 2], "structural_variance": 2, "volatility_scale": 0.3, "errors": "%s"}}""".formatted(errors)))
                .simulating((drawn, state, random) -> {
                    Matrix shocks = Matrix.of(
                            6,
                            2,
                            (t, j) -> Math.exp(state[11 + 13 * j + t] / 2)
                                    * random.nextGaussian()
                                    * (errors.equals("both")
                                            ? Math.sqrt((state[9 + 13 * j] - 2)
                                                    / Variates.chiSquare(state[9 + 13 * j], random))
                                            : 1));
                    Matrix impact = Algebra.inverse(Matrix.of(2, 2, (i, j) -> state[4 + 13 * i + j]))
                            .orElseThrow();
                    Matrix first = Matrix.rowMajor(1, 2, new double[] {1, -1});
                    return Bayes.dataset(Stacks.above(
                            first,
                            Paths.after(
                                    Matrix.of(2, 2, (i, j) -> state[2 * i + j]),
                                    first,
                                    Algebra.times(shocks, impact.transpose()))));
                })
                .expect("squared slope", 0.04, (drawn, state) -> state[1] * state[1])
                .expect("squared element of B0", 1, mean.apply((state, at) -> Math.pow(state[at + 1], 2)))
                .expect("ω²", 0.3, mean.apply((state, at) -> Math.pow(state[at + 2], 2)))
                .expect("ρ²", 1 / 3.0, mean.apply((state, at) -> Math.pow(state[at + 3], 2)))
                .expect(
                        "standardised step",
                        1,
                        mean.apply((state, at) ->
                                Math.pow((state[at + 9] - state[at + 3] * state[at + 8]) / state[at + 2], 2)))
                .expect("last log variance", 0, mean.apply((state, at) -> state[at + 12]));
        (errors.equals("both") ? test.expect("ν", 26.5, mean.apply((state, at) -> state[at + 5])) : test)
                .assertPasses(Simulated.random(1, 2, 7), 8000);
    }
}
