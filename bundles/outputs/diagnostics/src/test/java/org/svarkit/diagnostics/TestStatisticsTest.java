package org.svarkit.diagnostics;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.fixtures.Runs.PAIR;
import static org.svarkit.fixtures.Runs.model;
import static org.svarkit.fixtures.Runs.output;

import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Findings;
import org.svarkit.fixtures.Runs;
import org.svarkit.fixtures.Simulated;

/** The forms of a test statistic, and the battery of tests. */
class TestStatisticsTest {
    private static final Dataset DATA = Simulated.random(1, 2, 160);

    /** In one equation the three statistics are functions of the squared t-ratio. */
    @Test
    void waldLrAndLmFollowFromTheRatio() {
        String model = model("var", PAIR + ", \"lags\": 1");
        Findings fitted = Runs.fit(DATA, "var", PAIR + ", \"lags\": 1");
        double a = fitted.array("lag_coefficients").get(1, "y2", "y2");
        double error = fitted.array("lag_standard_errors").get(1, "y2", "y2");
        double wald = Math.pow((a - 0.3) / error, 2);
        assertArrayEquals(
                new double[] {wald, 159 * wald / 156, 159 * Math.log1p(wald / 156), 159 * wald / (156 + wald)},
                Runs.pick(
                        output(
                                        DATA,
                                        model,
                                        "\"coefficient-test\", \"restrictions\": [\"coefficient(y2, y2, 1) = 0.3\"]")
                                .array("tests"),
                        "quantity",
                        "statistic"),
                1e-8);
        assertArrayEquals(
                new double[] {Math.pow((1 / (1 - a) - 3) * (1 - a) * (1 - a) / error, 2)},
                Runs.pick(
                        output(
                                        DATA,
                                        model,
                                        "\"coefficient-test\", \"restrictions\": [\"1 / (1 - coefficient(y2, y2, 1)) = 3\"]")
                                .array("tests"),
                        "quantity",
                        "statistic"),
                1e-6);
    }

    @Test
    void theBatterySaysWhatFailed() {
        Dataset data = Simulated.var(5, 400, Matrix.ofRows(new double[] {0.1, 0.6}), Matrix.identity(1));
        Function<Integer, Findings> battery =
                lags -> Runs.run(data, model("var", "\"variables\": [\"y1\"], \"lags\": " + lags))
                        .findings()
                        .group("outputs/diagnostics");
        assertTrue(battery.apply(1).words("autocorrelation").contains("Consider more lags"));
        assertTrue(battery.apply(2).words("autocorrelation").startsWith("No sign"));
        assertTrue(output(
                        Runs.series(1, 3, 2, 5, 4),
                        model("var", "\"variables\": [\"x\"], \"lags\": 1"),
                        "\"diagnostics\"")
                .words("normality")
                .startsWith("Not tested"));
    }
}
