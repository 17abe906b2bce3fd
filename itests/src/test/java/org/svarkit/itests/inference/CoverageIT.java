package org.svarkit.itests.inference;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.fixtures.Dgp;
import org.svarkit.itests.study.BandMethod;

/** A small version of the coverage study: 100 samples tell 90% from a failure, within three standard errors. */
class CoverageIT {
    private static final int SAMPLES = 100;

    private static long hits(List<BandMethod> methods, String name, Dgp truth, int dates, int... horizons) {
        BandMethod method = methods.stream()
                .filter(each -> each.name().equals(name))
                .findFirst()
                .orElseThrow();
        return IntStream.range(0, SAMPLES)
                .parallel()
                .filter(seed -> method.apply(truth, dates, seed, horizons).covers()[0])
                .count();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "delta",
                "delta, robust",
                "residual, percentile",
                "residual, hall",
                "residual, bca",
                "residual, percentile-t",
                "residual, symmetric-t",
                "residual, bias pope",
                "residual, fixed design",
                "pairs",
                "auto",
                "projections, HAC"
            })
    void validBandsCoverAStableProcess(String name) {
        assertEquals(90, hits(BandMethod.recursive(99), name, new Dgp("", 0.5, false, 0), 200, 1), 9);
    }

    @ParameterizedTest
    @ValueSource(strings = {"bonferroni", "sup-t", "sup-t-quantiles", "wald", "wald-responses"})
    void jointBandsCoverWholePaths(String name) {
        assertTrue(hits(BandMethod.recursive(199), "joint, " + name, new Dgp("", 0.5, false, 0), 200, 0, 4) >= 81);
    }

    @Test
    void nearAUnitRootEfronFailsWhereBiasAdjustmentAndAugmentationHold() {
        Dgp persistent = new Dgp("", 0.97, false, 0);
        assertTrue(hits(BandMethod.recursive(99), "residual, percentile", persistent, 100, 12) < 60);
        assertTrue(hits(BandMethod.recursive(99), "residual, bias bootstrap", persistent, 100, 12) > 75);
        assertEquals(
                90, hits(BandMethod.recursive(99), "projections, lag-augmented", new Dgp("", 1, false, 0), 300, 2), 9);
    }

    @Test
    void underGarchBlocksCoverTheImpactAndTheWildBootstrapDoesNot() {
        Dgp garch = new Dgp("", 0.5, true, 0);
        assertEquals(90, hits(BandMethod.recursive(99), "block", garch, 400, 0), 9);
        assertTrue(hits(BandMethod.recursive(99), "wild", garch, 400, 0) < 40);
    }

    @Test
    void withAnInstrumentTheWildBootstrapFailsAndRobustSetsHoldEvenIfItIsWeak() {
        List<BandMethod> methods = BandMethod.instrumented(199);
        Dgp strong = new Dgp("", 0.5, false, 0.5);
        assertTrue(hits(methods, "wild", strong, 200, 0) < 40);
        Stream.of("block", "delta, robust")
                .forEach(name -> assertEquals(90, hits(methods, name, strong, 500, 0), 9, name));
        Stream.of("anderson-rubin", "projections, Anderson-Rubin")
                .forEach(name -> assertEquals(90, hits(methods, name, new Dgp("", 0.5, false, 0.05), 200, 1), 9, name));
    }
}
