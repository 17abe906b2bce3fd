package org.svarkit.dsge;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.fixtures.Runs.model;
import static org.svarkit.fixtures.Runs.output;
import static org.svarkit.fixtures.Runs.run;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.fixtures.FactorData;
import org.svarkit.fixtures.Runs;
import org.svarkit.fixtures.Simulated;
import org.svarkit.fixtures.Values;
import org.svarkit.numerics.linear.Algebra;

/** Nonfundamental shocks, tests of a VAR's information, and news. */
class InformationTest {
    private static final Dataset ANY = Simulated.random(1, 3, 200);
    private static final String VAR = model("var", """
                "variables": ["y1", "y2", "y3"], "lags": 2""");

    /** The roots of an MA(1) are minus the inverse eigenvalues of its matrix; here those are ±0.5, and then 1 ± √0.55. */
    @Test
    void findsTheRootsOfAMovingAverage() {
        Findings outside = output(ANY, "", """
                "fundamentalness", "varma": {"moving_average": [[[1.5, 1], [-2, -1.5]]], "autoregressive": [[[0.5, 0], [0.1, 0.2]]]}""");
        assertArrayEquals(new double[] {2, 2}, Runs.pick(outside.array("roots"), "part", "modulus"), 1e-10);
        assertEquals(Optional.of(true), outside.find("fundamental"));
        assertArrayEquals(new double[] {1, 1}, Runs.pick(outside.array("recovered_share"), "lags", 40), 1e-9);
        Findings inside =
                output(ANY, "", "\"fundamentalness\", \"varma\": {\"moving_average\": [[[1, 0.55], [1, 1]]]}");
        assertEquals(-1 / (1 + Math.sqrt(0.55)), inside.array("roots").get(1, "real"), 1e-10);
        assertTrue(inside.words("verdict").startsWith("The shocks are not fundamental"));
    }

    /** y = w + 2.5·w(−1) is the flipped form of φ = 0.4. With z = w + 3·w(−1) beside it, the two share no root. */
    @Test
    void aStateSpaceHasTheSameRootsAndASecondObservableRevealsTheShock() {
        Function<String, Findings> observing = names -> output(
                ANY,
                "",
                """
                "fundamentalness", "lags": [0, 40], "state_space": {"variables": ["y", "z", "twice"], "shocks": ["w"],"""
                        + " \"lagged\": " + Matrix.zeros(3, 3)
                        + ", \"states\": [[1, 2.5], [1, 3], [2, 5]], \"persistence\": [[0, 0], [1, 0]], \"innovations\": [[1], [0]], \"observed\": "
                        + names + "}");
        for (String names : List.of("[\"y\"]", "[\"y\", \"twice\"]")) {
            assertEquals(-0.4, observing.apply(names).array("roots").get(1, "real"), 1e-9);
            assertArrayEquals(
                    new double[] {1 / 7.25, 0.16},
                    observing.apply(names).array("recovered_share").toArray(),
                    1e-9);
        }
        assertEquals(Optional.of(true), observing.apply("[\"y\", \"z\"]").find("fundamental"));
        assertArrayEquals(
                new double[] {1, 1},
                observing.apply("[\"y\", \"z\"]").array("recovered_share").toArray(),
                1e-9);
    }

    private static double[] autocovariances(Values responses, int size) {
        Matrix paths = Matrix.rowMajor(
                size,
                size * 201,
                responses.order("variable", "horizon", "shock").toArray());
        return IntStream.range(0, 4)
                .boxed()
                .flatMapToDouble(lag -> Arrays.stream(Algebra.times(
                                paths.block(0, size * lag, size, size * (201 - lag)),
                                paths.block(0, 0, size, size * (201 - lag)).transpose())
                        .toArray()))
                .toArray();
    }

    @Test
    void flippingAnyRootMirrorsItAndKeepsTheAutocovariances() {
        Findings scalar = output(ANY, "", """
                "root-flips", "varma": {"moving_average": [[[0.4]]], "impact": [[3]]}, "roots": [1]""");
        assertArrayEquals(
                new double[] {2.5, 1.2},
                new double[] {
                    scalar.array("moving_average").value(0),
                    scalar.array("impact").value(0)
                },
                1e-10);
        for (int seed = 0; seed < 12; seed++) {
            Random random = new Random(seed);
            Supplier<Matrix> any = () -> Matrix.of(2, 2, (i, j) -> random.nextGaussian());
            int place = 1 + seed % 4;
            Findings found = output(
                    ANY,
                    "",
                    "\"root-flips\", \"horizon\": 200, \"roots\": [" + place + "], \"varma\": {\"autoregressive\": ["
                            + FactorData.SLOPES + "], \"moving_average\": [" + any.get() + ", " + any.get()
                            + "], \"impact\": " + any.get() + "}");
            Values responses = Values.of(found.array("responses"));
            assertArrayEquals(
                    autocovariances(responses.pick("form", "given"), 2),
                    autocovariances(responses.pick("form", "flipped"), 2),
                    1e-7);
            double mirrored = 1 / found.array("roots").get(place, "modulus");
            assertEquals(
                    found.array("roots").get(place, "imaginary") == 0 ? 1 : 2,
                    Arrays.stream(Runs.pick(found.array("flipped_roots"), "part", "modulus"))
                            .filter(modulus -> Math.abs(modulus - mirrored) < 1e-7)
                            .count());
        }
    }

