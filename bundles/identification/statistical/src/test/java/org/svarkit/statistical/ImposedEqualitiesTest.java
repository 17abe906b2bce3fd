package org.svarkit.statistical;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.fixtures.Product;

/** Equalities under schemes without a likelihood. The third shock truly leaves y1 alone on impact, and the first moves y3 by 0.3. */
class ImposedEqualitiesTest {
    private static final String SIGNS = "\"response(y3, slow, 0) > 0\", \"response(y2, slow, 0) > 0\"";

    static Stream<Arguments> schemes() {
        Dataset regimes = Truth.breaks(1, 500, new double[] {9, 3, 0.5}, new double[] {2, 0.5, 4});
        Dataset events =
                Truth.data(1, 1500, (t, random) -> Truth.gaussian(random, k -> k < 2 ? 1 : t % 5 == 0 ? 3.8 : 0.3));
        return Stream.of(
                Arguments.of("\"independent-components\", \"starts\": 2", Truth.skewed(1, 1000), "Wald"),
                Arguments.of("\"least-dependence\", \"starts\": 2", Truth.skewed(1, 160), "Wald"),
                Arguments.of("\"higher-moments\", \"orders\": [3], \"starts\": 2", Truth.skewed(1, 1000), "distance"),
                Arguments.of(
                        "\"volatility-gmm\", \"starts\": 2, \"breaks\": [" + Truth.date(500) + ", " + Truth.date(1000)
                                + "]",
                        regimes,
                        "distance"),
                Arguments.of(
                        "\"event-days\", \"events\": \"event\"",
                        events.with(Series.of("event", events.dates(), t -> t % 5 == 0 ? 1 : 0)),
                        "distance"));
    }

    private static String imposing(String scheme, String equalities) {
        return scheme + ", \"shocks\": [\"slow\"], \"restrictions\": [" + equalities + ", " + SIGNS + "]";
    }

    @ParameterizedTest
    @MethodSource("schemes")
    void aTrueZeroHoldsInEveryDrawAndFindsItsShock(String scheme, Dataset data, String test) {
        Results results = Truth.run(data, imposing(scheme, "\"response(y1, slow, 0) = 0\""), """
                "inference": {"method": "auto", "draws": 20}, "outputs": []""");
        LabelledArray impact = results.array("identification/impact");
        double scale = impact.get("y3", "slow");
        assertEquals(0.3, impact.get("y2", "slow") / scale, 0.15);
        assertEquals(0, impact.get("y1", "slow"), 1e-9);
        assertEquals(0, impact.bands().get(0).upper(0) - impact.bands().get(0).lower(0), 1e-8);
        assertTrue(Truth.pValue(results.findings(), "identification/tests", "imposed: " + test) > 0.01);
    }

    @ParameterizedTest
    @MethodSource("schemes")
    void anEqualityThatTheEstimateMeetsChangesNothing(String scheme, Dataset data, String test) {
        LabelledArray free = Truth.identify(data, scheme).array("impact");
        String equality = "\"response(y2, shock1, 0) = "
                + BigDecimal.valueOf(free.get("y2", "shock1")).toPlainString() + "\"";
        Findings found = Truth.identify(data, scheme + ", \"restrictions\": [" + equality + "]");
        Truth.assertColumns(Truth.matrix(free), found.array("impact"), 0.01);
        assertTrue(Truth.pValue(found, "tests", "imposed: " + test) > 0.9);
    }

    @ParameterizedTest
    @ValueSource(strings = {"independent-components", "higher-moments", "non-gaussian-ml"})
    void onlyAFalseEqualityIsWarnedOf(String method) {
        Dataset data = Truth.skewed(2, 1000);
        String scheme = "\"" + method + "\", \"starts\": 2";
        Predicate<String> warns =
                equalities -> Product.warnings(Truth.run(data, imposing(scheme, equalities), "\"outputs\": []"))
                        .contains("restrictions-rejected");
        assertFalse(warns.test("\"response(y1, slow, 0) = 0\""));
        assertTrue(warns.test("\"response(y1, slow, 0) = -0.6\""));
    }

    @Test
    void theDistanceTestHasItsDegreesOfFreedomAsMeanAndRejectsWhatIsFalse() {
        String scheme = "\"volatility-gmm\", \"starts\": 1, \"breaks\": [" + Truth.date(400) + "]";
        BiFunction<Integer, String, Double> statistic =
                (seed, equality) -> Truth.identify(Truth.breaks(seed, 400, Truth.RELATIVE), imposing(scheme, equality))
                        .array("tests")
                        .get("imposed: distance", "statistic");
        assertEquals(
                1,
                IntStream.range(0, 60)
                        .mapToDouble(seed -> statistic.apply(seed, "\"response(y1, slow, 0) = 0\""))
                        .average()
                        .orElseThrow(),
                0.45);
        assertTrue(statistic.apply(1, "\"response(y1, slow, 0) = -0.6\"") > 15);
    }
}
