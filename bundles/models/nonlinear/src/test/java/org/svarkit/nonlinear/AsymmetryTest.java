package org.svarkit.nonlinear;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.fixtures.Processes.fit;
import static org.svarkit.fixtures.Processes.output;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.method.Output;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.fixtures.Probe;
import org.svarkit.fixtures.Processes;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Runs;
import org.svarkit.fixtures.Values;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.LeastSquares;

/** Kilian and Vigfusson's model and its tests, and state-dependent projections. */
class AsymmetryTest {
    private static final String METHOD = "asymmetric-var";

    /** y1 = persistence·y1(−1) + feedback·y2(−1) + w1, and y2 = 0.4·y2(−1) − 0.3·y1 + asymmetry·(f + 0.5·f(−1)) + w2 for the net increase f. */
    private static Dataset data(long seed, int dates, double persistence, double feedback, double asymmetry, int span) {
        double[] levels = new double[dates];
        double[] increases = new double[dates];
        return Processes.data(seed, dates, span, (t, path, random) -> {
            double change = persistence * path[t - 1][0] + feedback * path[t - 1][1] + random.nextGaussian();
            levels[t] = levels[t - 1] + change;
            increases[t] = Math.max(
                    0, levels[t] - Arrays.stream(levels, t - span, t).max().orElseThrow());
            return new double[] {
                change,
                0.4 * path[t - 1][1]
                        - 0.3 * change
                        + asymmetry * (increases[t] + 0.5 * increases[t - 1])
                        + random.nextGaussian()
            };
        });
    }

    @Test
    void theNetIncreaseIsOverEarlierLevelsAndACensoredVarIsInconsistent() {
        assertArrayEquals(
                new double[] {Double.NaN, Double.NaN, 0, 0.5, 1.5, 0},
                Runs.formula(Runs.series(1, 3, 2, 3.5, 5, 4), "net_increase(x, 2)"));
        Dataset symmetric = data(1, 20_000, 0, 0, 0, 1);
        Results censored = Runs.run(
                symmetric,
                "\"data\": {\"series\": {\"up\": \"net_increase(frac_diff(y1, -1))\"}}, "
                        + Runs.model("var", """
                "variables": ["up", "y2"], "lags": 1""")
                        + """
                , "identification": {"method": "recursive"}, "outputs": [{"method": "responses", "scale": {"up": {"variable": "up", "impact": 1}}}]""");
        // The truth is −0.3; censoring multiplies it by Cov(x, x⁺)/Var(x⁺) = 0.5/(0.5 − 1/2π).
        assertEquals(
                -0.3 * 0.5 / (0.5 - 0.5 / Math.PI),
                censored.array("outputs/responses/estimate").get("y2", "up", 0),
                0.04);
        assertTrue(Product.warnings(censored).contains("censored-series"));
        assertEquals(
                -0.3,
                output(symmetric, METHOD, "\"lags\": 1", "\"responses\", \"horizon\": 0, \"paths\": 16")
                        .array("estimate")
                        .get("y2", "y1", 0),
                0.03);
    }

    @Test
    void coefficientsAreRecovered() {
        Dataset data = data(2, 12_000, 0.3, 0.2, -0.8, 4);
        LabelledArray found = fit(data, METHOD, "\"lags\": 1, \"span\": 4").array("coefficients");
        assertArrayEquals(
                new double[] {0.4, -0.3, -0.8, -0.4, 1},
                Values.of(found)
                        .pick("equation", "y2")
                        .pick("regressor", "y2(-1)", "y1", "net increase", "net increase(-1)", "own shock")
                        .toArray(),
                0.08);
    }

