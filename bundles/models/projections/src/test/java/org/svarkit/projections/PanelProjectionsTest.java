package org.svarkit.projections;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Runs;

/** Panel projections against R's plm and lpirfs, one series' projections, and a simulated truth. */
class PanelProjectionsTest {
    private static final String RESPONSES = "outputs/responses/estimate";

    /** From plm 2.6.2, with vcovHC, vcovDC and vcovSCC. Germany's rate starts 20 quarters late. */
    @ParameterizedTest
    @CsvSource({
        "unit, by-unit, 1.16307079545, 0.47165849215", "unit, by-date, 1.16307079545, 0.73122415244",
        "unit, two-way, 1.16307079545, 0.69888898301", "unit, driscoll-kraay, 1.16307079545, 1.00230231394",
        "unit-and-date, two-way, 0.94766663833, 0.14450226762",
                "unit-and-date, driscoll-kraay, 0.94766663833, 0.48052196043"
    })
    void anUnbalancedPanelMatchesPlm(String effects, String errors, double slope, double error) {
        Dataset full = Product.sharedData("gvar-2019.csv");
        Results results = Product.run(
                """
  {"model": {"method": "panel-projections", "variables": ["y"], "impulse": "r", "units": ["US", "DE", "GB", "JP", "FR"], "lags": 1, "horizon": 3,
             "change": true, "effects": "%s", "errors": "%s"}, "inference": "delta"}""".formatted(effects, errors),
                full.with(Series.of(
                        "DE.r",
                        full.dates(),
                        row -> row < 20 ? Double.NaN : full.get("DE.r").get(row))));
        assertEquals(slope, results.array(RESPONSES).get("y", "r", 3), 1e-8);
        assertEquals(error, results.array(RESPONSES + "_standard_error").get("y", "r", 3), 1e-6);
    }

    /** From lp_lin_panel of lpirfs 0.2.4, with cumul_mult, unit effects, two lags and vcovHC by group. */
    @Test
    void aBalancedPanelMatchesLpirfs() {
        Results results = Product.run("""
{"model": {"method": "panel-projections", "variables": ["y"], "impulse": "r", "units": ["US", "DE", "GB", "JP", "FR"], "lags": 2, "horizon": 4,
 "change": true, "errors": "by-unit"}, "inference": "delta"}""", Product.sharedData("gvar-2019.csv"));
        assertArrayEquals(
                new double[] {1.0728620690, 1.5699732030, 1.0488418216, 0.7854114051, 0.5009529023},
                results.array(RESPONSES).toArray(),
                1e-8);
        assertArrayEquals(
                new double[] {0.2306811485, 0.4131243267, 0.2773609369, 0.2458676940, 0.3709479222},
                results.array(RESPONSES + "_standard_error").toArray(),
                1e-8);
    }

    @Test
    void oneUnitGivesTheProjectionsOfItsSeries() {
        Dataset data = Product.sharedData("gvar-2019.csv");
        Results panel = Product.run("""
  {"model": {"method": "panel-projections", "variables": ["y"], "impulse": "poil", "units": ["US"], "lags": 2, "horizon": 6}, "inference": "delta"}""", data);
        Results single = Product.run("""
  {"model": {"method": "direct-projections", "variables": ["US.y"], "impulse": "poil", "controls": ["US.y", "poil"], "lags": 2, "horizon": 6}, "inference": "delta"}""", data);
        Runs.assertSameValues(panel.findings(), single.findings(), RESPONSES, 1e-9);
        Runs.assertSameValues(panel.findings(), single.findings(), RESPONSES + "_standard_error", 1e-8);
    }

    /** x = 0.8·x(−1) + e, and y = −0.6·x + u, so the response at horizon 4 is −0.6·0.8⁴. */
    @Test
    void theJackknifeRemovesMostOfTheBiasAndItsErrorsMatchTheSpread() {
        double truth = -0.6 * Math.pow(0.8, 4);
        int samples = 60;
        double plain = 0;
        double corrected = 0;
        double squares = 0;
        double errors = 0;
        Analysis analysis = Product.analysis("""
  {"model": {"method": "panel-projections", "variables": ["y"], "impulse": "x", "lags": 0, "horizon": 4, "errors": "by-unit"}}""");
        for (int seed = 0; seed < samples; seed++) {
            Dataset data = panel(new SplittableRandom(seed));
            Results jackknife =
                    Product.run(analysis.with("model.jackknife", true).with("inference", "delta"), data);
            double gap = jackknife.array(RESPONSES).get("y", "x", 4) - truth;
            plain += (Product.run(analysis, data).array(RESPONSES).get("y", "x", 4) - truth) / samples;
            corrected += gap / samples;
            squares += gap * gap / samples;
            errors += jackknife.array(RESPONSES + "_standard_error").get("y", "x", 4) / samples;
        }
        assertTrue(plain > 0.04 && Math.abs(corrected) < plain / 4, plain + " and " + corrected);
        assertEquals(1, errors / Math.sqrt(squares), 0.3);
    }

    private static Dataset panel(SplittableRandom random) {
        Timeline dates = Timeline.from(Period.quarter(2000, 1), 60);
        List<Series> series = new ArrayList<>();
        for (int unit = 0; unit < 30; unit++) {
            double[] x = new double[dates.size()];
            Arrays.setAll(x, t -> t == 0 ? random.nextGaussian() / 0.6 : 0.8 * x[t - 1] + random.nextGaussian());
            int level = unit;
            series.add(new Series("u" + unit + ".x", dates, x));
            series.add(Series.of("u" + unit + ".y", dates, t -> level - 0.6 * x[t] + random.nextGaussian()));
        }
        return Dataset.of(dates, series);
    }

    /** From lp_lin_panel of lpirfs 0.2.4, with vcovSCC of type HC0 and 9 lags: the responses at horizons 0, 4 and 8, and the last one's error. */
    @ParameterizedTest
    @CsvSource({
        "unit, 1.0728620690, 0.5009529023, -1.5914954275, 0.8307378023",
        "unit-and-date, 0.6664779936, 0.6144685608, -0.2387279163, 0.6872257167"
    })
    void matchesLpirfs(String effects, double impact, double middle, double last, double error) {
        Results results = Product.run("""
 {"model": {"method": "panel-projections", "variables": ["y"], "impulse": "r", "units": ["US", "DE", "GB", "JP", "FR"], "lags": 2, "horizon": 8,
  "change": true, "effects": "%s"}, "inference": "delta"}""".formatted(effects), Product.sharedData("gvar-2019.csv"));
        LabelledArray responses = results.array(RESPONSES);
        assertArrayEquals(
                new double[] {impact, middle, last},
                new double[] {responses.value(0), responses.value(4), responses.value(8)},
                1e-8);
        assertEquals(error, results.array(RESPONSES + "_standard_error").value(8), 1e-6);
    }
}
