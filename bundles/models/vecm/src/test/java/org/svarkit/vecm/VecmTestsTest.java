package org.svarkit.vecm;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.fixtures.StructuralCases.assertClose;
import static org.svarkit.fixtures.StructuralCases.cointegrated;
import static org.svarkit.fixtures.StructuralCases.share;
import static org.svarkit.fixtures.StructuralCases.values;
import static org.svarkit.fixtures.StructuralCases.var;
import static org.svarkit.fixtures.StructuralCases.vecm;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.ReferenceCase;
import org.svarkit.fixtures.Simulated;
import org.svarkit.fixtures.Values;

/** Rank, deterministic, break, causality and seasonal tests. */
class VecmTestsTest {
    private static final Step RANK = Step.of("rank-test");
    private static final String TESTS = "outputs/rank-test/tests";

    private static Values column(Results results, String quantity) {
        return values(results, TESTS).pick("quantity", quantity);
    }

    @ParameterizedTest
    @ValueSource(strings = {"canada", "denmark", "finland"})
    void rankTestsMatchGretlInAllFiveCases(String name) {
        var reference = new ReferenceCase("peers/johansen-" + name);
        double tolerance = reference.numbers("tolerance/p_value_absolute")[0];
        for (int johansen = 1; johansen <= 5; johansen++) {
            Results results = Product.run(VecmTest.vecm(
                            reference, johansen, reference.at("model/lags").getAsInt(), 1)
                    .outputs(RANK));
            String group = "case" + johansen + "/";

            reference.expect(group + "eigenvalues", values(results, "model/eigenvalues"));
            for (String test : List.of("trace", "max_eigenvalue")) {
                reference.expect(group + test, column(results, test));
                reference.expect(group + test + "_p", column(results, test + "_p"), cell -> tolerance);
            }
        }
    }

    @Test
    void reproducesTheBooksTableWithAndWithoutDrift() {
        var reference = new ReferenceCase("published/kl-03-rank-tests");
        Analysis levels = reference.analysis("{\"model\": {\"method\": \"var\", \"lags\": 4}}");
        Step test = RANK.with("level", 0.1);
        Map.of("unrestricted", test.with("drift", false), "restricted", test.with("terms", "restricted-constant"))
                .forEach((name, step) -> {
                    Results results = Product.run(levels.outputs(step));

                    reference.expect(name + "_eigenvalues", column(results, "eigenvalue"));
                    reference.expect(name + "_trace", column(results, "trace"));
                    reference.expect(name + "_max_eigenvalue", column(results, "max_eigenvalue"));
                    // The printed critical values come from 6,000 draws themselves.
                    assertArrayEquals(
                            reference.numbers("inputs/" + name + "_trace_critical_10pct"),
                            column(results, "trace_critical").toArray(),
                            0.5);
                    assertArrayEquals(
                            reference.numbers("inputs/" + name + "_max_critical_10pct"),
                            column(results, "max_eigenvalue_critical").toArray(),
                            0.5);
                    assertEquals(1, results.number("outputs/rank-test/rank_by_trace"));
                });
        assertEquals(2.71, Product.run(levels.outputs(test)).array(TESTS).get(2, "trace_critical"), 0.005);
    }

    private static Dataset walks(long seed, int dates, IntToDoubleFunction added) {
        Dataset data = Simulated.var(seed, dates, Matrix.identity(2), Matrix.identity(2));
        return data.with(Series.of("y1", data.dates(), t -> data.get("y1").get(t) + added.applyAsDouble(t)));
    }

