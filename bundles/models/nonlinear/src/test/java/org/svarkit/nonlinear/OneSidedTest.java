package org.svarkit.nonlinear;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.distribution.continuous.TDistribution;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.Results;
import org.svarkit.fixtures.Processes;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Runs;

/** The noncausal VAR with lags alone and roots on both sides of the unit circle. */
class OneSidedTest {
    private static final String FORM = "\"form\": \"one-sided\", ";

    /** y = 3 + [1 1; 0 1]·(s, n), with s_t = 0.5·s_(t−1) + e1 and n_t = 2·n_(t−1) + e2 for errors that are jointly t(4). */
    private static Dataset data(long seed, int dates) {
        Random random = new Random(seed);
        double[][] errors = new double[dates + 100][];
        Arrays.setAll(errors, t -> {
            double spread = Math.sqrt(4
                    / IntStream.range(0, 4)
                            .mapToDouble(i -> Math.pow(random.nextGaussian(), 2))
                            .sum());
            double first = random.nextGaussian();
            return new double[] {spread * first, spread * (0.6 * first + random.nextGaussian())};
        });
        double[] causal = new double[errors.length];
        double[] noncausal = new double[errors.length];
        for (int t = 1, back = errors.length - 2; t < errors.length; t++, back--) {
            causal[t] = 0.5 * causal[t - 1] + errors[t][0];
            noncausal[back] = (noncausal[back + 1] - errors[back + 1][1]) / 2;
        }
        return Dataset.of(
                Period.quarter(1000, 1),
                List.of("y1", "y2"),
                Matrix.of(dates, 2, (t, i) -> 3 + noncausal[t + 50] + (i == 0 ? causal[t + 50] : 0)));
    }

    @Test
    void theRootsOnBothSidesAreRecovered() {
        Findings found = Processes.fit(data(1, 3000), "noncausal-var", FORM + "\"lags_and_leads\": 1");
        assertEquals(1, found.number("noncausal_roots"));
        assertArrayEquals(
                new double[] {0.5, 1.5, 0, 2}, found.array("lag_coefficients").toArray(), 0.15);
        assertEquals(4, found.number("degrees_of_freedom"), 0.6);
        Product.assertRefused(
                () -> Processes.fit(Processes.linear(9, 300), "noncausal-var", FORM + "\"lags_and_leads\": 1"),
                "look Gaussian");
    }

    /** For one series (1 − aL)(1 − cL⁻¹) is −cL⁻¹(1 − aL)(1 − L/c), so the forms are one model. */
    @Test
    void forOneSeriesItIsTheMultiplicativeForm() {
        Dataset data = Runs.with(data(2, 600), "y", "y2 + 0.6 * lag(y2, 1) + 0.36 * lag(y2, 2) + 0.2 * lag(y2, 3)");
        Results[] both = Stream.of(FORM, "")
                .map(form -> Runs.run(
                        data,
                        Runs.model("noncausal-var", form + "\"variables\": [\"y\"], \"lags_and_leads\": 2")
                                + ", \"outputs\": [{\"method\": \"forecast\", \"horizon\": 3}]"))
                .toArray(Results[]::new);
        assertEquals(1, both[1].number("model/leads"));
        assertEquals(both[1].number("model/log_likelihood"), both[0].number("model/log_likelihood"), 1e-5);
        assertArrayEquals(
                new double[] {
                    1 / both[1].array("model/lead_coefficients").value(0),
                    both[1].array("model/lag_coefficients").value(0)
                },
                both[0].array("model/root_moduli").toArray(),
                1e-3);
        assertArrayEquals(
                both[1].array("outputs/forecast/estimate").toArray(),
                both[0].array("outputs/forecast/estimate").toArray(),
                0.05);
    }

    /**
     * With w'A = λw' for the root outside, n = w'y is noncausal by itself, and its next error v has the density
     * f(v)·g(λn + v) for g that of n. The errors are elliptical, so their mean given v is their regression on it.
     */
    @Test
    void theForecastIsTheConditionalMean() {
        Dataset all = data(3, 700);
        int last = IntStream.range(600, 700)
                .filter(t -> all.get("y2").get(t) > 4.2)
                .findFirst()
                .orElseThrow();
        Results results = Processes.run(
                all.withSample(all.dates().first(), all.dates().get(last)),
                "noncausal-var",
                FORM + "\"lags_and_leads\": 1",
                "{\"method\": \"forecast\", \"horizon\": 1}");
        double[] a = results.array("model/lag_coefficients").toArray();
        double[] s = results.array("model/scale").toArray();
        double[] mean = results.array("model/mean").toArray();
        double root = (a[0] + a[3]) / 2 + Math.sqrt(Math.pow(a[0] - a[3], 2) / 4 + a[1] * a[2]);
        double[] w = {a[2] / (root - a[0]), 1};
        double[] shared = {s[0] * w[0] + s[1], s[2] * w[0] + s[3]};
        double variance = w[0] * shared[0] + shared[1];
        double[] now = {all.get("y1").get(last) - mean[0], all.get("y2").get(last) - mean[1]};
        TDistribution errors = new TDistribution(results.number("model/degrees_of_freedom"));
        double[] pool = IntStream.range(0, 4000)
                .mapToDouble(i -> Math.sqrt(variance) * errors.inverseCumulativeProbability((i + 0.5) / 4000))
                .toArray();
        Random random = new Random(1);
        double[] sums = new double[2];
        double next = 0;
        for (int draw = 0; draw < 400_000; draw++) {
            next = (next + pool[random.nextInt(pool.length)]) / root;
            double error = next - root * (w[0] * now[0] + now[1]);
            double weight = errors.density(error / Math.sqrt(variance));
            sums[0] += weight;
            sums[1] += weight * error;
        }
        assertArrayEquals(
                IntStream.range(0, 2)
                        .mapToDouble(i -> mean[i]
                                + a[2 * i] * now[0]
                                + a[2 * i + 1] * now[1]
                                + shared[i] / variance * sums[1] / sums[0])
                        .toArray(),
                results.array("outputs/forecast/estimate").toArray(),
                0.06);
    }
}
