package org.svarkit.projections;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.fixtures.Runs;
import org.svarkit.numerics.statistics.PValues;

/** Projections at another size, with derived series, and beside the VAR. */
class ScaledProjectionsTest {
    private static final Dataset DATA = Runs.pair(4, 1500);
    private static final String VAR = """
            "model": {"method": "var", "variables": ["y1", "y2"], "lags": 1}, "identification": {"method": "recursive"},
            "derived": {"change": "diff(y1)", "gap": "y2 - y1"}""";
    private static final String BOOTSTRAP = ", \"inference\": {\"method\": \"residual-bootstrap\", \"draws\": 1000}";
    private static final String DELTA = ", \"inference\": {\"method\": \"delta\"}";
    private static final String SCALE = "\"scale\": {\"y1\": {\"variable\": \"y2\", \"impact\": -0.25}}";

    private static double width(LabelledArray array, Object... labels) {
        Band band = array.bands().get(0);
        return band.upper(array.cell(labels)) - band.lower(array.cell(labels));
    }

    private static Findings direct(String keys, String options) {
        return Runs.output(
                DATA,
                keys,
                "\"direct-projections\", \"variables\": [\"y1\", \"y2\"], \"lags\": 1, \"horizon\": 3, " + options);
    }

    @Test
    void scalingByAnotherVariableIsInstrumentingItWithTheImpulse() {
        LabelledArray scaled = direct("", "\"impulse\": \"y1\", " + SCALE).array("estimate_standard_error");
        Findings instrumented = direct("", "\"impulse\": \"y2\", \"instrument\": \"y1\"");
        Findings state = Runs.output(
                DATA,
                "",
                "\"state-projections\", \"variables\": [\"y1\", \"y2\"], \"shock\": \"y1\", \"lags\": 1, \"horizon\": 3, "
                        + SCALE);

        for (int h = 0; h < 3; h++) {
            double error = 0.25 * instrumented.array("estimate_standard_error").get("y1", h);
            assertEquals(error, scaled.get("y1", h), 0.01 * error);
            assertEquals(
                    -0.25 * instrumented.array("estimate").get("y1", h),
                    state.array("estimate").get("y1", "all", h),
                    0.002);
        }
        assertArrayEquals(scaled.toArray(), state.array("standard_errors").toArray(), 1e-10);
        assertEquals(0, scaled.get("y2", 0), 1e-12);
    }

    @Test
    void theVarStandsBesideThemAtTheSameSizeWithTheBandsOfTheInference() {
        Results results = Runs.run(DATA, VAR + DELTA + """
                , "outputs": [{"method": "responses", "horizon": 3, %1$s}, {"method": "local-projections", "horizon": 3, %1$s},
                 {"method": "direct-projections", "variables": ["y1", "y2"], "impulse": "y1", "lags": 1, "horizon": 3, "beside_var": "y1", %1$s},
                 {"method": "state-projections", "variables": ["y1", "y2"], "shock": "y1", "lags": 1, "horizon": 3, "beside_var": "y1", %1$s}]""".formatted(SCALE));
        LabelledArray responses = results.array("outputs/responses/estimate");

        assertEquals(-0.25, results.array("outputs/local-projections/estimate").get("y2", "y1", 0), 1e-12);
        for (String output : List.of("direct-projections", "state-projections")) {
            LabelledArray beside = results.array("outputs/" + output + "/beside_var");
            for (String name : List.of("y1", "change")) {
                assertEquals(responses.get(name, "y1", 2), beside.get(name, "VAR", 2), 1e-10);
                assertEquals(width(responses, name, "y1", 2), width(beside, name, "VAR", 2), 1e-6);
                assertTrue(width(beside, name, beside.axes().get(1).label(0), 2) > width(beside, name, "VAR", 2));
            }
        }
    }

    /** In an AR(1) with slope ρ lag-augmented projections at horizons 1 and 2 have errors u₁ and ρ·u₁ + u₂, so their difference has (1 − ρ)² + 1. */
    @Test
    void aDerivedSeriesHasTheErrorOfTheCorrelatedHorizons() {
        double expected = 2 * PValues.normalWidth(0.68) * Math.sqrt(1.25 / 1500);

        assertEquals(
                expected, width(direct(VAR, "\"impulse\": \"y1\"").array("estimate"), "change", 2), 0.1 * expected);
        for (String inference : List.of("", DELTA, BOOTSTRAP)) {
            LabelledArray estimate = Runs.output(
                            DATA, VAR + inference, "\"local-projections\", \"lags\": 2, \"horizon\": 3")
                    .array("estimate");
            double ratio = width(estimate, "change", "y1", 2) / width(estimate, "y1", "y1", 2);
            // For ρ = 0.5 the second horizon and the difference have the same variance.
            assertEquals(1, ratio, 0.12, inference);
        }
    }

    /** Two steps ahead the error is ρ·u₁ + u₂, and that of the change (ρ − 1)·u₁ + u₂. */
    @Test
    void directForecastsKeepTheCorrelationOfTheirSteps() {
        for (String inference : List.of("", DELTA, BOOTSTRAP)) {
            LabelledArray estimate = Runs.output(DATA, VAR + inference, "\"direct-forecast\", \"horizon\": 8")
                    .array("estimate");
            double expected = 2 * PValues.normalWidth(0.68) * Math.sqrt(1.25);

            assertEquals(
                    expected, width(estimate, "change", estimate.axes().get(1).label(1)), 0.1 * expected, inference);
        }
    }
}
