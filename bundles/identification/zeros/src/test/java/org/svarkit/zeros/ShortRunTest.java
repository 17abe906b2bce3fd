package org.svarkit.zeros;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.fixtures.ShortRunCases.ab;
import static org.svarkit.fixtures.ShortRunCases.pattern;
import static org.svarkit.fixtures.StructuralCases.IMPACT;
import static org.svarkit.fixtures.StructuralCases.RECURSIVE;
import static org.svarkit.fixtures.StructuralCases.assertClose;
import static org.svarkit.fixtures.StructuralCases.matrix;
import static org.svarkit.fixtures.StructuralCases.step;
import static org.svarkit.fixtures.StructuralCases.values;
import static org.svarkit.fixtures.StructuralCases.var;
import static org.svarkit.fixtures.StructuralCases.zeros;

import java.util.List;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.RunRequest;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.ReferenceCase;
import org.svarkit.fixtures.Simulated;
import org.svarkit.fixtures.Values;

/** A, B and AB models by ML, GMM and IV, against R and print. */
class ShortRunTest {

    @Test
    void reportsBothSolutionsOfACyclicPattern() {
        var reference = new ReferenceCase("peers/svar-a-two-solutions");
        for (Step scheme : List.of(
                Step.of("ab").with("a", reference.matrix("model/A")),
                zeros(
                        List.of("x", "pi", "i"),
                        "structural(x, pi) = 0",
                        "structural(pi, i) = 0",
                        "structural(i, x) = 0",
                        "structural(x, x) > 0",
                        "structural(pi, pi) > 0",
                        "structural(i, i) > 0"))) {
            Results results = Product.run(var(reference).identification(scheme));

            reference.expect("impact/0", values(results, IMPACT));
            reference.expect("impact/1", values(results, "identification/second_solution"));
            assertTrue(Product.warnings(results).contains("second-solution"));
        }
    }

    @Test
    void reproducesKeatingByMomentsAndMl() {
        var moments = new ReferenceCase("published/kl-09-keating");
        var likelihood = new ReferenceCase("published/kl-09-keating-ml");
        Analysis analysis = var(moments)
                .identification(ab("1 0 0 0; * 1 * *; 0 0 1 *; * * * 1", "* 0 0 0; 0 * 0 0; 0 0 * 0; 0 0 0 *")
                        .with("ties", List.of("a(4, 1) = a(4, 2)")));
        for (ReferenceCase reference : List.of(moments, likelihood)) {
            Results results = Product.run(
                    analysis.with("model.divisor", reference == moments ? "degrees-of-freedom" : "observations"));

            reference.expect("B0", values(results, "identification/a"));
            reference.expect("Sigma_w", values(results, "identification/b").map(deviation -> deviation * deviation));
        }
        moments.expect("impact", values(Product.run(analysis.with("identification.estimation", "gmm")), IMPACT));
        Results rotated = Product.run(analysis.identification(zeros(
                List.of("s", "is", "ms", "md"),
                "structural(s, dgnp) = 0",
                "structural(s, i) = 0",
                "structural(s, dm) = 0",
                "structural(ms, dp) = 0",
                "structural(ms, dgnp) = 0",
                "structural(md, dp) = structural(md, dgnp)",
                "structural(is, dgnp) > 0",
                "structural(ms, i) > 0",
                "structural(md, dm) > 0")));
        moments.expect("impact", values(rotated, IMPACT));
        assertTrue(rotated.findings().words("identification/solver").startsWith("rotation"));
    }

    @Test
    void reproducesRummelsEstimatesAndStandardErrors() {
        var reference = new ReferenceCase("published/rummel-08-09-svar-ab");
        Results results = Product.run(var(reference)
                .with("model.deterministic", List.of())
                .identification(ab("1 0 0; * 1 0; * * 1", "* 0 0; 0 * 0; 0 0 *")));

        reference.expect("A", values(results, "identification/a"));
        reference.expect("B", values(results, "identification/b"));
        Matrix a = matrix(results, "identification/a_standard_errors");
        Matrix b = matrix(results, "identification/b_standard_errors");
        reference.expect(
                "standard_errors",
                Values.of(a.get(1, 0), a.get(2, 0), a.get(2, 1), b.get(0, 0), b.get(1, 1), b.get(2, 2)));
        reference.expect("log_likelihood", Values.of(results.number("identification/log_likelihood")));
    }

