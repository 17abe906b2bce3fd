package org.svarkit.itests.meeting;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.result.Warning;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.KnownFault;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;

/** Excluded dates, exogenous paths and extra lags in bootstraps, projections and means. Figures are from numpy. */
class RegressionAsEstimatedIT {
    private static final String RESPONSES = "outputs/responses/estimate";
    private static final Dataset DATA = Simulated.random(5, 2, 120);

    @Test
    void aRandomStartFollowsTheExogenousSeries() {
        Results results = KnownFault.run("bootstrap-start-ignores-exogenous");
        LabelledArray errors = results.array("outputs/multipliers/estimate_standard_error");
        assertEquals(0.025, errors.get("c", "y", 0), 0.003);
        assertEquals(0.129, errors.get("i", "y", 0), 0.015);
        assertEquals(0.036, results.array(RESPONSES + "_standard_error").get("c", "c", 8), 0.004);
    }

    /** The kept rows do show ARCH (p = 0.004 in numpy), so auto rightly draws blocks, and is tested below. */
    @ParameterizedTest
    @ValueSource(strings = {"residual-bootstrap", "pairs-bootstrap"})
    void excludedDatesGiveNoResiduals(String method) {
        LabelledArray responses = KnownFault.run(
                        KnownFault.analysis("exclude-auto-draws-zero-blocks").with("inference.method", method))
                .array(RESPONSES);
        int impact = responses.cell("infl", "infl", 0);
        // Pairs draw residuals that are not scaled up, which moves the band down by √(107/114).
        double factor = method.equals("pairs-bootstrap") ? Math.sqrt(107.0 / 114) : 1;
        assertEquals(0.774 * factor, responses.bands().get(0).lower(impact), 0.03);
        assertEquals(0.970 * factor, responses.bands().get(0).upper(impact), 0.03);
    }

    @Test
    void theCovarianceVariesAsForTheDatesThatCount() {
        Results results = KnownFault.run("exclude-counted-as-observations");
        assertEquals(0.0580, results.array(RESPONSES + "_standard_error").get("infl", "infl", 0), 5e-5);
    }

    @Test
    void projectionsDropEveryRowWhoseErrorHoldsAnExcludedDate() {
        LabelledArray projected =
                KnownFault.run("exclude-local-projections").array("outputs/local-projections/estimate");
        assertEquals(0.165, projected.get("g", "g", 3), 5e-4);
        assertEquals(0.121, projected.get("g", "g", 6), 5e-4);
        assertEquals(-0.063, projected.get("u", "r", 3), 5e-4);
    }

    @Test
    void theMeanAndTheCycleUseTheExtraLags() {
        Results results = KnownFault.run("extra-lags-mean-and-cycle");
        assertArrayEquals(
                new double[] {0.83, 0.90, 6.14},
                results.array("outputs/moments/mean").toArray(),
                5e-3);
        double[] cycle = results.array("outputs/beveridge-nelson/cycle").toArray();
        assertEquals(0.04, Arrays.stream(cycle).average().orElseThrow(), 5e-3);
        assertEquals(-3.79, cycle[cycle.length - 1], 5e-3);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{\"method\": \"residual-bootstrap\", \"draws\": 100, \"bias\": \"pope\"}",
                "{\"method\": \"residual-bootstrap\", \"draws\": 100, \"errors\": \"gaussian\"}",
                "{\"method\": \"residual-bootstrap\", \"draws\": 100, \"interval\": \"bca\"}",
                "{\"method\": \"wild-bootstrap\", \"draws\": 100, \"design\": \"fixed\"}",
                "{\"method\": \"block-bootstrap\", \"draws\": 100}",
                "{\"method\": \"auto\", \"draws\": 100}",
                "{\"method\": \"pairs-bootstrap\", \"draws\": 100, \"block_length\": 4}",
                "{\"method\": \"delta\", \"errors\": \"robust\", \"hac_lags\": 2}",
                "{\"method\": \"delta\", \"infinite_order_horizon\": 4}"
            })
    void excludingTheLastDatesGivesTheBandsOfTheShorterSample(String inference) {
        assertSameAsShorter("{\"method\": \"responses\", \"horizon\": 4}", Optional.of(inference));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{\"method\": \"local-projections\", \"horizon\": 5, \"lags\": 3}",
                "{\"method\": \"local-projections\", \"horizon\": 5, \"estimation\": \"gls\"}",
                "{\"method\": \"periodic-var\", \"draws\": 50}",
                "{\"method\": \"break-test\", \"draws\": 19}",
                "\"cusum-test\"",
                "\"moments\""
            })
    void excludingTheLastDatesGivesTheOutputsOfTheShorterSample(String output) {
        assertSameAsShorter(output, Optional.empty());
    }

