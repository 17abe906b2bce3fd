package org.svarkit.var;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.fixtures.Runs.PAIR;
import static org.svarkit.fixtures.Runs.fit;
import static org.svarkit.fixtures.Runs.model;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Runs;
import org.svarkit.fixtures.Simulated;

/** The estimators against closed forms, each other and simulated truths. */
class EstimatorsTest {
    private static final Dataset DATA = Simulated.random(1, 2, 160);
    private static final String LAGS = "lag_coefficients";

    /** The joint ML fit factors into the exogenous series' own AR and the conditional VARX. */
    @Test
    void theJointFormOfAVarxHasTheLikelihoodOfItsParts() {
        Findings joint = fit(
                DATA, "subset-var", PAIR + ", \"lags\": 2, \"exogenous_blocks\": [[\"y1\"]], \"estimation\": \"ml\"");
        double parts = fit(DATA, "var", "\"variables\": [\"y1\"], \"lags\": 2").number("log_likelihood")
                + fit(DATA, "var", """
                "variables": ["y2"], "lags": 2, "exogenous": ["y1"], "exogenous_lags": 2""").number("log_likelihood");
        assertEquals(parts, joint.number("log_likelihood"), 1e-8);
        assertEquals(
                2 * (fit(DATA, "var", PAIR + ", \"lags\": 2").number("log_likelihood") - parts),
                joint.array("restriction_test").value(0),
                1e-8);
    }

    @Test
    void commonRegressorsMakeGlsLeastSquares() {
        Runs.assertSameValues(
                fit(DATA, "var", PAIR + ", \"lags\": 2"),
                fit(DATA, "subset-var", PAIR + ", \"lags\": 2"),
                "lag_standard_errors",
                1e-12);
        Findings asymmetric = fit(DATA, "subset-var", PAIR + ", \"lags\": 2, \"variable_lags\": {\"y2\": 0}");
        Findings own = fit(DATA, "var", "\"variables\": [\"y1\"], \"lags\": 2");
        assertEquals(own.array(LAGS).value(1), asymmetric.array(LAGS).get(2, "y1", "y1"), 1e-12);
        assertEquals(0, Math.abs(asymmetric.array(LAGS).get(1, "y1", "y2")));
    }

    /** With a_1 + a_2 = 1, the change is an AR(1) with the coefficient −a_2. */
    @Test
    void imposesLinearRestrictions() {
        Findings restricted = fit(DATA, "subset-var", """
                "variables": ["y1"], "lags": 2, "restrictions": ["coefficient(y1, y1, 1) = 1 - coefficient(y1, y1, 2)"]""");
        Findings changes = fit(Runs.with(DATA, "d", "diff(y1)"), "var", "\"variables\": [\"d\"], \"lags\": 1");
        assertEquals(-changes.array(LAGS).value(0), restricted.array(LAGS).value(1), 1e-12);
        assertEquals(
                0.125,
                fit(
                                DATA,
                                "subset-var",
                                PAIR + ", \"lags\": 1, \"restrictions\": [\"2^3 * coefficient(y1, y1, 1) = 1\"]")
                        .array(LAGS)
                        .value(0),
                1e-15);
        Product.assertRefused(
                () -> fit(
                        DATA,
                        "subset-var",
                        PAIR + ", \"lags\": 1, \"restrictions\": [\"coefficient(y1, y1, 1)^2 = 1\"]"),
                "not linear");
        Product.assertRefused(
                () -> fit(DATA, "subset-var", PAIR + ", \"lags\": 1, \"exogenous_blocks\": [[\"y2\"]]"),
                "first in 'variables'");
    }

    @Test
    void removesTheBiasOfAnAutoregression() {
        String base = "\"variables\": [\"y1\"], \"lags\": 1";
        double a = fit(DATA, "var", base).array(LAGS).value(0);
        assertEquals(
                a + (1 + 3 * a) / 159,
                fit(DATA, "var", base + ", \"bias_correction\": {}").array(LAGS).value(0),
                1e-12);
        assertEquals(
                (a + 1.0 / 159) / (1 - 3.0 / 159),
                fit(DATA, "var", base + ", \"bias_correction\": {\"rounds\": 10}")
                        .array(LAGS)
                        .value(0),
                1e-12);
        // The mean of 4000 slopes has a standard error of 0.0011.
        assertEquals(
                a + (1 + 3 * a) / 159,
                fit(DATA, "var", base + ", \"bias_correction\": {\"by\": \"bootstrap\", \"draws\": 4000}")
                        .array(LAGS)
                        .value(0),
                0.004);
        Findings shrunk = fit(Runs.macro(), "var", """
                "variables": ["unemp"], "lags": 1, "bias_correction": {}""");
        assertTrue(shrunk.number("bias_share_removed") < 1
                && shrunk.array(LAGS).value(0) < 1
                && shrunk.array(LAGS).value(0) > 0.999);
    }

    @ParameterizedTest
    @ValueSource(strings = {"\"lr\"", "\"wald\", \"against_max\": true", "\"portmanteau\"", "\"lm\""})
    void testsFindTheTrueOrder(String rule) {
        Matrix slopes = Matrix.ofRows(new double[] {0.3, 0, 0.4, 0}, new double[] {0.2, 0.3, 0, -0.4});
        long right = IntStream.range(0, 20)
                .filter(seed -> fit(
                                        Simulated.var(seed, 300, slopes, Runs.IMPACT),
                                        "var",
                                        PAIR + ", \"lags\": {\"max\": 4, \"level\": 0.01, \"criterion\": " + rule + "}")
                                .number("lags")
                        == 2)
                .count();
        assertTrue(right >= 18, right + " of 20");
    }

