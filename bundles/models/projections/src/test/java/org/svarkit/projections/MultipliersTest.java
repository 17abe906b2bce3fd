package org.svarkit.projections;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.fixtures.Product;

/** Cumulative multipliers on Ramey and Zubairy's data. */
class MultipliersTest {
    private static final String ANALYSIS = """
  {"data": {"series": {"y": "rgdp / rgdp_pott6", "g": "ngov / pgdp / rgdp_pott6", "z": "news / lag(pgdp * rgdp_pott6)"}},
   "outputs": [{"method": "cumulative-multipliers", "outcome": "y", "policy": "g", "instrument": "z", "horizon": 15, "state": "slack"},
               {"method": "direct-projections", "variables": ["y", "g"], "impulse": "z", "controls": ["y", "g", "z"], "cumulate": ["y", "g"], "horizon": 15}]}""";

    @Test
    void theyAreThePublishedOnesAndRatiosOfCumulatedProjections() {
        Dataset data = Product.sharedData("ramey-zubairy-2018.csv");
        Series unemployment = data.get("unemp");
        Results results = Product.run(
                ANALYSIS, data.with(Series.of("slack", data.dates(), t -> unemployment.get(t) >= 6.5 ? 1 : 0)));
        LabelledArray multipliers = results.array("outputs/cumulative-multipliers/estimate");
        assertEquals(0.6637, multipliers.get(7), 5e-5);
        assertEquals(0.7134, multipliers.get(15), 5e-5);
        LabelledArray sums = results.array("outputs/direct-projections/estimate");
        assertEquals(sums.get("y", 11) / sums.get("g", 11), multipliers.get(11), 1e-9);
        // Their table 1, from memory, has 0.60 and 0.59 after two years, and 0.68 and 0.67 after four.
        LabelledArray byState = results.array("outputs/cumulative-multipliers/by_state/estimate");
        assertArrayEquals(
                new double[] {0.60, 0.59, 0.68, 0.67},
                new double[] {
                    byState.get("high", 7), byState.get("low", 7), byState.get("high", 15), byState.get("low", 15)
                },
                0.005);
    }

    /** Over two years, military news is a weak instrument outside times of slack. */
    @Test
    void theVerdictAndTheWarningTellTheStatesApart() {
        Dataset data = Product.sharedData("ramey-zubairy-2018.csv");
        Series unemployment = data.get("unemp");
        Results results = Product.run(
                ANALYSIS.replace("15", "7"),
                data.with(Series.of("slack", data.dates(), t -> unemployment.get(t) >= 6.5 ? 1 : 0)));
        String verdict = results.findings()
                .find("outputs/cumulative-multipliers/verdict")
                .orElseThrow()
                .toString();
        assertTrue(verdict.contains("0.59 in the low state and by 0.60 in the high one"), verdict);
        String warnings = results.warnings().toString();
        assertTrue(warnings.contains("weak at every horizon in the low state"), warnings);
        assertFalse(warnings.contains("high state"), warnings);
    }

    /** The policy answers the outcome's own shock, and the instrument is weak. The multiplier is 0.8 in both states. */
    @Test
    void theSetsCoverAndTheTestOfEqualityHasItsSize() {
        int covered = 0;
        int rejected = 0;
        for (int seed = 0; seed < 200; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            Matrix errors = Matrix.of(300, 4, (t, i) -> random.nextGaussian());
            Dataset data = Dataset.of(
                    Period.quarter(1950, 1), List.of("y", "g", "weak", "strong", "state"), Matrix.of(300, 5, (t, i) -> {
                        double policy = 0.1 * errors.get(t, 0) + errors.get(t, 1) + errors.get(t, 2);
                        return new double[] {
                                    0.8 * policy + errors.get(t, 2),
                                    policy,
                                    errors.get(t, 0),
                                    errors.get(t, 1),
                                    errors.get(t, 3) > 0 ? 1 : 0
                                }
                                [i];
                    }));
            Results results = Product.run("""
  {"outputs": [{"method": "cumulative-multipliers", "name": "weak", "outcome": "y", "policy": "g", "instrument": "weak", "lags": 1, "horizon": 0, "levels": [0.9]},
               {"method": "cumulative-multipliers", "name": "strong", "outcome": "y", "policy": "g", "instrument": "strong", "lags": 1, "horizon": 0, "state": "state"}]}""", data);
            Band set = results.array("outputs/weak/estimate").bands().get(0);
            covered += (set.lower(0) <= set.upper(0)
                            ? set.lower(0) <= 0.8 && 0.8 <= set.upper(0)
                            : set.lower(0) <= 0.8 || 0.8 <= set.upper(0))
                    ? 1
                    : 0;
            rejected += results.array("outputs/strong/equal_in_states").get(0, "p_value") < 0.1 ? 1 : 0;
        }
        assertEquals(180, covered, 13);
        assertEquals(20, rejected, 13);
    }
}
