package org.svarkit.itests.reduced;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.itests.reduced.Runs.PAIR;
import static org.svarkit.itests.reduced.Runs.model;
import static org.svarkit.itests.reduced.Runs.output;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;

/** What follows from a model, and regressions on shock series, against closed forms and statsmodels. */
class ProcessesIT {
    private static final Dataset DATA = Simulated.random(1, 2, 160);
    private static final String GIVEN = model(
            "given-var",
            "`variables`: [`y1`], `lag_coefficients`: [[[0.5]], [[0.2]]], `other_coefficients`: [[0.6]], `covariance`: [[1]]");

    @Test
    void givesTheMomentsOfAnAutoregression() {
        Findings moments = output(DATA, GIVEN, "`moments`, `lags`: 2, `paths`: 200");
        double variance = 0.8 / (1.2 * (0.64 - 0.25));
        assertArrayEquals(
                new double[] {variance, 0.625 * variance, 0.5125 * variance},
                moments.array("autocovariances").toArray(),
                1e-12);
        assertArrayEquals(
                new double[] {1, 1.5, 1.95}, moments.array("summed_weights").toArray(), 1e-12);
        assertEquals(2, moments.array("mean").value(0), 1e-12);
        assertEquals(
                2,
                Arrays.stream(Runs.pick(moments.array("paths"), "date", "1989Q4"))
                        .average()
                        .orElseThrow(),
                0.3);
        assertEquals(
                Math.sqrt(variance),
                output(DATA, GIVEN, "`forecast`, `horizon`: 200")
                        .array("forecast_standard_error")
                        .value(199),
                1e-12);
    }

    @Test
    void invertsAVarmaProcess() {
        Findings weights = output(
                DATA,
                "",
                "`varma-weights`, `autoregressive`: [[[0.5]]], `moving_average`: [[[0.3]]], `combination`: [[2]], `lags`: 2");
        assertArrayEquals(
                new double[] {2, 1.6, 0.8}, weights.array("combination").toArray(), 1e-12);
        assertArrayEquals(
                new double[] {0.8, -0.24}, weights.array("autoregressive").toArray(), 1e-12);
        Findings cancelled = output(
                DATA,
                "",
                "`varma-weights`, `autoregressive`: [[[0.5, 0.1], [0, 0.2]]], `moving_average`: [[[-0.5, -0.1], [0, -0.2]]], `lags`: 2");
        assertArrayEquals(new double[8], Runs.pick(cancelled.array("moving_average"), "lag", 1, 2), 1e-15);
        assertEquals(
                Optional.of(false),
                output(DATA, "", "`varma-weights`, `moving_average`: [[[2]]]").find("invertible"));
    }

    /** The trend moves by the drift plus the long-run effect of the residual. */
    @Test
    void theBeveridgeNelsonTrendIsARandomWalk() {
        Results results = Runs.run(DATA, GIVEN + ", `outputs`: [{`method`: `beveridge-nelson`, `changes`: [`y1`]}]");
        Findings parts = results.findings().group("outputs/beveridge-nelson");
        for (int t = 1; t < 158; t++) {
            assertEquals(
                    2 + results.array("model/residuals").value(t) / 0.3,
                    parts.array("trend").value(t) - parts.array("trend").value(t - 1),
                    1e-10);
            assertEquals(
                    parts.array("level").value(t),
                    parts.array("trend").value(t) + parts.array("cycle").value(t),
                    1e-10);
        }
    }

    @Test
    void directForecastsAreRegressionsOnEarlierValues() {
        String model = model("var", PAIR + ", `lags`: 2, `deterministic`: [`constant`, `trend`]");
        for (String key : List.of("estimate", "forecast_standard_error")) {
            Runs.assertSameValues(
                    output(DATA, model, "`forecast`, `horizon`: 1"),
                    output(DATA, model, "`direct-forecast`, `horizon`: 1"),
                    key,
                    1e-10);
        }
        Series y = DATA.get("y1");
        double slope = IntStream.range(0, 158)
                        .mapToDouble(t -> y.get(t) * (y.get(t + 1) + y.get(t + 2)))
                        .sum()
                / IntStream.range(0, 158).mapToDouble(t -> y.get(t) * y.get(t)).sum();
        assertEquals(
                slope * y.get(159),
                output(
                                DATA,
                                model("var", "`variables`: [`y1`], `lags`: 1, `deterministic`: []"),
                                "`direct-forecast`, `horizon`: 2, `cumulate`: [`y1`]")
                        .array("estimate")
                        .value(1),
                1e-12);
    }

