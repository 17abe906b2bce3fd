package org.svarkit.itests.reduced;

import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Runs;
import org.svarkit.fixtures.Simulated;
import org.svarkit.fixtures.Values;

/** Every reduced-form estimator with the schemes, inference methods and outputs, and none, one or two exogenous series. */
class EstimatorCombinationsIT {
    private static final Dataset DATA = data();
    private static final List<String> SCHEMES =
            List.of("""
                "recursive", "shocks": ["s", "t"]""", """
                "long-run", "shocks": ["s", "t"]""", """
                "ab", "b": [[null, 0], [null, null]], "shocks": ["s", "t"]""", """
                "zeros", "shocks": ["s", "t"], "restrictions": ["response(y2, t, 1) = 0"]""", """
                "iv", "equations": [{"shock": "s", "variable": "y1", "differenced": ["y2"]}, {"shock": "t", "variable": "y2"}]""", """
                "max-share", "variable": "y1", "shock": "s", "horizon": 4""", """
                "instrument", "instrument": "z", "shock": "s", "raises": "y1"\
                """, "\"known-shock\", \"series\": \"z\", \"shock\": \"s\"");
    private static final String BOOTSTRAP = "\"residual-bootstrap\", \"draws\": 16";
    private static final List<String> RECURSIVE_DESIGNS = List.of(
            "\"delta\", \"errors\": \"robust\"",
            BOOTSTRAP + ", \"bias\": \"bootstrap\", \"bias_draws\": 10",
            "\"block-bootstrap\", \"draws\": 16, \"interval\": \"hall\"",
            "\"auto\", \"draws\": 16");
    private static final List<String> WITHOUT_INSTRUMENTS = List.of(
            "\"delta\"",
            "\"monte-carlo\", \"draws\": 20",
            "\"wild-bootstrap\", \"draws\": 16",
            BOOTSTRAP + ", \"interval\": \"percentile-t\", \"inner_draws\": 0");
    private static final List<String> ON_ROWS = List.of(
            BOOTSTRAP + ", \"design\": \"fixed\"",
            "\"pairs-bootstrap\", \"draws\": 16",
            BOOTSTRAP + ", \"interval\": \"bca\", \"jackknife_length\": 20");
    private static final String OUTPUTS = """
            "responses", "variance-decomposition", "historical-decomposition", "diagnostics", "fit", "moments",
            "autocorrelation-test", "normality-test", "arch-test", "lag-exclusion-test", "all-orderings",
            {"method": "causality-test", "cause": ["y1"]}, {"method": "local-projections", "horizon": 2},
            {"method": "break-test", "breaks": ["1975Q1"], "draws": 5},
            {"method": "counterfactual", "without": ["s"], "from": "1980Q1"}, {"method": "forecast", "horizon": 2}""";

    private static Dataset data() {
        Dataset data = Runs.with(Simulated.random(3, 2, 164), "z", "y1 - 0.5 * lag(y1, 1) + 0.3 * lag(x2, 3)");
        return data.withSample(data.dates().get(4), data.dates().get(160));
    }

    static Stream<Arguments> estimators() {
        return Stream.of(
                Arguments.of("var", """
                "lags": {"criterion": "aic", "min": 1, "max": 2}""", true),
                Arguments.of("var", "\"lags\": 1, \"extra_lags\": 1", true),
                Arguments.of("var", """
                "lags": 1, "bias_correction": {"by": "bootstrap", "draws": 20}""", false),
                Arguments.of("var", "\"lags\": 1, \"exclude\": [\"1960Q1\"]", true),
                Arguments.of("subset-var", """
                "lags": 2, "zeros": [{"series": ["y2"], "equations": ["y1"], "lags": [2]}]""", true),
                Arguments.of("subset-svar", """
                "lags": 1, "equations": {"y1": ["y1(-1)", "y2(-1)"%1$s], "y2": ["constant", "y1", "y2(-1)"%1$s]}""", true),
                Arguments.of("student-var", "\"lags\": 1, \"degrees_of_freedom\": 8", true),
                Arguments.of("seasonal-var", "\"lags\": 1", true),
                Arguments.of("pandemic-var", """
                "lags": 1, "from": "1985Q1", "scales": [3, 2, 2], "decay": 0.5""", false));
    }

    private static String model(String method, String options, int exogenous) {
        List<String> names = Simulated.names("x", exogenous).stream()
                .map(name -> "\"" + name + "\"")
                .toList();
        return Runs.model(
                method,
                Runs.PAIR + ", \"exogenous\": " + names + ", "
                        + options.formatted(
                                names.stream().map(name -> ", " + name).collect(Collectors.joining())));
    }

