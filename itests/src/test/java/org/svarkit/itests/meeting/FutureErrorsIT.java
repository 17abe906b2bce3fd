package org.svarkit.itests.meeting;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.result.Warning;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.KnownFault;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;
import org.svarkit.fixtures.Values;

/** Forecasts, scenarios and risks give the future the same errors, whatever the model does to their covariance. */
class FutureErrorsIT {
    private static final Dataset DATA = Simulated.random(3, 3, 160);
    private static final String ERRORS = "outputs/forecast/forecast_standard_error";
    private static final String SCENARIO = "outputs/scenario/";
    private static final Step FORECAST = Step.of("forecast").with("horizon", 4);
    private static final Step NOTHING = Step.of("scenario").with("horizon", 4).with("shocks", Map.of("y3", List.of(0)));

    /** The episode's third date ends the sample, so the first future error has the scale 1 + 4 · 0.5 = 3. */
    private static final String PANDEMIC = """
            {"method": "bvar", "variables": ["y1", "y2", "y3"], "lags": 2,
             "prior": {"method": "minnesota", "own_lag_mean": 0, "pandemic": {"from": "1989Q2", "scales": [5, 5, 5], "decay": 0.5}}}""";

    private static final String VOLATILITY = """
            {"method": "sv-bvar", "variables": ["y1", "y2", "y3"], "lags": 2, "own_lag_mean": 0, "date": "1960Q1", "volatility_drift": 0.1}""";
    private static final String PLAIN = """
            {"method": "var", "variables": ["y1", "y2", "y3"], "lags": 2}""";

    private static Analysis of(String model) {
        return Product.analysis("{\"model\": " + model + ", \"identification\": \"recursive\"}");
    }

    private static double width(Results results, String path, int cell) {
        Band band = results.array(path).bands().get(0);
        return band.upper(cell) - band.lower(cell);
    }

    @Test
    void stochasticVolatilityGoesOnFromTheLastDate() {
        // The standard error comes from the pilot chain, whose simulation error at the usual length is half the
        // tolerance.
        Results results =
                KnownFault.run(KnownFault.analysis("sv-bvar-forecast-date").with("model.pilot_sweeps", 4000));
        assertEquals(0.32, results.array(ERRORS).get("r", "2000Q1"), 0.03);
        for (String output : List.of("forecast", "scenario")) {
            Band band = results.array("outputs/" + output + "/estimate").bands().get(0);
            assertEquals(4.63, band.lower(0), 0.04, output);
            assertEquals(5.27, band.upper(0), 0.04, output);
        }
    }

    @Test
    void aScenarioWithoutConditionsHasTheErrorsOfTheForecast() {
        for (String model : List.of(PANDEMIC, VOLATILITY)) {
            Results results = Product.run(of(model).outputs(FORECAST, NOTHING), DATA);
            assertArrayEquals(
                    results.array(ERRORS).toArray(),
                    results.array(SCENARIO + "standard_deviation").toArray(),
                    1e-10);
        }
        Results results = Product.run(of(PANDEMIC).outputs(NOTHING), DATA);
        assertEquals(
                3 * Math.sqrt(results.array("model/covariance").value(0)),
                results.array(SCENARIO + "standard_deviation").value(0),
                1e-10);
    }

    @Test
    void aShockKeepsItsSizeAndOnlyTheAdjustingOneMoves() {
        for (String model : List.of(PANDEMIC, VOLATILITY)) {
            Results results = Product.run(
                    of(model)
                            .with("identification.order", List.of("y3", "y2", "y1"))
                            .outputs(
                                    NOTHING.with("shocks", Map.of("y2", List.of(1))),
                                    Step.of("responses").with("horizon", 3),
                                    Step.of("scenario")
                                            .with("name", "held")
                                            .with("adjust", List.of("y2"))
                                            .with("paths", List.of(Map.of("variable", "y2", "values", List.of(1, 2))))),
                    DATA);
            assertArrayEquals(
                    Values.of(results.array("outputs/responses/estimate"))
                            .pick("shock", "y2")
                            .toArray(),
                    results.array(SCENARIO + "difference").toArray(),
                    1e-10);
            assertEquals(2, results.array("outputs/held/estimate").get("y2", "1990Q2"), 1e-10);
            assertArrayEquals(
                    new double[24],
                    Values.of(results.array("outputs/held/shocks"))
                            .pick("shock", "y1", "y3")
                            .toArray(),
                    1e-10);
        }
    }

