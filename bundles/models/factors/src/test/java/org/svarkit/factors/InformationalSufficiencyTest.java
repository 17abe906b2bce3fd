package org.svarkit.factors;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.fixtures.Runs.model;
import static org.svarkit.fixtures.Runs.output;

import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.fixtures.FactorData;
import org.svarkit.fixtures.Runs;
import org.svarkit.fixtures.Simulated;

/** The test of whether a VAR holds enough information. */
class InformationalSufficiencyTest {
    private static final Dataset ANY = Simulated.random(1, 3, 200);
    private static final String VAR = model("var", """
                "variables": ["y1", "y2", "y3"], "lags": 2""");

    @Test
    void sufficiencyOfGivenSeriesIsTheGrangerTestInTheLargerVar() {
        Findings test = output(ANY, model("var", """
                "variables": ["y1", "y2"], "lags": 2"""), """
                "sufficiency-test", "series": ["y3"], "components": 0""");
        LabelledArray granger =
                output(ANY, VAR, "\"causality-test\", \"cause\": [\"y3\"]").array("tests");
        assertArrayEquals(Runs.pick(granger, "test", "granger"), Runs.pick(test.array("tests"), "test", "wald"), 1e-9);
    }

    @Test
    void sufficiencyOnComponentsHasItsSizeAndFindsAMissingFactor() {
        FactorData truth = FactorData.of(20, false, 1);
        ToDoubleFunction<String> rejections = variables -> IntStream.range(0, 200)
                .filter(seed -> output(
                                truth.sample(seed, 300),
                                model("var", "\"variables\": " + variables + ", \"lags\": 1"),
                                """
                "sufficiency-test", "series": ["x*"], "components": 2, "level": 0.1""")
                        .words("verdict")
                        .startsWith("The model lacks"))
                .count();
        assertEquals(20, rejections.applyAsDouble("[\"y1\", \"y2\"]"), 13);
        assertTrue(rejections.applyAsDouble("[\"y2\"]") > 180);
    }
}
