package org.svarkit.bootstrap;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.RunRequest;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;
import org.svarkit.fixtures.Values;

/** What must hold for any data, tried on seeded random models with none, one and two exogenous series. */
class InvariancesTest {
    private static final String RESPONSES = "outputs/responses/estimate";
    private static final String SHARES = "outputs/variance-decomposition/estimate";
    private static final String HISTORY = "outputs/historical-decomposition/estimate";

    static IntStream seeds() {
        return IntStream.range(0, 12);
    }

    private static int size(int seed) {
        return seed == 11 ? 10 : 1 + seed % 4;
    }

    private static Dataset data(int seed) {
        return Simulated.random(seed, size(seed), 160);
    }

    private static Analysis analysis(int seed) {
        return Product.analysis("""
                {"data": {"sample": ["1950Q3", "1987Q2"]}, "identification": {"method": "recursive"},
                 "inference": {"method": "residual-bootstrap", "draws": 101},
                 "outputs": [{"method": "responses", "horizon": 6, "cumulate": ["y1"]}, {"method": "variance-decomposition", "horizon": 6},
                             {"method": "historical-decomposition"}, {"method": "forecast", "horizon": 4}]}""")
                .model(Step.of("var")
                        .with("variables", Simulated.names("y", size(seed)))
                        .with("lags", seed % 5)
                        .with(
                                "deterministic",
                                List.of("constant", "trend", "seasonal").subList(0, (seed / 2 + 1) % 4))
                        .with("exogenous", Simulated.names("x", seed % 3))
                        .with("exogenous_lags", seed % 3 == 0 ? 0 : seed % 4));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void rescalingASeriesRescalesItsResultsAndNothingElse(int seed) {
        double factor = seed % 2 == 0 ? 1e-9 : 1e8;
        Results plain = Product.run(analysis(seed), data(seed));
        Results rescaled = Product.run(
                analysis(seed).with("data.series.y1", factor + " * y1").with("data.series.x1", "x1 / " + factor),
                data(seed));

        for (String path : List.of(
                RESPONSES, HISTORY, "outputs/forecast/estimate", "identification/impact", "identification/long_run")) {
            assertSameCells(
                    plain.array(path),
                    rescaled.array(path),
                    labels -> labels.get(0).equals("y1") ? factor : 1,
                    1e-7);
        }
        assertSameCells(plain.array(SHARES), rescaled.array(SHARES), labels -> 1, 1e-7);
        assertSameCells(plain.array("model/root_moduli"), rescaled.array("model/root_moduli"), labels -> 1, 1e-7);
        assertEquals(Product.warnings(plain), Product.warnings(rescaled));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void reorderingTheModelChangesNothingUnderTheSameCausalOrder(int seed) {
        List<String> shuffled = new ArrayList<>(Simulated.names("y", size(seed)));
        Collections.shuffle(shuffled, new Random(seed));
        Results plain = Product.run(analysis(seed), data(seed));
        Results reordered = Product.run(
                analysis(seed)
                        .with("model.variables", shuffled)
                        .with("identification.order", Simulated.names("y", size(seed))),
                data(seed));

        for (String path : List.of(RESPONSES, SHARES, HISTORY, "outputs/forecast/estimate", "identification/impact")) {
            assertSameCells(plain.array(path), reordered.array(path), labels -> 1, 1e-7);
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void sharesAddToOneAndComponentsToTheData(int seed) {
        Results results = Product.run(analysis(seed), data(seed));

        forEachSum(results.array(SHARES), (labels, sum) -> assertEquals(1, sum, 1e-12));
        forEachSum(
                results.array(HISTORY),
                (labels, sum) -> assertEquals(data(seed).get(labels.get(0)).at(Period.of(labels.get(1))), sum, 1e-10));
        assertEquals(
                Stream.of(Simulated.names("y", size(seed)), Simulated.names("x", seed % 3), List.of("baseline"))
                        .flatMap(List::stream)
                        .toList(),
                results.array(HISTORY).axes().get(1).labels());
        assertTrue(results.array(HISTORY).bands().isEmpty());
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void resultsDoNotDependOnTheThreadsAndTheAnalysisAsRunRunsAgain(int seed) {
        Results one = Product.runner()
                .run(RunRequest.of(analysis(seed)).withData(data(seed)).withThreads(1));
        Results many = Product.runner()
                .run(RunRequest.of(one.analysis()).withData(data(seed)).withThreads(5));

        assertEquals(one.analysis(), many.analysis());
        one.findings().arrays().forEach((path, array) -> assertSameCells(array, many.array(path), labels -> 1, 0));
        assertNotEquals(
                one.array(RESPONSES).bands().get(0).lower(0),
                Product.run(analysis(seed).with("seed", 2), data(seed))
                        .array(RESPONSES)
                        .bands()
                        .get(0)
                        .lower(0));
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 6, 7})
    void oneShockIdentifiedAloneHasTheSameEffectsAsAmongAll(int seed) {
        Analysis all = analysis(seed).without("inference");
        Results complete = Product.run(all, data(seed));
        double[] column = Values.of(complete.array("identification/impact"))
                .pick("shock", "y2")
                .toArray();
        Results partial = Product.run(
                all.identification(Step.of("given-impact")
                        .with("shocks", List.of("y2"))
                        .with("impact", Matrix.rowMajor(column.length, 1, column))),
                data(seed));

        assertSameCells(partial.array(RESPONSES), complete.array(RESPONSES), labels -> 1, 1e-10);
        assertSameCells(partial.array(SHARES), complete.array(SHARES), labels -> 1, 1e-10);
        assertArrayEquals(
                Values.of(complete.array(HISTORY))
                        .pick("component", "y2", "baseline")
                        .toArray(),
                Values.of(partial.array(HISTORY))
                        .pick("component", "y2", "baseline")
                        .toArray(),
                1e-10);
        assertEquals("unidentified", partial.array(HISTORY).axes().get(1).label(1));
        forEachSum(
                partial.array(HISTORY),
                (labels, sum) -> assertEquals(data(seed).get(labels.get(0)).at(Period.of(labels.get(1))), sum, 1e-10));
    }

    /** Sums over the middle axis. */
    private static void forEachSum(LabelledArray array, BiConsumer<List<String>, Double> check) {
        Map<List<String>, Double> sums = new HashMap<>();
        IntStream.range(0, array.size())
                .forEach(cell -> sums.merge(
                        List.of(array.labels(cell).get(0), array.labels(cell).get(2)), array.value(cell), Double::sum));
        sums.forEach(check);
    }

    private static void assertSameCells(
            LabelledArray expected, LabelledArray actual, ToDoubleFunction<List<String>> factor, double tolerance) {
        for (int cell = 0; cell < expected.size(); cell++) {
            List<String> labels = expected.labels(cell);
            int other = expected.axes().equals(actual.axes()) ? cell : actual.cell(labels.toArray());
            double scale = factor.applyAsDouble(labels);
            assertEquals(expected.value(cell), actual.value(other) / scale, tolerance, labels::toString);
            for (int band = 0; band < expected.bands().size(); band++) {
                assertEquals(
                        expected.bands().get(band).lower(cell),
                        actual.bands().get(band).lower(other) / scale,
                        tolerance,
                        labels::toString);
                assertEquals(
                        expected.bands().get(band).upper(cell),
                        actual.bands().get(band).upper(other) / scale,
                        tolerance,
                        labels::toString);
            }
        }
    }
}