    @Test
    void anUncertainTrendRejectsIfEitherCaseDoesAndKeepsNearItsSize() {
        double rejected = share(300, seed -> {
            Results results =
                    Product.run(var(2, 1).outputs(RANK.with("uncertain_trend", true)), walks(seed, 300, t -> 0.5 * t));
            boolean either = Math.min(
                            results.array(TESTS).get(0, "trace_p"),
                            results.array(TESTS + "_without_trend_in_relations").get(0, "trace_p"))
                    < 0.05;
            assertEquals(either, results.number("outputs/rank-test/rank_by_trace") > 0);
            return either;
        });

        assertTrue(rejected > 0.03 && rejected < 0.13, "size " + rejected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"restricted-constant", "restricted-trend"})
    void theTestWithABreakHasItsSizeWhateverTheBreak(String terms) {
        Analysis analysis = var(2, 2)
                .outputs(RANK.with("terms", terms)
                        .with("breaks", List.of("1980Q1"))
                        .with("level", 0.1)
                        .with("draws", 4000));
        IntToDoubleFunction broken = t -> t < 120 ? 0 : 40 + (terms.endsWith("trend") ? 2.0 * t : 0);
        Results smooth = Product.run(analysis, walks(1, 300, t -> 0));
        double critical = smooth.array(TESTS).get(0, "trace_critical");

        assertClose(smooth, Product.run(analysis, walks(1, 300, broken)), TESTS, 1e-6);
        assertTrue(critical
                > 3
                        + Product.run(
                                        var(2, 2)
                                                .outputs(RANK.with("terms", terms)
                                                        .with("level", 0.1)),
                                        walks(1, 300, t -> 0))
                                .array(TESTS)
                                .get(0, "trace_critical"));
        Analysis quick = analysis.with("outputs.rank-test.draws", 1000);
        assertEquals(
                0.1,
                share(
                        60,
                        seed -> Product.run(quick, walks(seed, 300, broken))
                                        .array(TESTS)
                                        .get(0, "trace")
                                > critical),
                0.09);
    }

    @Test
    void subsystemsAgreeWithTheBooksExample() {
        Dataset three = cointegrated(1, 600);
        Dataset data = three.with(Simulated.random(9, 1, 600).get("y1").named("y4"));
        Results results = Product.run(
                var(4, 2)
                        .outputs(RANK.with("terms", "restricted-constant")
                                .with("subsystems", true)
                                .with("level", 0.01)),
                data);
        LabelledArray ranks = results.array("outputs/rank-test/subsystems");

        Map.of("y1", 0, "y4", 1, "y1, y2", 1, "y2, y3", 1, "y1, y4", 1, "y1, y2, y3", 2, "y1, y2, y3, y4", 3)
                .forEach((variables, rank) -> assertEquals((double) rank, ranks.get(variables, "by_trace"), variables));
        assertEquals(3, results.number("outputs/rank-test/rank_implied_by_subsystems"));
    }

    @Test
    void theDeterministicCasesHaveGretlsLikelihoods() {
        Results results = Product.run(
                VecmTest.peer(new ReferenceCase("peers/vecm-finland-case3")).outputs(Step.of("deterministic-test")));
        double[] maxima = IntStream.rangeClosed(1, 5)
                .mapToDouble(
                        k -> new ReferenceCase("peers/vecm-finland-case" + k).numbers("expected/log_likelihood")[0])
                .toArray();

        assertArrayEquals(
                maxima,
                results.array("outputs/deterministic-test/log_likelihood").toArray(),
                1e-6);
        assertEquals(
                2 * (maxima[3] - maxima[2]),
                results.array("outputs/deterministic-test/tests").get("constant against restricted-trend", "statistic"),
                1e-5);
    }

    @Test
    void theChowTestsHaveTheirSizeAndFindABreak() {
        Analysis analysis = vecm(3, 2, 2).outputs(Step.of("vecm-break-test").with("date", "2010Q1"));
        String path = "outputs/vecm-break-test/tests";
        for (Map.Entry<List<String>, Integer> part : Map.of(
                        List.of("beta", "alpha", "gamma"), 17, List.of("beta"), 2, List.of("alpha"), 6)
                .entrySet()) {
            List<LabelledArray> tests = IntStream.range(0, 80)
                    .mapToObj(seed -> Product.run(
                                    analysis.with("outputs.vecm-break-test.varying", part.getKey()),
                                    cointegrated(seed, 500))
                            .array(path))
                    .toList();
            int freedom = part.getValue();

            assertEquals(freedom, tests.get(0).get("Wald", "df"));
            for (String test : List.of("likelihood ratio", "Wald")) {
                double mean = tests.stream()
                        .mapToDouble(table -> table.get(test, "statistic"))
                        .average()
                        .orElseThrow();
                assertEquals(freedom, mean, 4 * Math.sqrt(2.0 * freedom / 80), test + " of " + part.getKey());
            }
        }
        Dataset data = cointegrated(1, 500);
        Dataset broken =
                data.with(Series.of("y1", data.dates(), t -> data.get("y1").get(t) * (t < 240 ? 1 : 1.5)));
        assertTrue(Product.run(analysis, broken).array(path).get("likelihood ratio", "p_value") < 0.001);
    }

