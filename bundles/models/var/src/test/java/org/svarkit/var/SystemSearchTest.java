package org.svarkit.var;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;

/** The search over a whole system against a fit of every model. */
class SystemSearchTest {
    private static final int DATES = 60;

    private static final Analysis PAIR = Product.analysis("""
        {"model": {"method": "subset-var", "variables": ["y1", "y2"], "lags": 1, "estimation": "ml"}, "outputs": []}""");

    /** Errors so correlated that an equation's own criterion misleads. */
    private static Dataset sample(int seed) {
        return Simulated.var(
                seed,
                DATES + 1,
                Matrix.ofRows(new double[] {0.2, 0}, new double[] {0, 0.2}),
                Matrix.ofRows(new double[] {1, 0}, new double[] {1, 0.3}));
    }

    private static double aic(Analysis analysis, Dataset data) {
        Results results = Product.run(analysis, data);
        return -2 * results.number("model/log_likelihood") - 2 * results.number("model/restrictions");
    }

    private static Analysis search(String strategy, String scope) {
        return PAIR.with("model.search", Map.of("strategy", strategy, "scope", scope));
    }

    @Test
    void theFullSearchFindsTheBestOfAllModels() {
        int better = 0;
        for (int seed = 0; seed < 6; seed++) {
            Dataset data = sample(seed);
            double least = IntStream.range(0, 16)
                    .mapToDouble(mask -> aic(
                            PAIR.with(
                                    "model.zeros",
                                    IntStream.range(0, 4)
                                            .filter(bit -> (mask >> bit & 1) == 1)
                                            .mapToObj(bit -> Map.of(
                                                    "equations",
                                                    List.of("y" + (1 + bit / 2)),
                                                    "series",
                                                    List.of("y" + (1 + bit % 2))))
                                            .toList()),
                            data))
                    .min()
                    .orElseThrow();
            assertEquals(least, aic(search("full", "system"), data), 1e-7);
            assertTrue(least < aic(search("top-down", "system"), data) + 1e-7);
            better += least < aic(search("full", "equation"), data) - 1e-3 ? 1 : 0;
        }
        assertTrue(better > 0, "the search by equation sometimes loses");
    }

    @Test
    void theRatiosThatRemainPassTheThreshold() {
        Results results = Product.run(search("t-ratio", "system").with("model.lags", 2), sample(1));
        double[] slopes = results.array("model/lag_coefficients").toArray();
        double[] errors = results.array("model/lag_standard_errors").toArray();
        assertTrue(IntStream.range(0, slopes.length)
                .allMatch(cell -> slopes[cell] == 0 || Math.abs(slopes[cell]) >= 2 * errors[cell]));
        assertTrue(Arrays.stream(slopes).anyMatch(slope -> slope == 0)
                && Arrays.stream(slopes).anyMatch(slope -> slope != 0));
    }

    @Test
    void itBoundsAwayNearlyAllOfRummelsModelsAndKeepsItsBudget() {
        Dataset data = Product.sharedData("cho-moreno-2006.csv");
        Analysis analysis = search("full", "system")
                .with("model.variables", List.of("gap", "infl", "ff"))
                .with("model.lags", 2);
        assertTrue(Product.run(analysis, data).number("model/search_regressions") < (1 << 18) / 100.0);
        Product.assertRefused(
                () -> Product.run(analysis.with("model.search.budget", 30), data), "18 coefficients", "budget");
    }
}
