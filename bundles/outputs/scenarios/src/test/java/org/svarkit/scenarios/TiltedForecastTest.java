package org.svarkit.scenarios;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.scenarios.Round.END;
import static org.svarkit.scenarios.Round.at;

import org.junit.jupiter.api.Test;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.Results;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Runs;

/** Entropic tilting against the closed forms of a normal forecast. */
class TiltedForecastTest {
    /** y₁ is standard normal, and y₂ = 0.5·y₁ + u. */
    private static Findings tilted(String target) {
        Dataset data = Runs.pair(1, 40);
        return Round.output(
                data.with(Series.of(
                        "y1",
                        data.dates(),
                        row -> row == 39 ? 0 : data.get("y1").get(row))),
                Round.autoregression(0.5),
                "{\"method\": \"tilted-forecast\", \"horizon\": 2, \"levels\": [0.6827], \"targets\": [{\"variable\": \"y1\", \"step\": 1, "
                        + target + "}]}");
    }

    private static double deviation(Findings findings, int step) {
        Band band = findings.array("estimate").bands().get(0);
        return (band.upper(step) - band.lower(step)) / 2;
    }

    @Test
    void aTargetMeanShiftsANormalForecastAndKeepsItsCovariance() {
        Findings found = tilted("\"mean\": 0.8");

        assertEquals(0.8, found.array("estimate").value(0), 1e-8);
        assertEquals(0.4, found.array("estimate").value(1), 0.04);
        assertEquals(1, deviation(found, 0), 0.04);
        assertEquals(Math.sqrt(1.25), deviation(found, 1), 0.04);
        assertEquals(0.8 * 0.8 / 2, found.number("divergence"), 0.02);
        assertEquals(Math.exp(-0.64), found.number("effective_draws") / 20_000, 0.04);
    }

    @Test
    void variancesAndQuantilesHaveTheirClosedForms() {
        Findings narrow = tilted("\"standard_deviation\": 0.5");
        Findings skewed = tilted("\"below\": 0, \"probability\": 0.2");

        assertEquals(0.5, deviation(narrow, 0), 0.02);
        assertEquals((0.25 - 1 - Math.log(0.25)) / 2, narrow.number("divergence"), 0.02);
        assertEquals(0.6 * Math.sqrt(2 / Math.PI), skewed.array("estimate").value(0), 0.02);
        assertEquals(0.2 * Math.log(0.4) + 0.8 * Math.log(1.6), skewed.number("divergence"), 1e-8);
        Product.assertRefused(() -> tilted("\"mean\": 9"), "no weights");
    }

    @Test
    void theDrawsOfAnInferenceAreTiltedToADerivedSeries() {
        Results results = Round.run(Round.BOOTSTRAP, """
                {"method": "tilted-forecast", "horizon": 6, "variables": ["yearly", "gdp"], "targets": [{"variable": "yearly", "date": "2008Q4", "mean": 2}]}""");

        assertEquals(2, at(results, "tilted-forecast/estimate", "yearly", 6), 1e-7);
        assertTrue(Round.width(results.array("outputs/tilted-forecast/estimate"), "yearly", END.plus(6)) > 1);
    }
}
