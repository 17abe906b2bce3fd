package org.svarkit.projections;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.fixtures.Runs.PAIR;
import static org.svarkit.fixtures.Runs.model;
import static org.svarkit.fixtures.Runs.output;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.result.Findings;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Runs;
import org.svarkit.fixtures.Simulated;

/** Direct forecasts and regressions on shock series, against closed forms and statsmodels. */
class ShockRegressionsTest {
    private static final Dataset DATA = Simulated.random(1, 2, 160);

    @Test
    void directForecastsAreRegressionsOnEarlierValues() {
        String model = model("var", PAIR + ", \"lags\": 2, \"deterministic\": [\"constant\", \"trend\"]");
        for (String key : List.of("estimate", "forecast_standard_error")) {
            Runs.assertSameValues(
                    output(DATA, model, "\"forecast\", \"horizon\": 1"),
                    output(DATA, model, "\"direct-forecast\", \"horizon\": 1"),
                    key,
                    1e-10);
        }
        Series y = DATA.get("y1");
        double slope = IntStream.range(0, 158)
                        .mapToDouble(t -> y.get(t) * (y.get(t + 1) + y.get(t + 2)))
                        .sum()
                / IntStream.range(0, 158).mapToDouble(t -> y.get(t) * y.get(t)).sum();
        assertEquals(
                slope * y.get(159),
                output(DATA, model("var", """
                "variables": ["y1"], "lags": 1, "deterministic": []"""), """
                "direct-forecast", "horizon": 2, "cumulate": ["y1"]""").array("estimate").value(1),
                1e-12);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theArdlResponseIsTheVarxMultiplier(boolean summed) {
        Findings ardl = output(DATA, "", """
                "distributed-lag", "series": "y1", "shock": "x1", "lags": 1, "own_lags": 2, "standard_errors": "classical", "cumulate": \
                """ + summed);
        Findings varx = output(
                DATA,
                model("var", """
                "variables": ["y1"], "lags": 2, "exogenous": ["x1"], "exogenous_lags": 1""") + ", \"inference\": {\"method\": \"delta\"}",
                "\"multipliers\", \"permanent\": " + summed);
        Runs.assertSameValues(ardl, varx, "estimate", 1e-12);
        Runs.assertSameValues(ardl, varx, "estimate_standard_error", 1e-8);
    }

    @ParameterizedTest
    @CsvSource({"hac, 0.02747388434, 35.43901646", "white, 0.0300797553, 39.07897903"})
    void robustErrorsMatchStatsmodels(String errors, double error, double wald) {
        Findings fit = output(Runs.macro(), "", """
                "distributed-lag", "series": "unemp", "shock": "tbilrate", "lags": 2, "own_lags": 1, "hac_lags": 3, "standard_errors": "\
                """ + errors + "\"");
        assertEquals(-0.1414606385, fit.array("estimate").value(0), 1e-9);
        assertEquals(error, fit.array("estimate_standard_error").value(0), 1e-9);
        assertEquals(wald, fit.array("tests").value(0), 1e-7);
        assertEquals(
                40, output(Runs.with(DATA, "news", "x1 * season(1)"), "", """
                "distributed-lag", "series": "y1", "shock": "news", "lags": 0, "events_only": true""").number("observations"));
    }

    @ParameterizedTest
    @CsvSource({"logit, 0.1390397751, 0.515355926", "probit, 0.08171680883, 0.5179360160"})
    void binaryModelsMatchStatsmodels(String link, double slope, double ratio) {
        Findings fit = output(Runs.with(Runs.macro(), "event", "season(4)"), "", """
                "predictability-test", "shock": "event", "predictors": ["tbilrate"], "lags": 2, "regression": "\
                """ + link + "\"");
        assertEquals(slope, fit.array("coefficients").get("tbilrate(-1)", "estimate"), 1e-8);
        assertEquals(ratio, fit.array("tests").value(0), 1e-8);
    }

    @Test
    void twoStageLeastSquaresMatchesStatsmodels() {
        Findings fit = output(Runs.macro(), "", """
                "iv-regression", "series": "unemp", "endogenous": ["tbilrate"], "instruments": ["m1", "cpi"], "standard_errors": "classical"\
                """);
        assertArrayEquals(
                new double[] {4.885124779, 0.2962717425, 0.1881865453, 0.05244993613},
                Runs.pick(fit.array("coefficients"), "quantity", "estimate", "standard_error"),
                1e-8);
        assertEquals(89.48879527, fit.array("first_stage_f").value(0), 1e-7);
        assertTrue(Product.warnings(Runs.run(DATA, """
                "outputs": [{"method": "iv-regression", "series": "y1", "endogenous": ["y2"], "instruments": ["x1"]}]""")).contains("weak-instrument"));
    }
}