    @Test
    void yearOnYearResponsesAreSummedBySeason() {
        LabelledArray levels = output(
                        DATA,
                        model("given-var", "`variables`: [`y1`], `lag_coefficients`: [[[0.5]]], `covariance`: [[1]]")
                                + ", `identification`: {`method`: `recursive`}",
                        "`responses`, `horizon`: 5, `cumulate_yearly`: [`y1`]")
                .array("estimate");
        assertArrayEquals(new double[] {1, 0.5, 0.25, 0.125, 1.0625, 0.53125}, levels.toArray(), 1e-15);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theArdlResponseIsTheVarxMultiplier(boolean summed) {
        Findings ardl = output(
                DATA,
                "",
                "`distributed-lag`, `series`: `y1`, `shock`: `x1`, `lags`: 1, `own_lags`: 2, `standard_errors`: `classical`, `cumulate`: "
                        + summed);
        Findings varx = output(
                DATA,
                model("var", "`variables`: [`y1`], `lags`: 2, `exogenous`: [`x1`], `exogenous_lags`: 1")
                        + ", `inference`: {`method`: `delta`}",
                "`multipliers`, `permanent`: " + summed);
        Runs.assertSameValues(ardl, varx, "estimate", 1e-12);
        Runs.assertSameValues(ardl, varx, "estimate_standard_error", 1e-8);
    }

    @ParameterizedTest
    @CsvSource({"hac, 0.02747388434, 35.43901646", "white, 0.0300797553, 39.07897903"})
    void robustErrorsMatchStatsmodels(String errors, double error, double wald) {
        Findings fit = output(
                Runs.macro(),
                "",
                "`distributed-lag`, `series`: `unemp`, `shock`: `tbilrate`, `lags`: 2, `own_lags`: 1, `hac_lags`: 3, `standard_errors`: `"
                        + errors + "`");
        assertEquals(-0.1414606385, fit.array("estimate").value(0), 1e-9);
        assertEquals(error, fit.array("estimate_standard_error").value(0), 1e-9);
        assertEquals(wald, fit.array("tests").value(0), 1e-7);
        assertEquals(
                40,
                output(
                                Runs.with(DATA, "news", "x1 * season(1)"),
                                "",
                                "`distributed-lag`, `series`: `y1`, `shock`: `news`, `lags`: 0, `events_only`: true")
                        .number("observations"));
    }

    @ParameterizedTest
    @CsvSource({"logit, 0.1390397751, 0.515355926", "probit, 0.08171680883, 0.5179360160"})
    void binaryModelsMatchStatsmodels(String link, double slope, double ratio) {
        Findings fit = output(
                Runs.with(Runs.macro(), "event", "season(4)"),
                "",
                "`predictability-test`, `shock`: `event`, `predictors`: [`tbilrate`], `lags`: 2, `regression`: `" + link
                        + "`");
        assertEquals(slope, fit.array("coefficients").get("tbilrate(-1)", "estimate"), 1e-8);
        assertEquals(ratio, fit.array("tests").value(0), 1e-8);
    }

    @Test
    void twoStageLeastSquaresMatchesStatsmodels() {
        Findings fit = output(
                Runs.macro(),
                "",
                "`iv-regression`, `series`: `unemp`, `endogenous`: [`tbilrate`], `instruments`: [`m1`, `cpi`], `standard_errors`: `classical`");
        assertArrayEquals(
                new double[] {4.885124779, 0.2962717425, 0.1881865453, 0.05244993613},
                Runs.pick(fit.array("coefficients"), "quantity", "estimate", "standard_error"),
                1e-8);
        assertEquals(89.48879527, fit.array("first_stage_f").value(0), 1e-7);
        assertTrue(Product.warnings(
                        Runs.run(
                                DATA,
                                "`outputs`: [{`method`: `iv-regression`, `series`: `y1`, `endogenous`: [`y2`], `instruments`: [`x1`]}]"))
                .contains("weak-instrument"));
    }

    /** In one equation the three statistics are functions of the squared t-ratio. */
    @Test
    void waldLrAndLmFollowFromTheRatio() {
        String model = model("var", PAIR + ", `lags`: 1");
        Findings fitted = Runs.fit(DATA, "var", PAIR + ", `lags`: 1");
        double a = fitted.array("lag_coefficients").get(1, "y2", "y2");
        double error = fitted.array("lag_standard_errors").get(1, "y2", "y2");
        double wald = Math.pow((a - 0.3) / error, 2);
        assertArrayEquals(
                new double[] {wald, 159 * wald / 156, 159 * Math.log1p(wald / 156), 159 * wald / (156 + wald)},
                Runs.pick(
                        output(DATA, model, "`coefficient-test`, `restrictions`: [`coefficient(y2, y2, 1) = 0.3`]")
                                .array("tests"),
                        "quantity",
                        "statistic"),
                1e-8);
        assertArrayEquals(
                new double[] {Math.pow((1 / (1 - a) - 3) * (1 - a) * (1 - a) / error, 2)},
                Runs.pick(
                        output(
                                        DATA,
                                        model,
                                        "`coefficient-test`, `restrictions`: [`1 / (1 - coefficient(y2, y2, 1)) = 3`]")
                                .array("tests"),
                        "quantity",
                        "statistic"),
                1e-6);
    }

    @Test
    void theBatterySaysWhatFailed() {
        Dataset data = Simulated.var(5, 400, Matrix.ofRows(new double[] {0.1, 0.6}), Matrix.identity(1));
        Function<Integer, Findings> battery =
                lags -> Runs.run(data, model("var", "`variables`: [`y1`], `lags`: " + lags))
                        .findings()
                        .group("outputs/diagnostics");
        assertTrue(battery.apply(1).words("autocorrelation").contains("Consider more lags"));
        assertTrue(battery.apply(2).words("autocorrelation").startsWith("No sign"));
        assertTrue(output(Runs.series(1, 3, 2, 5, 4), model("var", "`variables`: [`x`], `lags`: 1"), "`diagnostics`")
                .words("normality")
                .startsWith("Not tested"));
    }

    /** K²h − K²(p − 1) − Kr (Brüggemann, Lütkepohl and Saikkonen 2006). */
    @Test
    void thePortmanteauTestOfAVecmCountsItsLoadings() {
        assertEquals(
                4 * 10 - 4 - 2,
                output(
                                DATA,
                                model("vecm", PAIR + ", `lags`: 2, `rank`: 1"),
                                "`autocorrelation-test`, `portmanteau_lags`: 10")
                        .array("tests")
                        .get("portmanteau", "df"));
    }
}
