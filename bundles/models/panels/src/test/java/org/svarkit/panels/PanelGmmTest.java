package org.svarkit.panels;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.fixtures.Bayes;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Runs;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;

/** Panel GMM against R's plm and a simulated truth. */
class PanelGmmTest {
    /** From pgmm of plm 2.6.2, on the last seven quarters of 28 countries' inflation. */
    @ParameterizedTest
    @CsvSource({"false, false, 0.11078278139", "false, true, 0.42597225235", "true, true, 0.31247090288"})
    void oneVariableIsArellanoAndBondsEstimator(boolean twoStep, boolean collapse, double slope) {
        Results results = Product.run("""
  {"data": {"sample": ["2018Q2", "2019Q4"]}, "identification": "recursive", "outputs": [],
   "model": {"method": "panel-gmm", "variables": ["Dp"], "lags": 1, "transformation": "differences", "instrument_lags": 3, "two_step": %s, "collapse": %s}}""".formatted(twoStep, collapse), Product.sharedData("gvar-2019.csv"));
        assertEquals(slope, results.array(Bayes.SLOPES).value(0), 1e-9);
        if (twoStep) {
            assertEquals(
                    2.17522173952, results.array("model/overidentification").get("J", "statistic"), 1e-8);
        }
    }

    /** Blocks of neighbouring units would leave a few blocks to draw from. */
    @Test
    void everyBootstrapDrawsTheUnitsOneByOne() {
        for (String method : List.of("auto", "block-bootstrap")) {
            Results results = Product.run("""
  {"data": {"sample": ["2018Q2", "2019Q4"]}, "identification": "recursive", "inference": {"method": "%s", "draws": 20},
   "model": {"method": "panel-gmm", "variables": ["Dp"], "lags": 1}}""".formatted(method), Product.sharedData("gvar-2019.csv"));
            assertEquals(1, results.findings().number("inference/block_length"), method);
            assertFalse(Product.warnings(results).contains("few-units"));
        }
        assertTrue(Product.warnings(Product.run("""
  {"identification": "recursive", "inference": {"method": "auto", "draws": 20},
   "model": {"method": "panel-gmm", "variables": ["Dp"], "units": ["US", "DE", "JP", "GB", "FR"], "lags": 1}}""", Product.sharedData("gvar-2019.csv")))
                .contains("few-units"));
    }

    @Test
    void withSixDatesItFindsTheResponsesAndItsBandsDrawUnits() {
        Random random = new Random(1);
        Timeline dates = Timeline.from(Period.quarter(2000, 1), 6);
        List<Series> series = new ArrayList<>();
        for (int unit = 0; unit < 1500; unit++) {
            Matrix path = Paths.after(
                    Runs.SLOPES,
                    Matrix.zeros(1, 2),
                    Algebra.times(Matrix.of(26, 2, (t, i) -> random.nextGaussian()), Runs.IMPACT.transpose()));
            double level = random.nextGaussian();
            series.add(Series.of("u" + unit + ".x", dates, t -> level + path.get(20 + t, 0)));
            series.add(Series.of("u" + unit + ".y", dates, t -> path.get(20 + t, 1) - level));
        }
        LabelledArray responses = Product.run("""
  {"model": {"method": "panel-gmm", "variables": ["x", "y"], "lags": 1, "horizon": 1}, "identification": "recursive",
   "inference": {"method": "pairs-bootstrap", "draws": 40, "levels": [0.68]}}""", Dataset.of(dates, series)).array(Bayes.RESPONSES);
        // Least squares within units would give a slope of about 0.17 for 0.5.
        assertArrayEquals(new double[] {1, 0.5, 0, 0, 0.5, 0.35, 1, 0.3}, responses.toArray(), 0.09);
        assertEquals(
                0.04,
                (responses.bands().get(0).upper(1) - responses.bands().get(0).lower(1)) / 2,
                0.025);
    }
}
