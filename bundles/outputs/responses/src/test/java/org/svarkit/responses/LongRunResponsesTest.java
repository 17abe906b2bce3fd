package org.svarkit.responses;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.fixtures.StructuralCases.IMPACT;
import static org.svarkit.fixtures.StructuralCases.LONG_RUN;
import static org.svarkit.fixtures.StructuralCases.RECURSIVE;
import static org.svarkit.fixtures.StructuralCases.RESPONSES;
import static org.svarkit.fixtures.StructuralCases.assertClose;
import static org.svarkit.fixtures.StructuralCases.expectPeerOutputs;
import static org.svarkit.fixtures.StructuralCases.product;
import static org.svarkit.fixtures.StructuralCases.values;
import static org.svarkit.fixtures.StructuralCases.var;
import static org.svarkit.fixtures.StructuralCases.withPeerOutputs;
import static org.svarkit.fixtures.StructuralCases.zeros;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.ReferenceCase;
import org.svarkit.fixtures.Simulated;

/** The responses and shares of long-run and max-share shocks. */
class LongRunResponsesTest {
    private static final Step TRIANGULAR = Step.of("long-run");

    @ParameterizedTest
    @ValueSource(strings = {"canada", "usa"})
    void matchesRVars(String name) {
        var reference = new ReferenceCase("peers/blanchard-quah-" + name);
        Analysis analysis = withPeerOutputs(var(reference)).identification(TRIANGULAR);
        Results results = Product.run(
                name.equals("canada") ? analysis.with("data.series", Map.of("d_prod", "diff(prod)")) : analysis);

        expectPeerOutputs(reference, results);
        reference.expect("long_run", values(results, LONG_RUN));
    }

    @Test
    void aGridOfLongRunEffectsMeetsFryAndPagansEquations() {
        Analysis analysis = var(new ReferenceCase("published/kl-11-gali"));
        Results triangular = Product.run(analysis.identification(TRIANGULAR).outputs(Step.of("responses")));
        Results results = Product.run(analysis.identification(zeros(
                        List.of("a", "b"),
                        "long_run(dprod, b) * structural(b, dh) = 0",
                        "structural(a, dprod) > 0",
                        "structural(b, dh) > 0"))
                .outputs(Step.of("restriction-grid").with("values", List.of(-0.2, 0.0, 0.1, 0.2))));
        Matrix inverse = new ReferenceCase("published/kl-11-gali").matrix("recomputed/A1_inverse_long_run");
        LabelledArray equations = results.array("outputs/restriction-grid/structural");

        for (double effect : List.of(-0.2, 0.0, 0.1)) {
            double first = -equations.get("a", effect, "dh") / equations.get("a", effect, "dprod");
            double second = -equations.get("b", effect, "dprod") / equations.get("b", effect, "dh");
            assertEquals(0, effect * (first * second - 1) + first * inverse.get(0, 0) + inverse.get(0, 1), 1e-8);
        }
        // The two equations make a quadratic, which has no real root at 0.2.
        assertTrue(Double.isNaN(equations.get("a", 0.2, "dh"))
                && Product.warnings(results).contains("grid-value-failed"));
        assertArrayEquals(
                triangular.array(RESPONSES).toArray(),
                values(results, "outputs/restriction-grid/estimate")
                        .pick("value", "0.0")
                        .toArray(),
                1e-8);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void noRotationExplainsMoreThanTheMaxShareShock(boolean cumulate) {
        Dataset data = Simulated.random(7, 3, 150);
        Analysis analysis = var(3, 2)
                .outputs(Step.of("variance-decomposition")
                        .with("horizon", 8)
                        .with("cumulate", cumulate ? List.of("y2") : List.of()));
        Results best = Product.run(
                analysis.identification(Step.of("max-share")
                        .with("variable", "y2")
                        .with("horizon", 8)
                        .with("cumulate", cumulate)),
                data);
        Matrix paths = Matrix.rowMajor(
                3,
                8,
                values(
                                Product.run(
                                        analysis.identification(RECURSIVE)
                                                .outputs(Step.of("responses")
                                                        .with("horizon", 7)
                                                        .with("cumulate", cumulate ? List.of("y2") : List.of())),
                                        data),
                                RESPONSES)
                        .pick("variable", "y2")
                        .toArray());
        double share = best.array("identification/share").value(0);

        assertEquals(
                share, best.array("outputs/variance-decomposition/estimate").get("y2", "main", 8), 1e-12);
        assertLargestOverRotations(share, paths);
    }

    @Test
    void noRotationExplainsMoreInABandAndAllFrequenciesGiveTheLongHorizon() {
        Dataset data = Simulated.random(8, 3, 150);
        Step scheme = Step.of("max-share").with("variable", "y1");
        Results band = Product.run(var(3, 2).identification(scheme.with("periods", List.of(6, 32))), data);
        Matrix paths = Matrix.rowMajor(
                3,
                101,
                values(
                                Product.run(
                                        var(3, 2)
                                                .identification(RECURSIVE)
                                                .outputs(Step.of("responses").with("horizon", 100)),
                                        data),
                                RESPONSES)
                        .pick("variable", "y1")
                        .toArray());
        Matrix waves = Matrix.of(
                101,
                800,
                (h, k) -> Math.cos(h * 2 * Math.PI * (1.0 / 32 + (k / 2 + 0.5) / 400 * (1.0 / 6 - 1.0 / 32))
                        + k % 2 * Math.PI / 2));

        assertLargestOverRotations(band.array("identification/share").value(0), product(paths, waves));
        assertClose(
                Product.run(var(3, 2).identification(scheme.with("horizon", 300)), data),
                Product.run(var(3, 2).identification(scheme.with("periods", List.of(2))), data),
                IMPACT,
                1e-8);
    }

    /** @param effects [shock, anything whose squares add up to the variance] */
    private static void assertLargestOverRotations(double share, Matrix effects) {
        Matrix gram = product(effects, effects.transpose());
        Random random = new Random(1);
        double found = IntStream.range(0, 20_000)
                        .mapToDouble(draw -> {
                            Matrix direction = Matrix.of(3, 1, (i, j) -> random.nextGaussian());
                            return product(direction.transpose(), product(gram, direction))
                                            .get(0, 0)
                                    / product(direction.transpose(), direction).get(0, 0);
                        })
                        .max()
                        .orElseThrow()
                / (gram.get(0, 0) + gram.get(1, 1) + gram.get(2, 2));
        assertTrue(found <= share + 1e-6 && found > share - 1e-3, found + " against " + share);
    }
}
