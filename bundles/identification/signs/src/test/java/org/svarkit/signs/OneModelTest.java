package org.svarkit.signs;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/** The schemes that pick one model by signs, and the labels read from forecast errors. */
class OneModelTest {
    private static Matrix onCircle(double angle) {
        return Algebra.times(Sets.FACTOR, Stacks.column(Math.cos(angle), Math.sin(angle)));
    }

    private static Matrix bestOnGrid(ToDoubleFunction<Matrix> loss) {
        return IntStream.range(0, 100_000)
                .mapToObj(i -> onCircle(2 * Math.PI * i / 100_000))
                .min(Comparator.comparingDouble(loss))
                .orElseThrow();
    }

    private static Results ofPair(Step scheme) {
        return Product.run(Sets.given(Sets.SLOPES, Sets.FACTOR).identification(scheme), Sets.PAIR);
    }

    /** The signs of y1 and y2 on impact and of y1 after one period: free, binding, and contradictory. */
    @ParameterizedTest
    @CsvSource({"1, 1, 1, false", "1, -1, 1, false", "-1, 1, 1, false", "1, 1, -1, true"})
    void thePenaltyFindsTheMinimumOfAGrid(int first, int second, int later, boolean broken) {
        Results results = ofPair(Step.of("sign-penalty")
                .with("shocks", List.of("a"))
                .with("scales", Map.of("y1", 2, "y2", 0.5))
                .with(
                        "restrictions",
                        List.of(
                                first + " * response(y1, a, 0) > 0",
                                second + " * response(y2, a, 0) > 0",
                                later + " * response(y1, a, 1) > 0")));
        DoubleUnaryOperator cost = wrong -> wrong < 0 ? wrong : 100 * wrong;
        Matrix expected = bestOnGrid(b -> cost.applyAsDouble(-first * b.get(0, 0) / 2)
                + cost.applyAsDouble(-second * b.get(1, 0) / 0.5)
                + cost.applyAsDouble(-later * Sets.response(Sets.SLOPES, b, 1).get(0, 0) / 2));
        assertArrayEquals(
                expected.toArray(), results.array("identification/impact").toArray(), 1e-4);
        assertEquals(broken, Product.warnings(results).contains("signs-broken"));
        assertTrue(Product.warnings(results).contains("hidden-restrictions"));
    }

    @Test
    void thePenaltyScalesByTheSpreadOfChangesAndKeepsZeros() {
        Step scheme = Step.of("sign-penalty")
                .with("shocks", List.of("a", "b"))
                .with(
                        "restrictions",
                        List.of(
                                "response(y1, a, 0) = 0",
                                "response(y2, a, 0..3) > 0",
                                "response(y3, a, 0) > 0",
                                "response(y1, b, 0..1) > 0"));
        Map<String, Double> scales = new HashMap<>();
        for (String name : Simulated.names("y", 3)) {
            double[] values = Sets.TRIPLE.get(name).toArray();
            scales.put(
                    name,
                    Subspaces.length(Algebra.centred(Matrix.of(299, 1, (t, j) -> values[t + 1] - values[t]))
                            .toArray()));
        }
        Analysis analysis = Sets.given(Sets.TRUE_SLOPES, Sets.TRUE_IMPACT);
        double[] impact = Product.run(analysis.identification(scheme), Sets.TRIPLE)
                .array("identification/impact")
                .toArray();
        assertArrayEquals(
                Product.run(analysis.identification(scheme.with("scales", scales)), Sets.TRIPLE)
                        .array("identification/impact")
                        .toArray(),
                impact,
                1e-9);
        assertEquals(0, impact[0], 1e-12);
    }

    @Test
    void withoutSignsTheLargestShareIsTheTopEigenvector() {
        Analysis analysis = Sets.given(Sets.TRUE_SLOPES, Sets.TRUE_IMPACT);
        Matrix rows = Matrix.of(
                8,
                3,
                (h, j) -> Sets.response(Sets.TRUE_SLOPES, Sets.TRUE_IMPACT, h).get(1, j));
        double[] expected = Algebra.times(
                        Sets.TRUE_IMPACT, Subspaces.of(rows).vectors().block(0, 0, 3, 1))
                .toArray();
        assertArrayEquals(
                Arrays.stream(expected)
                        .map(value -> value * Math.signum(expected[1]))
                        .toArray(),
                Product.run(
                                analysis.identification(Step.of("best-admissible")
                                        .with("shocks", List.of("a"))
                                        .with("objective", "share(y2, a, 8)")),
                                Sets.TRIPLE)
                        .array("identification/impact")
                        .toArray(),
                1e-4);
    }

    @Test
    void theBestAdmissibleModelStopsAtTheSignsOrMeetsItsTarget() {
        Step scheme = Step.of("best-admissible")
                .with("shocks", List.of("a"))
                .with("restrictions", List.of("response(y1, a, 0) > 0", "response(y2, a, 0) < 0"));
        assertArrayEquals(
                new double[] {0.8, 0},
                ofPair(scheme.with("objective", "share(y1, a, 1)"))
                        .array("identification/impact")
                        .toArray(),
                1e-5);
        double[] impact = ofPair(scheme.with("objective", "response(y2, a, 0) / response(y1, a, 0)")
                        .with("target", -0.4))
                .array("identification/impact")
                .toArray();
        assertEquals(-0.4, impact[1] / impact[0], 1e-5);
        Product.assertRefused(
                () -> ofPair(scheme.with("objective", "response(y1, a, 0..2)")), "objective", "several quantities");
    }

    @Test
    void singleShocksAreLabelledByTheirErrors() {
        double[][] errors = {{0, 0}, {2, 0.3}, {-0.2, 1.5}, {-2, -0.3}, {0.1, 0.1}, {2, -2}, {0.3, -1.2}};
        Matrix path = Paths.after(Sets.SLOPES, Matrix.zeros(1, 2), Matrix.ofRows(errors));
        Step patterns = Step.of("error-patterns")
                .with(
                        "patterns",
                        Product.runner()
                                .parseValue(
                                        "{\"demand\": {\"y1\": \"large-up\", \"y2\": \"small-up\"}, \"supply\": {\"y1\": \"small-down\", \"y2\": \"large-up\"}}"));
        assertArrayEquals(
                new double[] {1, 0, -1, 0, 0, 0, 0, 1, 0, 0, 0, -1},
                Product.run(
                                Sets.given(Sets.SLOPES, Sets.FACTOR).outputs(patterns),
                                Dataset.of(Period.quarter(2000, 1), List.of("y1", "y2"), path))
                        .array("outputs/error-patterns/estimate")
                        .toArray());

        Analysis fitted = Analysis.EMPTY.model(
                Step.of("var").with("variables", List.of("y1", "y2")).with("lags", 2));
        double forecast = Product.run(
                        fitted.outputs(Step.of("forecast").with("horizon", 1)),
                        Sets.PAIR.withSample(Period.quarter(1950, 1), Period.quarter(1990, 1)))
                .array("outputs/forecast/estimate")
                .value(1);
        assertEquals(
                Sets.PAIR.get("y2").at(Period.quarter(1990, 2)) - forecast,
                Product.run(fitted.outputs(patterns.with("from", "1989Q1")), Sets.PAIR)
                        .array("outputs/error-patterns/errors")
                        .get("y2", "1990Q2"),
                1e-10);
    }
}
