package org.svarkit.diagnostics;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.fixtures.Runs.model;
import static org.svarkit.fixtures.Runs.output;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.result.Findings;
import org.svarkit.fixtures.FactorData;
import org.svarkit.fixtures.Runs;
import org.svarkit.fixtures.Simulated;
import org.svarkit.numerics.linear.Subspaces;

/** The martingale test of fundamentalness. */
class MartingaleStatisticTest {

    private static long martingaleRejections(double slope, boolean skewed, int dates, int draws, int samples) {
        return IntStream.range(0, samples)
                .parallel()
                .filter(seed -> {
                    RandomGenerator random = new SplittableRandom(seed);
                    double[] shocks = IntStream.rangeClosed(0, dates)
                            .mapToDouble(t -> skewed ? random.nextExponential() - 1 : random.nextGaussian())
                            .toArray();
                    return output(
                                            Runs.series(IntStream.range(0, dates)
                                                    .mapToDouble(t -> shocks[t + 1] + slope * shocks[t])
                                                    .toArray()),
                                            model("var", "\"variables\": [\"x\"], \"lags\": 4"),
                                            "\"martingale-test\", \"draws\": " + draws)
                                    .array("tests")
                                    .value(2)
                            <= 0.1;
                })
                .count();
    }

    @Test
    void theMartingaleTestRejectsOnlyNonfundamentalShocksThatAreNotGaussian() {
        assertTrue(martingaleRejections(2.5, true, 1500, 0, 30) >= 25);
        assertTrue(martingaleRejections(2.5, true, 250, 19, 100) > 25);
        assertEquals(10, martingaleRejections(0.4, true, 150, 19, 100), 9);
        assertEquals(10, martingaleRejections(2.5, false, 150, 19, 100), 9);
    }

    /** From the residuals of statsmodels' VAR, with the characteristic functions integrated on a grid in numpy. */
    @Test
    void theMartingaleStatisticIsThatOfNumericalIntegration() {
        Findings found = Runs.output(Runs.macro(), Runs.model("var", """
                "variables": ["unemp", "tbilrate"], "lags": 2"""), "\"martingale-test\", \"draws\": 0");
        assertEquals(3.987747283621, found.array("tests").get("generalized spectrum", "statistic"), 1e-7);
    }

    @Test
    void theMartingaleStatisticOfWhiteNoiseHasMeanZeroAndVarianceOne() {
        double[] statistics = IntStream.range(0, 400)
                .parallel()
                .mapToDouble(seed -> output(
                                Simulated.var(seed, 200, Matrix.zeros(2, 2), FactorData.IMPACT),
                                model("var", """
                "variables": ["y1", "y2"], "lags": 0"""),
                                "\"martingale-test\", \"draws\": 0, \"bandwidth\": 10")
                        .array("tests")
                        .value(0))
                .toArray();
        assertEquals(0, Arrays.stream(statistics).average().orElseThrow(), 0.2);
        assertEquals(1, Subspaces.length(statistics) / 20, 0.15);
    }
}
