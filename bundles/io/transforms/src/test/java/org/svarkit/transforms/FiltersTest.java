package org.svarkit.transforms;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.svarkit.fixtures.Runs.formula;
import static org.svarkit.fixtures.Runs.output;
import static org.svarkit.fixtures.Runs.series;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.ReferenceCase;
import org.svarkit.fixtures.Runs;
import org.svarkit.fixtures.Values;

/** Filters against R's mFilter, statsmodels and cases worked by formula. */
class FiltersTest {
    private static final Dataset SHORT = series(1, 3, 2, 5, 4);

    @Test
    void matchesMFilter() {
        var reference = new ReferenceCase("peers/filters");
        Dataset data = Product.sharedData("r-canada.csv");
        Map.of(
                        "hp_cycle",
                        "hp_cycle(prod, 1600)",
                        "baxter_king_cycle",
                        "bk_cycle(prod, 6, 32)",
                        "christiano_fitzgerald_cycle",
                        "cf_cycle(prod, 6, 32)",
                        "christiano_fitzgerald_cycle_drift_kept",
                        "cf_cycle(prod, 6, 32, drift = false)")
                .forEach((key, text) -> reference.expect(
                        key,
                        Values.of(Arrays.stream(formula(data, text))
                                .filter(Double::isFinite)
                                .toArray())));
    }

    @Test
    void theHpTrendLiesBetweenTheDataAndALine() {
        assertArrayEquals(new double[] {61, 110, 146, 190, 213}, formula(SHORT, "48 * hp_trend(x, 1)"), 1e-11);
        assertArrayEquals(new double[5], formula(SHORT, "hp_cycle(x, 0)"), 0);
        assertArrayEquals(new double[] {-0.4, 0.8, -1, 1.2, -0.6}, formula(SHORT, "detrend(x)"), 1e-12);
        assertArrayEquals(formula(SHORT, "detrend(x)"), formula(SHORT, "hp_cycle(x, 1e14)"), 1e-10);
        assertEquals(
                formula(series(1, 3, 2, 5), "hp_cycle(x, 1)")[3],
                formula(SHORT, "hp_cycle(x, 1, one_sided = true)")[3],
                1e-14);
        Product.assertRefused(() -> formula(series(1, 2, Double.NaN, 4, 5), "hp_cycle(x, 1)"), "2000Q3");
    }

    /** Expected: dense matrix powers in NumPy, where the criterion stops at 10 passes; statsmodels' least squares. */
    @Test
    void boostedAndHamiltonCyclesMatchDirectCalculations() {
        Dataset data = Runs.with(Runs.macro(), "x", "100 * log(realgdp)");
        assertEquals(1.304739516, formula(data, "boosted_hp_cycle(x, 1600)")[100], 1e-7);
        assertArrayEquals(formula(data, "hp_cycle(x, 1600)"), formula(data, "boosted_hp_cycle(x, 1600, 1)"), 1e-12);
        double[] cycle = formula(data, "hamilton_cycle(x)");
        assertArrayEquals(
                new double[] {Double.NaN, -1.514186213, -6.983234852},
                new double[] {cycle[10], cycle[11], cycle[202]},
                1e-8);
        assertArrayEquals(
                formula(data, "(hamilton_cycle(x, 4) + hamilton_cycle(x, 5)) / 2"),
                formula(data, "hamilton_cycle(x, 4, last_horizon = 5)"),
                1e-12);
    }

    @Test
    void differencesCompose() {
        assertArrayEquals(new double[] {1, 2, -1, 3, -1}, formula(SHORT, "frac_diff(frac_diff(x, 0.3), 0.7)"), 1e-12);
        assertArrayEquals(new double[] {1, 4, 6, 11, 15}, formula(SHORT, "frac_diff(x, -1)"), 1e-12);
        assertEquals(3, formula(SHORT, "diff(x, 4)")[4]);
    }

    @Test
    void buildsShockSeries() {
        assertArrayEquals(new double[] {-2, 0, -1, 2, 1}, formula(SHORT, "standardise(x) * 2.5^0.5"), 1e-12);
        assertArrayEquals(new double[] {-1, 1, 0, 0.5, -0.5}, formula(SHORT, "residual(x, step(2000Q4))"), 1e-12);
        assertArrayEquals(new double[] {-1.5, 0, 0, 0, 1.5}, formula(SHORT, "deseasonalise(x)"), 1e-12);
    }

    @Test
    void givesGainsAndInducedAutocorrelations() {
        LabelledArray gain =
                output(SHORT, "", "\"filter-response\", \"filter\": \"hp\"").array("gain");
        assertEquals(0.5, 0.3 * gain.get(39) + 0.7 * gain.get(40), 1e-3);
        Findings difference = output(SHORT, "", """
                "filter-response", "filter": "difference", "lags": 2""");
        assertArrayEquals(
                new double[] {-0.5, 0, 0, 0},
                difference.array("autocorrelations").toArray(),
                1e-9);
        assertEquals(Math.PI / 4, difference.array("phase").get(4), 1e-12);
        Dataset wave = series(IntStream.range(0, 41)
                .mapToDouble(t -> Math.cos(Math.PI * t / 10))
                .toArray());
        assertEquals(
                formula(wave, "bk_cycle(x, 6, 32)")[20],
                output(SHORT, "", "\"filter-response\", \"filter\": \"baxter-king\"")
                        .array("gain")
                        .get(20),
                1e-12);
    }

    @Test
    void testsSeasonalityAsStatsmodelsDoes() {
        Findings found =
                output(Runs.with(Runs.macro(), "x", "diff(tbilrate)"), "", "\"seasonality-test\", \"series\": [\"x\"]");
        assertArrayEquals(
                new double[] {0.9526297925, 3}, Runs.pick(found.array("tests"), "quantity", "statistic", "df"), 1e-8);
        assertEquals(-0.03089591329, found.array("autocorrelations").get("x", 4), 1e-9);
        // numpy's Fourier transform of statsmodels' autocovariances under a Bartlett window.
        assertArrayEquals(
                new double[] {0.091384549223, 0.136988057848, 0.043276794621},
                Runs.pick(found.array("spectrum"), "cycles in 120 periods", 0, 30, 60),
                1e-11);
    }
}
