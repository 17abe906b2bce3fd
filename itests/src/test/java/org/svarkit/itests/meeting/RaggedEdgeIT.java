package org.svarkit.itests.meeting;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Product;
import org.svarkit.testkit.oracles.SmallData;

/** Published values after the last complete date, against the normal distribution given a part of the errors. */
class RaggedEdgeIT {

    private static final Dataset FULL = SmallData.of(1);
    private static final Period LAST = FULL.dates().last();
    private static final Dataset RAGGED = FULL.with(Series.of(
            "growth",
            FULL.dates(),
            row -> row == 159 ? Double.NaN : FULL.get("growth").get(row)));
    private static final Analysis VAR = Product.analysis("""
  {"model": {"method": "var", "variables": ["growth", "rate"], "lags": 1}, "outputs": [{"method": "forecast", "horizon": 2, "levels": [0.9]}]}""");
    private static final String FORECAST = "outputs/forecast/estimate";

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void whatIsPublishedConditionsTheForecast(boolean statesSample) {
        Results plain = Product.run(
                VAR.with("data.sample", List.of("1960Q1", LAST.plus(-1).toString())), RAGGED);
        Results results =
                Product.run(statesSample ? VAR.with("data.sample", List.of("1960Q1", LAST.toString())) : VAR, RAGGED);
        LabelledArray before = plain.array(FORECAST);
        LabelledArray after = results.array(FORECAST);
        LabelledArray sigma = plain.array("model/covariance");
        LabelledArray slopes = plain.array("model/lag_coefficients");
        double surprise = FULL.get("rate").at(LAST) - before.get("rate", LAST);
        double weight = sigma.get("growth", "rate") / sigma.get("rate", "rate");
        assertEquals(FULL.get("rate").at(LAST), after.get("rate", LAST));
        assertEquals(before.get("growth", LAST) + weight * surprise, after.get("growth", LAST), 1e-12);
        assertEquals(
                before.get("rate", LAST.plus(1))
                        + (slopes.get(1, "rate", "growth") * weight + slopes.get(1, "rate", "rate")) * surprise,
                after.get("rate", LAST.plus(1)),
                1e-12);
        LabelledArray errors = results.array("outputs/forecast/forecast_standard_error");
        assertEquals(
                Math.sqrt(sigma.get("growth", "growth") - weight * sigma.get("growth", "rate")),
                errors.get("growth", LAST),
                1e-12);
        assertEquals(0, errors.get("rate", LAST));
        assertEquals(List.of(), Product.warnings(results));
        assertArrayEquals(
                after.toArray(),
                Product.run(results.analysis(), RAGGED).array(FORECAST).toArray());
    }

    @Test
    void everyDrawGoesThroughThePublishedValues() {
        Analysis bayesian = VAR.with("model.method", "bvar")
                .with("model.prior", Step.of("flat"))
                .inference(Step.of("posterior").with("draws", 4000).with("levels", List.of(0.9)));
        LabelledArray drawn = Product.run(bayesian, RAGGED).array(FORECAST);
        LabelledArray normal = Product.run(VAR, RAGGED).array(FORECAST);
        assertEquals(FULL.get("rate").at(LAST), drawn.bands().get(0).lower(drawn.cell("rate", LAST)));
        assertEquals(
                normal.bands().get(0).upper(0),
                drawn.bands().get(0).upper(0),
                0.08 * (normal.bands().get(0).upper(0) - normal.value(0)));
    }

    @Test
    void aSeriesThatEndedLongAgoStillEndsTheSample() {
        Dataset ended = FULL.with(Series.of(
                "growth",
                FULL.dates(),
                row -> row > 150 ? Double.NaN : FULL.get("growth").get(row)));
        assertTrue(Product.run(VAR, ended).findings().find("model/ragged_edge").isEmpty());
        Product.assertRefused(
                () -> Product.run(VAR.with("data.sample", List.of("1960Q1", LAST.toString())), ended),
                "'growth' has no value");
    }
}
