package org.svarkit.responses;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.fixtures.ShortRunCases.FREE;
import static org.svarkit.fixtures.ShortRunCases.pattern;
import static org.svarkit.fixtures.StructuralCases.IMPACT;
import static org.svarkit.fixtures.StructuralCases.RECURSIVE;
import static org.svarkit.fixtures.StructuralCases.RESPONSES;
import static org.svarkit.fixtures.StructuralCases.expectPeerOutputs;
import static org.svarkit.fixtures.StructuralCases.matrix;
import static org.svarkit.fixtures.StructuralCases.values;
import static org.svarkit.fixtures.StructuralCases.var;
import static org.svarkit.fixtures.StructuralCases.withPeerOutputs;
import static org.svarkit.fixtures.StructuralCases.zeros;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.ReferenceCase;
import org.svarkit.fixtures.Simulated;

/** The responses of A, B and AB models, against R and print. */
class ShortRunResponsesTest {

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
}