    @Test
    void causalityHasItsSizeAndPower() {
        Matrix slopes = Matrix.ofRows(new double[] {0.6, 0.4}, new double[] {0, 1});
        Function<String, Analysis> from =
                cause -> vecm(2, 2, 1).outputs(Step.of("vecm-causality-test").with("cause", List.of(cause)));
        BiFunction<String, Integer, LabelledArray> test =
                (cause, seed) -> Product.run(from.apply(cause), Simulated.var(seed, 300, slopes, Matrix.identity(2)))
                        .array("outputs/vecm-causality-test/tests");

        assertEquals(2, test.apply("y1", 1).get("Wald", "df"));
        assertEquals(0.1, share(200, seed -> test.apply("y1", seed).get("Wald", "p_value") < 0.1), 0.06);
        assertTrue(test.apply("y2", 1).get("Wald", "p_value") < 1e-6);
        assertEquals(
                3,
                Product.run(
                                vecm(3, 2, 1)
                                        .outputs(Step.of("vecm-causality-test").with("cause", List.of("y1", "y2"))),
                                cointegrated(1, 200))
                        .array("outputs/vecm-causality-test/tests")
                        .get("Wald", "df"));
    }

    /** Π1 = Π2 = Π3 = Π4 has rank 1 at each frequency: y1 − y2 is white noise, and y2 a seasonal random walk. */
    private static Dataset seasonal(long seed, int dates) {
        return Simulated.var(seed, dates, Matrix.of(2, 8, (i, j) -> j == 7 ? 1 : 0), Matrix.identity(2));
    }

    @Test
    void aSeasonalModelOfFullRankIsTheVarInLevels() {
        Dataset data = seasonal(1, 120);
        Results levels = Product.run(var(2, 5), data);
        Results full = Product.run(
                var(2, 5).with("model.method", "seasonal-vecm").with("model.ranks", List.of(2, 2, 2)), data);
        LabelledArray slopes = levels.array("model/lag_coefficients");
        LabelledArray pi = full.array("model/pi");
        ToDoubleFunction<DoubleUnaryOperator> polynomial = power -> power.applyAsDouble(0)
                - IntStream.rangeClosed(1, 5)
                        .mapToDouble(lag -> power.applyAsDouble(lag) * slopes.get(lag, "y1", "y1"))
                        .sum();

        assertClose(levels, full, "model/lag_coefficients", 1e-9);
        assertEquals(polynomial.applyAsDouble(lag -> 1), -4 * pi.get(1, "y1", "y1"), 1e-9);
        assertEquals(polynomial.applyAsDouble(lag -> Math.cos(Math.PI * lag)), 4 * pi.get(2, "y1", "y1"), 1e-9);
        assertEquals(polynomial.applyAsDouble(lag -> Math.cos(Math.PI * lag / 2)), 2 * pi.get(3, "y1", "y1"), 1e-9);
        assertEquals(polynomial.applyAsDouble(lag -> Math.sin(Math.PI * lag / 2)), -2 * pi.get(4, "y1", "y1"), 1e-9);
    }

    @Test
    void seasonalRanksAreImposedAndFound() {
        Analysis analysis = var(2, 4).with("model.method", "seasonal-vecm").with("model.ranks", List.of(1, 1, 1));
        Results large = Product.run(analysis, seasonal(2, 4000));
        Results tested = Product.run(
                analysis.outputs(Step.of("seasonal-rank-test").with("draws", 99).with("level", 0.02)),
                seasonal(3, 200));

        assertEquals(
                4,
                Arrays.stream(large.array("model/root_moduli").toArray())
                        .filter(modulus -> Math.abs(modulus - 1) < 1e-7)
                        .count());
        assertArrayEquals(
                new double[] {0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 1},
                large.array("model/lag_coefficients").toArray(),
                0.06);
        assertArrayEquals(
                new double[] {1, 1, 1},
                tested.array("outputs/seasonal-rank-test/ranks").toArray());
    }
}
