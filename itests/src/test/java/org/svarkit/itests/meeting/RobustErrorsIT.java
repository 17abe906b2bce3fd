package org.svarkit.itests.meeting;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.fixtures.KnownFault;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;

/** Robust standard errors come from each estimator's own score. Figures are numpy's sandwiches. */
class RobustErrorsIT {
    private static final String ERRORS = "outputs/responses/estimate_standard_error";

    @Test
    void theyWeighDatesAsTheModelDoes() {
        LabelledArray errors = KnownFault.run("pandemic-robust-delta").array(ERRORS);
        assertEquals(0.0089, errors.get("u", "u", 0), 5e-5);
        assertEquals(0.044, errors.get("u", "u", 4), 5e-4);
        assertEquals(0.191, errors.get("g", "g", 0), 5e-4);
    }

    @Test
    void theLongRunMovesWithTheCoefficients() {
        Results results = KnownFault.run("vecm-robust-delta-stale-long-run");
        assertArrayEquals(
                new double[] {0.299, 0.086, 0.372},
                results.array("identification/impact_standard_error").toArray(),
                1e-3);
        assertArrayEquals(
                new double[] {0.113, 0.119, 0.117},
                results.array("identification/long_run_standard_error").toArray(),
                1e-3);
        assertArrayEquals(
                new double[] {0.262, 0.198, 0.079},
                results.array("outputs/common-trends/long_run_multiplier_standard_error")
                        .cells(0, 3),
                1e-3);
    }

    @Test
    void leastSquaresOnASubsetHasWhitesErrorsOfEachEquation() {
        Dataset data = Simulated.var(
                3,
                150,
                Matrix.ofRows(new double[] {0.6, 0}, new double[] {0.3, 0.5}),
                Matrix.ofRows(new double[] {1, 0}, new double[] {0.9, 0.4}));
        LabelledArray system = errors("""
{"method": "subset-var", "variables": ["y1", "y2"], "lags": 1, "exogenous_blocks": [["y1"]], "estimation": "least-squares", "divisor": "observations"}
""", "recursive", "robust", data);
        LabelledArray alone = errors("""
{"method": "var", "variables": ["y1"], "lags": 1, "divisor": "observations"}
""", "recursive", "robust", data);
        assertEquals(alone.get("y1", "y1", 2), system.get("y1", "y1", 2), 1e-6);
    }

    @Test
    void shocksThatAreAModelsOwnMoveWithIt() {
        Dataset data = Simulated.var(
                4,
                1500,
                Matrix.ofRows(new double[] {0.6, 0}, new double[] {0.3, 0.5}),
                Matrix.ofRows(new double[] {1, 0}, new double[] {0.5, 1}));
        assertAgreeWithTheLikelihood("""
{"method": "subset-svar", "variables": ["y1", "y2"], "lags": 1, "equations": {"y1": ["y1(-1)"], "y2": ["y1", "y2(-1)"]}}
""", "model-shocks", data);
    }

    @Test
    void fatTailsAreWeighedDown() {
        Random random = new Random(2);
        double[] path = new double[1000];
        for (int t = 1; t < path.length; t++) {
            double chiSquare = IntStream.range(0, 3)
                    .mapToDouble(k -> Math.pow(random.nextGaussian(), 2))
                    .sum();
            path[t] = 0.5 * path[t - 1] + random.nextGaussian() / Math.sqrt(chiSquare / 3);
        }
        assertAgreeWithTheLikelihood(
                """
{"method": "student-var", "variables": ["y1"], "lags": 1, "degrees_of_freedom": 3}
""",
                "recursive",
                Dataset.of(Period.quarter(1700, 1), List.of("y1"), Matrix.rowMajor(path.length, 1, path)));
    }

    /** Where the likelihood is right, the sandwich equals the inverse of the information in long samples. */
    private static void assertAgreeWithTheLikelihood(String model, String scheme, Dataset data) {
        LabelledArray expected = errors(model, scheme, "gaussian", data);
        LabelledArray robust = errors(model, scheme, "robust", data);
        for (int cell = 0; cell < expected.size(); cell++) {
            assertEquals(
                    expected.value(cell),
                    robust.value(cell),
                    0.15 * expected.value(cell) + 1e-9,
                    expected.labels(cell).toString());
        }
    }

    private static LabelledArray errors(String model, String scheme, String kind, Dataset data) {
        return Product.run("""
{"format": 1, "model": %s, "identification": "%s", "outputs": [{"method": "responses", "horizon": 2}], "inference": {"method": "delta", "errors": "%s"}}
""".formatted(model, scheme, kind), data).array(ERRORS);
    }
}