    private static Results run(String model, String scheme, String inference, String outputs) {
        return Runs.run(
                DATA,
                model + ", \"identification\": {\"method\": " + scheme + "}, \"inference\": {\"method\": " + inference
                        + "}, \"outputs\": [" + outputs + "]");
    }

    @ParameterizedTest
    @MethodSource("estimators")
    void everySchemeGetsBandsFromEveryInferenceMethod(String method, String options, boolean onRows) {
        List<Executable> checks = new ArrayList<>();
        for (String scheme : SCHEMES) {
            List<String> inferences = new ArrayList<>(RECURSIVE_DESIGNS);
            inferences.addAll(scheme.contains("\"z\"") ? List.of() : WITHOUT_INSTRUMENTS);
            inferences.addAll(onRows ? ON_ROWS : List.of());
            for (String inference : inferences) {
                String model = model(method, options, checks.size() % 3);
                checks.add(() -> assertDoesNotThrow(
                        () -> assertBanded(
                                run(model, scheme, inference, "{\"method\": \"responses\", \"horizon\": 1}")),
                        model + scheme + inference));
            }
        }
        assertAll(checks);
        if (!onRows) {
            ON_ROWS.forEach(inference -> Product.assertRefused(
                    () -> run(model(method, options, 0), SCHEMES.get(0), inference, "\"responses\""),
                    "rests on more than those rows"));
        }
    }

    /** One period on, the response is A_1 times the impact, with a band of the size that 155 observations give. */
    private static void assertBanded(Results results) {
        LabelledArray responses = results.array("outputs/responses/estimate");
        LabelledArray impact = results.array("identification/impact");
        double expected = Stream.of("y1", "y2")
                .mapToDouble(name -> results.array("model/lag_coefficients").get(1, "y1", name) * impact.get(name, "s"))
                .sum();
        int cell = responses.cell("y1", "s", 1);
        assertEquals(expected, responses.value(cell), 1e-10);
        Band band = responses.bands().get(1);
        assertTrue(
                band.upper(cell) - band.lower(cell) > 0.04 && band.upper(cell) - band.lower(cell) < 1.5,
                band.lower(cell) + " to " + band.upper(cell));
    }

    @ParameterizedTest
    @MethodSource("estimators")
    void everyOutputServesAndHistoryAddsUp(String method, String options) {
        for (int exogenous = 0; exogenous <= 2; exogenous++) {
            Results results = run(
                    model(method, options, exogenous),
                    SCHEMES.get(0),
                    BOOTSTRAP,
                    OUTPUTS + (exogenous > 0 ? ", \"multipliers\"" : ""));
            LabelledArray parts = results.array("outputs/historical-decomposition/estimate");
            assertEquals(3 + exogenous, parts.axes().get(1).size());
            assertEquals(
                    DATA.get("y2").at(Period.of("1987Q1")),
                    Arrays.stream(Values.of(parts)
                                    .pick("variable", "y2")
                                    .pick("date", "1987Q1")
                                    .toArray())
                            .sum(),
                    1e-9);
            LabelledArray forecast = results.array("outputs/forecast/estimate");
            assertTrue(forecast.bands().get(1).lower(0) < forecast.value(0)
                    && forecast.value(0) < forecast.bands().get(1).upper(0));
        }
    }

    @Test
    void anExogenousBlockStaysUnmovedInEveryDrawOrTheSchemeIsWarnedOf() {
        String model = model("subset-var", "\"lags\": 2, \"exogenous_blocks\": [[\"y1\"]]", 1);
        for (String scheme : SCHEMES.subList(0, 3)) {
            for (String inference : List.of(BOOTSTRAP, ON_ROWS.get(0), ON_ROWS.get(1))) {
                Results results = run(model, scheme, inference + ", \"shotgun\": 16", "\"responses\"");
                assertArrayEquals(
                        new double[16 * 21],
                        Values.of(results.array("outputs/responses/estimate_draws"))
                                .pick("variable", "y1")
                                .pick("shock", "t")
                                .toArray(),
                        1e-9);
                assertFalse(Product.warnings(results).contains("block-not-exogenous"));
            }
        }
        assertFalse(Product.warnings(run(model, SCHEMES.get(5), BOOTSTRAP, "")).contains("block-not-exogenous"));
        for (String scheme : List.of("""
                "recursive", "order": ["y2", "y1"]""", SCHEMES.get(3), SCHEMES.get(5).replace("y1", "y2"))) {
            assertTrue(Product.warnings(run(model, scheme, BOOTSTRAP, "")).contains("block-not-exogenous"), scheme);
        }
    }

