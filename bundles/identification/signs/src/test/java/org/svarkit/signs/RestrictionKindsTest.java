package org.svarkit.signs;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.signs.Sets.signs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.model.IdentifiedSet;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Stacks;

/** Every kind of restriction narrows the set, and keeps a truth that meets it. */
class RestrictionKindsTest {
    private static final List<String> SHOCKS = List.of("demand", "supply", "policy");

    /** The true shocks, [fitted date, shock]. */
    private static Matrix history() {
        Matrix values =
                Matrix.of(300, 3, (t, i) -> Sets.TRIPLE.get("y" + (i + 1)).toArray()[t]);
        Matrix errors = Algebra.minus(
                values.block(1, 0, 299, 3), Algebra.times(values.block(0, 0, 299, 3), Sets.TRUE_SLOPES.transpose()));
        return Algebra.solve(Sets.TRUE_IMPACT, errors.transpose()).orElseThrow().transpose();
    }

    @Test
    void eachAddedRestrictionLeavesASubsetThatHoldsTheTruth() {
        Matrix shocks = history();
        int largest = IntStream.range(0, 299)
                .boxed()
                .max(Comparator.comparingDouble(t -> shocks.get(t, 2)))
                .orElseThrow();
        String date = Sets.TRIPLE.dates().get(largest + 1).toString();
        List<String> lines = new ArrayList<>(
                List.of("response(y1, demand, 0) > 0", "response(y1, supply, 0) > 0", "response(y3, policy, 0) > 0"));
        Analysis analysis = Sets.given(Sets.TRUE_SLOPES, Sets.TRUE_IMPACT);
        double[] truth = Cholesky.ofResiduals(Algebra.times(Sets.TRUE_IMPACT, Sets.TRUE_IMPACT.transpose()))
                .whiten(Sets.TRUE_IMPACT)
                .transpose()
                .toArray();
        int before = 3000;
        for (String line : List.of(
                "response(y2, demand, 0..3) > 0",
                "cumulated(y1, policy, 4) < 0",
                "response(y3, policy, 1..3) < response(y3, policy, 0..2)",
                "response(y1, demand, 0) > response(y1, supply, 0)",
                "response(y2, supply, 0) / response(y1, supply, 0) < -0.8",
                "share(y3, policy, 8) > 0.5",
                "shock(policy, " + date + ") > 2",
                "overwhelming(y3, policy, " + date + ")",
                "long_run(y1, demand) > 1.9")) {
            lines.add(line);
            Step scheme = signs(SHOCKS, lines.toArray(String[]::new)).with("narrative_weights", false);
            IdentifiedSet kept = Sets.batch(analysis, Sets.TRIPLE, scheme.with("rotations", 1), Sets.printed(truth));
            assertArrayEquals(
                    Sets.TRUE_IMPACT.toArray(), Sets.impacts(kept).get(0).toArray(), 1e-10, line);
            int count = countOfSameCandidates(analysis, scheme);
            assertTrue(count <= before && count > 0, line + " leaves " + count + " of " + before);
            before = count;
        }
        assertTrue(before < 100, before + " are left");
    }

    /** A grid has the same candidates whatever is rejected. */
    private static int countOfSameCandidates(Analysis analysis, Step scheme) {
        return Sets.batch(
                        analysis,
                        Sets.TRIPLE,
                        scheme.with("rotation", "givens").with("grid", 14),
                        new SplittableRandom(1))
                .members()
                .size();
    }

    @Test
    void theMembersMeetShapesElasticitiesAndSizesAsComputedHere() {
        IdentifiedSet set = Sets.ofTriple(
                signs(
                        SHOCKS,
                        "response(y1, demand, 0..2) > 0",
                        "response(y2, supply, 0) / response(y1, supply, 0) < -0.5",
                        "response(y3, policy, 1..2)^2 < response(y3, policy, 0..1)^2",
                        "response(y1, demand, 0) > response(y1, supply, 0)"),
                3000);
        assertTrue(set.members().size() > 100);
        for (Matrix impact : Sets.impacts(set)) {
            Matrix later = Sets.response(Sets.TRUE_SLOPES, impact, 2);
            assertTrue(later.get(0, 0) > 0
                    && impact.get(1, 1) / impact.get(0, 1) < -0.5
                    && impact.get(0, 0) > impact.get(0, 1));
            assertTrue(Math.abs(later.get(2, 2))
                    < Math.abs(Sets.response(Sets.TRUE_SLOPES, impact, 1).get(2, 2)));
        }
    }

