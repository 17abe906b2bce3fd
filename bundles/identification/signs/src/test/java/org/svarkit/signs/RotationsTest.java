package org.svarkit.signs;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.signs.Sets.signs;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.model.IdentifiedSet;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Bayes;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.ReferenceCase;
import org.svarkit.fixtures.Simulated;
import org.svarkit.fixtures.Values;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;

/** How candidates are drawn, against closed forms and the book's worked examples. */
class RotationsTest {
    private static final List<String> THREE = List.of("a", "b", "c");

    /** With q = (cos θ, sin θ) these hold for θ from −π/2 to −atan(3/4): the impacts are cos θ and cos(θ − atan(4/3)). */
    private static final Step ON_AN_ARC = signs(List.of("a"), "response(y1, a, 0) > 0", "response(y2, a, 0) < 0");

    private static final double ARC = Math.PI / 2 - Math.atan(0.75);

    private static IdentifiedSet ofIdentity(Step scheme) {
        return Sets.batch(
                Sets.given(Sets.TRUE_SLOPES, Matrix.identity(3)),
                Sets.TRIPLE,
                scheme.with("rotations", 40_000),
                new SplittableRandom(1));
    }

    @Test
    void uniformRotationsHaveTheMomentsOfTheHaarMeasure() {
        IdentifiedSet set = ofIdentity(signs(THREE));
        for (int cell = 0; cell < 9; cell++) {
            int at = cell;
            assertEquals(0, Sets.mean(set, q -> q.toArray()[at]), 0.012);
            assertEquals(1.0 / 3, Sets.mean(set, q -> Math.pow(q.toArray()[at], 2)), 0.006);
        }
        Sets.impacts(Sets.ofTriple(signs(THREE), 200))
                .forEach(impact -> assertArrayEquals(
                        Algebra.times(Sets.TRUE_IMPACT, Sets.TRUE_IMPACT.transpose())
                                .toArray(),
                        Algebra.times(impact, impact.transpose()).toArray(),
                        1e-10));
    }

    @Test
    void uniformAnglesAreNotHaarForThreeVariables() {
        IdentifiedSet set = ofIdentity(signs(THREE).with("rotation", "givens"));
        assertEquals(0.5, Sets.mean(set, q -> q.get(2, 0) * q.get(2, 0)), 0.008);
        StructuralModel first = set.members().get(0).model();
        assertEquals(
                Math.abs(Math.sin(first.details().array("angles").get("1-3"))),
                Math.abs(first.impact().get(2, 0)),
                1e-12);
    }

    @ParameterizedTest
    @ValueSource(strings = {"haar", "givens", "grid", "permute"})
    void everyWayOfDrawingFillsTheArcEvenly(String way) {
        Step scheme = switch (way) {
            case "grid" -> ON_AN_ARC.with("rotation", "givens").with("grid", 360);
            case "permute" -> ON_AN_ARC.with("permute", true);
            default -> ON_AN_ARC.with("rotation", way);
        };
        Results results = Sets.ofPair(scheme, 20_000);
        LabelledArray impact = results.array("identification/impact");
        DoubleUnaryOperator quantile = share -> Math.cos(-Math.PI / 2 + share * ARC);
        assertEquals(quantile.applyAsDouble(0.5), impact.value(0), 0.012);
        double[] levels = {0.68, 0.9, 1};
        for (int band = 0; band < levels.length; band++) {
            assertEquals(
                    quantile.applyAsDouble((1 - levels[band]) / 2),
                    impact.bands().get(band).lower(0),
                    0.01);
            assertEquals(
                    quantile.applyAsDouble((1 + levels[band]) / 2),
                    impact.bands().get(band).upper(0),
                    0.01);
        }
        assertEquals(
                (way.equals("permute") ? 2 : 1) * ARC / Math.PI, results.number("inference/acceptance_rate"), 0.012);
        assertTrue(results.findings().words("inference/verdict").contains("not a confidence band"));
    }

    @Test
    void aColumnIsNotFlippedWhereBothSignsMayPass() {
        // cos θ is uniform on an arc of 4π/3 around 0, so a quarter of it lies below 0.
        IdentifiedSet set = Sets.batch(
                Sets.given(Sets.SLOPES, Sets.FACTOR),
                Sets.PAIR,
                signs(List.of("a"), "response(y1, a, 0) > -0.5").with("rotations", 30_000),
                new SplittableRandom(1));
        assertEquals(0.25, Sets.mean(set, impact -> impact.get(0, 0) < 0 ? 1 : 0), 0.01);
    }

    @Test
    void ouliarisAndPaganDrawTheUpperElementsAndSolveTheRestByInstruments() {
        IdentifiedSet set =
                Sets.ofTriple(signs(THREE, "structural(a, y2) > 0").with("rotation", "ouliaris-pagan"), 8000);
        assertEquals(0.5, set.members().size() / 8000.0, 0.02);
        Matrix covariance = Algebra.times(Sets.TRUE_IMPACT, Sets.TRUE_IMPACT.transpose());
        int small = 0;
        for (Matrix impact : Sets.impacts(set)) {
            Matrix scaled = Algebra.inverse(impact).orElseThrow();
            Matrix b = Matrix.of(3, 3, (i, j) -> scaled.get(i, j) / scaled.get(i, i));
            // The first shock instruments y1 in the second equation.
            Matrix withFirst = Algebra.times(b, covariance);
            double instrumented = -(withFirst.get(0, 1) + b.get(1, 2) * withFirst.get(0, 2)) / withFirst.get(0, 0);
            assertEquals(instrumented, b.get(1, 0), 1e-6 * (1 + Math.abs(instrumented)));
            assertTrue(b.get(0, 1) > 0);
            small += b.get(0, 1) < 1.0 / 3 ? 1 : 0;
        }
        assertEquals(0.25, (double) small / set.members().size(), 0.025, "φ/(1 − φ) < 1/3 for φ < 1/4");
    }