    @Test
    void reproducesTheBooksGmmAndJTest() {
        var reference = new ReferenceCase("published/kl-12-oil-gmm");
        Analysis analysis = var(reference)
                .identification(
                        Step.of("ab").with("b", pattern("* 0 0; 0 * 0; * * *")).with("estimation", "gmm-uncentred"));
        Results printed = Product.run(analysis);
        Results centred = Product.run(analysis.identification(zeros(
                        List.of("a", "b", "c"),
                        "response(dprod, b, 0) = 0",
                        "response(dprod, c, 0) = 0",
                        "response(rea, c, 0) = 0",
                        "response(rea, a, 0) = 0")
                .with("estimation", "gmm")));

        reference.expect("B0inv_gmm", values(printed, IMPACT));
        reference.expect(
                "J",
                Values.of(printed.array("identification/overidentification").get("J", "statistic")));
        reference.expect(
                "p_value",
                Values.of(printed.array("identification/overidentification").get("J", "p_value")));
        assertArrayEquals(
                reference.numbers("recomputed/B0inv_gmm_centred"),
                centred.array(IMPACT).toArray(),
                1e-6);
        assertEquals(
                reference.numbers("recomputed/J_centred")[0],
                centred.array("identification/overidentification").get("J", "statistic"),
                1e-6);
    }

    @Test
    void reproducesTheBooksRecursiveIvMlAndRotation() {
        var reference = new ReferenceCase("published/kl-09-recursive-iv-ml");
        Analysis analysis = var(reference).with("model.divisor", "observations");
        Results results = Product.run(analysis.identification(step("""
                {"method": "iv", "equations": [{"shock": "a", "variable": "drpoil", "regressors": []},
                  {"shock": "b", "variable": "dp", "regressors": ["drpoil"]}, {"shock": "c", "variable": "dgdp"}]}""")));

        reference.expect("B0_unit_diagonal", values(results, "identification/structural"));
        reference.expect("Sigma_w_diagonal", values(results, "identification/error_variances"));
        reference.expect("B0inv", values(results, IMPACT));
        reference.expect(
                "equation3",
                values(results, "identification/structural_terms")
                        .pick("shock", "c")
                        .beside(values(results, "identification/structural")
                                .pick("shock", "c")
                                .pick("variable", "drpoil", "dp")
                                .times(-1))
                        .beside(values(results, "identification/structural_lags")
                                .pick("shock", "c")));
        Results likelihood =
                Product.run(analysis.identification(Step.of("ab").with("a", pattern("* 0 0; * * 0; * * *"))));
        reference.expect("B0", values(likelihood, "identification/a"));
        reference.expect(
                "B0inv",
                values(
                        Product.run(analysis.identification(zeros(
                                List.of("a", "b", "c"),
                                "response(drpoil, b, 0) = 0",
                                "response(drpoil, c, 0) = 0",
                                "response(dp, c, 0) = 0"))),
                        IMPACT));
        Results unit = Product.run(analysis.identification(ab("1 0 0; * 1 0; * * 1", "* 0 0; 0 * 0; 0 0 *")));
        assertEquals(
                matrix(unit, "identification/a_standard_errors").get(2, 1),
                results.array("identification/equation_3/regressors").get("dp", "standard_error"),
                1e-8);
    }