    @Test
    void lagsChosenByForecastsPassOverExcludedDates() {
        Analysis search = base("\"moments\"").with("model.lags", Map.of("criterion", "mspe", "max", 3));
        assertArrayEquals(
                shorter(search).array("model/lag_mspe").toArray(),
                excluding(search).array("model/lag_mspe").toArray(),
                1e-9);
    }

    @Test
    void aSubsampleNeedNotHoldTheExcludedDates() {
        Analysis split =
                base("{\"method\": \"subsamples\", \"breaks\": [\"1965Q1\"], \"output\": {\"method\": \"responses\"}}");
        Results results = excluding(split);
        assertArrayEquals(
                shorter(split).array("outputs/subsamples/estimate").toArray(),
                results.array("outputs/subsamples/estimate").toArray(),
                1e-9);
        assertEquals(List.of(), results.warnings());
        assertEquals(
                List.of(Warning.NO_EFFECT),
                Product.warnings(excluding(base("\"responses\"").with("data.sample", List.of("1950Q1", "1969Q4")))));
    }

    @Test
    void bootstrappedProjectionsHoldTheErrorOfTheImpact() {
        Analysis analysis = base("{\"method\": \"local-projections\", \"horizon\": 4}, \"responses\"")
                .inference(Step.of("residual-bootstrap").with("levels", List.of(0.9)));
        Results results = Product.run(analysis, DATA);
        LabelledArray projected = results.array("outputs/local-projections/estimate");
        assertEquals(List.of(), results.warnings());
        assertEquals(width(results.array(RESPONSES), 0), width(projected, 0), 1e-9);
        double own = 2
                * 1.645
                * results.array("outputs/local-projections/estimate_standard_error")
                        .get("y2", "y1", 4);
        assertEquals(own, width(projected, 4), 0.08 * own);
    }

    private static double width(LabelledArray responses, int horizon) {
        int cell = responses.cell("y2", "y1", horizon);
        return responses.bands().get(0).upper(cell) - responses.bands().get(0).lower(cell);
    }

    @Test
    void anOutputThatPassesOverAStepSaysSo() {
        Analysis analysis = KnownFault.analysis("outputs-ignore-steps");
        assertEquals(
                0,
                KnownFault.run(analysis).array("outputs/periodic-var/responses").get("ff", "infl", 1, 0));
        Results results = KnownFault.run(
                analysis.with("outputs.0", Map.of("method", "periodic-var", "order", List.of("infl", "unemp", "ff"))));
        String text = results.warnings().stream()
                .filter(warning -> warning.code().equals(Warning.NO_EFFECT))
                .findFirst()
                .orElseThrow()
                .message();
        assertTrue(text.contains("outputs.periodic-var: The identification has no effect"), text);
        assertEquals(
                List.of(0.95),
                results.array("outputs/local-projections/estimate").bands().stream()
                        .map(Band::level)
                        .toList());
    }

    private static void assertSameAsShorter(String output, Optional<String> inference) {
        Analysis analysis = inference
                .map(step -> base(output).with("inference", Product.runner().parseValue(step)))
                .orElse(base(output));
        Results excluding = excluding(analysis);
        Map<String, LabelledArray> expected =
                shorter(analysis).findings().group("outputs").arrays();
        assertTrue(expected.size() > 0);
        expected.forEach((path, array) -> {
            LabelledArray actual = excluding.array("outputs/" + path);
            assertArrayEquals(array.toArray(), actual.toArray(), 1e-6, path);
            for (int band = 0; band < array.bands().size(); band++) {
                for (int cell = 0; cell < array.size(); cell++) {
                    assertEquals(
                            array.bands().get(band).lower(cell),
                            actual.bands().get(band).lower(cell),
                            1e-6,
                            path);
                    assertEquals(
                            array.bands().get(band).upper(cell),
                            actual.bands().get(band).upper(cell),
                            1e-6,
                            path);
                }
            }
        });
    }

    private static Analysis base(String output) {
        return Product.analysis("""
{"format": 1, "model": {"method": "var", "variables": ["y1", "y2"], "lags": 2}, "identification": "recursive", "outputs": [%s]}
""".formatted(output));
    }

    private static Results excluding(Analysis analysis) {
        return Product.run(analysis.with("model.exclude", List.of(List.of("1975Q1", "1979Q4"))), DATA);
    }

    private static Results shorter(Analysis analysis) {
        return Product.run(analysis.with("data.sample", List.of("1950Q1", "1974Q4")), DATA);
    }
}