    @Test
    void aCorrelationBoundNearItsLargestValueGivesTheInstrumentsShock() {
        Matrix shocks = history();
        Random noise = new Random(5);
        Dataset data = Sets.TRIPLE.with(Series.of(
                "z",
                Sets.TRIPLE.dates(),
                row -> row == 0 ? Double.NaN : shocks.get(row - 1, 2) + noise.nextGaussian()));
        Analysis analysis = Analysis.EMPTY.model(
                Step.of("var").with("variables", Simulated.names("y", 3)).with("lags", 1));
        Results proxy = Product.run(
                analysis.identification(Step.of("instrument")
                                .with("instrument", "z")
                                .with("shock", "policy")
                                .with("raises", "y3"))
                        .outputs(Step.of("historical-decomposition")),
                data);
        Matrix pairs = Algebra.centred(Stacks.beside(
                Stacks.column(
                        proxy.array("outputs/historical-decomposition/shocks").toArray()),
                Stacks.column(Arrays.copyOfRange(data.get("z").toArray(), 1, 300))));
        Matrix products = Algebra.crossProduct(pairs, pairs);
        double attainable = products.get(0, 1) / Math.sqrt(products.get(0, 0) * products.get(1, 1));
        Band range = Product.run(
                        analysis.identification(signs(
                                        List.of("policy"),
                                        "response(y3, policy, 0) > 0",
                                        "correlation(policy, z) > " + 0.9995 * attainable))
                                .inference(Step.of("identified-set").with("draws", 40))
                                .outputs(),
                        data)
                .array("identification/impact")
                .bands()
                .get(2);
        for (int i = 0; i < 3; i++) {
            // An angle of acos(0.9995) = 0.032, times a standard deviation of at most 1.3.
            assertEquals(proxy.array("identification/impact").value(i), range.lower(i), 0.042);
            assertEquals(proxy.array("identification/impact").value(i), range.upper(i), 0.042);
        }
    }

    @Test
    void aVecmTakesSignsAndRedundantLongRunZeros() {
        Dataset data = Simulated.var(
                4,
                300,
                Matrix.ofRows(new double[] {1, 0, 0}, new double[] {0.4, 0.6, 0}, new double[] {0.3, 0, 0.7}),
                Sets.TRUE_IMPACT);
        Results results = Product.run(
                Analysis.EMPTY
                        .model(Step.of("vecm")
                                .with("variables", Simulated.names("y", 3))
                                .with("lags", 2)
                                .with("rank", 2))
                        .identification(signs(
                                List.of("passing"),
                                "long_run(y1, passing) = 0",
                                "long_run(y2, passing) = 0",
                                "long_run(y3, passing) = 0",
                                "response(y3, passing, 0..1) > 0"))
                        .outputs(Step.of("responses").with("horizon", 150)),
                data);
        LabelledArray responses = results.array("outputs/responses/estimate");
        Band range = responses.bands().get(2);
        assertEquals(0, range.upper(responses.cell("y2", "passing", 150)), 1e-8);
        assertTrue(range.lower(responses.cell("y3", "passing", 1)) > 0
                && range.upper(responses.cell("y2", "passing", 0)) - range.lower(responses.cell("y2", "passing", 0))
                        > 0.5);
        assertTrue(responses.display().title().contains("identified set at the estimate"));
    }

    @Test
    void anEmptySearchStopsAndNamesWhatContradicts() {
        Product.assertRefused(
                () -> Sets.ofPair(
                        signs(
                                        List.of("a"),
                                        "response(y2, a, 0) > 0",
                                        "response(y1, a, 0) > 0",
                                        "response(y1, a, 1) < 0",
                                        "long_run(y1, a) > -9")
                                .with("budget", 20_000),
                        10),
                "none of 20000 candidates",
                "rejected most: response(y1, a, 1) < 0 (70",
                "contradict each other: response(y2, a, 0) > 0; response(y1, a, 0) > 0; response(y1, a, 1) < 0.");
        Product.assertRefused(
                () -> Sets.ofPair(
                        signs(List.of("a", "b"), "share(y1, a, 1) > 0.6", "share(y1, b, 1) > 0.6")
                                .with("budget", 1000),
                        10),
                "share(y1, a, 1) > 0.6 and share(y1, b, 1) > 0.6 contradict each other");
    }

    @Test
    void aThinSearchKeepsWhatItFoundAndWarns() {
        Results results =
                Sets.ofPair(signs(List.of("a"), "response(y1, a, 0) > 0.99999").with("budget", 100_000), 5000);
        assertEquals(List.of("few-admissible"), Product.warnings(results));
        assertEquals(100_000, results.number("inference/tried"));
        assertEquals(100_000 * 2 * Math.acos(0.99999) / Math.PI, results.number("inference/draws"), 60);
    }

    @Test
    void refusesWhatRotationsCannotDo() {
        BiConsumer<Step, String> refused =
                (scheme, phrase) -> Product.assertRefused(() -> Sets.ofPair(scheme, 10), phrase);
        refused.accept(signs(List.of("a"), "response(y1, a, 0) = 0.5"), "only with 0");
        refused.accept(signs(List.of("a"), "share(y1, a, 4) = 0"), "two inequalities");
        refused.accept(signs(List.of("a"), "response(y1, a, 0..1) = 0"), "no direction");
        refused.accept(signs(List.of("a"), "response(y1, a, 0) = 0").with("permute", true), "drawn to");
        refused.accept(signs(SHOCKS), "from 1 to 2 shocks");
        refused.accept(signs(List.of("a")).with("grid", 10), "givens");
        Product.assertRefused(
                () -> Product.run(
                        Sets.given(Sets.SLOPES, Sets.FACTOR)
                                .identification(signs(List.of("a")))
                                .inference(Step.of("residual-bootstrap")),
                        Sets.PAIR),
                "a whole set of admissible models");
        Product.assertRefused(() -> Sets.ofPair(Step.of("recursive"), 10), "no set to describe");
    }
}
