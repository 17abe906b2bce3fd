package org.svarkit.bayes;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Runs;
import org.svarkit.fixtures.Simulated;

/** The first step of the high-frequency schemes, and its error in the bands. */
class EventRegressionTest {
    private static final int DATES = 1201;
    private static final Dataset DATA = data();
    private static final String VAR = """
            "model": {"method": "%s", "variables": ["y1", "y2"], "lags": 1}, "outputs": [], """;
    private static final String EVENTS = """
            "rate": "y2", "responses": {"surprise": "x", "futures": ["f"], "size": 0.5}""";

    /** On 100 dates x is ±1 and f is 0.3x ± 1, with orthogonal signs. So the slope is 0.3, with the standard error 1/√98. */
    private static final double ERROR = 1 / Math.sqrt(98);

    private static Dataset data() {
        Dataset data = Simulated.var(
                1, DATES, Matrix.ofRows(new double[] {0.5, 0}, new double[] {0.8, 0.5}), Matrix.identity(2));
        IntToDoubleFunction surprise = t -> t % 12 != 5 ? 0 : t / 12 % 2 * 2 - 1;
        return data.with(Series.of("x", data.dates(), surprise))
                .with(Series.of(
                        "f",
                        data.dates(),
                        t -> t % 12 != 5 ? 0 : 0.3 * surprise.applyAsDouble(t) + t / 24 % 2 * 2 - 1));
    }

    private static Findings identify(String model, String scheme, String rest) {
        return Runs.run(DATA, VAR.formatted(model) + "\"identification\": {" + scheme + "}" + rest)
                .findings()
                .group("identification");
    }

    private static double deviation(LabelledArray array) {
        return (array.bands().get(0).upper(0) - array.bands().get(0).lower(0)) / (2 * 1.645);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "\"delta\", \"errors\": \"robust\"",
                "\"residual-bootstrap\", \"draws\": 400",
                "\"posterior\", \"draws\": 400"
            })
    void bandsHaveTheRegressionsError(String method) {
        String model = method.contains("posterior") ? "bvar" : "var";
        String inference = ", \"inference\": {\"levels\": [0.9], \"method\": " + method + "}";
        double tolerance = (method.contains("delta") ? 1e-3 : 0.15) * ERROR;
        Findings intraday = identify(model, """
                "method": "intraday-impact", "returns": "y1", "rate": "y2", "reaction": {"rate": "x", "returns": "f"}""", inference);
        assertEquals(0.3, intraday.array("event_regressions").get("f", "slope"), 1e-12);
        assertEquals(ERROR, intraday.array("event_regressions").get("f", "standard_error"), 1e-12);
        assertEquals(ERROR, deviation(intraday.array("reactions")), tolerance);
        // The impact on y1 is 0.5·(slope − a22)/a21, and the VAR's own error adds little.
        LabelledArray matched = identify(model, "\"method\": \"futures-match\", " + EVENTS, inference)
                .array("matched_impact");
        assertEquals(0.5 * (0.3 - 0.5) / 0.8, matched.value(0), 0.04);
        assertEquals(0.5 * ERROR / 0.8, deviation(matched), 0.012);
    }

    @Test
    void theSetTakesTheRegressionsCovariance() {
        String box = "\"method\": \"futures-set\", \"box\": {\"y1\": [-1, 1]}, ";
        assertEquals(
                identify(
                                "var",
                                box + "\"rate\": \"y2\", \"responses\": [0.5, 0.15], \"covariance\": [[" + 0.25 / 98
                                        + "]]",
                                "")
                        .array("impact")
                        .bands()
                        .get(0)
                        .upper(0),
                identify("var", box + EVENTS, "").array("impact").bands().get(0).upper(0),
                1e-9);
    }

    @Test
    void aSurpriseThatNeverVariesIsRefusedByName() {
        String analysis = VAR.formatted("var") + "\"identification\": {\"method\": \"futures-match\", "
                + EVENTS.replace("\"x\"", "\"flat\"") + "}";
        NoSolutionException refusal = assertThrows(
                NoSolutionException.class,
                () -> Runs.run(DATA.with(Series.of("flat", DATA.dates(), t -> 0)), analysis));
        assertTrue(refusal.getMessage().contains("'flat' is the same at every announcement"), refusal.getMessage());
    }

    @Test
    void aGivenImpactWarnsOnlyIfThereAreBands() {
        String given = VAR.formatted("var")
                + "\"identification\": {\"method\": \"given-impact\", \"shocks\": [\"s\"], \"impact\": [[1], [0]]}";
        assertFalse(Product.warnings(Runs.run(DATA, given)).contains("impact-taken-as-known"));
        assertTrue(Product.warnings(Runs.run(DATA, given + ", \"inference\": \"delta\""))
                .contains("impact-taken-as-known"));
    }
}
