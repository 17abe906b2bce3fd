package org.svarkit.var;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.svarkit.fixtures.Runs.model;
import static org.svarkit.fixtures.Runs.output;

import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.Results;
import org.svarkit.fixtures.Runs;
import org.svarkit.fixtures.Simulated;

/** What follows from a model, against closed forms. */
class ProcessesTest {
    private static final Dataset DATA = Simulated.random(1, 2, 160);
    private static final String GIVEN = model("given-var", """
                "variables": ["y1"], "lag_coefficients": [[[0.5]], [[0.2]]], "other_coefficients": [[0.6]], "covariance": [[1]]""");

    @Test
    void invertsAVarmaProcess() {
        Findings weights = output(DATA, "", """
                "varma-weights", "autoregressive": [[[0.5]]], "moving_average": [[[0.3]]], "combination": [[2]], "lags": 2""");
        assertArrayEquals(
                new double[] {2, 1.6, 0.8}, weights.array("combination").toArray(), 1e-12);
        assertArrayEquals(
                new double[] {0.8, -0.24}, weights.array("autoregressive").toArray(), 1e-12);
        Findings cancelled = output(DATA, "", """
                "varma-weights", "autoregressive": [[[0.5, 0.1], [0, 0.2]]], "moving_average": [[[-0.5, -0.1], [0, -0.2]]], "lags": 2""");
        assertArrayEquals(new double[8], Runs.pick(cancelled.array("moving_average"), "lag", 1, 2), 1e-15);
        assertEquals(
                Optional.of(false),
                output(DATA, "", "\"varma-weights\", \"moving_average\": [[[2]]]")
                        .find("invertible"));
    }

    /** The trend moves by the drift plus the long-run effect of the residual. */
    @Test
    void theBeveridgeNelsonTrendIsARandomWalk() {
        Results results =
                Runs.run(DATA, GIVEN + ", \"outputs\": [{\"method\": \"beveridge-nelson\", \"changes\": [\"y1\"]}]");
        Findings parts = results.findings().group("outputs/beveridge-nelson");
        for (int t = 1; t < 158; t++) {
            assertEquals(
                    2 + results.array("model/residuals").value(t) / 0.3,
                    parts.array("trend").value(t) - parts.array("trend").value(t - 1),
                    1e-10);
            assertEquals(
                    parts.array("level").value(t),
                    parts.array("trend").value(t) + parts.array("cycle").value(t),
                    1e-10);
        }
    }
}