    /** One step ahead, a condition on one variable is a regression on its error. */
    @Test
    void aConditionUnderScaledErrorsLeavesTheConditionalVariance() {
        Results results = Product.run(
                of(PANDEMIC)
                        .outputs(Step.of("scenario")
                                .with("horizon", 1)
                                .with("paths", List.of(Map.of("variable", "y1", "values", List.of(1))))),
                DATA);
        LabelledArray covariance = results.array("model/covariance");
        assertEquals(
                3
                        * Math.sqrt(covariance.get("y2", "y2")
                                - Math.pow(covariance.get("y1", "y2"), 2) / covariance.get("y1", "y1")),
                results.array(SCENARIO + "standard_deviation").value(1),
                1e-10);
    }

    @Test
    void theRiskOfOneStandardErrorIsThatOfTheNormal() {
        for (String model :
                List.of(PANDEMIC, VOLATILITY, PLAIN.replace("}", ", \"exclude\": [[\"1960Q1\", \"1972Q4\"]]}"))) {
            Results forecast = Product.run(of(model).outputs(FORECAST), DATA);
            double threshold = forecast.array("outputs/forecast/estimate").value(3)
                    + forecast.array(ERRORS).value(3);
            Results risk = Product.run(
                    of(model)
                            .outputs(Step.of("scenario-risk")
                                    .with("variable", "y1")
                                    .with("horizon", 4)
                                    .with("threshold", threshold)),
                    DATA);
            assertEquals(0.1587, risk.array("outputs/scenario-risk/estimate").value(3), 0.025, model);
        }
    }

    @Test
    void everyInferenceGivesTheScenarioTheBandsOfTheForecast() {
        Analysis analysis = of(PLAIN).with("model.lags", 8).outputs(FORECAST, NOTHING);
        Results plain = Product.run(analysis, DATA);
        Results delta = Product.run(analysis.inference(Step.of("delta")), DATA);
        Results drawn =
                Product.run(analysis.inference(Step.of("residual-bootstrap").with("draws", 4000)), DATA);
        double widening = 0;
        for (int cell = 0; cell < 12; cell++) {
            assertEquals(
                    width(delta, "outputs/forecast/estimate", cell), width(delta, SCENARIO + "estimate", cell), 1e-5);
            assertEquals(
                    1,
                    width(drawn, SCENARIO + "estimate", cell) / width(drawn, "outputs/forecast/estimate", cell),
                    0.1);
            widening += width(drawn, SCENARIO + "estimate", cell) / width(plain, SCENARIO + "estimate", cell) / 12;
        }
        assertTrue(widening > 1.03, "25 coefficients on 152 dates widen the bands by " + widening);
    }

    /** White noise: the risk beyond the mean is Φ(μ/σ), whose standard error is φ(0)/√T. */
    @Test
    void aBootstrapGivesTheRiskItsEstimationError() {
        Dataset noise = Simulated.var(1, 400, Matrix.zeros(1, 1), Matrix.identity(1));
        Results results = Product.run("""
                {"model": {"method": "var", "variables": ["y1"], "lags": 0}, "inference": {"method": "residual-bootstrap", "draws": 1000},
                 "outputs": [{"method": "scenario-risk", "variable": "y1", "threshold": 0, "horizon": 1}]}""", noise);
        assertEquals(2 * 0.3989 / 20, width(results, "outputs/scenario-risk/probability", 0), 0.012);
        assertEquals(List.of(), Product.warnings(results));
    }

