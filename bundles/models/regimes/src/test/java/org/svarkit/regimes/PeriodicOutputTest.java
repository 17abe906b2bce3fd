package org.svarkit.regimes;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.svarkit.fixtures.Runs.PAIR;
import static org.svarkit.fixtures.Runs.fit;
import static org.svarkit.fixtures.Runs.model;
import static org.svarkit.fixtures.Runs.output;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Findings;
import org.svarkit.fixtures.Runs;

/** The output periodic-var against seasonal dummies and a planted truth. */
class PeriodicOutputTest {
    private static final Dataset DATA = Runs.pair(1, 120);
    private static final String ONE_LAG = PAIR + ", \"lags\": 1";
    private static final String VAR = model("var", ONE_LAG);

    private static double likelihood(Dataset data, String options) {
        return fit(data, "var", options).number("log_likelihood");
    }

    @Test
    void seasonalInterceptsAloneAreSeasonalDummies() {
        assertEquals(
                likelihood(DATA, ONE_LAG + ", \"deterministic\": [\"constant\", \"seasonal\"]"),
                output(DATA, VAR, "\"periodic-var\", \"varying\": [\"intercept\"]")
                        .number("log_likelihood"),
                1e-8);
    }

    @Test
    void recoversAPeriodicAutoregression() {
        double[] slopes = {0.2, 1.3, -0.5, 0.8};
        Random random = new Random(1);
        double[] values = new double[8000];
        for (int t = 1; t < values.length; t++) {
            values[t] = slopes[t % 4] * values[t - 1] + (1 + t % 4 / 3) * random.nextGaussian();
        }
        Findings found = output(Runs.series(values), model("var", "\"variables\": [\"x\"], \"lags\": 1"), """
                "periodic-var", "varying": ["slopes", "covariance"], "horizon": 2, "draws": 200, "levels": [0.9]""");
        assertArrayEquals(
                new double[] {1, 1.3, -0.65, 2, 0.4, 0.52}, Runs.pick(found.array("responses"), "season", 1, 4), 0.08);
        // A standard deviation of 2, estimated from the season's 2,000 observations, has the standard error 2/√4000.
        Band band = found.array("responses").bands().get(0);
        int cell = found.array("responses").cell("x", "x", 4, 0);
        assertEquals(2 * 1.645 * 2 / Math.sqrt(4000), band.upper(cell) - band.lower(cell), 0.02);
        assertEquals(0.104, found.number("largest_yearly_root"), 0.02);
        assertEquals(3, found.array("tests").get("common covariance", "df"));
    }
}
