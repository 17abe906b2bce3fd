package org.svarkit.itests.structural;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.itests.structural.Cases.IMPACT;
import static org.svarkit.itests.structural.Cases.RECURSIVE;
import static org.svarkit.itests.structural.Cases.RESPONSES;
import static org.svarkit.itests.structural.Cases.assertClose;
import static org.svarkit.itests.structural.Cases.expectPeerOutputs;
import static org.svarkit.itests.structural.Cases.matrix;
import static org.svarkit.itests.structural.Cases.step;
import static org.svarkit.itests.structural.Cases.values;
import static org.svarkit.itests.structural.Cases.var;
import static org.svarkit.itests.structural.Cases.withPeerOutputs;
import static org.svarkit.itests.structural.Cases.zeros;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.RunRequest;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.ReferenceCase;
import org.svarkit.fixtures.Simulated;
import org.svarkit.fixtures.Values;

/** A, B and AB models by ML, GMM and IV, against R and print. */
class ShortRunIT {
    private static final double FREE = Double.NaN;

    private static Matrix pattern(String rows) {
        return Matrix.ofRows(Arrays.stream(rows.split(";"))
                .map(row -> Arrays.stream(row.strip().split(" "))
                        .mapToDouble(cell -> cell.equals("*") ? FREE : Double.parseDouble(cell))
                        .toArray())
                .toArray(double[][]::new));
    }

    private static Step ab(String a, String b) {
        return Step.of("ab").with("a", pattern(a)).with("b", pattern(b));
    }

    @ParameterizedTest
    @ValueSource(strings = {"a-overidentified", "b-overidentified", "ab-exact", "ab-overidentified"})
    void matchesRVars(String name) {
        var reference = new ReferenceCase("peers/svar-" + name);
        Results results = Product.run(withPeerOutputs(var(reference))
                .with("model.deterministic", name.startsWith("ab") ? List.of("constant", "trend") : List.of("constant"))
                .identification(
                        Step.of("ab").with("a", reference.matrix("model/A")).with("b", reference.matrix("model/B"))));

        expectPeerOutputs(reference, results);
        for (String part : List.of("a", "b")) {
            reference.expect(part.toUpperCase(Locale.ROOT), values(results, "identification/" + part));
            reference.expect(
                    part.toUpperCase(Locale.ROOT) + "_se",
                    values(results, "identification/" + part + "_standard_errors"));
        }
        assertFalse(Product.warnings(results).contains("second-solution"));
    }