    /** With its last two values missing, an AR(1) is forecast three steps ahead. */
    @Test
    void aForecastFromHiddenValuesCarriesTheirError() {
        Dataset data = Simulated.var(1, 200, Matrix.ofRows(new double[] {0.9}), Matrix.identity(1));
        Series whole = data.get("y1");
        Results results = Product.run(
                Product.analysis("{\"model\": {\"method\": \"mixed-bvar\", \"variables\": [\"y1\"], \"lags\": 1}}")
                        .outputs(
                                FORECAST,
                                Step.of("scenario")
                                        .with("paths", List.of(Map.of("variable", "y1", "values", List.of(0))))),
                data.with(Series.of("y1", data.dates(), t -> t < 198 ? whole.get(t) : Double.NaN))
                        .withSample(data.dates().first(), data.dates().last()));
        double square = Math.pow(results.array("model/lag_coefficients").value(0), 2);
        double variance = results.array("model/covariance").value(0);
        assertEquals(
                Math.sqrt(variance * (1 + square + square * square)),
                results.array(ERRORS).value(0),
                0.1);
        assertArrayEquals(
                new double[] {0, Math.sqrt(variance)},
                results.array(SCENARIO + "standard_deviation").cells(0, 2),
                1e-10);
    }

    @Test
    void anAverageOfOneModelKeepsItsErrorScales() {
        Analysis single = of(PANDEMIC).outputs(FORECAST).inference(Step.of("posterior"));
        Results alone = Product.run(single, DATA);
        Results average = Product.run(
                single.without("model.prior")
                        .with("model.method", "bvar-average")
                        .with("model.lags", List.of(2))
                        .with("model.priors", List.of(single.get("model.prior").orElseThrow())),
                DATA);
        assertArrayEquals(alone.array(ERRORS).toArray(), average.array(ERRORS).toArray(), 1e-10);
        assertEquals(
                1, width(average, "outputs/forecast/estimate", 0) / width(alone, "outputs/forecast/estimate", 0), 0.1);
    }

    /** The last three values lie far out, which least squares would fit by more lags. */
    @Test
    void aLagCriterionWeighsThePandemicDown() {
        Dataset data = Simulated.var(1, 160, Matrix.ofRows(new double[] {0.5}), Matrix.identity(1));
        Series calm = data.get("y1");
        Analysis analysis = of(PANDEMIC)
                .with("model.variables", List.of("y1"))
                .with("model.lags", Map.of("criterion", "sic"))
                .with("model.prior.pandemic.scales", List.of(1e3, 1e3, 1e3));
        Dataset wild = data.with(Series.of("y1", data.dates(), t -> calm.get(t) + (t < 157 ? 0 : t == 158 ? 1 : 60)));
        assertEquals(1, Product.run(analysis, wild).number("model/lags"));
        assertNotEquals(
                1, Product.run(analysis.without("model.prior.pandemic"), wild).number("model/lags"));
    }

    @Test
    void bandsTakeTheLevelsOfTheInference() {
        Results results = KnownFault.run("delta-levels-ignored-by-forecast");
        assertEquals(
                List.of(0.95),
                results.array("outputs/forecast/estimate").bands().stream()
                        .map(Band::level)
                        .toList());
        Analysis drawn = of(PLAIN)
                .inference(Step.of("residual-bootstrap").with("draws", 200).with("levels", List.of(0.5)));
        assertEquals(List.of(), Product.warnings(Product.run(drawn.outputs(FORECAST, NOTHING), DATA)));
        assertEquals(
                List.of(Warning.NO_EFFECT),
                Product.warnings(Product.run(drawn.outputs(FORECAST.with("levels", List.of(0.8))), DATA)));
    }

    @Test
    void aNonlinearForecastSaysThatItHasNoEstimationError() {
        assertTrue(KnownFault.run("ignored-estimation-error").warnings().stream()
                .anyMatch(warning -> warning.code().equals(Warning.NO_EFFECT)
                        && warning.message().contains("estimation_error")));
    }
}
