package org.svarkit.statistical;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Runs;
import org.svarkit.fixtures.Simulated;

/** Each scheme for non-Gaussian shocks recovers a simulated truth, and says when it cannot. */
class IndependenceTest {

    @ParameterizedTest
    @ValueSource(
            strings = {
                "\"non-gaussian-ml\"",
                "\"non-gaussian-ml\", \"coefficients\": \"ml\"",
                "\"independent-components\"",
                "\"independent-components\", \"contrast\": \"exponential\""
            })
    void heavyTailsAreEnough(String scheme) {
        Findings found = Truth.identify(Truth.heavyTails(1, 8000), scheme + ", \"starts\": 3");
        Truth.assertColumns(Truth.IMPACT, found.array("impact"), 0.09);
        assertEquals(true, found.find("identified").orElseThrow());
        assertEquals(3, found.number("starts_at_best"));
        found.find("degrees_of_freedom")
                .ifPresent(
                        degrees -> assertArrayEquals(new double[] {4, 5, 6}, ((LabelledArray) degrees).toArray(), 0.8));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "\"independent-components\", \"contrast\": \"skewness\"",
                "\"independent-components\", \"contrast\": \"kurtosis\"",
                "\"higher-moments\"",
                "\"higher-moments\", \"orders\": [3]",
                "\"higher-moments\", \"orders\": [4]"
            })
    void skewedShocksAreRecovered(String scheme) {
        Truth.assertColumns(
                Truth.IMPACT,
                Truth.identify(Truth.skewed(2, 8000), scheme + ", \"starts\": 3")
                        .array("impact"),
                0.09);
    }

    @ParameterizedTest
    @ValueSource(strings = {"distance-covariance", "cramer-von-mises"})
    void theLeastDependentShocksAreTheTrueOnes(String measure) {
        Findings found = Truth.identify(
                Truth.skewed(3, 600), "\"least-dependence\", \"starts\": 4, \"measure\": \"" + measure + "\"");
        Truth.assertColumns(Truth.IMPACT, found.array("impact"), 0.17);
        assertTrue(found.number("independence_p_value") > 0.05
                && found.number("criterion") < found.number("criterion_at_cholesky"));
    }

    @Test
    void theMomentTestHasItsDegreesOfFreedomAsMean() {
        int samples = 100;
        double mean = 0;
        for (int seed = 0; seed < samples; seed++) {
            // Bounded and skewed, so that sixth moments are estimated well.
            Dataset data = Truth.data(
                    seed,
                    600,
                    (t, random) ->
                            random.doubles(3).map(uniform -> uniform * uniform).toArray());
            LabelledArray test =
                    Truth.identify(data, "\"higher-moments\", \"starts\": 2").array("overidentification_test");
            assertEquals(6 + 7 + 12 - 9, test.get("J", "df"));
            mean += test.get("J", "statistic") / samples;
        }
        assertEquals(16, mean, 3 * Math.sqrt(32.0 / samples));
    }

    @ParameterizedTest
    @ValueSource(strings = {"non-gaussian-ml", "independent-components", "higher-moments"})
    void twoGaussianShocksAreNotToldApart(String method) {
        Results results = Truth.run(
                Truth.data(4, 500, (t, random) ->
                        new double[] {Truth.student(random, 4), random.nextGaussian(), random.nextGaussian()}),
                "\"" + method + "\"");
        assertEquals("shock2 and shock3", results.findings().words("identification/not_told_apart"));
        assertTrue(Product.warnings(results).contains("shocks-not-identified"));
    }

    @Test
    void tooManyMomentConditionsAreRefusedAtOnce() {
        List<String> names = Simulated.names("y", 30);
        Random random = new Random(1);
        Dataset data =
                Dataset.of(Period.quarter(1000, 1), names, Matrix.of(100, 30, (t, i) -> random.nextExponential()));
        String analysis = """
        "model": {"method": "var", "variables": ["%s"], "lags": 1}, "identification": {"method": "higher-moments"}""".formatted(String.join("\", \"", names));
        String message = assertThrows(InputException.class, () -> Runs.run(data, analysis))
                .getMessage();
        // C(31, 2) + C(32, 3) − 30 + C(33, 4) − 30.
        assertTrue(message.contains("30 variables give 46285 moment conditions"), message);
    }

    @Test
    void aCommonVolatilityIsNoticed() {
        Dataset data = Truth.data(5, 600, (t, random) -> Truth.gaussian(random, k -> t % 5 == 0 ? 9 : 1));
        assertTrue(Product.warnings(Truth.run(data, "\"non-gaussian-ml\"")).contains("dependent-shocks"));
        assertFalse(Product.warnings(Truth.run(Truth.heavyTails(5, 600), "\"non-gaussian-ml\""))
                .contains("dependent-shocks"));
    }
}