    @Test
    void restrictionsBeyondImpactHoldInTheResponsesOfALagAugmentedModel() {
        String model = model("var", "\"lags\": 1, \"extra_lags\": 2", 0);
        Function<String, LabelledArray> responses =
                scheme -> run(model, scheme, "\"delta\"", """
                {"method": "responses", "horizon": 200, "cumulate": ["y1"]}""").array("outputs/responses/estimate");
        assertEquals(0, responses.apply(SCHEMES.get(1)).get("y1", "t", 200), 1e-10);
        assertEquals(0, responses.apply(SCHEMES.get(3).replace(", 1)", ", 3)")).get("y2", "t", 3), 1e-10);
    }

    @Test
    void withoutBindingRestrictionsDrawsOnRowsAreThoseOfLeastSquares() {
        for (String inference : Stream.concat(ON_ROWS.stream(), Stream.of(WITHOUT_INSTRUMENTS.get(3)))
                .toList()) {
            Function<String, Double> end = model -> {
                LabelledArray responses = run(
                                model,
                                SCHEMES.get(0),
                                inference + (inference.contains("pairs") ? "" : ", \"rescale\": false"),
                                "\"responses\"")
                        .array("outputs/responses/estimate");
                return responses.bands().get(0).upper(responses.cell("y2", "s", 2));
            };
            double expected = end.apply(model("var", "\"lags\": 1, \"divisor\": \"observations\"", 1));
            for (String model : List.of(
                    model("subset-var", "\"lags\": 1, \"divisor\": \"observations\"", 1),
                    model("vecm", "\"lags\": 1, \"rank\": 2", 1),
                    model("student-var", "\"lags\": 1, \"degrees_of_freedom\": 1e9", 1))) {
                assertEquals(expected, end.apply(model), 1e-6, model + inference);
            }
        }
    }

    /** For an AR(1), the variance two steps on is σ²(v₂² + a²v₁²). */
    @Test
    void pandemicForecastsCarryTheScalesOn() {
        String model = Runs.model("pandemic-var", """
                "variables": ["y1"], "lags": 1, "from": "1989Q3", "scales": [9, 7, 5], "decay": 0.5""")
                + ", \"outputs\": [{\"method\": \"forecast\", \"horizon\": 2, \"levels\": [0.9]}]";
        Results results = Runs.run(DATA, model);
        double deviation = Math.sqrt(results.array("model/covariance").value(0));
        double[] expected = {
            3 * deviation,
            deviation
                    * Math.hypot(2, 3 * results.array("model/lag_coefficients").value(0))
        };
        assertArrayEquals(
                expected,
                results.array("outputs/forecast/forecast_standard_error").toArray(),
                1e-10);
        Band band = Runs.run(
                        DATA,
                        model
                                + ", \"inference\": {\"method\": \"residual-bootstrap\", \"draws\": 1000, \"levels\": [0.9]}")
                .array("outputs/forecast/estimate")
                .bands()
                .get(0);
        assertEquals(1, (band.upper(1) - band.lower(1)) / (2 * 1.645 * expected[1]), 0.1);
    }

    /** An AR(1) with the slope 0.5 and t errors of 6 degrees of freedom, whose standard deviation is √1.5. */
    @Test
    void studentErrorsMatchTheSpreadOfTheEstimatesUnderFatTails() {
        List<Results> runs = IntStream.range(0, 300)
                .mapToObj(seed -> {
                    RandomGenerator random = new SplittableRandom(seed);
                    double[] values = new double[1000];
                    for (int t = 1; t < values.length; t++) {
                        values[t] = 0.5 * values[t - 1]
                                + random.nextGaussian()
                                        / Math.sqrt((random.nextExponential()
                                                        + random.nextExponential()
                                                        + random.nextExponential())
                                                / 3);
                    }
                    return Runs.run(
                            Runs.series(values),
                            Runs.model("student-var", "\"variables\": [\"x\"], \"lags\": 1")
                                    + ", \"identification\": \"recursive\", \"inference\": \"delta\", \"outputs\": []");
                })
                .toList();
        ToDoubleFunction<ToDoubleFunction<Results>> spread = ratio -> Math.sqrt(
                runs.stream().mapToDouble(ratio).map(z -> z * z).average().orElseThrow());
        assertEquals(
                1,
                spread.applyAsDouble(run -> (run.array("model/lag_coefficients").value(0) - 0.5)
                        / run.array("model/lag_standard_errors").value(0)),
                0.13);
        assertEquals(
                1,
                spread.applyAsDouble(run -> (run.array("identification/impact").value(0) - Math.sqrt(1.5))
                        / run.array("identification/impact_standard_error").value(0)),
                0.13);
    }
}
