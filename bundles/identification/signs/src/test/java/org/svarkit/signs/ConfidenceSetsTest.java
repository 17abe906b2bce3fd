package org.svarkit.signs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;

/** Frequentist sets cover each end of the true identified set. */
class ConfidenceSetsTest {
    private static final int SAMPLES = Integer.getInteger("replications", 100);

    private static Results run(String interval, long seed, int dates) {
        return Product.run(
                Analysis.EMPTY
                        .model(Step.of("var")
                                .with("variables", List.of("y1", "y2"))
                                .with("lags", 1))
                        .outputs(Step.of("sign-confidence-sets")
                                .with("shock", "a")
                                .with("restrictions", List.of("response(y1, a, 0) > 0", "response(y2, a, 0) < 0"))
                                .with("horizon", 1)
                                .with("levels", List.of(0.8))
                                .with("rotations", 600)
                                .with("draws", 150)
                                .with("interval", interval)),
                Simulated.var(seed, dates, Sets.SLOPES, Sets.FACTOR));
    }

    /** The true impact runs from (0, −0.8) to (0.8, 0), so y1 after one period runs from −0.08 to 0.4. */
    @ParameterizedTest
    @ValueSource(strings = {"bonferroni", "projection"})
    void theSetsCoverBothEnds(String interval) {
        int[] covered = new int[3];
        for (int seed = 0; seed < SAMPLES; seed++) {
            Band band = run(interval, seed, 200)
                    .array("outputs/sign-confidence-sets/estimate")
                    .bands()
                    .get(0);
            assertTrue(band.lower(0) >= 0, "the restricted sign");
            covered[0] += band.upper(0) >= 0.8 ? 1 : 0;
            covered[1] += band.lower(1) <= -0.08 ? 1 : 0;
            covered[2] += band.upper(1) >= 0.4 ? 1 : 0;
        }
        assertTrue(Arrays.stream(covered).allMatch(count -> count >= 0.8 * SAMPLES), Arrays.toString(covered));
    }

    /** With an impact of y1 alone restricted, its greatest value is the standard deviation, whose error is 1/√(2T). */
    @ParameterizedTest
    @CsvSource({"bonferroni, 1.645", "projection, 1.282"})
    void whereNoRestrictionBindsTheEndIsAWaldBound(String interval, double normalQuantile) {
        Results results = Product.run(
                Analysis.EMPTY
                        .model(Step.of("var")
                                .with("variables", List.of("y1", "y2"))
                                .with("lags", 1))
                        .outputs(Step.of("sign-confidence-sets")
                                .with("shock", "a")
                                .with("restrictions", List.of("response(y1, a, 0) > 0"))
                                .with("horizon", 0)
                                .with("levels", List.of(0.8))
                                .with("rotations", 500)
                                .with("draws", 2000)
                                .with("interval", interval)),
                Simulated.var(1, 2000, Sets.SLOPES, Sets.FACTOR));
        double deviation = Math.sqrt(results.array("model/covariance").value(0));
        assertEquals(
                deviation,
                results.array("outputs/sign-confidence-sets/set_upper").value(0),
                1e-3);
        assertEquals(
                normalQuantile,
                (results.array("outputs/sign-confidence-sets/estimate")
                                                .bands()
                                                .get(0)
                                                .upper(0)
                                        / deviation
                                - 1)
                        * Math.sqrt(4000),
                0.15);
    }
}
