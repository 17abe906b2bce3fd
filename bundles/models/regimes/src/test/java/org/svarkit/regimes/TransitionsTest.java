package org.svarkit.regimes;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.fixtures.Processes.fit;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.fixtures.Processes;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.ReferenceCase;
import org.svarkit.fixtures.Runs;
import org.svarkit.fixtures.Values;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/** Threshold and smooth-transition models against R's tsDyn, least squares and simulated truths. */
class TransitionsTest {
    private static final String ON_Y1 = "\"lags\": 1, \"transition\": \"y1\"";

    private static Findings reference(ReferenceCase reference, String options) {
        return Product.run(reference.analysis(
                        "{" + Runs.model("threshold-var", "\"lags\": 2, \"test_draws\": 99, " + options)
                                + ", \"outputs\": []}"))
                .findings()
                .group("model");
    }

    @Test
    void aThresholdVarIsThatOfTsDyn() {
        ReferenceCase reference = new ReferenceCase("peers/threshold-var");
        Findings found =
                reference(reference, "\"transition\": \"pi\", \"criterion\": \"squares\", \"covariance\": \"common\"");
        reference.expect("threshold", Values.of(found.array("thresholds")));
        reference.expect("observations", Values.of(found.array("regime_dates")));
        reference.expect("ssr", Values.of(found.number("squared_residuals")));
        reference.expect("sigma_ml", Values.of(found.array("covariances")).pick("regime", "low"));
        for (String regime : List.of("low", "high")) {
            reference.expect(
                    "coefficients_" + regime,
                    Values.of(found.array("coefficients")).pick("regime", regime));
        }
        Findings likely = reference(reference, "\"transition\": \"pi\", \"covariance\": \"common\"");
        reference.expect("log_det_criterion/threshold", Values.of(likely.array("thresholds")));
        reference.expect(
                "log_det_criterion/log_det",
                Values.of(-2 * likely.number("log_likelihood") / 173 - 3 * (1 + Math.log(2 * Math.PI))));
        reference.expect(
                "log_det_criterion/sup_lr",
                Values.of(likely.array("linearity_tests").get("sup LR", "statistic")));
    }

    @Test
    void aThresholdVecmIsThatOfTsDyn() {
        ReferenceCase reference = new ReferenceCase("peers/threshold-vecm");
        String common = "\"trim\": 0.05, \"criterion\": \"squares\", \"covariance\": \"common\", ";
        for (String key : List.of("beta_fixed", "beta_searched")) {
            String relation =
                    "\"error_correction\": {\"beta\": [1, " + -reference.numbers("expected/" + key + "/beta")[0] + "]}";
            double middle = Arrays.stream(reference.numbers("expected/" + key + "/thresholds_with_same_split"))
                    .average()
                    .orElseThrow();
            Findings given = reference(reference, common + relation + ", \"thresholds\": [" + middle + "]");
            reference.expect(key + "/observations", Values.of(given.array("regime_dates")));
            reference.expect(key + "/ssr", Values.of(given.number("squared_residuals")));
            for (String regime : List.of("low", "high")) {
                reference.expect(
                        key + "/coefficients_" + regime,
                        Values.of(given.array("error_correction_coefficients")).pick("regime", regime));
            }
            reference.expect(
                    key + "/exhaustive_at_this_beta/ssr",
                    Values.of(reference(reference, common + relation).number("squared_residuals")));
        }
        assertTrue(reference(reference, common + "\"error_correction\": {\"search\": [-1.2, -0.7]}")
                        .number("squared_residuals")
                <= reference.numbers("expected/beta_searched/ssr")[0] + 1e-7);
        Findings johansen = reference(reference, common + "\"error_correction\": {}");
        reference.expect(
                "hansen_seo/linear_beta", Values.of(-johansen.array("beta").get("short")));
        reference.expect(
                "hansen_seo/sup_lm",
                Values.of(johansen.array("linearity_tests").get("sup LM", "statistic")),
                cell -> reference.numbers("tolerance/sup_lm_absolute_with_another_grid")[0]);
    }

