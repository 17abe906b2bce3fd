package org.svarkit.vecm;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.fixtures.Product;

class FractionalModelTest {
    private static final String RESPONSES = "outputs/responses/estimate";
    private static final String FORECAST = "outputs/forecast/estimate";

    /** The weights of Δ^(-d), Γ(h + d)/(Γ(d) h!). */
    private static double[] weights(double d, int count) {
        double[] weights = new double[count];
        weights[0] = 1;
        for (int h = 1; h < count; h++) {
            weights[h] = weights[h - 1] * (h - 1 + d) / h;
        }
        return weights;
    }

    /** x = Δ^(-0.8) e, and y = 2x + 3 + white noise, so that d = b = 0.8. Rows have no dates. */
    private static Dataset data(int rows) {
        Random random = new Random(4);
        double[] errors =
                IntStream.range(0, rows).mapToDouble(t -> random.nextGaussian()).toArray();
        double[] weights = weights(0.8, rows);
        double[] x = IntStream.range(0, rows)
                .mapToDouble(t -> IntStream.rangeClosed(0, t)
                        .mapToDouble(h -> weights[h] * errors[t - h])
                        .sum())
                .toArray();
        return Dataset.of(
                Period.row(1),
                List.of("x", "y"),
                Matrix.of(rows, 2, (t, i) -> i == 0 ? x[t] : 2 * x[t] + 3 + random.nextGaussian()));
    }

    private static Results run(int rows, String model, String rest) {
        return Product.run("{\"format\": 1, \"model\": " + model + ", " + rest + "}", data(rows));
    }

    @Test
    void fractionalNoiseHasHyperbolicResponsesAndForecastsFromItsWholePast() {
        Results results = run(100, """
            {"method": "fractional-cointegration", "variables": ["x"], "rank": 0, "d": 0.8, "b": 0.8, "presample": "zero"}""", """
            "outputs": [{"method": "responses", "horizon": 600, "histories": [50], "paths": 16}, {"method": "forecast", "horizon": 3}]""");
        double[] weights = weights(0.8, 601);
        LabelledArray responses = results.array(RESPONSES);
        for (int h : new int[] {1, 2, 20, 600}) {
            assertEquals(weights[h], responses.get("x", "x", h) / responses.get("x", "x", 0), 1e-9);
        }
        Random random = new Random(4);
        double[] errors =
                IntStream.range(0, 100).mapToDouble(t -> random.nextGaussian()).toArray();
        double expected = IntStream.range(0, 100)
                .mapToDouble(t -> weights[102 - t] * errors[t])
                .sum();
        assertEquals(expected, results.array(FORECAST).value(2), 0.04);
    }

    @Test
    void ordersOfOneGiveTheStructuralVecm() {
        String rest = """
            "identification": {"method": "long-run", "shocks": ["permanent", "transitory"]},
            "outputs": [{"method": "responses", "horizon": 8}, {"method": "forecast", "horizon": 4}]""";
        Results vecm = run(120, """
            {"method": "vecm", "variables": ["x", "y"], "rank": 1, "lags": 3, "restricted": "constant"}""", rest);
        Results fractional = run(120, """
            {"method": "fractional-cointegration", "variables": ["x", "y"], "rank": 1, "lags": 3, "d": 1, "b": 1}""", rest);
        assertArrayEquals(
                vecm.array(RESPONSES).toArray(), fractional.array(RESPONSES).toArray(), 1e-7);
        assertArrayEquals(
                vecm.array("identification/long_run").toArray(),
                fractional.array("model/long_run").toArray(),
                1e-7);
        assertArrayEquals(
                vecm.array(FORECAST).toArray(), fractional.array(FORECAST).toArray(), 0.1);
    }

    @Test
    void responsesApproachTheLongRunEffectTimesTheWeightsOfTheTrend() {
        Results results = run(800, """
            {"method": "fractional-cointegration", "variables": ["x", "y"], "rank": 1, "lags": 2, "d": 0.8, "b": 0.8}""", """
            "outputs": [{"method": "responses", "horizon": 1000, "histories": [50], "paths": 16}]""");
        double limit = results.array("model/long_run").get("y", "x");
        assertEquals(2, limit, 0.4);
        assertEquals(limit, results.array(RESPONSES).get("y", "x", 1000) / weights(0.8, 1001)[1000], 0.02);
    }

    /** In fractional noise the first response is d times the impact, and d has the variance 6/(π²T). */
    @Test
    void bandsIncludeTheUncertaintyOfTheOrder() {
        LabelledArray responses = run(300, """
            {"method": "fractional-cointegration", "variables": ["x"], "rank": 0, "b": 0.1}""", """
            "inference": {"method": "residual-bootstrap", "draws": 300, "levels": [0.9]},
            "outputs": [{"method": "responses", "horizon": 1, "histories": [50], "paths": 16, "scale": {"x": {"variable": "x", "impact": 1}}}]""").array(RESPONSES);
        Band band = responses.bands().get(0);
        assertEquals(0.8, responses.value(1), 0.1);
        assertEquals(2 * 1.645 * Math.sqrt(6 / (Math.PI * Math.PI * 300)), band.upper(1) - band.lower(1), 0.03);
    }

    @Test
    void theOriginOfTheSeriesDoesNotMatter() {
        String analysis = """
   {"model": {"method": "fractional-cointegration", "variables": ["x", "y"], "rank": 1, "lags": 2},
    "outputs": [{"method": "forecast", "horizon": 12}]}""";
        Dataset data = data(100);
        Results plain = Product.run(analysis, data);
        Results shifted = Product.run(
                analysis,
                data.with(Series.of("x", data.dates(), t -> 500 + data.get("x").get(t))));
        assertEquals(plain.number("model/d"), shifted.number("model/d"), 1e-4);
        assertEquals(
                plain.array(FORECAST).at(0, 11) + 500, shifted.array(FORECAST).at(0, 11), 1e-2);
    }
}
