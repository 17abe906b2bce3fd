package org.svarkit.projections;

import static org.svarkit.fixtures.Rejections.assertSizes;

import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.fixtures.Runs;
import org.svarkit.fixtures.Simulated;

/** Tests in regressions on shock series reject a true null as often as they should. */
class RegressionSizesTest {

    private static Dataset walks(int seed) {
        return Simulated.var(seed, 200, Matrix.identity(2), Runs.IMPACT);
    }

    @Test
    void testsOfSeries() {
        assertSizes(RegressionSizesTest::walks, "", """
                {"method": "unit-root-test", "series": ["y1"], "tests": ["adf", "pp", "df-gls"], "lags": 1, "draws": 100}""");
        assertSizes(seed -> Simulated.random(seed, 1, 600), "", """
                {"method": "unit-root-test", "series": ["x1"], "tests": ["kpss"], "draws": 100}, {"method": "seasonality-test", "series": ["y1"]},
                {"method": "predictability-test", "shock": "x1", "predictors": ["y1"], "lags": 2},
                {"method": "distributed-lag", "series": "y1", "shock": "x1", "lags": 1, "own_lags": 2}""");
    }
}