    @Test
    void aKnownThresholdInTimeIsLeastSquaresOnEachPart() {
        Dataset data = Processes.linear(1, 100);
        Findings found = fit(data, "threshold-var", """
                "lags": 1, "transition": "time", "thresholds": [40], "test_draws": 0""");
        Findings late = fit(
                data.withSample(data.dates().get(40), data.dates().last()),
                "var",
                "\"lags\": 1, \"divisor\": \"observations\"");
        assertArrayEquals(
                late.array("lag_coefficients").toArray(),
                Values.of(found.array("coefficients"))
                        .pick("regime", "high")
                        .pick("regressor", "y1(-1)", "y2(-1)")
                        .toArray(),
                1e-10);
        assertArrayEquals(
                late.array("covariance").toArray(), Runs.pick(found.array("covariances"), "regime", "high"), 1e-10);
    }

    @Test
    void thresholdsAndCoefficientsAreRecovered() {
        Findings two = fit(Processes.threshold(2, 8000), "threshold-var", ON_Y1 + ", \"test_draws\": 19");
        assertEquals(0.4, two.array("thresholds").value(0), 0.01);
        assertArrayEquals(Processes.both(), two.array("coefficients").toArray(), 0.1);
        assertEquals(0.05, two.array("linearity_tests").get("sup LR", "p_value"), 1e-12);
        Dataset band = Processes.data(
                3,
                700,
                4,
                (t, path, random) -> Processes.step(
                        path[t - 1], Math.abs((path[t - 2][1] + path[t - 3][1]) / 2 - 0.7) < 0.5 ? 1 : 0, 1, random));
        assertArrayEquals(
                new double[] {0.2, 1.2},
                fit(band, "threshold-var", """
                "lags": 1, "transition": "y2", "delay": 2, "window": 2, "regimes": 3, "test_draws": 0""").array("thresholds").toArray(),
                0.05);
    }

    @Test
    void linearityTestsHaveTheirSizeAndPower() {
        int samples = 120;
        Map<Object, Double> means = new HashMap<>();
        for (int seed = 0; seed < samples; seed++) {
            LabelledArray tests = fit(Processes.linear(seed, 100), "threshold-var", ON_Y1 + ", \"test_draws\": 19")
                    .array("linearity_tests");
            tests.axes()
                    .get(0)
                    .labels()
                    .forEach(test -> means.merge(test, tests.get(test, "p_value") / samples, Double::sum));
        }
        assertEquals(3, means.size());
        // Under the null a p-value is uniform; with 19 draws, on 0.05 to 1.
        means.forEach((test, mean) -> assertEquals(
                test.toString().startsWith("sup") ? 0.525 : 0.5,
                mean,
                3 * Math.sqrt(1.0 / 12 / samples),
                test.toString()));
        assertTrue(Arrays.stream(Runs.pick(
                        fit(Processes.threshold(1, 300), "threshold-var", ON_Y1).array("linearity_tests"),
                        "quantity",
                        "p_value"))
                .allMatch(p -> p < 0.01));
    }

    /** Wilks' lambda in statsmodels 0.13, for the six products that the first three powers add. */
    @Test
    void thePolynomialTestIsTheManovaOfStatsmodels() {
        LabelledArray tests = Runs.fit(Runs.macro(), "threshold-var", """
                "variables": ["unemp", "tbilrate"], "lags": 1, "transition": "unemp", "test_draws": 19""").array("linearity_tests");
        assertEquals(0.744041657752, tests.get("powers of the transition, F", "statistic"), 1e-8);
        assertEquals(0.707991834620, tests.get("powers of the transition, F", "p_value"), 1e-8);
    }

    @Test
    void aSteepLogisticTransitionIsAThreshold() {
        Dataset data = Processes.threshold(4, 300);
        Findings abrupt = fit(
                data,
                "threshold-var",
                ON_Y1 + ", \"thresholds\": [0.4], \"covariance\": \"common\", \"test_draws\": 0");
        Findings steep = fit(data, "smooth-transition-var", ON_Y1 + ", \"slope\": 1e6, \"location\": 0.4");
        Runs.assertSameValues(abrupt, steep, "coefficients", 1e-9);
        assertEquals(abrupt.number("log_likelihood"), steep.number("log_likelihood"), 1e-8);
    }

