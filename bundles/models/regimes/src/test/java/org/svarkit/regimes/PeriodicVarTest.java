package org.svarkit.regimes;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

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
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Rejections;
import org.svarkit.fixtures.Runs;
import org.svarkit.fixtures.Simulated;

class PeriodicVarTest {
    private static final double[] OWN = {0.2, 1.3, -0.5, 0.8};
    private static final double[] CROSS = {0.6, -0.4, 0.3, 0};
    private static final String RESPONSES = "outputs/responses/estimate";
    private static final String BY_SEASON = "outputs/periodic-var/responses";

    /** x_t = OWN(s) x_(t-1) + CROSS(s) y_(t-1) + σ(s) e_t and y_t = 0.4 y_(t-1) + 0.5 e_t + v_t; σ is 2 in the fourth quarter, else 1. */
    private static Dataset data(int dates) {
        Random random = new Random(1);
        double[][] path = new double[dates][2];
        for (int t = 1; t < dates; t++) {
            double shock = random.nextGaussian();
            path[t][0] = OWN[t % 4] * path[t - 1][0] + CROSS[t % 4] * path[t - 1][1] + (t % 4 == 3 ? 2 : 1) * shock;
            path[t][1] = 0.4 * path[t - 1][1] + 0.5 * shock + random.nextGaussian();
        }
        return Dataset.of(Period.quarter(1000, 1), List.of("x", "y"), Matrix.ofRows(path));
    }

    private static Results run(int dates, String model, String rest) {
        return Product.run("""
            {"format": 1, "model": {"method": "%s", "variables": ["x", "y"], "lags": 2}, %s}""".formatted(model, rest), data(dates));
    }

    @Test
    void theTestOfPeriodicityHasItsSize() {
        Rejections.assertSizes(
                seed -> Simulated.var(seed, 600, Runs.SLOPES, Matrix.identity(2)),
                Runs.model("var", Runs.PAIR + ", \"lags\": 1") + ", ",
                """
                {"method": "periodic-var", "horizon": 0, "draws": 0}""");
    }

    @Test
    void responsesFollowTheSeasonsAfterTheShock() {
        LabelledArray responses = run(8000, "periodic-var", """
            "outputs": [{"method": "responses", "horizon": 2, "histories": ["regimes"], "paths": 16}]""").array(RESPONSES);
        for (int season = 0; season < 4; season++) {
            double x = season == 3 ? 2 : 1;
            double y = 0.5;
            for (int h = 0; h <= 2; h++) {
                assertEquals(x, responses.get("x", "x", "season " + (season + 1), h), 0.1);
                int next = (season + h + 1) % 4;
                x = OWN[next] * x + CROSS[next] * y;
                y *= 0.4;
            }
        }
    }

    @Test
    void aLongRunRestrictionHoldsOnTheActualPathOfEachSeason() {
        String scheme = """
            "identification": {"method": "long-run", "shocks": ["lasting", "passing"]},""";
        LabelledArray simulated = run(400, "periodic-var", scheme + """
            "outputs": [{"method": "responses", "horizon": 120, "cumulate": ["x"], "histories": ["regimes"], "paths": 16}]""").array(RESPONSES);
        Results output = run(400, "var", scheme + """
            "outputs": [{"method": "periodic-var", "draws": 0}]""");
        for (int season = 1; season <= 4; season++) {
            assertEquals(0, simulated.get("x", "passing", "season " + season, 120), 1e-8);
            assertTrue(simulated.get("x", "lasting", "season " + season, 120) > 0.1);
            assertEquals(
                    simulated.get("y", "passing", "season " + season, 3),
                    output.array(BY_SEASON).get("y", "passing", season, 3),
                    1e-8);
        }
        assertFalse(Product.warnings(output).contains("no-effect"));
    }

    /** A standard deviation of 2, estimated from the season's 500 observations, has the standard error 2/√1000. */
    private static void assertBandOfTheImpact(LabelledArray responses, int cell) {
        Band band = responses.bands().get(0);
        assertEquals(0.9, band.level());
        assertEquals(2 * 1.645 * 2 / Math.sqrt(1000), band.upper(cell) - band.lower(cell), 0.04);
        assertEquals(responses.value(cell), (band.upper(cell) + band.lower(cell)) / 2, 0.02);
    }

    @Test
    void theModelsBootstrapGivesTheKnownStandardError() {
        LabelledArray responses = run(2000, "periodic-var", """
            "inference": {"method": "residual-bootstrap", "draws": 300, "levels": [0.9]},
            "outputs": [{"method": "responses", "horizon": 0, "histories": ["1100Q4"], "paths": 16}]""").array(RESPONSES);
        assertBandOfTheImpact(responses, responses.cell("x", "x", 0));
    }

    @ParameterizedTest
    @ValueSource(strings = {"residual-bootstrap", "block-bootstrap", "pairs-bootstrap"})
    void theOutputsBandsFollowTheBootstrap(String method) {
        Results results = run(2000, "var", """
            "inference": {"method": "%s", "draws": 300, "levels": [0.9]},
            "outputs": [{"method": "periodic-var", "horizon": 0}]""".formatted(method));
        assertBandOfTheImpact(results.array(BY_SEASON), results.array(BY_SEASON).cell("x", "x", 4, 0));
        assertFalse(Product.warnings(results).contains("no-effect"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"\"delta\"", "\"residual-bootstrap\", \"draws\": 20, \"interval\": \"percentile-t\""})
    void anInferenceThatItCannotFollowIsNamedAndItsOwnBootstrapServes(String method) {
        Results results = run(2000, "var", """
            "inference": {"method": %s, "levels": [0.9]},
            "outputs": [{"method": "periodic-var", "horizon": 0, "draws": 300}]""".formatted(method));
        assertBandOfTheImpact(results.array(BY_SEASON), results.array(BY_SEASON).cell("x", "x", 4, 0));
        assertTrue(Product.warnings(results).contains("no-effect"));
    }
}