    @Test
    void aBlaschkeFactorKeepsAFittedModelsAutocovariancesAndItsLongRun() {
        Results results = run(
                ANY,
                model("var", "\"variables\": [\"y1\"], \"lags\": 2") + ", \"identification\": \"recursive\","
                        + " \"outputs\": [{\"method\": \"responses\", \"horizon\": 200}, {\"method\": \"blaschke-responses\", \"shock\": \"y1\", \"root\": -0.4, \"horizon\": 200}]");
        LabelledArray given = results.array("outputs/responses/estimate");
        double[] flipped = results.array("outputs/blaschke-responses/estimate").toArray();
        assertArrayEquals(
                autocovariances(Values.of(given), 1), autocovariances(Values.of(given.withValues(flipped)), 1), 1e-10);
        assertEquals(0.4 * given.value(0), flipped[0], 1e-12);
        assertEquals(
                Arrays.stream(given.toArray()).sum(), Arrays.stream(flipped).sum(), 1e-10);
    }

    @Test
    void underFiscalForesightAnAutoregressionPutsThePeakOnImpact() {
        double kappa = 0.73 / 3;
        LabelledArray responses = output(ANY, "", """
                "root-flips", "horizon": 1, "foresight": {"persistence": 0.36, "discount": 0.27, "tax_rate": 0.25}""").array("responses");
        assertArrayEquals(
                new double[] {-kappa * 0.27, -kappa * (1 + 0.36 * 0.27), -kappa, -kappa * (0.36 + 0.27)},
                responses.toArray(),
                1e-10);
    }

    /** The model of Leeper, Walker and Yang (2013) in taxes, spending, output and a spread. */
    @Test
    void theAugmentedFiscalModelIsRecovered() {
        Matrix a = Matrix.ofRows(
                new double[] {1, 0, -2.08, 0}, new double[] {0, 1, 0, 0}, new double[] {0.2, -0.3, 1, 0}, new double[] {
                    -0.4, 0.1, 0.2, 1
                });
        Matrix impact = Algebra.solve(a, Matrix.of(4, 4, (i, j) -> i == j ? 1 : i == 1 && j == 0 ? 0.25 : 0))
                .orElseThrow();
        Results results = run(
                Simulated.var(1, 20_000, Algebra.scaled(0.5, Matrix.identity(4)), impact),
                model("var", """
                "variables": ["y1", "y2", "y3", "y4"], "lags": 1""")
                        + """
                , "identification": {"method": "ab", "shocks": ["tax", "spending", "output", "news"], "a": [[1, 0, -2.08, 0], [0, 1, 0, 0], [null, null, 1, 0], [null, null, null, 1]],"""
                        + " \"b\": [[null, 0, 0, 0], [null, null, 0, 0], [0, 0, null, 0], [0, 0, 0, null]]}, \"outputs\": []");
        assertArrayEquals(
                impact.toArray(), results.array("identification/impact").toArray(), 0.03);
    }

    @Test
    void noShockWithoutImpactHasMoreSummedSharesThanTheNews() {
        ToDoubleFunction<String> share = scheme -> Arrays.stream(
                        Values.of(output(ANY, VAR + ", \"identification\": {\"method\": " + scheme + "}", """
                "variance-decomposition", "horizon": 9, "cumulate": ["y2"]""")
                                        .array("estimate"))
                                .pick("variable", "y2")
                                .toArray())
                .average()
                .orElseThrow();
        String news = """
                "news", "variable": "y2", "horizon": 8, "cumulate": true""";
        Results results = run(ANY, VAR + ", \"identification\": {\"method\": " + news + "}, \"outputs\": []");
        double best = share.applyAsDouble(news);
        double searched = IntStream.range(0, 60)
                .mapToDouble(step -> share.applyAsDouble(
                        "\"zeros\", \"shocks\": [\"s\"], \"restrictions\": [\"response(y2, s, 0) = 0\", \""
                                + Math.cos(step * Math.PI / 60 + 0.01) + " * response(y1, s, 0) = "
                                + Math.sin(step * Math.PI / 60 + 0.01) + " * response(y3, s, 0)\"]"))
                .max()
                .orElseThrow();
        assertTrue(searched <= best + 1e-12 && searched > 0.995 * best, searched + " against " + best);
        assertEquals(best, results.array("identification/share").value(0), 1e-12);
        assertEquals(0, results.array("identification/impact").get("y2", "news"), 1e-12);
    }

    @Test
    void newsWithAFreeImpactIsTheLargestShareAtOneHorizon() {
        Function<String, Findings> found = scheme -> run(
                        ANY,
                        VAR + ", \"identification\": {\"variable\": \"y2\", \"method\": " + scheme
                                + "}, \"outputs\": []")
                .findings()
                .group("identification");
        Stream.of("impact", "share")
                .forEach(key -> Runs.assertSameValues(
                        found.apply("\"max-share\", \"horizon\": 41"),
                        found.apply("\"news\", \"rule\": \"kurmann-sims\""),
                        key,
                        1e-10));
    }
}
