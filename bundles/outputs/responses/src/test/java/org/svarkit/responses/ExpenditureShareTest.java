package org.svarkit.responses;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.svarkit.fixtures.Runs.output;

import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.svarkit.api.data.Dataset;
import org.svarkit.fixtures.Runs;
import org.svarkit.fixtures.Simulated;

/** Responses to a shock series that is weighted by a share. */
class ExpenditureShareTest {

    @Test
    void aConstantExpenditureShareOnlyRescalesTheShock() {
        Dataset data = Runs.with(Simulated.random(1, 2, 80), "loss", "0.05 * y1");
        Function<String, double[]> responses = first -> Runs.pick(
                output(
                                data,
                                Runs.model("var", "\"variables\": [\"" + first + "\", \"y2\"], \"lags\": 1")
                                        + ", \"identification\": {\"method\": \"recursive\"}",
                                "\"responses\"")
                        .array("estimate"),
                "variable",
                "y2");
        assertArrayEquals(responses.apply("y1"), responses.apply("loss"), 1e-12);
    }
}
