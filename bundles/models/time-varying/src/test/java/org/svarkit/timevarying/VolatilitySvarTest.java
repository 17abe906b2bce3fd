package org.svarkit.timevarying;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Band;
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

    /**
     * The quantiles 16, 50 and 84% of 20,000 sweeps of bsvars 3.2, run by itests/workloads/mixing.R. Two faults were mended in it first: the
     * probabilities of its mixture's components, and a missing transposition in its draw of B0. It was given our prior on ρ and v too.
     */
    @Test
    void onPrimicerisDataThePosteriorIsThatOfBsvars() {
        Results results = Product.run(Product.analysis("""
                {"model": {"method": "sv-svar", "variables": ["inf", "une", "tbi"], "lags": 2, "variance": 1, "scales": [1, 1, 1]}, "identification": "model-shocks",
                 "inference": {"method": "posterior", "draws": 1500, "chains": 1, "burn_in": 300, "thinning": 3, "levels": [0.68]},
                 "outputs": [{"method": "responses", "horizon": 1, "scale": {"inf": {"variable": "inf", "impact": 1}, "une": {"variable": "une", "impact": 1}, "tbi": {"variable": "tbi", "impact": 1}}}]}"""), Product.sharedData("primiceri-2005.csv"));
        LabelledArray responses = results.array(Bayes.RESPONSES);
        assertQuantiles(new double[] {-0.092, 0.055, 0.199}, responses, "inf", "une", 0);
        assertQuantiles(new double[] {0.057, 0.092, 0.131}, responses, "inf", "tbi", 0);
        assertQuantiles(new double[] {-0.130, -0.013, 0.107}, responses, "une", "inf", 0);
        assertQuantiles(new double[] {-0.156, -0.126, -0.096}, responses, "une", "tbi", 0);
        assertQuantiles(new double[] {-0.071, 0.049, 0.164}, responses, "tbi", "inf", 0);
        assertQuantiles(new double[] {-0.280, -0.151, -0.018}, responses, "tbi", "une", 0);
        LabelledArray steps = results.array("model/posterior/volatility_step");
        assertQuantiles(new double[] {0.122, 0.172, 0.254}, steps, "inf");
        assertQuantiles(new double[] {0.213, 0.316, 0.450}, steps, "une");
        assertQuantiles(new double[] {0.466, 0.573, 0.697}, steps, "tbi");
        assertQuantiles(
                new double[] {0.886, 0.930, 0.965}, results.array("model/posterior/volatility_persistence"), "tbi");
        LabelledArray slopes = results.array("model/posterior/lag_coefficients");
        assertArrayEquals(
                new double[] {1.430, 1.426, 1.260},
                Stream.of("inf", "une", "tbi")
                        .mapToDouble(name -> slopes.get(1, name, name))
                        .toArray(),
                0.015);
    }

    private static void assertQuantiles(double[] peer, LabelledArray ours, Object... labels) {
        int cell = ours.cell(labels);
        Band band = ours.bands().get(0);
        assertArrayEquals(
                peer,
                new double[] {band.lower(cell), ours.value(cell), band.upper(cell)},
                (peer[2] - peer[0]) / 6,
                Arrays.toString(labels));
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
                // A sweep that favours one label shifts weight from one column to the other.
                .expect(
                        "balance of B0's columns",
                        0,
                        mean.apply((state, at) -> state[at] * state[at] / 2 - Math.pow(state[at + 1], 2)))
                .expect("ω²", 0.3, mean.apply((state, at) -> Math.pow(state[at + 2], 2)))
                .expect("ρ²", 1 / 3.0, mean.apply((state, at) -> Math.pow(state[at + 3], 2)))
                .expect(
                        "standardised step",
                        1,
                        mean.apply((state, at) ->
                                Math.pow((state[at + 9] - state[at + 3] * state[at + 8]) / state[at + 2], 2)))
                .expect("last log variance", 0, mean.apply((state, at) -> state[at + 12]));
        (errors.equals("both") ? test.expect("ν", 26.5, mean.apply((state, at) -> state[at + 5])) : test)
                .assertPasses(Simulated.random(1, 2, 7), 12_000);
    }
}