    @ParameterizedTest
    @ValueSource(strings = {"logistic", "exponential"})
    void aSmoothTransitionIsRecovered(String function) {
        Dataset data = Processes.data(5, 12_000, 2, (t, path, random) -> {
            double z = path[t - 2][1] - 0.6;
            return Processes.step(
                    path[t - 1],
                    function.equals("logistic") ? 1 / (1 + Math.exp(-3 * z)) : 1 - Math.exp(-z * z),
                    1,
                    random);
        });
        double[] values =
                Algebra.centred(Stacks.column(data.get("y2").toArray())).toArray();
        double spread = Subspaces.length(values) / Math.sqrt(values.length);
        double slope = function.equals("logistic") ? 3 * spread : spread * spread;
        for (String transition : List.of("\"y2\"", "[\"y2\", \"y2\"]")) {
            Findings found = fit(
                    data,
                    "smooth-transition-var",
                    "\"lags\": 1, \"delay\": 2, \"starts\": 2, \"function\": \"" + function + "\", \"transition\": "
                            + transition);
            assertArrayEquals(Processes.both(), found.array("coefficients").toArray(), 0.1);
            Arrays.stream(Runs.pick(found.array("transition"), "parameter", "location"))
                    .forEach(location -> assertEquals(0.6, location, 0.12));
            Arrays.stream(Runs.pick(found.array("transition"), "parameter", "slope"))
                    .forEach(estimate -> assertEquals(1, estimate / slope, 0.3));
        }
    }

    @Test
    void aSmoothVecmRecoversItsAdjustment() {
        Dataset data = Processes.data(6, 5000, (t, path, random) -> {
            double gap = path[t - 1][0] - path[t - 1][1];
            return new double[] {
                path[t - 1][0] - 0.5 * (1 - Math.exp(-0.2 * gap * gap)) * gap + random.nextGaussian(),
                path[t - 1][1] + random.nextGaussian()
            };
        });
        Findings found = fit(data, "smooth-transition-var", """
                "lags": 1, "function": "exponential", "location": 0, "error_correction": {}""");
        assertEquals(-1, found.array("beta").get("y2"), 0.01);
        assertEquals(-0.5, found.array("error_correction_coefficients").get("outer", "y1", "relation"), 0.08);
    }

    @Test
    void doubtfulAndBadModelsAreReported() {
        Dataset data = Processes.linear(7, 60);
        List<String> outlying = Product.warnings(Processes.run(
                Processes.data(7, 200, (t, path, random) -> Processes.step(path[t - 1], t < 30 ? 1 : 0, 0.3, random)),
                "threshold-var",
                """
                "lags": 1, "transition": "time", "trim": 0.25, "test_draws": 0""",
                ""));
        assertTrue(outlying.contains("threshold-at-edge"), outlying::toString);
        List<String> small = Product.warnings(
                Processes.run(data.with(Series.of("z", data.dates(), t -> t % 6)), "threshold-var", """
                "lags": 1, "transition": "z", "thresholds": [0]""", ""));
        assertTrue(small.containsAll(List.of("small-regime", "external-transition")), small::toString);
        Product.assertRefused(() -> fit(data, "threshold-var", ON_Y1 + ", \"thresholds\": [50]"), "too few dates");
        Product.assertRefused(
                () -> fit(data, "threshold-var", "\"lags\": 14, \"transition\": \"y1\""), "No threshold leaves");
        Product.assertRefused(
                () -> fit(data, "threshold-var", "\"lags\": 1, \"transition\": \"y3\""), "transition", "y3");
        Product.assertRefused(
                () -> fit(data, "threshold-var", ON_Y1 + ", \"identification\": {\"method\": \"garch-volatility\"}"),
                "only coefficients and a covariance");
    }
}