    @Test
    void recoversASimulatedFiscalModel() {
        // u1 = w1; u2 = 2 u3 + 0.3 w1 + w2; u3 = 0.2 u1 − 0.25 u2 + w3, solved for u.
        Matrix impact = Matrix.ofRows(new double[] {1, 0, 0}, new double[] {0.7 / 1.5, 1 / 1.5, 2 / 1.5}, new double[] {
            0.125 / 1.5, -0.25 / 1.5, 1 / 1.5
        });
        Results results = Product.run(
                var(3, 1).identification(ab("1 0 0; 0 1 -2; * * 1", "* 0 0; * * 0; 0 0 *")),
                Simulated.var(1, 20_000, pattern("0.5 0 0; 0 0.5 0; 0 0 0.5"), impact));

        assertArrayEquals(
                pattern("1 0 0; 0 1 -2; -0.2 0.25 1").toArray(),
                results.array("identification/a").toArray(),
                0.03);
        assertArrayEquals(impact.toArray(), results.array(IMPACT).toArray(), 0.03);
    }

    @Test
    void refusesWhatIsNotIdentifiedBeforeEstimating() {
        Dataset data = Simulated.random(1, 4, 80);
        BiConsumer<Step, String> refused = (scheme, phrase) -> Product.assertRefused(
                () -> Product.runner()
                        .check(RunRequest.of(var(4, 1).identification(scheme)).withData(data)),
                phrase);

        refused.accept(
                Step.of("ab").with("a", pattern("* * 0 0; * * 0 0; 0 0 * *; 0 0 * *")),
                "'y1' and 'y2' cannot be told apart, and 'y3' and 'y4'");
        refused.accept(Step.of("ab").with("b", pattern("* * * *; * * * *; * * * *; 0 0 0 *")), "order condition");
        refused.accept(Step.of("ab").with("b", pattern("* * * *; * 0 0 0; * 0 0 0; * * * *")), "singular");
        refused.accept(
                ab("* 0 0 0; 0 1 0 0; 0 0 1 0; 0 0 0 1", "* 0 0 0; 0 * 0 0; 0 0 * 0; 0 0 0 *"),
                "scale of each equation");
        refused.accept(zeros(List.of("a"), "response(y1, a, 0) = 0"), "'a' and the unnamed ones");
        refused.accept(zeros(List.of("a"), "response(y1, a, 0..2) > 0"), "at most one");
        refused.accept(Step.of("ab").with("a", pattern("1 0; * 1")), "4 rows");
    }

    @Test
    void aPartialRecursiveShockIgnoresTheOrderWithinItsBlocks() {
        Dataset data = Simulated.random(2, 5, 150);
        Results first = Product.run(var(5, 2).identification(RECURSIVE.with("keep", List.of("y3"))), data);
        Results second = Product.run(
                var(5, 2)
                        .identification(RECURSIVE
                                .with("order", List.of("y2", "y1", "y3", "y5", "y4"))
                                .with("keep", List.of("y3"))),
                data);
        Results stated = Product.run(
                var(5, 2)
                        .identification(zeros(
                                List.of("m"),
                                "response(y1, m, 0) = 0",
                                "response(y2, m, 0) = 0",
                                "structural(m, y4) = 0",
                                "structural(m, y5) = 0")),
                data);

        assertEquals(5, first.array(IMPACT).size());
        assertClose(first, second, IMPACT, 1e-12);
        assertClose(first, stated, IMPACT, 1e-10);
    }

    @Test
    void partialCorrelationsFindTheBooksPattern() {
        // u2 = 0.5 u1 + w2; u3 = 0.5 u1 + w3; u4 = 0.5 u2 + 0.5 u3 + w4.
        Dataset data =
                Simulated.var(4, 5000, Matrix.zeros(4, 4), pattern("1 0 0 0; 0.5 1 0 0; 0.5 0 1 0; 0.5 0.5 0.5 1"));
        Results results =
                Product.run(var(4, 1).outputs(Step.of("partial-correlations").with("level", 0.01)), data);

        assertEquals(
                pattern("1 0 0 0; * 1 0 0; * 0 1 0; 0 * * 1"), matrix(results, "outputs/partial-correlations/pattern"));
        assertEquals(
                0.5 / Math.sqrt(1.25),
                results.array("outputs/partial-correlations/estimate").get("y4", "y2"),
                0.03);
    }
}
