package org.svarkit.var;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.run.Analysis;
import org.svarkit.fixtures.ReferenceCase;
import org.svarkit.fixtures.StoredResults;
import org.svarkit.fixtures.Values;

/** Least squares and lag choice against R, the book and Rummel's handout. */
class LeastSquaresCasesTest {

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            none      | []                       | []
            const     | ["constant"]             | []
            trend     | ["trend"]                | []
            both      | ["trend", "constant"]    | []
            seasonal  | ["constant", "seasonal"] | []
            exogenous | ["constant"]             | ["prod"]
            """)
    void matchesRVars(String name, String deterministic, String exogenous) {
        var reference = new ReferenceCase("peers/var-ols-" + name);
        Analysis analysis = reference.analysis("""
                {"model": {"method": "var", "lags": 2, "deterministic": %s, "exogenous": %s}}""".formatted(deterministic, exogenous));
        var results = reference.run(analysis);

        assertEquals(82 - (name.equals("seasonal") ? 29 : 0), results.number("model/observations"));
        reference.expect("coefficients", byEquation(results, "coefficients", "lag", "variable"));
        reference.expect("standard_errors", byEquation(results, "standard_errors", "lag", "variable"));
        reference.expect("sigma_ls", results.values("model/covariance"));
        reference.expect("log_likelihood", results.values("model/log_likelihood"));
        reference.expect("root_moduli", results.values("model/root_moduli"));
        reference.expect(
                "first_residual",
                results.values("model/residuals")
                        .pick("date", results.at("model/first_fitted_date").getAsString()));
        reference.expect(
                "last_residual",
                results.values("model/residuals")
                        .pick("date", results.at("model/last_fitted_date").getAsString()));
        reference.expect(
                "sigma_ml",
                reference.run(analysis.with("model.divisor", "observations")).values("model/covariance"));
    }

    @Test
    void reproducesTheBooksExample() {
        var reference = new ReferenceCase("published/kl-02-ls");
        Analysis analysis = reference.analysis("{\"model\": {\"method\": \"var\", \"lags\": 4}}");
        var results = reference.run(analysis);

        reference.expect("nu", results.values("model/other_coefficients"));
        IntStream.rangeClosed(1, 4)
                .forEach(lag -> reference.expect(
                        "A" + lag, results.values("model/lag_coefficients").pick("lag", lag)));
        reference.expect("Sigma_u", results.values("model/covariance"));
        reference.expect("max_root_modulus", results.values("model/root_moduli").pick("root", 1));
        reference.expect(
                "Sigma_u_ml",
                reference.run(analysis.with("model.divisor", "observations")).values("model/covariance"));
    }

    @ParameterizedTest
    @CsvSource({"rummel-01-var-intercept, '[\"constant\"]', 7", "rummel-02-var, [], 6"})
    void reproducesRummelsEstimates(String name, String deterministic, int regressors) {
        var reference = new ReferenceCase("published/" + name);
        var results = reference.run(
                "{\"model\": {\"method\": \"var\", \"lags\": 2, \"deterministic\": " + deterministic + "}}");

        for (String key : List.of("coefficients", "standard_errors")) {
            reference.expect(
                    key,
                    Values.of(Matrix.rowMajor(
                                    3,
                                    regressors,
                                    byEquation(results, key, "variable", "lag").toArray())
                            .transpose()
                            .toArray()));
        }
        reference.expect("log_likelihood", results.values("model/log_likelihood"));
    }

    @Test
    void reproducesRummelsRoots() {
        var reference = new ReferenceCase("published/rummel-07-roots");
        var results = reference.run("{\"model\": {\"method\": \"var\", \"lags\": 2, \"deterministic\": []}}");

        reference.expect("modulus", results.values("model/root_moduli"));
        reference.expect("real", results.values("model/roots").pick("part", "real"));
        reference.expect("imaginary", results.values("model/roots").pick("part", "imaginary"));
    }

    @ParameterizedTest
    @CsvSource({
        "canada, aic, aic",
        "canada, hqc, hq",
        "canada, sic, sic",
        "canada, fpe, fpe",
        "usa, aic, aic",
        "usa, hqc, hq",
        "usa, sic, sic",
        "usa, fpe, fpe"
    })
    void choosesLagsAsRVarsDoes(String data, String criterion, String key) {
        var reference = new ReferenceCase("peers/lag-criteria-" + data);
        Analysis analysis = reference.analysis(
                "{\"model\": {\"method\": \"var\", \"lags\": {\"criterion\": \"" + criterion + "\"}}}");
        var results = reference.run(analysis);
        var withTrend = reference.run(analysis.with("model.deterministic", List.of("constant", "trend"))
                .with("model.lags.min", 1));

        Values scores = results.values("model/lag_criteria").pick("criterion", criterion);
        reference.expect("constant/at_lag_0/" + key, scores.pick("lags", 0));
        reference.expect("constant/" + key, scores.pick("lags", 1, 2, 3, 4, 5, 6, 7, 8));
        reference.expect("constant/selected/" + key, results.values("model/lags"));
        reference.expect(
                "constant_and_trend/" + key,
                withTrend.values("model/lag_criteria").pick("criterion", criterion));
        reference.expect("constant_and_trend/selected/" + key, withTrend.values("model/lags"));
        assertEquals(
                reference.numbers("model/effective_observations")[0] + 8,
                results.number("model/observations") + results.number("model/lags"),
                "the chosen order is refitted on the whole sample");
    }

    @Test
    void reproducesTheBooksLagTable() {
        var reference = new ReferenceCase("published/kl-02-lag-selection");
        var results =
                reference.run("{\"model\": {\"method\": \"var\", \"lags\": {\"criterion\": \"aic\", \"max\": 4}}}");

        List.of("AIC", "HQC", "SIC")
                .forEach(key -> reference.expect(
                        key, results.values("model/lag_criteria").pick("criterion", key.toLowerCase(Locale.ROOT))));
        reference.expect(
                "selected_SIC_HQC_AIC", results.values("model/lags_chosen").pick("criterion", "sic", "hqc", "aic"));
        assertEquals("lags-at-limit", results.at("warnings/0/code").getAsString());
    }

    /** Rummel's criteria include the likelihood's constant, K(1 + log 2π). */
    @Test
    void reproducesRummelsLagTable() {
        var reference = new ReferenceCase("published/rummel-04-lag-selection");
        Values table = reference.run("""
                {"model": {"method": "var", "lags": {"criterion": "sic", "min": 1}, "deterministic": []}}""").values("model/lag_criteria");

        reference.expect("FPE", table.pick("criterion", "fpe"));
        Map.of("AIC", "aic", "SC", "sic", "HQ", "hqc")
                .forEach((key, criterion) -> reference.expect(
                        key, table.pick("criterion", criterion).map(score -> score + 3 * (1 + Math.log(2 * Math.PI)))));
    }

    private static Values byEquation(StoredResults results, String what, String outer, String inner) {
        return results.values("model/lag_" + what)
                .order("equation", outer, inner)
                .beside(results.values("model/other_" + what));
    }
}
