package org.svarkit.regimes;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.fixtures.Processes;
import org.svarkit.fixtures.Product;

/** The outputs that work from a nonlinear model's shocks. */
class ObservedShocksTest {
    private static final String THRESHOLD = "\"lags\": 1, \"transition\": \"y1\"";

    @Test
    void theShockSeriesIsTheOneThatMadeTheData() {
        double[][] truth = new double[3000][2];
        Dataset data = Processes.data(1, truth.length, (t, path, random) -> {
            truth[t] = new double[] {random.nextGaussian(), random.nextGaussian()};
            return Processes.step(path[t - 1], path[t - 1][0] > 0.4 ? 1 : 0, 1, truth[t][0], truth[t][1]);
        });
        LabelledArray shocks = Processes.output(data, "threshold-var", THRESHOLD, "\"shock-series\"")
                .array("estimate");

        for (int shock = 0; shock < 2; shock++) {
            int k = shock;
            double error = IntStream.range(1, truth.length)
                    .mapToDouble(t -> Math.abs(shocks.get("y" + (k + 1), Processes.date(t)) - truth[t][k]))
                    .average()
                    .orElseThrow();
            assertEquals(0, error, 0.08);
        }
    }

    @Test
    void residualTestsPassTheTrueModelAndFindWhatItOmits() {
        Dataset secondLag = Processes.data(1, 600, 2, (t, path, random) -> {
            double[] next = Processes.step(path[t - 1], path[t - 1][0] > 0.4 ? 1 : 0, 1, random);
            return new double[] {next[0], next[1] - 0.4 * path[t - 2][1]};
        });

        assertTrue(leastPValue(Processes.threshold(1, 600)) > 0.05);
        assertTrue(leastPValue(secondLag) < 1e-4);
    }

    private static double leastPValue(Dataset data) {
        LabelledArray tests = Processes.output(data, "threshold-var", THRESHOLD, "\"autocorrelation-test\"")
                .array("tests");
        return IntStream.range(0, tests.size())
                .filter(cell -> tests.labels(cell).contains("p_value"))
                .mapToDouble(tests::value)
                .min()
                .orElseThrow();
    }

    @Test
    void simulatedDataFollowBothRegimes() {
        LabelledArray simulated = Processes.output(
                        Processes.threshold(2, 3000), "threshold-var", THRESHOLD, "\"simulated-data\"")
                .array("estimate");
        Dataset again = Dataset.of(
                Period.quarter(1000, 1),
                List.of("y1", "y2"),
                Matrix.rowMajor(2, simulated.size() / 2, simulated.toArray()).transpose());

        assertArrayEquals(
                Processes.both(),
                Processes.fit(again, "threshold-var", THRESHOLD)
                        .array("coefficients")
                        .toArray(),
                0.2);
    }

    @Test
    void hiddenRegimesHideTheShocks() {
        Product.assertRefused(
                () -> Processes.output(
                        Processes.switching(1, 200),
                        "markov-switching-var",
                        "\"lags\": 1, \"starts\": 2",
                        "\"shock-series\""),
                "shocks are not observed");
    }
}
