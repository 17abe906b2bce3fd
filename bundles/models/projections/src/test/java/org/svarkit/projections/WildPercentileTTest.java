package org.svarkit.projections;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Band;
import org.svarkit.api.run.Analysis;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;

/** The bootstrap of lag-augmented projections, where normal bands fail and where they hold. */
class WildPercentileTTest {
    private static final String ESTIMATE = "outputs/direct-projections/estimate";

    @Test
    void itCoversTheResponseOfARandomWalkWhereNormalBandsDoNot() {
        Analysis normal = Product.analysis("""
            {"outputs": [{"method": "direct-projections", "variables": ["y1"], "impulse": "y1", "lags": 1, "horizon": 3, "standard_errors": "white", "levels": [0.8]}]}""");
        int samples = 100;
        int[] covered = new int[2];
        for (int seed = 0; seed < samples; seed++) {
            Dataset data = Simulated.var(seed, 50, Matrix.identity(1), Matrix.identity(1));
            for (int way = 0; way < 2; way++) {
                Band band = Product.run(
                                normal.with("seed", seed).with("outputs.direct-projections.draws", 99 * way), data)
                        .array(ESTIMATE)
                        .bands()
                        .get(0);
                covered[way] += band.lower(3) <= 1 && 1 <= band.upper(3) ? 1 : 0;
            }
        }

        assertEquals(80, covered[1], 10);
        assertTrue(covered[0] < 68, "normal bands cover " + covered[0]);
    }

    /** A centre that is not the generator's own response would move the ends by many standard errors. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "\"impulse\": \"y2\", \"before\": [\"y1\"], \"cumulate\": [\"y1\"]",
                "\"impulse\": \"y3\", \"scale\": {\"y3\": {\"variable\": \"y2\", \"impact\": -2}}",
                "\"impulse\": \"y1\", \"joint\": true"
            })
    void inALongSampleItGivesTheNormalBands(String options) {
        Dataset data = Simulated.var(
                1, 500, Matrix.of(3, 3, (i, j) -> i == j ? 0.4 : 0.2), Matrix.of(3, 3, (i, j) -> i == j ? 1 : 0.5));
        Analysis analysis = Product.analysis("""
            {"outputs": [{"method": "direct-projections", "variables": ["y1", "y2"], "lags": 1, "horizon": 2, "standard_errors": "white", "levels": [0.68], %s}]}""".formatted(options));
        Band normal = Product.run(analysis, data).array(ESTIMATE).bands().get(0);
        Band drawn = Product.run(analysis.with("outputs.direct-projections.draws", 400), data)
                .array(ESTIMATE)
                .bands()
                .get(0);
        for (int cell = 0; cell < 6; cell++) {
            double tolerance = 0.2 * (normal.upper(cell) - normal.lower(cell)) + 1e-9;
            assertEquals(normal.lower(cell), drawn.lower(cell), tolerance);
            assertEquals(normal.upper(cell), drawn.upper(cell), tolerance);
        }
    }
}
