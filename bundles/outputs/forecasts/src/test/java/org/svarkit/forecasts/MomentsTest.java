package org.svarkit.forecasts;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.svarkit.fixtures.Runs.model;
import static org.svarkit.fixtures.Runs.output;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Findings;
import org.svarkit.fixtures.Runs;
import org.svarkit.fixtures.Simulated;

/** The moments of an autoregression, against closed forms. */
class MomentsTest {
    private static final Dataset DATA = Simulated.random(1, 2, 160);
    private static final String GIVEN = model("given-var", """
                "variables": ["y1"], "lag_coefficients": [[[0.5]], [[0.2]]], "other_coefficients": [[0.6]], "covariance": [[1]]""");

    @Test
    void givesTheMomentsOfAnAutoregression() {
        Findings moments = output(DATA, GIVEN, "\"moments\", \"lags\": 2, \"paths\": 200");
        double variance = 0.8 / (1.2 * (0.64 - 0.25));
        assertArrayEquals(
                new double[] {variance, 0.625 * variance, 0.5125 * variance},
                moments.array("autocovariances").toArray(),
                1e-12);
        assertArrayEquals(
                new double[] {1, 1.5, 1.95}, moments.array("summed_weights").toArray(), 1e-12);
        assertEquals(2, moments.array("mean").value(0), 1e-12);
        assertEquals(
                2,
                Arrays.stream(Runs.pick(moments.array("paths"), "date", "1989Q4"))
                        .average()
                        .orElseThrow(),
                0.3);
        assertEquals(
                Math.sqrt(variance),
                output(DATA, GIVEN, "\"forecast\", \"horizon\": 200")
                        .array("forecast_standard_error")
                        .value(199),
                1e-12);
    }
}
