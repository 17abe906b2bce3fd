package org.svarkit.responses;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.svarkit.fixtures.Runs.model;
import static org.svarkit.fixtures.Runs.output;

import org.junit.jupiter.api.Test;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.fixtures.Simulated;

/** Year-on-year responses, against sums by season. */
class SeasonalResponsesTest {
    private static final Dataset DATA = Simulated.random(1, 2, 160);

    @Test
    void yearOnYearResponsesAreSummedBySeason() {
        LabelledArray levels = output(
                        DATA, model("given-var", """
                "variables": ["y1"], "lag_coefficients": [[[0.5]]], "covariance": [[1]]""") + ", \"identification\": {\"method\": \"recursive\"}", """
                "responses", "horizon": 5, "cumulate_yearly": ["y1"]""")
                .array("estimate");
        assertArrayEquals(new double[] {1, 0.5, 0.25, 0.125, 1.0625, 0.53125}, levels.toArray(), 1e-15);
    }
}
