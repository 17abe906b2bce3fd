package org.svarkit.nearunitroot;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Band;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.RunRequest;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;

/** The methods for roots near one, against simulated truths. */
class PersistenceTest {

    private static Dataset autoregression(int seed, int dates, double... slopes) {
        return Simulated.var(seed, dates, Matrix.ofRows(slopes), Matrix.identity(1));
    }

    private static Band band(Step step, Dataset data, int seed) {
        return Product.runner()
                .run(RunRequest.of(
                                Analysis.EMPTY.outputs(step.with("name", "it")).with("seed", seed))
                        .withData(data)
                        .withThreads(1))
                .array("outputs/it/estimate")
                .bands()
                .get(0);
    }

    private static long hits(Step step, IntFunction<Dataset> data, int cell, double truth) {
        return IntStream.range(0, 100)
                .parallel()
                .mapToObj(seed -> band(step, data.apply(seed), seed))
                .filter(band -> band.lower(cell) <= truth && truth <= band.upper(cell))
                .count();
    }

    private static Step grid(String method) {
        return Step.of(method)
                .with("series", "y1")
                .with("grid", 9)
                .with("draws", 99)
                .with("levels", List.of(0.9));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.9, 1})
    void theGridBootstrapCoversUpToAUnitRoot(double root) {
        assertEquals(
                90,
                hits(grid("grid-bootstrap").with("trend", true), seed -> autoregression(seed, 60, root), 0, root),
                9);
    }

    @Test
    void theLrSetOfAnAr1AtHorizonOneIsCloseToTheGridBootstraps() {
        Dataset data = autoregression(1, 300, 0.7);
        Band sum = band(grid("grid-bootstrap").with("draws", 1999), data, 1);
        Band response = band(grid("lr-inversion").with("draws", 1999).with("horizons", List.of(1, 3)), data, 1);

        assertArrayEquals(
                new double[] {sum.lower(0), sum.upper(0)}, new double[] {response.lower(0), response.upper(0)}, 0.015);
        assertEquals(Math.pow(response.upper(0), 3), response.upper(1), 0.01);
    }

    /** With slopes 1.3 and −0.32 the responses are 1, 1.3, 1.37, 1.365, 1.3361. */
    @Test
    void theLrSetCoversAPersistentAr2() {
        assertEquals(
                90,
                hits(
                        grid("lr-inversion").with("lags", 2).with("horizons", List.of(4)),
                        seed -> autoregression(seed, 80, 1.3, -0.32),
                        0,
                        1.3361),
                9);
    }

    @Test
    void localToUnityBandsCoverAtLongHorizonsAndTheHybridAtAll() {
        Step step = Step.of("pesavento-rossi")
                .with("variables", List.of("y1"))
                .with("lags", 1)
                .with("horizon", 30)
                .with("draws", 99);
        IntFunction<Dataset> data = seed -> autoregression(seed, 200, 0.98);

        assertEquals(
                90,
                hits(step.with("approximation", "long-horizon").with("root_level", 0.9), data, 30, Math.pow(0.98, 30)),
                9);
        assertTrue(hits(step, data, 1, 0.98) >= 90);
        assertTrue(Double.isNaN(band(step.with("approximation", "long-horizon"), data.apply(1), 1)
                .lower(5)));
        Product.assertRefused(() -> band(step, autoregression(1, 200, 0.1), 1), "no root near 1");
    }
}
