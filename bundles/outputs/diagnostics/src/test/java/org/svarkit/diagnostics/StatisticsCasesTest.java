package org.svarkit.diagnostics;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.fixtures.ReferenceCase;
import org.svarkit.fixtures.Runs;
import org.svarkit.fixtures.Simulated;
import org.svarkit.fixtures.StoredResults;
import org.svarkit.fixtures.Values;

/** Tests of models and series against Rummel's handout and other programs. */
class StatisticsCasesTest {
    private static final String RUMMEL = Runs.model("var", "\"lags\": 2, \"deterministic\": []");

    private static StoredResults run(ReferenceCase reference, String model, String output) {
        return reference.run("{"
                + ((model.isEmpty() ? "" : model + ", ") + "\"outputs\": [{\"name\": \"it\", \"method\": " + output
                        + "}]")
                + "}");
    }

    private static void expectTest(ReferenceCase reference, String key, Values test) {
        reference.expect(key + "/statistic", test.pick("quantity", "statistic"));
        reference.expect(
                key + (reference.at("expected/" + key).getAsJsonObject().has("df") ? "/df" : "/df1"),
                test.pick("quantity", "df"));
        reference.expect(key + "/p_value", test.pick("quantity", "p_value"));
    }

    @ParameterizedTest
    @CsvSource({"rummel-01-var-intercept, [\"constant\"]", "rummel-02-var, []"})
    void reproducesRummelsFit(String name, String terms) {
        var reference = new ReferenceCase("published/" + name);
        var results = run(reference, Runs.model("var", "\"lags\": 2, \"deterministic\": " + terms), "\"fit\"");
        Map.of(
                        "r_squared",
                        "r_squared",
                        "adjusted_r_squared",
                        "adjusted_r_squared",
                        "ssr",
                        "sum_of_squares",
                        "se_equation",
                        "standard_error",
                        "f_statistic",
                        "f_statistic",
                        "equation_log_likelihood",
                        "log_likelihood",
                        "equation_aic",
                        "aic",
                        "equation_sc",
                        "sic",
                        "mean_dependent",
                        "mean",
                        "sd_dependent",
                        "standard_deviation")
                .forEach((key, ours) -> reference.expect(
                        key, results.values("outputs/it/equations").pick("statistic", ours)));
        Map.of("det_Sigma_dof", "determinant", "det_Sigma_ml", "determinant_ml", "aic", "aic", "sc", "sic")
                .forEach((key, ours) -> reference.expect(key, results.values("outputs/it/" + ours)));
        reference.expect(
                "t_statistics",
                results.values("outputs/it/t_ratios")
                        .pick(
                                "regressor",
                                reference.at("model/coefficient_rows").getAsJsonArray().asList().stream()
                                        .map(row -> row.getAsString().replace("intercept", "constant"))
                                        .toArray()));
    }

    @Test
    void reproducesRummelsLagExclusion() {
        var reference = new ReferenceCase("published/rummel-03-lag-exclusion");
        Values tests = run(reference, RUMMEL, "\"lag-exclusion-test\"").values("outputs/it/tests");
        reference.expect("wald", tests.pick("quantity", "statistic"));
        reference.expect("p_value", tests.pick("quantity", "p_value"));
    }

    @Test
    void reproducesRummelsNormalityTests() {
        var reference = new ReferenceCase("published/rummel-05-normality");
        var results = run(reference, RUMMEL, "\"normality-test\"");
        Values tests = results.values("outputs/it/tests");
        for (String moment : List.of("skewness", "kurtosis")) {
            reference.expect(moment, results.values("outputs/it/moments").pick("moment", moment));
            reference.expect(moment + "_chi2", tests.pick("test", moment).pick("quantity", "statistic"));
        }
        reference.expect("jarque_bera", tests.pick("test", "both").pick("quantity", "statistic"));
        reference.expect("jarque_bera_p", tests.pick("test", "both").pick("quantity", "p_value"));
    }