    @Test
    void theLanguageGivesTheSameOveridentifiedModels() {
        var a = new ReferenceCase("peers/svar-a-overidentified");
        var b = new ReferenceCase("peers/svar-b-overidentified");
        List<String> names = List.of("e", "prod", "rw", "U");
        for (ReferenceCase reference : List.of(a, b)) {
            Matrix pattern = reference.matrix(reference == a ? "model/A" : "model/B");
            String form = reference == a ? "structural(%s, %s)" : "response(%s, %s, 0)";
            String[] lines = IntStream.range(0, 16)
                    .filter(cell -> cell % 5 == 0 || pattern.get(cell / 4, cell % 4) == 0)
                    .mapToObj(cell -> form.formatted(names.get(cell / 4), names.get(cell % 4))
                            + (cell % 5 == 0 ? " > 0" : " = 0"))
                    .toArray(String[]::new);

            Results results = Product.run(withPeerOutputs(var(reference)).identification(zeros(names, lines)));

            expectPeerOutputs(reference, results);
            reference.expect(
                    reference == a ? "A_se" : "B_se",
                    values(
                            results,
                            "identification/" + (reference == a ? "structural" : "impact") + "_standard_errors"));
        }
    }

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
    void theRangeOverOrderingsIsThatOfAllSix() {
        Dataset data = Simulated.random(3, 3, 100);
        LabelledArray range = Product.run(
                        var(3, 2)
                                .outputs(Step.of("all-orderings")
                                        .with("horizon", 3)
                                        .with("cumulate", List.of("y2"))),
                        data)
                .array("outputs/all-orderings/estimate");
        List<LabelledArray> each = Stream.of("123", "132", "213", "231", "312", "321")
                .map(order -> RECURSIVE.with(
                        "order",
                        order.chars().mapToObj(digit -> "y" + (char) digit).toList()))
                .map(scheme -> Product.run(
                                var(3, 2)
                                        .identification(scheme)
                                        .outputs(Step.of("responses")
                                                .with("horizon", 3)
                                                .with("cumulate", List.of("y2"))),
                                data)
                        .array(RESPONSES))
                .toList();

        for (int cell = 0; cell < range.size(); cell++) {
            List<String> at = range.labels(cell);
            var all = each.stream()
                    .mapToDouble(responses -> responses.get(at.get(0), at.get(1), at.get(3)))
                    .summaryStatistics();
            assertEquals(at.get(2).equals("least") ? all.getMin() : all.getMax(), range.value(cell), 1e-12);
        }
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

    @Test
    void aKnownShockGivesItsColumn() {
        Dataset data = Simulated.random(5, 3, 120);
        Results recursive =
                Product.run(var(3, 2).identification(RECURSIVE).outputs(Step.of("historical-decomposition")), data);
        double[] shock = values(recursive, "outputs/historical-decomposition/shocks")
                .pick("shock", "y2")
                .toArray();
        Dataset more = data.with(Series.of("w", data.dates(), row -> row < 2 ? FREE : 7 * shock[row - 2] + 3));

        Results known =
                Product.run(var(3, 2).identification(Step.of("known-shock").with("series", "w")), more);

        assertArrayEquals(
                matrix(recursive, IMPACT).column(1), known.array(IMPACT).toArray(), 1e-10);
        assertTrue(Product.warnings(Product.run(
                        var(3, 2).identification(Step.of("known-shock").with("series", "x1")), more))
                .contains("noisy-shock"));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void drawsOfASearchEqualThoseOfTheClosedForm(int seed) {
        Dataset data = Simulated.random(seed, 3, 90);
        Analysis analysis = var(3, 2).inference(Step.of("residual-bootstrap").with("draws", 100));
        Band closed = Product.run(analysis.identification(RECURSIVE), data)
                .array(IMPACT)
                .bands()
                .get(1);

        for (Step scheme : List.of(
                ab("1 0 0; * 1 0; * * 1", "* 0 0; 0 * 0; 0 0 *"),
                Step.of("ab").with("b", pattern("* 0 0; * * 0; * * *")).with("estimation", "gmm"))) {
            Band searched = Product.run(analysis.identification(scheme), data)
                    .array(IMPACT)
                    .bands()
                    .get(1);
            for (int cell = 0; cell < closed.size(); cell++) {
                assertEquals(closed.lower(cell), searched.lower(cell), 1e-8);
                assertEquals(closed.upper(cell), searched.upper(cell), 1e-8);
            }
        }
    }

    @Test
    void anOveridentifiedModelDoesNotDependOnUnits() {
        Dataset data = Simulated.random(6, 3, 150);
        Dataset rescaled = data.with(
                Series.of("y2", data.dates(), row -> 1e7 * data.get("y2").get(row)));
        for (Step scheme : List.of(
                ab("1 0 0; * 1 0; 0 * 1", "* 0 0; 0 * 0; 0 0 *"),
                zeros(
                        List.of("a", "b", "c"),
                        "response(y1, b, 0) = 0",
                        "long_run(y1, c) = 0",
                        "response(y2, c, 0) = 0",
                        "structural(a, y3) = 0"))) {
            Analysis analysis = var(3, 2)
                    .identification(scheme)
                    .inference(Step.of("residual-bootstrap").with("draws", 50));
            Results plain = Product.run(analysis, data);
            Results other = Product.run(analysis, rescaled);

            assertArrayEquals(
                    matrix(plain, IMPACT).row(1),
                    values(other, IMPACT).pick("variable", "y2").times(1e-7).toArray(),
                    1e-7);
            assertClose(plain, other, "identification/overidentification", 1e-6);
            assertEquals(0, plain.number("inference/failed"));
        }
    }
}
