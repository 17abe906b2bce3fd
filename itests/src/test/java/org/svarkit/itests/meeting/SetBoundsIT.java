package org.svarkit.itests.meeting;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.KnownFault;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;

/** Bounds of identified sets, against numpy's exact ones and against closed forms. */
class SetBoundsIT {
    private static final Dataset DATA = Simulated.random(5, 3, 150);
    private static final String RESPONSES = "outputs/responses/";
    private static final String[] ORTHANT = {
        "response(y1, a, 0) > 0", "response(y2, a, 0) > 0", "response(y3, a, 0) > 0"
    };

    private static Step signs(List<String> shocks, String... restrictions) {
        return Step.of("signs").with("shocks", shocks).with("restrictions", List.of(restrictions));
    }

    /** All runs bound the same reduced forms. */
    private static Results robust(Step scheme, Step... outputs) {
        return Product.run(
                Analysis.EMPTY
                        .model(Step.of("bvar")
                                .with("variables", Simulated.names("y", 3))
                                .with("lags", 1))
                        .identification(scheme)
                        .inference(Step.of("robust-bayes")
                                .with("draws", 20)
                                .with("posterior", Step.of("posterior").with("draws", 50)))
                        .outputs(
                                outputs.length > 0
                                        ? outputs
                                        : new Step[] {Step.of("responses").with("horizon", 2)}),
                DATA);
    }

    private static void assertSameBounds(Results expected, Results actual, double tolerance) {
        for (String end : List.of("mean_lower", "mean_upper")) {
            LabelledArray bounds = expected.array(RESPONSES + end);
            for (int cell = 0; cell < bounds.size(); cell++) {
                assertEquals(
                        bounds.value(cell),
                        actual.array(RESPONSES + end).get(bounds.labels(cell).toArray()),
                        tolerance);
            }
        }
    }

    private static boolean isExact(Results results) {
        return (Boolean) results.findings().find("inference/exact_bounds").orElseThrow();
    }

    @Test
    void robustBoundsOfUhligsModelAreExact() {
        Results results = KnownFault.run("robust-bayes-narrow");
        // Two simulations, each with a standard error of at most 0.003.
        assertEquals(-0.190, results.array(RESPONSES + "mean_lower").get("gdp", "policy", 0), 0.009);
        assertEquals(0.301, results.array(RESPONSES + "mean_upper").get("gdp", "policy", 0), 0.009);
        assertEquals(-0.261, results.array(RESPONSES + "mean_lower").get("gdp", "policy", 12), 0.009);
        assertEquals(0.337, results.array(RESPONSES + "mean_upper").get("gdp", "policy", 12), 0.009);
        assertTrue(isExact(results));
    }

    @Test
    void aForecastDoesNotDependOnTheRotation() {
        Results results = KnownFault.run("robust-bayes-forecast");
        for (String output : List.of("outputs/forecast/", "outputs/scenario/")) {
            assertArrayEquals(
                    results.array(output + "mean_lower").toArray(),
                    results.array(output + "mean_upper").toArray());
        }
        // Three standard errors of 1000 draws with a standard deviation of 1.
        assertEquals(2.17, results.array("outputs/forecast/mean_lower").value(0), 0.1);
        Band band = results.array("outputs/forecast/estimate").bands().get(1);
        assertEquals(0.47, band.lower(0), 0.2);
        assertEquals(3.85, band.upper(0), 0.2);
        assertFalse(Product.warnings(results).contains("bounds-unsettled"));
    }

    @Test
    void theEstimatedSetIsExactAndInsideTheConfidenceSets() {
        Results results = KnownFault.run("sign-confidence-sets-narrow");
        LabelledArray lower = results.array("outputs/sign-confidence-sets/set_lower");
        LabelledArray upper = results.array("outputs/sign-confidence-sets/set_upper");
        assertEquals(-0.214, lower.value(0), 0.0006);
        assertEquals(0.329, upper.value(0), 0.0006);
        Band band =
                results.array("outputs/sign-confidence-sets/estimate").bands().get(0);
        for (int cell = 0; cell < lower.size(); cell++) {
            assertTrue(band.lower(cell) <= lower.value(cell) + 1e-12 && upper.value(cell) <= band.upper(cell) + 1e-12);
        }
    }

    @Test
    void aBlockTakesTheNames() {
        Results results = KnownFault.run("signs-block-names");
        LabelledArray impact = results.array("identification/impact");
        for (String shock : List.of("demand", "supply", "money")) {
            List.of("ys", "ps", "rs").forEach(foreign -> assertEquals(0, impact.get(foreign, shock)));
        }
        int cell = impact.cell("r", "money");
        assertTrue(impact.bands().get(0).upper(cell) > impact.bands().get(0).lower(cell) + 0.1);
        assertTrue(results.number("inference/effective_draws") <= results.number("inference/distinct_reduced_forms"));
    }

