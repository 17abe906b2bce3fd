package org.svarkit.itests.meeting;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.FactorData;
import org.svarkit.fixtures.KnownFault;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Values;

/** What a factor model reports under a series' name is about that series, and not about its common component. */
class NamedSeriesIT {
    private static final String FORECAST = "outputs/forecast/";
    private static final Dataset DATA = FactorData.of(60, false, 1).sample(1, 1500);
    private static final Analysis MODEL = Product.analysis("""
            {"model": {"method": "dfm", "series": ["x*"], "factors": 2, "lags": 1, "named": ["x1", "x2"]}, "identification": "recursive"}""");
    private static final Step ONE_STEP = Step.of("forecast").with("horizon", 1);

    private static double last(Dataset data, String series) {
        return data.get(series).get(data.dates().size() - 1);
    }

    @Test
    void theForecastContinuesTheSeriesWithItsWholeError() {
        Results results = KnownFault.run("dfm-forecast-band");
        LabelledArray history = results.array(FORECAST + "history");
        assertEquals(
                -0.547,
                history.get("FEDFUNDS", history.labels(history.size() - 1).get(1)),
                5e-4);
        assertEquals(0.825, results.array(FORECAST + "forecast_standard_error").value(2), 0.04);
    }

    /** x1 = 3 + y1 + noise, where the surprise in y1 and the noise have unit variance, and y1 follows 0.7·y1 + 0.1·y2. */
    @Test
    void everyEstimatorGivesTheTrueForecastAndItsError() {
        for (Analysis model : List.of(MODEL, MODEL.with("model.own_lags", 2), MODEL.with("model.estimation", "em"))) {
            Results results = Product.run(model.outputs(ONE_STEP), DATA);
            assertEquals(
                    3 + 0.7 * last(DATA, "y1") + 0.1 * last(DATA, "y2"),
                    results.array(FORECAST + "estimate").value(0),
                    0.25);
            assertEquals(
                    Math.sqrt(2),
                    results.array(FORECAST + "forecast_standard_error").value(0),
                    0.06);
        }
    }

    @Test
    void fewerDynamicFactorsForecastTheSeriesInEveryDraw() {
        Dataset data = FactorData.of(60, true, 1).sample(1, 600);
        Results results = Product.run(
                MODEL.with("model.factors", 4)
                        .with("model.dynamic_factors", 2)
                        .outputs(ONE_STEP)
                        .inference(Step.of("residual-bootstrap").with("draws", 400)),
                data);
        LabelledArray forecast = results.array(FORECAST + "estimate");
        Band band = forecast.bands().get(0);
        assertEquals(3 + 0.7 * last(data, "y1") + 0.1 * last(data, "y2"), forecast.value(0), 0.3);
        assertEquals(forecast.value(0), (band.upper(0) + band.lower(0)) / 2, 0.25);
        assertEquals(Math.sqrt(2), (band.upper(0) - band.lower(0)) / 2, 0.2);
    }

    @Test
    void thePastAndTheFutureAreThoseOfTheSeries() {
        Results results = Product.run(
                MODEL.with("model.own_lags", 1)
                        .outputs(
                                ONE_STEP,
                                Step.of("historical-decomposition"),
                                Step.of("counterfactual").with("without", List.of("x2")),
                                Step.of("scenario").with("horizon", 1).with("shocks", Map.of("x1", List.of(1))),
                                Step.of("policy-counterfactual")
                                        .with("shock", "x1")
                                        .with("policy_shock", "x2")
                                        .with("freeze", "x2"),
                                Step.of("responses")),
                DATA);
        String date = DATA.dates().last().toString();
        Values parts = Values.of(results.array("outputs/historical-decomposition/estimate"))
                .pick("variable", "x1")
                .pick("date", date);
        assertEquals(last(DATA, "x1"), Arrays.stream(parts.toArray()).sum(), 1e-9);
        assertEquals(
                last(DATA, "x1"),
                results.array("outputs/counterfactual/estimate").get("x1", "actual", date),
                1e-9);
        assertArrayEquals(
                Values.of(results.array(FORECAST + "forecast_standard_error"))
                        .pick("variable", "x1", "x2")
                        .toArray(),
                results.array("outputs/scenario/standard_deviation").toArray(),
                1e-9);
        Values responses = Values.of(results.array("outputs/responses/estimate"))
                .pick("variable", "x1", "x2")
                .pick("shock", "x1");
        assertArrayEquals(
                responses.pick("horizon", 0).toArray(),
                results.array("outputs/scenario/difference").toArray(),
                1e-9);
        assertArrayEquals(
                responses.toArray(),
                Values.of(results.array("outputs/policy-counterfactual/estimate"))
                        .pick("path", "actual")
                        .toArray(),
                1e-9);
    }

    /** The mean of y1 over this month and the next two has the forecast ((1 + 0.7 + 0.47)·y1 + (0.1 + 0.12)·y2)/3. */
    @Test
    void aQuarterlySeriesIsForecastFromItsMonths() {
        Series factor = DATA.get("y1");
        Dataset data = DATA.with(Series.of(
                "x1",
                DATA.dates(),
                t -> t % 3 == 2
                        ? (factor.get(t) + factor.get(t - 1) + factor.get(t - 2)) / 3
                                + 0.2 * DATA.get("x1").get(t)
                                - 0.2 * factor.get(t)
                        : Double.NaN));
        Dataset known = data.withSample(data.dates().first(), data.dates().get(1497));
        Results results = Product.run(
                MODEL.with("model.estimation", "two-step")
                        .with("model.quarterly", List.of("x1"))
                        .with("model.quarterly_weights", List.of(1, 1, 1))
                        .outputs(ONE_STEP.with("horizon", 2)),
                known);
        assertEquals(
                0.6 + (2.17 * factor.get(1497) + 0.22 * DATA.get("y2").get(1497)) / 3,
                results.array(FORECAST + "estimate").value(1),
                0.2);
        // The two surprises in y1 weigh 1.7/3 and 1/3, the first in y2 0.1/3, and the noise 0.2.
        assertEquals(
                Math.sqrt((1.74 * 1.74 + 0.08 * 0.08 + 1) / 9 + 0.04),
                results.array(FORECAST + "forecast_standard_error").value(1),
                0.05);
    }
}
