package org.svarkit.panels;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.svarkit.fixtures.Runs.model;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.fixtures.Runs;
import org.svarkit.fixtures.Simulated;
import org.svarkit.numerics.linear.Algebra;

/** Standard errors of panel models and of the other forms of a VECM, against a closed form or their spread over samples. */
class RestrictedErrorsTest {
    private static final String VARIABLES = "\"variables\": [\"y1\", \"y2\", \"y3\"], ";
    private static final String UNITS = "\"units\": [\"y1\", \"y2\", \"y3\"], \"variables\": [], ";
    private static final Matrix WEIGHTS = Matrix.of(3, 3, (i, j) -> i == j ? 0 : 0.5);
    private static final String DELTA = "\"delta\", \"levels\": [0.6826894921370859]";
    private static final String ROBUST = DELTA + ", \"errors\": \"robust\"";

    private static LabelledArray responses(Dataset data, String model, String inference) {
        return Runs.output(
                        data,
                        model + ", \"identification\": \"recursive\""
                                + (inference.isEmpty() ? "" : ", \"inference\": {\"method\": " + inference + "}"),
                        "\"responses\", \"horizon\": 2")
                .array("estimate");
    }

    private static double[] errors(Dataset data, String model, String inference) {
        LabelledArray responses = responses(data, model, inference);
        Band band = responses.bands().get(0);
        return IntStream.range(0, responses.size())
                .mapToDouble(cell -> (band.upper(cell) - band.lower(cell)) / 2)
                .toArray();
    }

    @ParameterizedTest
    @ValueSource(strings = {DELTA, ROBUST})
    void anUnrestrictedPanelHasTheErrorsOfAVar(String inference) {
        Dataset data = Simulated.random(1, 3, 120);
        assertArrayEquals(
                errors(data, model("var", VARIABLES + "\"lags\": 2"), inference),
                errors(data, model("panel-var", UNITS + "\"lags\": 2, \"estimation\": \"unrestricted\""), inference),
                1e-6);
    }

    @Test
    void aSeasonalVecmOfFullRankHasTheErrorsOfAVar() {
        Dataset data = Simulated.random(2, 3, 160);
        String shared = VARIABLES + "\"lags\": 4, \"deterministic\": [\"constant\"]";
        assertArrayEquals(
                errors(data, model("var", shared + ", \"divisor\": \"observations\""), DELTA),
                errors(data, model("seasonal-vecm", shared + ", \"ranks\": [3, 3, 3]"), DELTA),
                1e-6);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "\"panel-var\", \"estimation\": \"pooled\"",
                "\"panel-var\", \"estimation\": \"by-unit\"",
                "\"global-var\", \"weights\": W",
                "\"spatial-var\", \"weights\": W"
            })
    void aPanelsErrorsAreItsSpreadOverSamples(String method) {
        Matrix multiplier = Algebra.inverse(Algebra.minus(Matrix.identity(3), Algebra.scaled(0.3, WEIGHTS)))
                .orElseThrow();
        Matrix slopes = Algebra.scaled(0.5, method.contains("panel") ? Matrix.identity(3) : multiplier);
        // Current foreign values are exogenous to a unit of the global VAR only if they do not respond to it.
        Matrix impact = method.contains("global") ? Matrix.identity(3) : multiplier;
        assertErrorsAreTheSpread(
                "\"model\": {" + UNITS + "\"lags\": 1, \"method\": " + method.replace("W", WEIGHTS.toString()) + "}",
                slopes,
                impact);
    }

    @Test
    void theErrorsOfAStationaryFormAreItsSpreadOverSamples() {
        double[] alpha = {-0.3, 0.2, 0.1};
        double[] beta = {1, -1, 0};
        assertErrorsAreTheSpread(
                model("stationary-form", VARIABLES + """
                "lags": 1, "beta": [[1], [-1], [0]], "differenced": ["y1", "y3"]"""),
                Matrix.of(3, 3, (i, j) -> (i == j ? 1 : 0) + alpha[i] * beta[j]),
                Matrix.of(3, 3, (i, j) -> i == j ? 1 : i > j ? 0.4 : 0));
    }

    /** The standard deviation of 400 estimates is itself off by 3.5%; 15% also allows for a sample of 400 dates. */
    private static void assertErrorsAreTheSpread(String model, Matrix slopes, Matrix impact) {
        List<double[]> estimates = IntStream.range(0, 400)
                .mapToObj(seed -> responses(Simulated.var(seed * 7919L, 400, slopes, impact), model, "")
                        .toArray())
                .toList();
        for (String inference : List.of(DELTA, ROBUST)) {
            List<double[]> errors = IntStream.range(0, 8)
                    .mapToObj(seed -> errors(Simulated.var(seed * 7919L, 400, slopes, impact), model, inference))
                    .toList();
            for (int cell = 0; cell < estimates.get(0).length; cell++) {
                double spread = rootMeanSquare(estimates, cell, mean(estimates, cell));
                assertEquals(spread, rootMeanSquare(errors, cell, 0), 0.15 * spread + 1e-9, inference + " " + cell);
            }
        }
    }

    private static double mean(List<double[]> rows, int cell) {
        return rows.stream().mapToDouble(row -> row[cell]).average().orElseThrow();
    }

    private static double rootMeanSquare(List<double[]> rows, int cell, double around) {
        return Math.sqrt(rows.stream()
                .mapToDouble(row -> Math.pow(row[cell] - around, 2))
                .average()
                .orElseThrow());
    }

    /** With equal weights the other two units have the same coefficient in a unit's equation. */
    @Test
    void aWaldTestCountsTiedCoefficientsOnce() {
        String model = model("spatial-var", UNITS + "\"lags\": 1, \"weights\": " + WEIGHTS);
        Dataset data = Simulated.random(1, 3, 200);
        Function<String, LabelledArray> test =
                cause -> Runs.output(data, model, "\"causality-test\", \"effect\": [\"y1\"], \"cause\": " + cause)
                        .array("tests");
        LabelledArray both = test.apply("[\"y2\", \"y3\"]");

        assertEquals(1, both.get("granger", "df"));
        assertEquals(test.apply("[\"y2\"]").get("granger", "statistic"), both.get("granger", "statistic"), 1e-6);
    }
}
