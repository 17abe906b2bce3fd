package org.svarkit.forecasts;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.run.Analysis;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;

/** Forecasts with exogenous series, against a hand calculation. */
class ExogenousPathTest {
    private static final Dataset DATA = Simulated.random(1, 2, 200);

    @Test
    void forecastsFollowTheGivenPathOfAnExogenousSeries() {
        Analysis analysis = Product.analysis("""
                {"data": {"sample": ["1950Q1", "1990Q4"]}, "outputs": [{"method": "forecast", "horizon": 2}],
                 "model": {"method": "given-var", "variables": ["y1"], "lag_coefficients": [[[0.5]]], "other_coefficients": [[1, 2, 3]], "exogenous": ["x1"], "exogenous_lags": 1}}""");
        double start = 1
                + 0.5 * DATA.get("y1").at(Period.of("1990Q4"))
                + 3 * DATA.get("x1").at(Period.of("1990Q4"));

        assertArrayEquals(
                new double[] {start + 20, 1 + 0.5 * (start + 20) + 40 + 30},
                Product.run(analysis.with("outputs.forecast.future.x1", List.of(10, 20)), DATA)
                        .array("outputs/forecast/estimate")
                        .toArray(),
                1e-12);
        assertEquals(
                start + 2 * DATA.get("x1").at(Period.of("1991Q1")),
                Product.run(analysis, DATA).array("outputs/forecast/estimate").get("y1", "1991Q1"),
                1e-12);
    }
}
