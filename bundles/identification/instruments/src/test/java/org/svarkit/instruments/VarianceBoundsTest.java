package org.svarkit.instruments;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Runs;
import org.svarkit.numerics.regression.SingleEquation;
import org.svarkit.numerics.regression.StandardErrors;
import org.svarkit.numerics.statistics.TestStatistic;

/** The bounds in populations whose moving averages are known. */
class VarianceBoundsTest {
    private static Findings bounds(String slopes, String covariance) {
        return Product.run("""
  {"model": {"method": "given-var", "variables": ["y1", "y2"], "lag_coefficients": %s, "covariance": %s},
   "outputs": [{"method": "variance-bounds", "instrument": "y2", "horizon": 4}]}""".formatted(slopes, covariance), Runs.pair(1, 50))
                .findings()
                .group("outputs/variance-bounds");
    }

    /** y = 0.5·y(−1) + e, and z = 0.6·e + noise of variance 1. */
    @Test
    void anInvertibleShockHasTheUpperShare() {
        Findings found = bounds("[[[0.5, 0], [0, 0]]]", "[[1, 0.6], [0.6, 1.36]]");
        assertEquals(1, found.array("estimate").get("y1", "upper", 3), 1e-12);
        assertEquals(0.36 / 1.36, found.array("estimate").get("y1", "lower", 3), 1e-12);
        assertEquals(1, found.array("invertibility").get("upper"), 1e-12);
    }

    /** y = e + 2·e(−2) + w, and z = e. As y has the autocovariances 6 and, at lag 2, 2, its innovations have the variance 3 + √5. */
    @Test
    void aNoiselessInstrumentHasTheLowerShare() {
        Findings found = bounds("[[[0, 0], [0, 0]], [[0, 2], [0, 0]]]", "[[2, 1], [1, 1]]");
        double innovation = 3 + Math.sqrt(5);
        assertArrayEquals(
                new double[] {1 / innovation, 1 / innovation, 5.0 / 6, 5.0 / 6},
                Runs.pick(found.array("estimate"), "bound", "lower"),
                1e-10);
        assertEquals(1 / innovation, found.array("invertibility").get("lower"), 1e-10);
        // The mean over frequencies of (5 + 4·cos 2ω)/(6 + 4·cos 2ω) is 1 − 1/√20.
        assertEquals(
                1 / innovation / (1 - 1 / Math.sqrt(20)),
                found.array("estimate").get("y1", "upper", 2),
                1e-10);
        // From step 3 that formula gives 1.07, and no share is above 1.
        assertEquals(1, found.array("estimate").get("y1", "upper", 4));
    }

    @Test
    void theTestIsThatOfTheInstrumentsLagsAndTheSetJoinsTheOuterEnds() {
        Dataset data = Runs.pair(3, 300);
        Findings found = Product.run("""
  {"model": {"method": "var", "variables": ["y1", "y2"], "lags": 1}, "inference": {"method": "residual-bootstrap", "draws": 60, "interval": "hall"},
   "outputs": [{"method": "variance-bounds", "instrument": "y1", "horizon": 2}]}""", data).findings().group("outputs/variance-bounds");
        TestStatistic byHand = SingleEquation.leastSquares(
                        Arrays.copyOfRange(data.get("y2").toArray(), 1, 300),
                        Matrix.of(
                                299,
                                3,
                                (t, j) -> j == 2 ? 1 : data.series().get(j).get(t)))
                .zeros(0, 1, StandardErrors.CLASSICAL, 0);
        assertEquals(byHand.statistic(), found.array("tests").get("invertibility", "statistic"), 1e-8);
        LabelledArray bounds = found.array("estimate");
        assertEquals(
                bounds.bands().get(0).lower(bounds.cell("y2", "lower", 2)),
                found.array("set").bands().get(0).lower(1));
    }
}