    /** Simulating with the fitted shocks must give back the data, whatever the model recomputes along the way. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                """
                "asymmetric-var", "lags": 2, "span": 3, "relation": [1, -0.5]""",
                """
                "threshold-var", "lags": 1, "transition": "y1 - y2", "window": 3, "difference": true, "regimes": 3""",
                "\"threshold-var\", \"lags\": 2, \"error_correction\": {}",
                """
                "smooth-transition-var", "lags": 1, "transition": ["y1", "time"]""",
                "\"sieve-var\", \"lags\": 2",
                "\"sieve-var\", \"lags\": 1, \"basis\": \"additive\"",
                """
                "garch-in-mean", "lags": 1, "in_mean": {"y2": ["y1"]}, "in_mean_lags": 1, "starts": 2""",
                """
                "kernel-var", "lags": 1, "local_covariance": true, "bandwidth": 1""",
                """
                "snp-var", "lags": 1, "arch_lags": 2, "starts": 2"""
            })
    void theFittedShocksRebuildTheData(String model) {
        Product.with(
                Output.class,
                "rebuilt",
                new Probe(Output.Needs.MODEL, (subject, context) -> {
                    NonlinearModel fitted = subject.nonlinearEstimate();
                    Sample sample = fitted.sample();
                    Matrix path = fitted.simulate(
                            sample,
                            sample.initialRows() + 49,
                            fitted.shockHistory().block(50, 0, 12, 2),
                            context.random());
                    return Findings.EMPTY.with(
                            "error",
                            Algebra.maxAbs(
                                    Algebra.minus(path, sample.values().block(sample.initialRows() + 50, 0, 12, 2))));
                }),
                () -> {
                    Results results = Runs.run(
                            Processes.inMean(3, 300, -0.5),
                            "\"model\": {" + Processes.PAIR + ", \"method\": " + model
                                    + """
                }, "inference": {"method": "residual-bootstrap", "draws": 12},"""
                                    + " \"outputs\": [{\"method\": \"rebuilt\"}, {\"method\": \"responses\", \"horizon\": 2, \"histories\": [\"1030Q1\"], \"paths\": 16}]");
                    assertEquals(0, results.number("outputs/rebuilt/error"), 1e-8);
                    Band band =
                            results.array("outputs/responses/estimate").bands().get(1);
                    assertTrue(band.lower(1) < band.upper(1));
                });
    }

    @Test
    void testsHaveTheirSizeUnderSymmetry() {
        int samples = 60;
        String options =
                ", \"horizon\": 1, \"sizes\": [1, 2], \"draws\": 100, \"paths\": 64, \"histories\": [\"1010Q1..1010Q4\"]";
        double[] means = new double[4];
        for (int seed = 0; seed < samples; seed++) {
            Results results = Processes.run(
                    data(seed, 300, 0.3, 0.2, 0, 2),
                    METHOD,
                    "\"lags\": 1, \"span\": 2",
                    "{\"method\": \"symmetry-test\"" + options + "}, {\"method\": \"time-dependence-test\"" + options
                            + "}");
            means[0] += results.array("model/slope_tests").get("y2", "statistic") / samples;
            for (int test = 1; test < 3; test++) {
                LabelledArray table =
                        results.array("outputs/" + (test == 1 ? "symmetry-test" : "time-dependence-test") + "/tests");
                assertEquals(
                        List.of(1.0, 2.0),
                        List.of(
                                table.get("1010Q1..1010Q4", "y1", "+2", "df"),
                                table.get("1010Q1..1010Q4", "y2", "+2", "df")));
                means[test] += table.get("1010Q1..1010Q4", "y2", "+2", "statistic") / samples;
            }
            means[3] += Arrays.stream(results.array("outputs/symmetry-test/family_p_values")
                                    .toArray())
                            .min()
                            .orElseThrow()
                    / samples;
        }
        assertArrayEquals(new double[] {2, 2, 2}, Arrays.copyOf(means, 3), 3 * Math.sqrt(4.0 / samples));
        // The least of the family's p-values is uniform once it allows for the others.
        assertEquals(0.5, means[3], 3 * Math.sqrt(1.0 / 12 / samples));
    }

    @Test
    void asymmetryIsFoundAndCumulatingLeavesTheTestAlone() {
        Dataset data = data(4, 300, 0.3, 0.2, -0.8, 1);
        String test = """
                "symmetry-test", "horizon": 1, "draws": 100, "sizes": [2]""";
        Findings plain = output(data, METHOD, "\"lags\": 1", test);
        assertTrue(plain.array("family_p_values").get("all", "y2", "+2") < 0.02);
        Runs.assertSameValues(
                plain, output(data, METHOD, "\"lags\": 1", test + ", \"cumulate\": [\"y1\", \"y2\"]"), "tests", 1e-6);
        assertTrue(output(data, METHOD, "\"lags\": 1", """
                "time-dependence-test", "horizon": 1, "draws": 100, "histories": ["1020Q1"]""").array("tests").get("1020Q1", "y2", "+2", "p_value") < 0.01);
    }

    /** On impact a threshold model is linear, so those gaps are zero and the test has one degree of freedom. */
    @Test
    void aThresholdModelIsTestedAgainstSamplesOfTheLinearVar() {
        Findings found = output(data(4, 400, 0, 0, -3, 1), "threshold-var", "\"lags\": 1, \"transition\": \"y1\"", """
                "symmetry-test", "horizon": 1, "draws": 60, "sizes": [2], "paths": 64, "histories": ["1020Q1"]""");
        assertEquals(0, found.array("gaps").get("1020Q1", "y2", "+2", 0));
        assertEquals(1, found.array("tests").get("1020Q1", "y2", "+2", "df"));
        assertTrue(found.array("family_p_values").get("1020Q1", "y2", "+2") < 0.05);
    }