    @Test
    void reproducesRummelsLmTests() {
        var reference = new ReferenceCase("published/rummel-06-lm-autocorrelation");
        Values tests =
                run(reference, RUMMEL, "\"autocorrelation-test\", \"lags\": 12").values("outputs/it/single_lags");
        reference.expect("LM", tests.pick("quantity", "statistic"));
        reference.expect("p_value", tests.pick("quantity", "p_value"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"canada", "usa"})
    void testsResidualsAsRVarsAndGretlDo(String data) {
        var reference = new ReferenceCase("peers/diagnostics-" + data);
        String model = Runs.model("var", "\"lags\": " + reference.at("model/lags"));
        Function<String, Values> tests = output -> run(reference, model, output).values("outputs/it/tests");
        for (String key : reference.at("expected").getAsJsonObject().keySet()) {
            String lags = key.replaceAll("\\D", "");
            switch (key.replaceAll("_\\d+", "")) {
                case "portmanteau" ->
                    expectTest(
                            reference,
                            key,
                            tests.apply("\"autocorrelation-test\", \"portmanteau_lags\": " + lags)
                                    .pick("test", "portmanteau"));
                case "portmanteau_adjusted" ->
                    expectTest(
                            reference,
                            key,
                            tests.apply("\"autocorrelation-test\", \"portmanteau_lags\": " + lags)
                                    .pick("test", "modified portmanteau"));
                case "lm" ->
                    expectTest(
                            reference,
                            key,
                            tests.apply("\"autocorrelation-test\", \"lags\": " + lags)
                                    .pick("test", "lm"));
                case "edgerton_shukur" ->
                    expectTest(
                            reference,
                            key,
                            tests.apply("\"autocorrelation-test\", \"lags\": " + lags)
                                    .pick("test", "lm f"));
                case "jarque_bera", "skewness", "kurtosis" ->
                    expectTest(
                            reference,
                            key,
                            tests.apply("\"normality-test\"")
                                    .pick("test", key.replace("jarque_bera", "both"))
                                    .pick("component", "joint"));
                case "doornik_hansen" ->
                    expectTest(
                            reference,
                            key,
                            tests.apply("\"normality-test\", \"standardisation\": \"doornik-hansen\"")
                                    .pick("test", "both")
                                    .pick("component", "joint"));
                case "arch_multivariate" ->
                    expectTest(
                            reference,
                            key,
                            tests.apply("\"arch-test\", \"lags\": " + lags).pick("equation", "joint"));
                case "arch_univariate", "arch_univariate_p" ->
                    reference.expect(
                            key,
                            tests.apply("\"arch-test\", \"joint\": false, \"lags\": " + lags)
                                    .pick("quantity", key.endsWith("_p") ? "p_value" : "statistic"));
                default ->
                    reference.expect(
                            key,
                            run(reference, model, "\"normality-test\"")
                                    .values("outputs/it/equations")
                                    .pick("quantity", key.endsWith("_p") ? "p_value" : "statistic"));
            }
        }
    }

    @Test
    void testsCausalityAsRVarsDoes() {
        var reference = new ReferenceCase("peers/causality");
        Function<String, Values> tests =
                groups -> run(reference, Runs.model("var", "\"lags\": 2"), "\"causality-test\", \"cause\": " + groups)
                        .values("outputs/it/tests");
        Map.of("e", "[\"e\"]", "prod_and_rw", "[\"prod\", \"rw\"]")
                .forEach((key, cause) -> Map.of(
                                "granger_f", "granger f", "granger_wald", "granger", "instantaneous", "instantaneous")
                        .forEach((theirs, ours) -> expectTest(
                                reference,
                                key + "/" + theirs,
                                tests.apply(cause).pick("test", ours))));
        expectTest(
                reference,
                "rw_to_U_only/granger_wald",
                tests.apply("[\"rw\"], \"effect\": [\"U\"]").pick("test", "granger"));
    }

    @Test
    void testsBreaksAsTheReferenceDoes() {
        var reference = new ReferenceCase("peers/chow-tests");
        String model = Runs.model("var", "\"lags\": 6");
        Values tests = run(reference, model, """
                "break-test", "breaks": ["1979Q4"], "draws": 0""").values("outputs/it/tests");
        expectTest(reference, "kl/break_point", tests.pick("test", "break point"));
        expectTest(reference, "kl/sample_split", tests.pick("test", "sample split"));
        Values known = run(reference, model, """
                "break-test", "breaks": ["1979Q4"], "draws": 0""").values("outputs/it/equation_tests");
        reference.expect("per_equation/chow_f", known.pick("quantity", "statistic"));
        reference.expect("per_equation/chow_f_p", known.pick("quantity", "p_value"));
        StoredResults searched = run(reference, model, "\"break-test\", \"draws\": 0");
        reference.expect(
                "per_equation/sup_wald",
                searched.values("outputs/it/equation_tests")
                        .pick("quantity", "statistic")
                        .times(19));
        reference.expect(
                "per_equation/sup_wald_last_observation_of_first_regime",
                Values.of(Stream.of("x", "pi", "i")
                        .mapToDouble(name -> Period.of(searched.at("outputs/it/most_likely_break/by_equation/" + name)
                                                .getAsString())
                                        .ordinal()
                                - Period.of("1966Q3").ordinal())
                        .toArray()));
        Values cusum = run(reference, model, "\"cusum-test\"").values("outputs/it/tests");
        reference.expect("per_equation/ols_cusum", cusum.pick("quantity", "statistic"));
        reference.expect("per_equation/ols_cusum_p", cusum.pick("quantity", "p_value"));
    }

    /** Expected: recresid and efp of R's strucchange. */
    @Test
    void recursiveResidualsMatchStrucchange() {
        Results results = Runs.run(
                Runs.macro(),
                Runs.model("var", "\"variables\": [\"unemp\"], \"lags\": 1") + ", \"outputs\": [\"cusum-test\"]");
        LabelledArray residuals = results.array("outputs/cusum-test/recursive_residuals");
        assertEquals(0.28306925854, residuals.value(0), 1e-9);
        assertEquals(0.42787546522, residuals.value(199), 1e-9);
        assertEquals(
                200 * results.array("model/covariance").value(0),
                Arrays.stream(residuals.toArray()).map(w -> w * w).sum(),
                1e-9);
        LabelledArray path = results.array("outputs/cusum-test/cusum");
        assertEquals(11.444576735, path.value(199), 1e-7);
        assertEquals(
                0.948, path.bands().get(0).upper(199) / 3 / Math.sqrt(200), 5e-4, "Brown, Durbin and Evans's 5% point");
        // Edgerton and Wells (1994) give 0.1288 for n = 99; the simulated point has a standard error of about 0.001.
        assertEquals(
                1.1288,
                results.array("outputs/cusum-test/cusum_of_squares")
                        .bands()
                        .get(0)
                        .upper(199),
                0.004);
    }

    @ParameterizedTest
    @CsvSource({
        "none, [\"adf\"]",
        "constant, '[\"adf\", \"kpss\", \"df-gls\"]'",
        "trend, '[\"adf\", \"kpss\", \"df-gls\"]'"
    })
    void testsUnitRootsAsUrcaDoes(String terms, String kinds) {
        var reference = new ReferenceCase("peers/unit-roots");
        Values tests =
                run(reference, "", """
                "unit-root-test", "series": ["e", "prod", "rw", "U"], "lags": 2, "hac_lags": 3, "draws": 100, "terms": "\
                """ + terms + "\", \"tests\": " + kinds).values("outputs/it/tests");
        for (String series : List.of("e", "prod", "rw", "U")) {
            Values statistics = tests.pick("series", series).pick("quantity", "statistic");
            reference.expect(series + "/adf_" + terms + "/statistic", statistics.pick("test", "adf"));
            reference.expect(
                    series + "/adf_" + terms + "/p_mackinnon_1994",
                    tests.pick("series", series).pick("test", "adf").pick("quantity", "p_value"));
            if (!terms.equals("none")) {
                reference.expect(series + "/kpss_" + terms, statistics.pick("test", "kpss"));
                reference.expect(series + "/dfgls_" + terms, statistics.pick("test", "df-gls"));
            }
        }
    }

    /** Expected: statsmodels' adfuller, and the 5% points of Kwiatkowski et al. and of Elliott et al. for T = 200. */
    @Test
    void choosesLagsAndCriticalValues() {
        LabelledArray tests = Runs.output(Runs.macro(), "", "\"unit-root-test\", \"series\": [\"unemp\"]")
                .array("tests");
        assertArrayEquals(
                new double[] {-2.536458467, 0.106853665, -3.464694076, -2.876634885, -2.574816396, 9},
                Runs.pick(tests, "test", "adf"),
                1e-8);
        assertEquals(0.463, tests.get("unemp", "kpss", "critical_5"), 0.035);
        LabelledArray trend = Runs.output(
                        Runs.macro(), "", "\"unit-root-test\", \"series\": [\"unemp\"], \"terms\": \"trend\"")
                .array("tests");
        assertEquals(-2.93, trend.get("unemp", "df-gls", "critical_5"), 0.07);
        // The Z_t formula, computed in R from lm() with four lags; PP.test gives -2.14721.
        assertEquals(-2.14718658, trend.get("unemp", "pp", "statistic"), 1e-7);
    }

    /** Expected: ur.za of R's urca. */
    @ParameterizedTest
    @CsvSource({"level, -3.7390571409, 1974Q1", "slope, -3.235923069, 1980Q2", "both, -3.7968695835, 1970Q1"})
    void findsZivotAndAndrewsBreak(String shift, double statistic, String date) {
        Findings found = Runs.output(Runs.macro(), "", """
                "unit-root-test", "series": ["unemp"], "tests": ["zivot-andrews"], "lags": 2, "shift": "\
                """ + shift + "\"");
        assertEquals(statistic, found.array("tests").value(0), 1e-8);
        assertEquals(date, found.words("first_date_after_break/unemp"));
    }

    /** Rummel's data are not public, but the criteria's penalties and the LR's factor depend only on K, T and the order. */
    @Test
    void turnsRummelsLikelihoodsIntoHisCriteria() {
        var reference = new ReferenceCase("published/rummel-12-criteria");
        double[] printed = reference.numbers("inputs/log_likelihood");
        Findings model = Runs.fit(
                Simulated.random(1, 9, 176),
                "var",
                "\"variables\": "
                        + Simulated.names("y", 9).stream()
                                .map(name -> "\"" + name + "\"")
                                .toList() + ", \"lags\": {\"criterion\": \"sims-lr\", \"max\": 8}");
        double[] own = model.array("lag_log_likelihoods").toArray();
        IntToDoubleFunction shift = lags -> -2 * (printed[lags] - own[lags]) / 168;
        Map.of("AIC", "aic", "SC", "sic", "HQ", "hqc")
                .forEach((key, criterion) -> reference.expect(
                        key,
                        Values.of(IntStream.rangeClosed(0, 8)
                                .mapToDouble(lags -> model.array("lag_criteria").get(lags, criterion)
                                        + 9 * (1 + Math.log(2 * Math.PI))
                                        + shift.applyAsDouble(lags))
                                .toArray())));
        double[] fpe = reference.numbers("expected/FPE");
        reference.expect(
                "FPE",
                Values.of(IntStream.rangeClosed(0, 8)
                        .mapToDouble(lags ->
                                model.array("lag_criteria").get(lags, "fpe") * Math.exp(shift.applyAsDouble(lags)))
                        .toArray()),
                lags -> lags == 0 ? 5.1e-7 : 0.004 * fpe[lags]); // three printed digits
        reference.expect(
                "LR",
                Values.of(IntStream.rangeClosed(1, 8)
                        .mapToDouble(lags -> model.array("lag_tests").get(lags, "statistic")
                                * (printed[lags] - printed[lags - 1])
                                / (own[lags] - own[lags - 1]))
                        .toArray()));
    }

    /** Zivot and Andrews (1992), Tables 2 to 4: a statistic gets the p-value that their asymptotic points bracket. */
    @ParameterizedTest
    @ValueSource(strings = {"level", "slope", "both"})
    void simulatedBreakPValuesAgreeWithTheTabledPoints(String shift) {
        int compared = 0;
        for (int seed = 0; seed < 40 && compared < 2; seed++) {
            Dataset data = Simulated.var(seed, 300, Matrix.ofRows(new double[] {0.9}), Matrix.identity(1));
            LabelledArray test = Runs.output(data, "", """
                "unit-root-test", "series": ["y1"], "tests": ["zivot-andrews"], "lags": 0, "draws": 2000, "shift": "\
                """ + shift + "\"").array("tests");
            if (Math.abs(test.value(0) - test.value(3)) < 0.15) {
                assertEquals(0.055, test.value(1), 0.035);
                compared++;
            }
        }
        assertEquals(2, compared);
    }
}
