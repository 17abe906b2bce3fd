package org.svarkit.itests.meeting;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.RunRequest;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Product;
import org.svarkit.testkit.oracles.SmallData;

/** Inference methods that take the instrument or the restrictions from the identification, against the outputs that state them. */
class InferenceReadsSchemeIT {

    private static final String RESPONSES = "outputs/responses/estimate";
    private static final String STATED = "outputs/stated/estimate";
    private static final Dataset DATA = SmallData.of(1);
    private static final Analysis VAR = Product.analysis("""
   {"model": {"method": "var", "variables": ["growth", "inflation", "rate"], "lags": 2}}""");

    private static Results run(Analysis model, String keys) {
        Analysis analysis = model;
        for (Map.Entry<String, Object> key : Product.analysis(keys).keys().entrySet()) {
            analysis = analysis.with(key.getKey(), key.getValue());
        }
        return Product.run(analysis, DATA);
    }

    private static void assertSameBands(LabelledArray expected, LabelledArray found, double factor, double tolerance) {
        assertEquals(expected.size(), found.size());
        for (int level = 0; level < expected.bands().size(); level++) {
            Band stated = expected.bands().get(level);
            Band read = found.bands().get(level);
            assertEquals(stated.level(), read.level());
            for (int cell = 0; cell < expected.size(); cell++) {
                assertEquals(
                        factor * stated.lower(cell),
                        read.lower(cell),
                        tolerance,
                        expected.labels(cell).toString());
                assertEquals(
                        factor * stated.upper(cell),
                        read.upper(cell),
                        tolerance,
                        expected.labels(cell).toString());
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"surprises", "outside"})
    void andersonRubinSetsFollowTheScaleOfTheResponses(String instrument) {
        Results results = run(VAR, """
   {"identification": {"method": "instrument", "instrument": "%1$s", "shock": "policy", "raises": "rate", "hac_lags": 2},
    "inference": {"method": "anderson-rubin"},
    "outputs": [
     {"method": "responses", "horizon": 6, "cumulate": ["growth"]},
     {"method": "responses", "name": "scaled", "horizon": 6, "cumulate": ["growth"], "scale": {"policy": {"variable": "rate", "impact": 0.25}}},
     {"method": "anderson-rubin", "name": "stated", "instrument": "%1$s", "raises": "rate", "horizon": 6, "cumulate": ["growth"], "hac_lags": 2}]}""".formatted(instrument));
        assertSameBands(results.array(STATED), results.array("outputs/scaled/estimate"), 0.25, 1e-5);
        assertSameBands(
                results.array(STATED),
                results.array(RESPONSES),
                results.array("identification/impact").get("rate", "policy"),
                1e-5);
        assertFalse(Product.warnings(results).contains("no-bands"));
    }

    @Test
    void aShockScaledByAnotherVariableGetsTheSetsOfThatRatio() {
        Results results = run(VAR, """
   {"identification": {"method": "instrument", "instrument": "news", "shock": "prices", "raises": "inflation"},
    "inference": {"method": "anderson-rubin"},
    "outputs": [
     {"method": "responses", "horizon": 4, "scale": {"prices": {"variable": "rate", "impact": 1}}},
     {"method": "variance-decomposition"},
     {"method": "anderson-rubin", "name": "stated", "instrument": "news", "raises": "rate", "horizon": 4}]}""");
        assertSameBands(results.array(STATED), results.array(RESPONSES), 1, 1e-5);
        assertEquals(
                List.of(),
                results.array("outputs/variance-decomposition/estimate").bands());
        assertTrue(Product.warnings(results).contains("no-bands"));
    }

    /** The two draw their own bootstrap samples, whose standard errors differ by about 1/√(2·draws). */
    @Test
    void signConfidenceSetsTakeTheRestrictionsOfTheScheme() {
        Results results = run(
                VAR, """
   {"identification": {"method": "signs", "shocks": ["policy"], "restrictions": %1$s},
    "inference": {"method": "sign-confidence-sets", "draws": 1500, "rotations": 500, "levels": [0.9]},
    "outputs": [
     {"method": "responses", "horizon": 3, "cumulate": ["growth"]},
     {"method": "sign-confidence-sets", "name": "stated", "shock": "policy", "restrictions": %1$s, "horizon": 3, "cumulate": ["growth"], "draws": 1500, "rotations": 500}]}""".formatted("[\"response(rate, policy, 0..1) > 0\", \"response(inflation, policy, 0) < 0\"]"));
        LabelledArray responses = results.array(RESPONSES);
        assertSameBands(results.array(STATED), responses, 1, 0.06);
        for (int cell = 0; cell < responses.size(); cell++) {
            assertTrue(responses.value(cell)
                    >= results.array("outputs/stated/set_lower").value(cell) - 1e-9);
            assertTrue(responses.value(cell)
                    <= results.array("outputs/stated/set_upper").value(cell) + 1e-9);
        }
        assertEquals(0, responses.bands().get(0).lower(responses.cell("rate", "policy", 1)));
        assertEquals(
                results.array("identification/impact").get("rate", "policy"),
                responses.get("rate", "policy", 0),
                1e-12);
    }

    @Test
    void futuresBandsAreTheEnvelopeOverTheSchemesSet() {
        Results results = run(
                VAR,
                """
   {"identification": {"method": "futures-set", %1$s},
    "inference": {"method": "futures-set", "levels": [0.9], "candidates": 5000, "draws": 1000},
    "outputs": [
     {"method": "responses", "horizon": 3, "scale": {"monetary": {"variable": "rate", "impact": 0.5}}},
     {"method": "futures-set", "name": "stated", %1$s, "horizon": 3, "candidates": 5000, "draws": 1000}]}""".formatted(
                                "\"rate\": \"rate\", \"responses\": [0.5, 0.28, 0.17], \"box\": {\"growth\": [-0.3, 0.3], \"inflation\": [-0.3, 0.3]}"));
        assertSameBands(results.array(STATED), results.array(RESPONSES), 1, 0.025);
        assertEquals(results.number("outputs/stated/share_of_box"), results.number("inference/share_of_box"), 0.03);
        assertEquals(
                results.array("outputs/stated/rank_tests").value(0),
                results.array("identification/rank_tests").value(0),
                1e-4);
    }

    @Test
    void pesaventoRossiBandsTakeTheModelAndItsScheme() {
        Results results = run(Analysis.EMPTY, """
   {"model": {"method": "var", "variables": ["walk", "wander"], "lags": 3},
    "identification": {"method": "recursive"},
    "inference": {"method": "pesavento-rossi", "levels": [0.9], "draws": 4000},
    "outputs": [
     {"method": "responses", "horizon": 8},
     {"method": "responses", "name": "summed", "horizon": 8, "cumulate": ["walk"]},
     {"method": "pesavento-rossi", "name": "stated", "variables": ["walk", "wander"], "lags": 3, "horizon": 8, "draws": 4000}]}""");
        assertSameBands(results.array(STATED), results.array(RESPONSES), 1, 0.03);
        LabelledArray summed = results.array("outputs/summed/estimate");
        assertEquals(Double.NaN, summed.bands().get(0).lower(summed.cell("walk", "walk", 4)));
        assertTrue(Product.warnings(results).contains("no-bands"));
    }

    @Test
    void inAPanelEachUnitGetsTheSetsOfItsOwnVar() {
        Dataset panel = DATA;
        for (String unit : List.of("A", "B")) {
            for (String name : List.of("growth", "rate", "surprises")) {
                panel = panel.with(
                        SmallData.of(unit.equals("A") ? 1 : 2).get(name).named(unit + "." + name));
            }
        }
        Analysis alone = Product.analysis("""
   {"model": {"method": "var", "variables": ["growth", "rate"], "lags": 1},
    "identification": {"method": "instrument", "instrument": "surprises", "shock": "policy", "raises": "rate"},
    "inference": {"method": "anderson-rubin", "levels": [0.9]},
    "outputs": [{"method": "responses", "horizon": 2}]}""");
        LabelledArray own = Product.run(alone, SmallData.of(2)).array(RESPONSES);
        Results stacked =
                Product.run(alone.with("model.method", "panel-var").with("model.units", List.of("A", "B")), panel);
        LabelledArray both = stacked.array(RESPONSES);
        assertEquals(
                own.bands().get(0).upper(own.cell("growth", "policy", 2)),
                both.bands().get(0).upper(both.cell("B.growth", "B.policy", 2)),
                1e-5);
        assertEquals(0, both.bands().get(0).upper(both.cell("A.growth", "B.policy", 2)), 1e-12);
        assertFalse(Product.warnings(stacked).contains("no-bands"));
    }

    @ParameterizedTest
    @CsvSource({"anderson-rubin, 'instrument'", "sign-confidence-sets, 'signs'", "futures-set, 'futures-set'"})
    void anotherSchemeIsRefusedBeforeAnythingIsEstimated(String inference, String advice) {
        Analysis analysis = VAR.identification(Step.of("recursive")).inference(Step.of(inference));
        Product.assertRefused(
                () -> Product.runner().check(RunRequest.of(analysis).withData(DATA)), "inference.method", advice);
    }
}
