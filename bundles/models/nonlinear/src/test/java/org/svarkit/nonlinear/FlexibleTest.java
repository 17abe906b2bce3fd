package org.svarkit.nonlinear;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.fixtures.Processes.fit;
import static org.svarkit.fixtures.Processes.output;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.distribution.continuous.TDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.fixtures.Processes;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Runs;
import org.svarkit.fixtures.Values;

/** Kernel, sieve, semi-nonparametric and noncausal models. */
class FlexibleTest {
    private static final String RESPONSES = """
                "responses", "horizon": 3, "histories": ["1010Q1"], "paths": 16""";

    /** y2 follows the cosine of y1's lag. */
    private static Dataset curved(long seed, int dates) {
        return Processes.data(seed, dates, (t, path, random) ->
                new double[] {random.nextGaussian(), 2 * Math.cos(path[t - 1][0]) + 0.3 * random.nextGaussian()});
    }

    private static double integral(LabelledArray density) {
        Axis grid = density.axes().get(0);
        return Arrays.stream(density.toArray()).sum()
                * (Double.parseDouble(grid.label(grid.size() - 1)) - Double.parseDouble(grid.label(0)))
                / (grid.size() - 1);
    }

    @Test
    void aWideKernelIsTheMeanOrTheLinearVar() {
        Dataset data = Processes.linear(1, 100);
        Findings linear = fit(data, "var", "\"lags\": 1");
        for (String kernel : List.of("gaussian", "epanechnikov")) {
            String wide = "\"lags\": 1, \"bandwidth\": 1e6, \"kernel\": \"" + kernel + "\"";
            Runs.assertSameValues(linear, fit(data, "kernel-var", wide), "covariance", 1e-8);
            assertEquals(
                    Arrays.stream(data.get("y2").toArray(), 1, 100).average().orElseThrow(),
                    fit(data, "kernel-var", wide + ", \"local\": \"constant\"")
                            .array("means")
                            .get("y2", "1010Q1"),
                    1e-9);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"\"degree\": 1", "\"basis\": \"additive\", \"smoothness\": 1e14"})
    void theSmoothestSieveIsTheVar(String options) {
        Dataset data = Processes.linear(2, 100);
        Runs.assertSameValues(
                Processes.ofLinear(data, 2, "\"responses\", \"horizon\": 3"),
                output(data, "sieve-var", "\"lags\": 2, " + options, RESPONSES),
                "estimate",
                1e-8);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"sieve-var|\"degree\": 4", "sieve-var|\"basis\": \"additive\"", "kernel-var|\"bandwidth\": 0.2"})
    void aCurvedMeanIsRecovered(String method, String options) {
        Findings found = output(curved(3, 2500), method, "\"lags\": 1, " + options, """
                "responses", "horizon": 1, "sizes": [1.5, 0, -1.5], "histories": ["1010Q1..1034Q4"], "paths": 16""");
        // 2 cos δ less its mean, 2/√e.
        assertArrayEquals(
                DoubleStream.of(1.5, 0, -1.5)
                        .map(size -> 2 * Math.cos(size) - 2 / Math.sqrt(Math.E))
                        .toArray(),
                Values.of(found.array("estimate"))
                        .pick("variable", "y2")
                        .pick("shock", "y1")
                        .pick("horizon", 1)
                        .toArray(),
                0.15);
    }

    @Test
    void crossValidationChoosesANarrowKernelOnlyForACurvedMean() {
        Findings curved = fit(curved(3, 300), "kernel-var", "\"lags\": 1");
        assertTrue(curved.number("bandwidth") < 0.7
                && curved.number("cross_validated_log_likelihood")
                        > curved.number("linear_cross_validated_log_likelihood") + 100);
        assertTrue(fit(Processes.linear(3, 300), "kernel-var", "\"lags\": 1").number("bandwidth") > 1);
    }

    @Test
    void aLocalCovarianceFollowsTheTrueOne() {
        Dataset data = Processes.data(4, 1500, (t, path, random) ->
                new double[] {random.nextGaussian(), (path[t - 1][0] > 0 ? 2 : 0.5) * random.nextGaussian()});
        LabelledArray deviations = fit(
                        data, "kernel-var", "\"lags\": 1, \"bandwidth\": 0.3, \"local_covariance\": true")
                .array("standard_deviations");
        for (int sign : new int[] {1, -1}) {
            assertEquals(
                    sign > 0 ? 2 : 0.5,
                    IntStream.range(0, 1499)
                            .filter(t -> Math.abs(data.get("y1").get(t) - sign) < 0.2)
                            .mapToDouble(t -> deviations.value(1499 + t))
                            .average()
                            .orElseThrow(),
                    0.2);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "kernel-var|\"kernel\": \"gaussian\"",
                "kernel-var|\"kernel\": \"epanechnikov\"",
                "snp-var|\"interactions\": 2, \"arch_lags\": 1, \"starts\": 2"
            })
    void densitiesIntegrateToOne(String method, String options) {
        int steps = 81;
        String points = IntStream.range(0, steps * steps)
                .mapToObj(cell -> "[" + (cell / steps - 40) * 0.2 + ", " + (cell % steps - 40) * 0.2 + "]")
                .collect(Collectors.joining(", "));
        Findings found = output(
                curved(5, 200),
                method,
                "\"lags\": 1, " + options,
                "\"predictive-density\", \"grid\": 801, \"points\": [" + points + "]");
        assertEquals(1, Arrays.stream(found.array("joint").toArray()).sum() * 0.04, 2e-3);
        assertEquals(1, integral(found.array("marginal/y1")), 2e-3);
        assertEquals(1, integral(found.array("marginal/y2")), 2e-3);
    }

    @Test
    void anSnpDensityOfDegreeZeroIsGaussianAndAHigherOneFindsTwoModes() {
        Dataset linear = Processes.linear(6, 100);
        assertEquals(
                Processes.linearLikelihood(linear, 1),
                fit(linear, "snp-var", "\"lags\": 1, \"degree\": 0").number("log_likelihood"),
                1e-8);
        Dataset data = Processes.data(7, 1500, (t, path, random) ->
                new double[] {(random.nextBoolean() ? 1.5 : -1.5) + 0.8 * random.nextGaussian(), 0});
        double[] density = Runs.output(
                        data, Runs.model("snp-var", """
                "variables": ["y1"], "lags": 0, "degree": 4"""), "\"predictive-density\", \"points\": [[-1.5], [0], [1.5]]")
                .array("joint")
                .toArray();
        double peak = 0.5 / 0.8 / Math.sqrt(2 * Math.PI);
        assertArrayEquals(new double[] {peak, 2 * peak * Math.exp(-Math.pow(1.5 / 0.8, 2) / 2), peak}, density, 0.025);
    }

    /** (1 − AL)(1 − CL⁻¹)y = u with t(4) errors, A = diag(0.5, 0.2) and C = [0.6 0.2; 0 0.7]; or with the leads as a second lag. */
    private static Dataset leadAndLag(long seed, int dates, boolean noncausal) {
        Dataset causal = Processes.data(seed, dates + 100, (t, path, random) -> {
            double spread = Math.sqrt(4
                    / IntStream.range(0, 4)
                            .mapToDouble(i -> Math.pow(random.nextGaussian(), 2))
                            .sum());
            return new double[] {
                0.5 * path[t - 1][0] + spread * random.nextGaussian(),
                0.2 * path[t - 1][1] + spread * random.nextGaussian()
            };
        });
        double[][] path = new double[dates + 100][2];
        int direction = noncausal ? 1 : -1;
        for (int t = noncausal ? path.length - 2 : 1; t > 0 && t < path.length - 1; t -= direction) {
            path[t] = new double[] {
                causal.get("y1").get(t) + 0.6 * path[t + direction][0] + 0.2 * path[t + direction][1],
                causal.get("y2").get(t) + 0.7 * path[t + direction][1]
            };
        }
        return Dataset.of(causal.dates().first(), causal.names(), Matrix.of(dates, 2, (t, i) -> 3 + path[t + 50][i]));
    }

    @Test
    void theLikelihoodFindsTheSplitAndTheCoefficients() {
        Findings found = fit(leadAndLag(8, 2000, true), "noncausal-var", "\"lags_and_leads\": 2, \"starts\": 4");
        assertEquals(1, found.number("leads"));
        assertArrayEquals(
                new double[] {0.5, 0, 0, 0.2}, found.array("lag_coefficients").toArray(), 0.07);
        assertArrayEquals(
                new double[] {0.6, 0.2, 0, 0.7},
                found.array("lead_coefficients").toArray(),
                0.07);
        assertEquals(4, found.number("degrees_of_freedom"), 0.6);
        assertEquals(
                0,
                fit(leadAndLag(8, 1000, false), "noncausal-var", "\"lags_and_leads\": 2, \"starts\": 4")
                        .number("leads"));
        Product.assertRefused(
                () -> fit(Processes.linear(9, 300), "noncausal-var", "\"lags_and_leads\": 1"), "look Gaussian");
        Product.assertRefused(
                () -> output(leadAndLag(8, 200, true), "noncausal-var", "\"lags_and_leads\": 2", "\"responses\""),
                "no structural shocks");
    }

    @Test
    void withoutLeadsItIsTheStudentVar() {
        Dataset data = leadAndLag(10, 300, false);
        Results results = Processes.run(
                data,
                "noncausal-var",
                "\"lags_and_leads\": 2, \"leads\": 0",
                "{\"method\": \"forecast\", \"horizon\": 2}");
        Results student =
                Processes.run(data, "student-var", "\"lags\": 2", "{\"method\": \"forecast\", \"horizon\": 2}");
        assertArrayEquals(
                student.array("model/lag_coefficients").toArray(),
                results.array("model/lag_coefficients").toArray(),
                1e-4);
        assertArrayEquals(
                student.array("outputs/forecast/estimate").toArray(),
                results.array("outputs/forecast/estimate").toArray(),
                0.1);
    }

    /** In y_t = c·y_(t+1) + u_t the next value has the density f(y_T − c·y)·g(y)/g(y_T), with g that of y itself. */
    @Test
    void aNoncausalForecastIsTheConditionalMean() {
        Dataset data = leadAndLag(11, 600, true);
        Results results = Runs.run(
                data, Runs.model("noncausal-var", """
                "variables": ["y2"], "lags_and_leads": 1, "leads": 1""") + ", \"outputs\": [{\"method\": \"forecast\", \"horizon\": 1}]");
        double lead = results.array("model/lead_coefficients").value(0);
        double scale = Math.sqrt(results.array("model/scale").value(0));
        double mean = results.array("model/mean").value(0);
        TDistribution errors = new TDistribution(results.number("model/degrees_of_freedom"));
        double[] pool = IntStream.range(0, 4000)
                .mapToDouble(i -> scale * errors.inverseCumulativeProbability((i + 0.5) / 4000))
                .toArray();
        Random random = new Random(1);
        double[] sums = new double[2];
        double next = 0;
        for (int draw = 0; draw < 400_000; draw++) {
            next = lead * next + pool[random.nextInt(pool.length)];
            double weight = errors.density((data.get("y2").get(599) - mean - lead * next) / scale);
            sums[0] += weight;
            sums[1] += weight * next;
        }
        assertEquals(
                mean + sums[1] / sums[0],
                results.array("outputs/forecast/estimate").value(0),
                0.05);
    }
}
