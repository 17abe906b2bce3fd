package org.svarkit.signs;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.svarkit.signs.Sets.signs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.IdentifiedSet;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Product;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/** Importance weights of zeros and narratives. */
class WeightsTest {
    private static final int SIZE = 3;
    private static final int LAGS = 2;
    private static final Matrix SLOPES =
            Stacks.beside(Sets.TRUE_SLOPES, Matrix.of(SIZE, SIZE, (i, j) -> 0.15 * Math.sin(1 + 3 * i + j)));

    @Test
    void oneZeroOnImpactWeighsByTheLengthOfTheImpact() {
        IdentifiedSet set = Sets.ofTriple(signs(List.of("a"), "response(y2, a, 0) = 0"), 20);
        double[] gaps = set.members().stream()
                .mapToDouble(member -> member.logWeight()
                        - Math.log(Subspaces.length(member.model().impact().toArray())))
                .toArray();
        Arrays.stream(gaps).forEach(gap -> assertEquals(gaps[0], gap, 1e-10));
    }

    /** The weight as its authors define it: |det B0|^−(2K+m+1) over a volume element by finite differences. */
    @Test
    void zerosOfEveryKindGetTheNumericalVolumeElement() {
        Step scheme = signs(
                        List.of("a", "b", "c"),
                        "cumulated(y2, b, 3) - response(y1, b, 2) = 0",
                        "structural(b, y3) = 0",
                        "long_run(y1, a) = 0")
                .with("rotations", 3);
        List<Double> gaps = new ArrayList<>();
        for (double scale : new double[] {1, 0.6}) {
            Matrix slopes = Algebra.scaled(scale, SLOPES);
            Matrix impact = Matrix.of(SIZE, SIZE, (i, j) -> Sets.TRUE_IMPACT.get(i, j) * (i == 0 ? scale : 1));
            for (IdentifiedSet.Member member : Sets.batch(
                            Sets.given(slopes, impact), Sets.TRIPLE, scheme, new SplittableRandom(3))
                    .members()) {
                Matrix equations = Algebra.inverse(member.model().impact()).orElseThrow();
                double[] point = Stacks.beside(equations, Algebra.times(equations, slopes))
                        .toArray();
                assertArrayEquals(new double[3], zeros(point), 1e-10);
                Matrix image = Algebra.times(
                        jacobian(WeightsTest::orthogonalForm, point),
                        Subspaces.nullSpace(jacobian(WeightsTest::zeros, point), 1e-6));
                double logDeterminant = Cholesky.ofResiduals(Algebra.crossProduct(equations, equations))
                                .logDeterminant()
                        / 2;
                gaps.add(member.logWeight()
                        + (2 * SIZE + SIZE * LAGS + 1) * logDeterminant
                        + Cholesky.ofResiduals(Algebra.crossProduct(image, image))
                                        .logDeterminant()
                                / 2);
            }
        }
        assertEquals(6, gaps.size());
        gaps.forEach(gap -> assertEquals(gaps.get(0), gap, 1e-5));
    }

    private static Matrix impact(double[] point) {
        return Algebra.inverse(Matrix.rowMajor(SIZE, SIZE * (LAGS + 1), point).block(0, 0, SIZE, SIZE))
                .orElseThrow();
    }

    private static Matrix slopes(double[] point) {
        return Algebra.times(
                impact(point), Matrix.rowMajor(SIZE, SIZE * (LAGS + 1), point).block(0, SIZE, SIZE, SIZE * LAGS));
    }

    /** The three restricted quantities for each column of an impact. */
    private static Matrix restricted(Matrix slopes, Matrix impact) {
        Matrix first = slopes.block(0, 0, SIZE, SIZE);
        Matrix second = slopes.block(0, SIZE, SIZE, SIZE);
        List<Matrix> paths = new ArrayList<>(List.of(impact, Algebra.times(first, impact)));
        for (int h = 2; h <= 3; h++) {
            paths.add(Algebra.plus(Algebra.times(first, paths.get(h - 1)), Algebra.times(second, paths.get(h - 2))));
        }
        Matrix sum = paths.stream().reduce(Algebra::plus).orElseThrow();
        return Matrix.ofRows(
                Matrix.of(1, SIZE, (i, j) -> sum.get(1, j) - paths.get(2).get(0, j))
                        .toArray(),
                Algebra.inverse(impact).orElseThrow().column(2),
                Algebra.solve(Algebra.minus(Matrix.identity(SIZE), Algebra.plus(first, second)), impact)
                        .orElseThrow()
                        .row(0));
    }