    @Test
    void copiesOfOneModelAreOneDraw() {
        Results results = robust(signs(List.of("a"), "response(y3, a, 0) > 0")
                .with("block", List.of("y3"))
                .with("rotations", 25));
        assertEquals(50, results.number("inference/distinct_reduced_forms"));
    }

    /** A second shock with one sign can always be found, so it leaves the first one's set as it is. */
    @Test
    void theOptimiserFindsTheExactBounds() {
        Results exact = robust(signs(List.of("a"), ORTHANT));
        Results optimised =
                robust(signs(List.of("a", "b"), ORTHANT[0], ORTHANT[1], ORTHANT[2], "response(y1, b, 0) > 0"));
        assertSameBounds(exact, optimised, 1e-4);
        assertTrue(isExact(exact));
        assertFalse(isExact(optimised));
        assertTrue(optimised.findings().words("inference/verdict").contains("at most the stated probability"));
    }

    @Test
    void theOptimiserKeepsZeros() {
        String zero = "response(y2, a, 1) = 0";
        assertSameBounds(
                robust(signs(List.of("a"), ORTHANT[0], zero)),
                robust(signs(List.of("a", "b"), ORTHANT[0], zero, "response(y1, b, 0) > 0")),
                1e-4);
    }

    @Test
    void anElasticityWithASignedDenominatorIsLinear() {
        Results ratio = robust(signs(List.of("a"), ORTHANT[0], "response(y2, a, 0) / response(y1, a, 0) < 0.3"));
        assertSameBounds(
                robust(signs(List.of("a"), ORTHANT[0], "response(y2, a, 0) < 0.3 * response(y1, a, 0)")), ratio, 1e-9);
        assertTrue(isExact(ratio));
    }

    /** The share of y1's impact variance is q_1², which runs from the bound to 1. */
    @Test
    void varianceSharesReachTheirEnds() {
        Results results = robust(
                signs(List.of("a"), ORTHANT[0], "share(y1, a, 1) > 0.4"),
                Step.of("variance-decomposition").with("horizon", 1));
        assertEquals(
                0.4, results.array("outputs/variance-decomposition/mean_lower").value(0), 1e-4);
        assertEquals(
                1, results.array("outputs/variance-decomposition/mean_upper").value(0), 1e-4);
    }

    @Test
    void aScaledShockHasTheBoundsOfItsElasticity() {
        Results results = robust(
                signs(List.of("a"), ORTHANT[0], ORTHANT[1], "response(y2, a, 0) < 2 * response(y1, a, 0)"),
                Step.of("responses")
                        .with("horizon", 0)
                        .with("scale", Map.of("a", Map.of("variable", "y1", "impact", 1))));
        assertArrayEquals(
                new double[] {1, 0, Double.NEGATIVE_INFINITY},
                results.array(RESPONSES + "mean_lower").toArray(),
                1e-9);
        assertArrayEquals(
                new double[] {1, 2, Double.POSITIVE_INFINITY},
                results.array(RESPONSES + "mean_upper").toArray(),
                1e-9);
        assertTrue(Product.warnings(results).contains("unbounded-set"));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void randomModelsLieInsideTheEstimatedSetAndComeNearItsEnds(int seed) {
        List<String> restrictions = List.of("response(y1, a, 0..1) > 0", "cumulated(y2, a, 2) < 0");
        Results results = Product.run(
                Analysis.EMPTY
                        .model(Step.of("var")
                                .with("variables", Simulated.names("y", 3))
                                .with("lags", 2))
                        .identification(signs(List.of("a"), restrictions.toArray(String[]::new)))
                        .inference(Step.of("identified-set").with("draws", 10_000))
                        .outputs(
                                Step.of("responses").with("horizon", 3),
                                Step.of("sign-confidence-sets")
                                        .with("shock", "a")
                                        .with("restrictions", restrictions)
                                        .with("horizon", 3)
                                        .with("draws", 50)
                                        .with("rotations", 10)),
                Simulated.random(seed, 3, 100));
        List<Band> bands = results.array(RESPONSES + "estimate").bands();
        Band range = bands.get(bands.size() - 1);
        for (int cell = 0; cell < range.size(); cell++) {
            double lower =
                    results.array("outputs/sign-confidence-sets/set_lower").value(cell);
            double upper =
                    results.array("outputs/sign-confidence-sets/set_upper").value(cell);
            assertTrue(lower <= range.lower(cell) && range.upper(cell) <= upper);
            assertEquals(1, (range.upper(cell) - range.lower(cell)) / (upper - lower), 0.08);
        }
    }
}
