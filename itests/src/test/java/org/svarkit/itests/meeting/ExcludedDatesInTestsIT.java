package org.svarkit.itests.meeting;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.fixtures.KnownFault;
import org.svarkit.fixtures.Product;
import org.svarkit.testkit.oracles.SmallData;

/** Tests, criteria and statistical schemes use the regression as it was estimated. */
class ExcludedDatesInTestsIT {
    private static final Dataset DATA = SmallData.of(1);
    private static final Analysis VAR = Product.analysis(
            "{\"format\": 1, \"model\": {\"method\": \"var\", \"variables\": [\"growth\", \"inflation\", \"rate\"], \"lags\": 2}}");

    /** The right values are numpy's, on the 114 rows that are kept. */
    @Test
    void testsOfCoefficientsAndOfCausalityCountTheKeptDates() {
        Results results = KnownFault.run("exclude-counted-as-observations");
        LabelledArray tests = results.array("outputs/coefficient-test/tests");
        assertEquals(4.604, tests.get("wald ml", "statistic"), 5e-4);
        assertEquals(4.513, tests.get("lr", "statistic"), 5e-4);
        assertEquals(0.105, tests.get("lr", "p_value"), 5e-4);
        assertEquals(4.425, tests.get("lm", "statistic"), 5e-4);
        Results fromRate = Product.run(results.analysis()
                .with("outputs.causality-test.cause", Product.runner().parseValue("[\"ff\"]")));
        assertEquals(5.803, fromRate.array("outputs/causality-test/tests").get("instantaneous", "statistic"), 5e-4);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{\"method\": \"volatility-break\", \"breaks\": [\"1984Q1\"]}",
                "{\"method\": \"event-days\", \"events\": \"meeting\"}",
                "{\"method\": \"non-gaussian-ml\", \"coefficients\": \"ml\"}",
                "{\"method\": \"independent-components\"}"
            })
    void excludingTheFirstDatesIsStartingLater(String scheme) {
        Analysis analysis = VAR.with("identification", Product.runner().parseValue(scheme));
        Results excluding = Product.run(
                analysis.with("model.exclude", Product.runner().parseValue("[[\"1960Q3\", \"1968Q2\"]]")), DATA);
        Results later = Product.run(
                analysis.with("data.sample", Product.runner().parseValue("[\"1968Q1\", \"1999Q4\"]")), DATA);
        assertArrayEquals(
                later.array("identification/impact").toArray(),
                excluding.array("identification/impact").toArray(),
                1e-4);
    }

    /** White noise from one seed: the value of 1990Q1, over the one before it, grows with the scale. */
    @Test
    void simulatedDataHaveTheModelsErrorScales() {
        double[][] paths = IntStream.of(1, 5, 9)
                .mapToObj(scale -> Product.run(
                                VAR.with(
                                                "model",
                                                Product.runner()
                                                        .parseValue(
                                                                "{\"method\": \"pandemic-var\", \"variables\": [\"growth\"], \"lags\": 0, \"deterministic\": [], \"from\": \"1990Q1\", \"decay\": 0.5, \"scales\": ["
                                                                        + scale + ", 1, 1]}"))
                                        .with("outputs", Product.runner().parseValue("[\"simulated-data\"]")),
                                DATA)
                        .array("outputs/simulated-data/estimate")
                        .toArray())
                .toArray(double[][]::new);
        assertEquals(5 * paths[0][120] / paths[0][119], paths[1][120] / paths[1][119], 1e-9);
        assertEquals(9 * paths[0][120] / paths[0][119], paths[2][120] / paths[2][119], 1e-9);
    }
}
