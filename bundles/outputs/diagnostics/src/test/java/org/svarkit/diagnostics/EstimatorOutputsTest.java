package org.svarkit.diagnostics;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.fixtures.Runs.PAIR;
import static org.svarkit.fixtures.Runs.fit;
import static org.svarkit.fixtures.Runs.model;
import static org.svarkit.fixtures.Runs.output;

import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Runs;
import org.svarkit.fixtures.Simulated;

/** Tests, responses, forecasts and bands of the estimators other than least squares. */
class EstimatorOutputsTest {
    private static final Dataset DATA = Simulated.random(1, 2, 160);
    private static final String LAGS = "lag_coefficients";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            var          | "bias_correction": {"by": "bootstrap", "draws": 20}
            var          | "extra_lags": 1, "exclude": [["1960Q1", "1960Q3"]]
            subset-var   | "exogenous_blocks": [["y1"]], "estimation": "ml"
            subset-var   | "search": {"strategy": "top-down"}
            student-var  | "degrees_of_freedom": 6
            pandemic-var | "from": "1980Q1"
            seasonal-var | "seasonal_lags": 1
            subset-svar  | "equations": {"y1": ["constant", "y1(-1)"], "y2": ["constant", "y1", "y2(-1)"]}
            """)
    void combinesWithInferenceOutputsAndExogenousSeries(String method, String options) {
        Dataset data = DATA.withSample(Period.quarter(1950, 1), Period.quarter(1985, 4));
        for (String exogenous : List.of("[]", "[\"x1\"]", "[\"x1\", \"x2\"]")) {
            for (String inference : List.of("\"delta\"", "\"residual-bootstrap\", \"draws\": 20")) {
                Results results = Runs.run(
                        data,
                        model(method, PAIR + ", \"lags\": 1, \"exogenous\": " + exogenous + ", " + options)
                                + ", \"identification\": {\"method\": \"recursive\"}, \"inference\": {\"method\": "
                                + inference
                                + """
                }, "outputs": ["responses", "variance-decomposition", "historical-decomposition", "forecast", "diagnostics"]""");
                LabelledArray responses = results.array("outputs/responses/estimate");
                int cell = responses.cell("y2", "y2", 1);
                double width = responses.bands().get(0).upper(cell)
                        - responses.bands().get(0).lower(cell);
                assertTrue(width > 0.05 && width < 0.4, "about two standard errors of 0.08, not " + width);
            }
        }
    }

    @Test
    void blockExogeneityHoldsInEveryDraw() {
        Results results =
                Runs.run(DATA, model("subset-var", PAIR + ", \"lags\": 2, \"exogenous_blocks\": [[\"y1\"]]") + """
                , "identification": {"method": "recursive"}, "inference": {"method": "residual-bootstrap", "draws": 100, "levels": [0.9999]}""");
        LabelledArray responses = results.array("outputs/responses/estimate");
        for (int h = 0; h <= 20; h++) {
            assertEquals(0, Math.abs(responses.bands().get(0).lower(responses.cell("y1", "y2", h))));
            assertEquals(0, Math.abs(responses.bands().get(0).upper(responses.cell("y1", "y2", h))));
        }
    }

    @Test
    void aFullSearchNeverLosesAndKeepsItsLimit() {
        Function<String, String> search = how ->
                PAIR + ", \"lags\": 3, \"estimation\": \"least-squares\", \"search\": {\"strategy\": " + how + "}";
        for (int seed = 0; seed < 8; seed++) {
            Dataset data = Simulated.random(seed, 2, 60);
            Function<String, double[]> aic = how -> Runs.pick(
                    output(data, model("subset-var", search.apply(how)), "\"fit\"")
                            .array("equations"),
                    "statistic",
                    "aic");
            double[] full = aic.apply("\"full\"");
            for (String other : List.of("\"top-down\"", "\"t-ratio\"")) {
                double[] rival = aic.apply(other);
                assertTrue(full[0] <= rival[0] + 1e-12 && full[1] <= rival[1] + 1e-12);
            }
        }
        assertEquals(2 * 64, fit(DATA, "subset-var", search.apply("\"full\"")).number("search_regressions"));
        Product.assertRefused(
                () -> fit(DATA, "subset-var", search.apply("\"full\", \"budget\": 100")), "128 regressions", "budget");
    }

    @Test
    void extraLagsStayOutOfResponsesAndTests() {
        Results results = Runs.run(
                DATA,
                model("var", """
                "variables": ["y1"], "lags": 1, "extra_lags": 1""")
                        + ", \"identification\": {\"method\": \"recursive\"}, \"outputs\": [\"responses\", \"lag-exclusion-test\"]");
        LabelledArray responses = results.array("outputs/responses/estimate");
        assertEquals(
                Math.pow(results.array("model/" + LAGS).value(0), 3), responses.value(3) / responses.value(0), 1e-12);
        assertEquals(
                1,
                results.array("outputs/lag-exclusion-test/tests").axes().get(0).size());
    }

    @Test
    void recursiveForecastsAgreeWithExplicitRefits() {
        Findings chosen = fit(DATA, "var", PAIR + """
                , "lags": {"criterion": "mspe", "max": 2, "forecasts": {"horizon": 2, "window": 154, "variable": "y2"}}""");
        double squares = 0;
        for (int last = 155; last <= 157; last++) {
            LabelledArray forecast = output(
                            DATA.withSample(DATA.dates().get(1), DATA.dates().get(last)),
                            model("var", PAIR + ", \"lags\": 1"),
                            "\"forecast\", \"horizon\": 2")
                    .array("estimate");
            squares += Math.pow(forecast.value(3) - DATA.get("y2").get(last + 2), 2);
        }
        assertEquals(squares / 3, chosen.array("lag_mspe").get(1), 1e-12);
        assertEquals(
                5,
                fit(DATA, "var", PAIR + ", \"lags\": {\"criterion\": \"sieve\"}")
                        .number("lags"),
                "160^0.3 is 4.6");
    }

    @Test
    void aNormalDensityGivesLeastSquares() {
        String rest = ", \"identification\": {\"method\": \"recursive\"}, \"inference\": {\"method\": \"delta\"}";
        Runs.assertSameValues(
                output(
                        DATA,
                        model("var", PAIR + ", \"lags\": 1, \"divisor\": \"observations\"") + rest,
                        "\"responses\""),
                output(
                        DATA,
                        model("student-var", PAIR + ", \"lags\": 1, \"degrees_of_freedom\": 1e8") + rest,
                        "\"responses\""),
                "estimate_standard_error",
                1e-6);
    }
}