    @Test
    void pandemicScalesLieBetweenTheVarAndExclusion() {
        String base = PAIR + ", \"lags\": 2";
        String pandemic = base + ", \"from\": \"1980Q1\", \"decay\": 0, \"scales\": ";
        Runs.assertSameValues(fit(DATA, "var", base), fit(DATA, "pandemic-var", pandemic + "[1, 1, 1]"), LAGS, 1e-12);
        Findings excluded = fit(DATA, "var", base + ", \"exclude\": [[\"1980Q1\", \"1980Q3\"]]");
        Runs.assertSameValues(excluded, fit(DATA, "pandemic-var", pandemic + "[1e8, 1e8, 1e8]"), LAGS, 1e-10);
        Findings early = fit(DATA.withSample(DATA.dates().first(), Period.quarter(1988, 4)), "var", base);
        Findings masked = fit(DATA, "var", base + ", \"exclude\": [[\"1989Q1\", \"1989Q3\"], \"1989Q4\"]");
        Runs.assertSameValues(early, masked, "covariance", 1e-12);
        assertEquals(early.number("log_likelihood"), masked.number("log_likelihood"), 1e-9);
    }

    /** Without lags or terms, the ML factor of a date that is alone in its scale is its size over the others' deviation. */
    @Test
    void estimatesThePandemicScales() {
        double[] values = IntStream.range(0, 43)
                .mapToDouble(t -> t < 40 ? Math.pow(-1, t) : 10 * (t - 39))
                .toArray();
        Findings model = fit(
                Runs.series(values),
                "pandemic-var",
                "\"variables\": [\"x\"], \"lags\": 0, \"deterministic\": [], \"from\": \"2010Q1\"");
        assertArrayEquals(
                new double[] {1, 10, 20, 30},
                Arrays.copyOfRange(model.array("error_scales").toArray(), 39, 43),
                1e-3);
    }

    @Test
    void theSeasonalVarFindsFactorsThatDoNotCommute() {
        double[][] a = {{0.5, 0.3}, {0, 0.2}};
        double[][] s = {{0.3, 0}, {0.4, 0.5}};
        Matrix slopes = Matrix.of(
                2,
                10,
                (i, j) -> j < 2
                        ? a[i][j]
                        : j < 6 ? 0 : j < 8 ? s[i][j - 6] : -(a[i][0] * s[0][j - 8] + a[i][1] * s[1][j - 8]));
        Findings model = fit(Simulated.var(3, 5000, slopes, Runs.IMPACT), "seasonal-var", PAIR + ", \"lags\": 1");
        assertArrayEquals(
                Matrix.ofRows(a).toArray(), model.array("ordinary_coefficients").toArray(), 0.04);
        assertArrayEquals(
                Matrix.ofRows(s).toArray(), model.array("seasonal_coefficients").toArray(), 0.04);
        assertEquals(12, model.array("restriction_test").get("lr", "df"));
        Runs.assertSameValues(
                fit(DATA, "seasonal-var", PAIR + ", \"lags\": 0"),
                fit(DATA, "subset-var", PAIR + """
                , "lags": 4, "estimation": "ml", "divisor": "observations", "zeros": [{"series": ["y1", "y2"], "lags": [1, 2, 3]}]"""),
                "lag_standard_errors",
                1e-8);
    }

    /** A just-identified simultaneous system is indirect least squares: the slope of y1 on y2 is a ratio of reduced-form effects. */
    @Test
    void fimlSolvesASimultaneousSystem() {
        Findings system = fit(DATA, "subset-svar", PAIR + """
                , "lags": 1, "errors": "correlated", "equations": {"y1": ["constant", "y2", "y1(-1)"], "y2": ["constant", "y1", "y2(-1)"]}""");
        LabelledArray free = fit(DATA, "var", PAIR + ", \"lags\": 1").array(LAGS);
        assertEquals(
                free.get(1, "y1", "y2") / free.get(1, "y2", "y2"),
                system.array("structural_coefficients").get("y1", "y2"),
                1e-7);
    }

    @Test
    void trendsAndSeasonsInTheVarAbsorbThoseOfTheData() {
        String terms = PAIR + ", \"lags\": 2, \"deterministic\": [\"constant\", \"trend\", \"quadratic\", \"cubic\"]";
        Dataset moved =
                DATA.with(Series.of("y1", DATA.dates(), t -> DATA.get("y1").get(t) + 3 + 0.1 * t + 1e-5 * t * t * t));
        Runs.assertSameValues(fit(DATA, "var", terms), fit(moved, "var", terms), LAGS, 1e-9);
        Dataset dummies = DATA;
        for (int season = 1; season <= 4; season++) {
            dummies = Runs.with(dummies, "q" + season, "season(" + season + ")");
        }
        Findings centred = fit(DATA, "var", PAIR + ", \"lags\": 2, \"deterministic\": [\"constant\", \"seasonal\"]");
        for (String coding : List.of("""
                "exogenous": ["q1", "q2", "q3"]""", """
                "exogenous": ["q1", "q2", "q3", "q4"], "deterministic": []""")) {
            Runs.assertSameValues(centred, fit(dummies, "var", PAIR + ", \"lags\": 2, " + coding), "residuals", 1e-10);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.6, 1})
    void theLevelsVarEncompassesEachKindOfSeasonality(double yearly) {
        Dataset data = Simulated.var(4, 4000, Matrix.ofRows(new double[] {0, 0, 0, yearly}), Matrix.identity(1));
        Findings model = fit(Runs.with(data, "x", "y1 + 5 * season(2)"), "var", """
                "variables": ["x"], "lags": 4, "deterministic": ["constant", "trend", "seasonal"]""");
        assertArrayEquals(new double[] {0, 0, 0, yearly}, model.array(LAGS).toArray(), 0.05);
    }
}