    @Test
    void contributionsAddUpWhereTheShocksDoNotInteract() {
        String decomposition = """
                "prediction-error-decomposition", "from": "1020Q1", "horizon": 6, "cumulate": ["y2"], "paths": 100000""";
        Dataset data = data(5, 300, 0, 0, -1.5, 2);
        Findings apart = output(data, METHOD, "\"lags\": 1, \"span\": 2, \"observed_shock\": true", decomposition);
        assertArrayEquals(new double[14], Runs.pick(apart.array("estimate"), "component", "remainder"), 0.06);
        assertArrayEquals(
                new double[7],
                Values.of(apart.array("estimate"))
                        .pick("variable", "y1")
                        .pick("component", "y2")
                        .toArray());
        Findings together = output(data(5, 300, 0.3, 0.5, -1.5, 2), METHOD, "\"lags\": 1, \"span\": 2", decomposition);
        assertTrue(Arrays.stream(Runs.pick(together.array("estimate"), "component", "remainder"))
                .anyMatch(rest -> Math.abs(rest) > 0.15));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void thePlugInEstimatorIsTheSimulatedResponseToAnAddedShock(int span) {
        Results results = Processes.run(
                data(6, 6000, 0, 0, -0.8, span),
                METHOD,
                "\"lags\": 2, \"observed_shock\": true, \"span\": " + span,
                """
                {"method": "plug-in-responses", "horizon": 5}, {"method": "responses", "horizon": 5, "sizes": [1, -1], "impulse": "added"}""");
        LabelledArray plugIn = results.array("outputs/plug-in-responses/estimate");
        assertArrayEquals(
                Runs.pick(results.array("outputs/responses/estimate"), "shock", "y1"), plugIn.toArray(), 0.01);
        if (span == 1) {
            assertEquals(-0.3 - 0.8 * 0.684373, plugIn.get("y2", "+1", 0), 0.05);
        }
    }

    @Test
    void projectionsWithOneStateAreTheLinearOnes() {
        Dataset data = data(7, 200, 0, 0, 0, 1);
        Findings one = Runs.output(data, "", """
                "state-projections", "variables": ["y2"], "shock": "y1", "lags": 1, "horizon": 2""");
        Matrix rows = Matrix.of(
                197,
                5,
                (t, j) -> j == 0
                        ? data.get("y1").get(t + 1)
                        : j == 1
                                ? 1
                                : j == 4
                                        ? data.get("y2").get(t + 3)
                                        : data.get("y" + (j - 1)).get(t));
        assertEquals(
                LeastSquares.of(rows.block(0, 0, 197, 4), rows.block(0, 4, 197, 1))
                        .coefficients()
                        .get(0, 0),
                one.array("estimate").get("y2", "all", 2),
                1e-10);
    }

    @Test
    void projectionsRecoverTheResponsesOfAnExogenousState() {
        Random noise = new Random(1);
        boolean[] high = new boolean[20_000];
        IntStream.range(0, high.length).forEach(t -> high[t] = noise.nextBoolean());
        Dataset plain = Processes.data(8, high.length, (t, path, random) -> {
            double shock = random.nextGaussian();
            return new double[] {
                shock,
                (high[t - 1] ? 0.8 : 0.2) * path[t - 1][1] + (high[t - 1] ? 2 : 1) * shock + random.nextGaussian()
            };
        });
        Dataset data = plain.with(Series.of("s", plain.dates(), t -> high[t] ? 1 : 0))
                .with(Series.of("measured", plain.dates(), t -> plain.get("y1").get(t) + noise.nextGaussian()));
        String common = """
                "state-projections", "variables": ["y2"], "state": "s", "lags": 1, "horizon": 1, \
                """;
        double[] truth = {1, 0.5, 2, 1};
        Results observed =
                Runs.run(data, "\"outputs\": [{\"name\": \"it\", \"method\": " + common + "\"shock\": \"y1\"}]");
        assertArrayEquals(truth, observed.array("outputs/it/estimate").toArray(), 0.07);
        assertEquals(
                1 / Math.sqrt(10_000),
                observed.array("outputs/it/standard_errors").value(0),
                0.001);
        assertTrue(observed.array("outputs/it/tests").get("y2", 1, "p_value") < 1e-6
                && Product.warnings(observed).contains("endogenous-state"));
        assertArrayEquals(
                truth,
                Runs.output(data, "", common + "\"shock\": \"measured\", \"instrument\": \"y1\"")
                        .array("estimate")
                        .toArray(),
                0.1);
        assertArrayEquals(
                truth,
                Values.of(output(data, "threshold-var", """
                "lags": 1, "transition": "s", "thresholds": [0.5], "test_draws": 0""", """
                "responses", "horizon": 1, "histories": ["regimes"]""").array("estimate"))
                        .pick("variable", "y2")
                        .pick("shock", "y1")
                        .toArray(),
                0.07);
    }
}
