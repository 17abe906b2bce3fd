package org.svarkit.regimes;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.fixtures.Bayes.RESPONSES;
import static org.svarkit.fixtures.Bayes.dataset;
import static org.svarkit.fixtures.Bayes.posterior;
import static org.svarkit.fixtures.Bayes.step;
import static org.svarkit.fixtures.Bayes.var;

import java.util.Arrays;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.NonlinearEstimator;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Geweke;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;
import org.svarkit.numerics.linear.Stacks;

/** The Markov-switching VAR by Gibbs sampling. */
class SwitchingPosteriorTest {
    private static final Analysis SWITCHING = var(2, 1)
            .with("model.method", "markov-switching-bvar")
            .with("model.prior", step("""
                {"method": "minnesota", "own_lag_mean": 0, "lambda": 1, "constant_variance": 1}"""))
            .with("model.pilot_sweeps", 100)
            .inference(posterior(400).with("burn_in", 100));

    /** With three regimes of an AR(1): P at 0, then constant, slope and variance of each regime from 9, and the regimes of the dates from 18. */
    private static double error(Sample sample, double[] state, int date) {
        int first = 9 + 3 * (int) state[18 + date];
        return (sample.values().get(date + 1, 0)
                        - state[first]
                        - state[first + 1] * sample.values().get(date, 0))
                / Math.sqrt(state[first + 2]);
    }

    @Test
    void passesGewekesTestAndStaysWithThePriorsProbability() {
        new Geweke(
                        NonlinearEstimator.class,
                        step(
                                """
                {"method": "markov-switching-bvar", "variables": ["y1"], "lags": 1, "regimes": 3, "pilot_sweeps": 1,"""
                                        + " \"prior\": {\"method\": \"normal-wishart\", \"variance\": 0.2, \"own_lag_mean\": 0.2, \"covariance_scale\": [[4]], \"degrees_of_freedom\": 8}}"))
                .simulating((drawn, state, random) -> {
                    double[] values = drawn.sample().values().column(0);
                    for (int t = 0; t < 8; t++) {
                        int first = 9 + 3 * (int) state[18 + t];
                        values[t + 1] = state[first]
                                + state[first + 1] * values[t]
                                + Math.sqrt(state[first + 2]) * random.nextGaussian();
                    }
                    return dataset(Stacks.column(values));
                })
                .expect("staying", 0.9, (drawn, state) -> (state[0] + state[4] + state[8]) / 3)
                // The weight 18 on the diagonal gives p_ii the second moment 18·19/(20·21).
                .expect("its square", 18.0 * 19 / 420, (drawn, state) -> Math.pow(state[4 * (int) state[18]], 2))
                .expect("stayed", 0.9, (drawn, state) -> state[18] == state[19] ? 1 : 0)
                .expect("precision", 2, (drawn, state) -> 1 / state[11 + 3 * (int) state[22]])
                .expect("slope", 0.2, (drawn, state) -> state[10 + 3 * (int) state[20]])
                .expect("squared error", 1, (drawn, state) -> Math.pow(error(drawn.sample(), state, 4), 2))
                .assertPasses(Simulated.random(1, 1, 9), 12_000);
    }

    @Test
    void recoversRegimesAndTheirResponses() {
        Random random = new Random(2);
        double[][] values = new double[401][2];
        IntUnaryOperator regime = t -> t / 40 % 2;
        IntStream.range(1, 401)
                .forEach(t -> Arrays.setAll(
                        values[t],
                        i -> (regime.applyAsInt(t) == 0 ? 0.7 : -0.2) * values[t - 1][i]
                                + (regime.applyAsInt(t) == 0 ? 1 : 3) * random.nextGaussian()));
        Step responses = step("""
                {"method": "responses", "horizon": 1, "histories": ["regimes"], "shocks": ["y1"], "paths": 16}""");
        Results results = Product.run(
                SWITCHING.outputs(responses, responses.with("frozen", true).with("name", "frozen")),
                dataset(Matrix.ofRows(values)));
        LabelledArray probabilities = results.array("model/posterior/smoothed_probabilities");
        assertTrue(IntStream.range(0, 400)
                        .filter(t -> probabilities.value(400 * regime.applyAsInt(t + 1) + t) > 0.5)
                        .count()
                > 380);
        LabelledArray transition = results.array("model/posterior/transition");
        assertArrayEquals(new double[] {0.97, 0.03, 0.03, 0.97}, transition.toArray(), 0.02);
        LabelledArray frozen = results.array("outputs/frozen/estimate");
        assertArrayEquals(new double[] {1, 0.7, 3, -0.6}, Arrays.copyOf(frozen.toArray(), 4), 0.3);
        // When the regime may change, the next slope is the mean of the two.
        LabelledArray slopes = results.array("model/posterior/coefficients");
        double gap = slopes.get("regime 1", "y1", "y1(-1)") - slopes.get("regime 2", "y1", "y1(-1)");
        assertEquals(
                transition.value(2) * gap * frozen.value(2),
                results.array(RESPONSES).value(3) - frozen.value(3),
                0.04);
        assertFalse(Product.warnings(results).contains("label-switching"));
    }

    @Test
    void warnsWhereTheDataHaveNoRegimesAndRefusesAFlatPrior() {
        Dataset linear = Simulated.random(3, 2, 60);
        assertTrue(Product.warnings(Product.run(SWITCHING, linear)).contains("label-switching"));
        Product.assertRefused(() -> Product.run(SWITCHING.with("model.prior", "flat"), linear), "proper prior");
    }
}