    @Test
    void anUnnamedShockMayShareAPatternUnlessPatternsMustBeUnique() {
        Step positive = signs(List.of("a"), "response(y1, a, 0) > 0", "response(y2, a, 0) > 0");
        double arc = Math.PI - ARC;
        assertEquals(arc / Math.PI, Sets.ofPair(positive, 20_000).number("inference/acceptance_rate"), 0.01);
        // The other column, a quarter turn away, also fits for the first and the last arc − π/2 of the arc.
        assertEquals(
                (arc - 2 * (arc - Math.PI / 2)) / Math.PI,
                Sets.ofPair(positive.with("unique", true), 20_000).number("inference/acceptance_rate"),
                0.01);
    }

    @Test
    void reproducesTheBooksSubrotation() {
        ReferenceCase book = new ReferenceCase("published/kl-13-subrotation");
        Matrix factor = book.matrix("inputs/P");
        Matrix impact = Sets.impacts(Sets.batch(
                        Sets.given(Matrix.zeros(6, 6), factor),
                        Simulated.random(1, 6, 50),
                        signs(Simulated.names("s", 6))
                                .with("block", Simulated.names("y", 3))
                                .with("rotations", 1),
                        Sets.printed(book.matrix("inputs/W").transpose().toArray())))
                .get(0);
        book.expect("PQ", Values.of(impact.toArray()));
        book.expect(
                "Q",
                Values.of(Algebra.solve(factor, impact)
                        .orElseThrow()
                        .block(0, 0, 3, 3)
                        .toArray()));
    }

    @Test
    void reproducesTheBooksZerosAtImpactAndInTheLongRun() {
        ReferenceCase book = new ReferenceCase("published/kl-13-zero-and-sign");
        Matrix covariance = book.matrix("inputs/Sigma_u");
        Matrix impact = Sets.impacts(Sets.batch(
                        Sets.givenCovariance(book.matrix("inputs/A1"), covariance),
                        Simulated.random(1, 4, 50),
                        signs(
                                        Simulated.names("s", 4),
                                        "response(y1, s1, 0) = 0",
                                        "response(y3, s1, 0) = 0",
                                        "long_run(y4, s2) = 0")
                                .with("rotations", 1),
                        Sets.printed(book.numbers("inputs/x"))))
                .get(0);
        book.expect("B0inv", Values.of(impact.toArray()));
        book.expect(
                "Q", Values.of(Cholesky.ofResiduals(covariance).whiten(impact).toArray()));
    }

    @Test
    void recursiveZerosLeaveOnlyTheCholeskyFactor() {
        Results results = Product.run(
                Sets.given(Sets.TRUE_SLOPES, Sets.TRUE_IMPACT)
                        .identification(signs(
                                THREE,
                                "response(y1, b, 0) = 0",
                                "response(y1, c, 0) = 0",
                                "response(y2, c, 0) = 0",
                                "response(y1, a, 0) > 0",
                                "response(y2, b, 0) > 0",
                                "response(y3, c, 0) > 0")),
                Sets.TRIPLE);
        double[] factor = Cholesky.ofResiduals(Algebra.times(Sets.TRUE_IMPACT, Sets.TRUE_IMPACT.transpose()))
                .lower()
                .toArray();
        Band range = results.array("identification/impact").bands().get(2);
        for (int cell = 0; cell < 9; cell++) {
            assertEquals(factor[cell], range.lower(cell), 1e-9);
            assertEquals(factor[cell], range.upper(cell), 1e-9);
        }
        assertEquals(2000, results.number("inference/effective_draws"), 1e-6);
    }

    /** Each of 6 shocks in 12 variables has 6 signs, so one candidate in 2³⁰ passes in place, and one in 1,600 in some order. */
    @Test
    void columnsArePermutedUnaskedWhereNoneFitsInPlace() {
        List<String> restrictions = IntStream.range(0, 36)
                .mapToObj(k -> "response(y" + (1 + (2 * (k / 6) + k % 6) % 12) + ", s" + (1 + k / 6) + ", 0) "
                        + (k % 6 == 0 || k % 6 == 3 ? "<" : ">") + " 0")
                .toList();
        Analysis analysis = Bayes.var(12, 1)
                .identification(Step.of("signs")
                        .with("shocks", Simulated.names("s", 6))
                        .with("restrictions", restrictions)
                        .with("budget", 200_000))
                .inference(Step.of("identified-set").with("draws", 5))
                .outputs();
        Dataset data = Simulated.var(1, 500, Matrix.zeros(12, 12), Matrix.identity(12));
        Results results = Product.run(analysis, data);
        assertTrue(results.findings().find("identification/permuted").isPresent());
        assertTrue(results.array(Bayes.IMPACT).get("y1", "s1") < 0
                && results.array(Bayes.IMPACT).get("y4", "s6") > 0);
        Product.assertRefused(
                () -> Product.run(analysis.with("identification.permute", false), data), "set 'permute' to true");
    }
}
