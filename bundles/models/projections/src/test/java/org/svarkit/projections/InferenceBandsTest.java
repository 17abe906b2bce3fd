package org.svarkit.projections;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.fixtures.Dgp;
import org.svarkit.fixtures.Product;

/** The bands that local-projections and direct-forecast take from the inference. */
class InferenceBandsTest {
    private static final String VAR = """
        {"method": "var", "variables": ["y1"], "lags": 1}""";
    private static final String BVAR = """
        {"method": "bvar", "variables": ["y1"], "lags": 1, "prior": "flat"}""";

    private static Results run(String inference, String output, Dataset data) {
        Results results =
                Product.run("""
            {"model": %s, "identification": "recursive", "inference": "%s", "outputs": [{"method": "%s", "horizon": 2}]}""".formatted(inference.equals("posterior") ? BVAR : VAR, inference, output), data);
        assertEquals(List.of(), Product.warnings(results));
        return results;
    }

    @ParameterizedTest
    @ValueSource(strings = {"delta", "monte-carlo", "residual-bootstrap", "posterior"})
    void projectionsHoldTheErrorOfTheImpact(String inference) {
        LabelledArray responses =
                run(inference, "local-projections", Autoregression.DATA).array("outputs/local-projections/estimate");
        for (int h = 0; h <= 2; h++) {
            double error = Autoregression.standardError(h);
            assertEquals(error, Autoregression.impliedError(responses, h), 0.12 * error, "horizon " + h);
        }
    }

    @Test
    void aStandardErrorOfTheDeltaMethodIsThatOfItsBand() {
        Results results = run("delta", "local-projections", Autoregression.DATA);
        assertEquals(
                Autoregression.impliedError(results.array("outputs/local-projections/estimate"), 2),
                results.array("outputs/local-projections/estimate_standard_error")
                        .value(2),
                1e-5);
    }

    /** The one-step forecast of an AR(1) has the estimation variance σ²(1 + y_T²/Var y)/T. */
    @Test
    void theDeltaMethodAddsTheEstimationErrorOfADirectForecast() {
        Results results = run("delta", "direct-forecast", Autoregression.DATA);
        double last = Autoregression.DATA.get("y1").get(Autoregression.DATES - 1);
        double expected =
                Math.sqrt((1 + last * last * (1 - Autoregression.RHO * Autoregression.RHO)) / Autoregression.DATES);
        double found =
                results.array("outputs/direct-forecast/estimate_standard_error").value(0);
        assertEquals(expected, found, 0.1 * expected);
        double future =
                results.array("outputs/direct-forecast/forecast_standard_error").value(0);
        Band band = results.array("outputs/direct-forecast/estimate").bands().get(1);
        assertEquals(2 * 1.6448536270 * Math.hypot(future, found), band.upper(0) - band.lower(0), 1e-7);
    }

    /** Exponential data have the 5% and 95% quantiles −log 0.95 and −log 0.05, where a normal band has −0.64 and 2.64. */
    @ParameterizedTest
    @ValueSource(strings = {"residual-bootstrap", "posterior"})
    void drawnForecastsKeepTheSkewOfTheErrors(String inference) {
        Random random = new Random(1);
        Dataset data =
                Dataset.of(Period.year(1), List.of("y1"), Matrix.of(3000, 1, (t, i) -> -Math.log(random.nextDouble())));
        Band band = run(inference, "direct-forecast", data)
                .array("outputs/direct-forecast/estimate")
                .bands()
                .get(1);
        assertEquals(-Math.log(0.95), band.lower(1), 0.08);
        assertEquals(-Math.log(0.05), band.upper(1), 0.3);
    }

    /** Its sets would hold the error of the impact alone. */
    @Test
    void andersonRubinGivesProjectionsNoBandsAndSaysSo() {
        Results results = Product.run("""
{"model": {"method": "var", "variables": ["y1", "y2"], "lags": 1},
 "identification": {"method": "instrument", "instrument": "z", "shock": "s", "raises": "y1"},
 "inference": "anderson-rubin", "outputs": ["responses", {"method": "local-projections", "horizon": 3}]}""", new Dgp("", 0.5, false, 0.7).sample(1, 200));
        assertEquals(2, results.array("outputs/responses/estimate").bands().size());
        assertEquals(
                List.of(), results.array("outputs/local-projections/estimate").bands());
        assertEquals(List.of("no-bands"), Product.warnings(results));
    }
}
