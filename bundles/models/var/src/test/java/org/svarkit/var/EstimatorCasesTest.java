package org.svarkit.var;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.svarkit.fixtures.EstimatorCases.SUBSET;
import static org.svarkit.fixtures.EstimatorCases.structural;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.result.Findings;
import org.svarkit.api.run.Analysis;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.ReferenceCase;
import org.svarkit.fixtures.Runs;
import org.svarkit.fixtures.StoredResults;

/** Restricted, corrected and structural estimators against the book, Rummel's handout and other programs. */
class EstimatorCasesTest {

    private static StoredResults expectLags(ReferenceCase reference, String model, int lags) {
        var results = reference.run("{" + model + "}");
        IntStream.rangeClosed(1, lags)
                .forEach(lag -> reference.expect(
                        "A" + lag, results.values("model/lag_coefficients").pick("lag", lag)));
        return results;
    }

    @Test
    void reproducesTheBooksBiasCorrection() {
        var reference = new ReferenceCase("published/kl-02-bias-correction");
        var results = expectLags(reference, Runs.model("var", "\"lags\": 4, \"bias_correction\": {}"), 4);
        reference.expect("max_root_modulus", results.values("model/root_moduli").pick("root", 1));
    }

    @Test
    void reproducesTheBooksLagAugmentation() {
        var reference = new ReferenceCase("published/kl-02-lag-augmented");
        reference.expect(
                "Sigma_u",
                expectLags(reference, Runs.model("var", "\"lags\": 4, \"extra_lags\": 1"), 5)
                        .values("model/covariance"));
    }

    @Test
    void reproducesTheBooksRestrictedGls() {
        var reference = new ReferenceCase("published/kl-02-restricted-gls");
        var results = expectLags(reference, Runs.model("subset-var", """
                "lags": 4, "zeros": [{"equations": ["dgnp"], "series": ["dp"]}]"""), 4);
        reference.expect("nu", results.values("model/other_coefficients"));
    }

    /** Without current values the rate's equation is identified, and spans the same reduced form as the handout's. */
    @Test
    void reproducesTheIdentifiedPartOfRummelsFiml() {
        var reference = new ReferenceCase("published/rummel-11-fiml");
        Analysis analysis = reference.analysis("{" + SUBSET + "}").with("model.errors", "correlated");
        Product.assertRefused(() -> reference.run(analysis), "cannot identify", "'ff'");
        var results = reference.run(analysis.with(
                "model.equations.ff",
                List.of("constant", "gap(-1)", "gap(-2)", "infl(-1)", "infl(-2)", "ff(-1)", "ff(-2)")));
        reference.expect("coefficients_gap_infl", structural(reference, results, "gap", "infl"));
        reference.expect("log_likelihood", results.values("model/log_likelihood"));
    }

    @Test
    void reproducesRummelsLagTests() {
        var reference = new ReferenceCase("published/rummel-04-lag-selection");
        var results = reference.run("{" + Runs.model("var", """
                "lags": {"criterion": "sims-lr", "min": 1}, "deterministic": []""") + "}");
        reference.expect("LR", results.values("model/lag_tests").pick("quantity", "statistic"));
        reference.expect("log_likelihood", results.values("model/lag_log_likelihoods"));
        assertEquals(2, results.number("model/lags"));
    }

    /** Expected: SciPy's multivariate t density, maximised by BFGS. */
    @Test
    void maximisesTheStudentLikelihood() {
        Findings model = Runs.fit(Runs.macro(), "student-var", """
                "variables": ["unemp", "tbilrate"], "lags": 1""");
        assertEquals(-230.144405948, model.number("log_likelihood"), 1e-6);
        assertEquals(2.190506, model.number("degrees_of_freedom"), 1e-4);
        assertArrayEquals(
                new double[] {0.9611543, 0.0074640, -0.0125152, 0.9817615},
                model.array("lag_coefficients").toArray(),
                1e-6);
    }
}