    private static double[] zeros(double[] point) {
        Matrix values = restricted(slopes(point), impact(point));
        return new double[] {values.get(0, 1), values.get(1, 1), values.get(2, 0)};
    }

    /** (A, Σ, sphere draws). Here each null space is a line, so the sphere draws are signs, and constant. */
    private static double[] orthogonalForm(double[] point) {
        return Stacks.beside(
                        slopes(point),
                        Algebra.times(impact(point), impact(point).transpose()))
                .toArray();
    }

    private static Matrix jacobian(UnaryOperator<double[]> function, double[] point) {
        return Stacks.rows(
                        IntStream.range(0, point.length)
                                .mapToObj(j -> {
                                    double[] up = point.clone();
                                    double[] down = point.clone();
                                    up[j] += 1e-6;
                                    down[j] -= 1e-6;
                                    return Algebra.scaled(
                                                    5e5,
                                                    Algebra.minus(
                                                            Stacks.column(function.apply(up)),
                                                            Stacks.column(function.apply(down))))
                                            .toArray();
                                })
                                .toList(),
                        function.apply(point).length)
                .transpose();
    }

    @Test
    void theOrderOfTheShocksDoesNotMatter() {
        String[] lines = {
            "response(y1, a, 1) = 0", "response(y2, b, 0) = 0", "response(y3, a, 0) > 0", "response(y3, b, 0) > 0"
        };
        BiFunction<List<String>, Boolean, LabelledArray> run = (shocks, weighted) -> Product.run(
                        Sets.given(Sets.TRUE_SLOPES, Sets.TRUE_IMPACT)
                                .identification(signs(shocks, lines).with("zero_weights", weighted))
                                .inference(Step.of("identified-set").with("draws", 30_000))
                                .outputs(),
                        Sets.TRIPLE)
                .array("identification/impact");
        for (boolean weighted : new boolean[] {true, false}) {
            LabelledArray first = run.apply(List.of("a", "b"), weighted);
            LabelledArray second = run.apply(List.of("b", "a"), weighted);
            double gap = IntStream.range(0, first.size())
                    .mapToDouble(cell -> Math.abs(first.bands().get(0).lower(cell)
                            - second.bands()
                                    .get(0)
                                    .lower(second.cell(first.labels(cell).toArray()))))
                    .max()
                    .orElseThrow();
            assertEquals(weighted, gap < 0.03, "the gap is " + gap);
        }
    }

    @Test
    void theSignsOfThreeShocksHaveOddsOfOneInEight() {
        IdentifiedSet set = Sets.ofTriple(
                signs(List.of("a", "b"), "shock(a, 1960Q1) > 0", "shock(a, 1970Q1) < 0", "shock(b, 1960Q1) > 0"), 50);
        assertEquals(0.125, set.members().get(0).model().details().number("narrative_probability"), 0.008);
        set.members().forEach(member -> assertEquals(0, member.logWeight()));
    }

    @Test
    void dominanceIsWeighedByItsCauchyOdds() {
        // |b1 w1| > |b2 w2| has the chance (2/π) atan |b1/b2|.
        Step scheme = signs(List.of("a"), "response(y1, a, 0) > 0", "dominant(y1, a, 1960Q1)")
                .with("rotations", 600);
        Analysis analysis = Sets.given(Sets.SLOPES, Sets.FACTOR);
        IdentifiedSet set = Sets.batch(analysis, Sets.PAIR, scheme, new SplittableRandom(1));
        assertEquals(
                1,
                set.members().stream()
                        .mapToDouble(member -> Math.exp(member.logWeight())
                                * 2
                                / Math.PI
                                * Math.asin(member.model().impact().get(0, 0)))
                        .average()
                        .orElseThrow(),
                0.015);
        Sets.batch(analysis, Sets.PAIR, scheme.with("narrative_weights", false), new SplittableRandom(1))
                .members()
                .forEach(member -> assertEquals(0, member.logWeight()));
    }
}
