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
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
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
import org.svarkit.numerics.linear.Dense;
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

    /** With two regimes of a VAR(1) in two variables: P at 0, each regime's 6 coefficients and Σ from 4, and the dates' regimes from 24. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "\"varying\": [\"intercept\", \"covariance\"]",
                "\"varying\": [\"slopes\"], \"equations\": [\"y2\"]"
            })
    void passesGewekesTestWhereRegimesShareParameters(String what) {
        boolean slopes = what.contains("slopes");
        // Σ has the mean [1 0.5; 0.5 1], and a coefficient the variance 0.1 · Σ. A regime's own y2 coefficient, given
        // the shared one of y1, has 0.075.
        Geweke.Quantity gap = (drawn, state) -> Math.pow(slopes ? state[9] - state[19] : state[4] - state[14], 2);
        new Geweke(NonlinearEstimator.class, step("""
{"method": "markov-switching-bvar", "variables": ["y1", "y2"], "lags": 1, "persistence": 0.7, "pilot_sweeps": 1, %s,
 "prior": {"method": "normal-wishart", "variance": 0.1, "own_lag_mean": 0.2, "covariance_scale": [[7, 3.5], [3.5, 7]], "degrees_of_freedom": 10}}""".formatted(what)))
                .simulating((drawn, state, random) -> {
                    double[][] values = Dense.rows(drawn.sample().values());
                    for (int t = 0; t < 6; t++) {
                        int at = 4 + 10 * (int) state[24 + t];
                        double first = Math.sqrt(state[at + 6]) * random.nextGaussian();
                        double slope = state[at + 7] / state[at + 6];
                        double[] errors = {
                            first,
                            slope * first + Math.sqrt(state[at + 9] - slope * state[at + 7]) * random.nextGaussian()
                        };
                        for (int i = 0; i < 2; i++) {
                            values[t + 1][i] = state[at + 3 * i]
                                    + state[at + 3 * i + 1] * values[t][0]
                                    + state[at + 3 * i + 2] * values[t][1]
                                    + errors[i];
                        }
                    }
                    return dataset(Matrix.ofRows(values));
                })
                .expect("stayed", 0.7, (drawn, state) -> state[24] == state[25] ? 1 : 0)
                .expect("shared slope", 0.2, (drawn, state) -> state[5])
                .expect("its variance", 0.1, (drawn, state) -> Math.pow(state[15] - 0.2, 2))
                .expect("across equations", 0.05, (drawn, state) -> state[6] * (state[9 + 10 * (int) state[27]] - 0.2))
                .expect("gap between regimes", slopes ? 0.15 : 0.2, gap)
                .expect("variance", 1, (drawn, state) -> state[10 + 10 * (int) state[26]])
                .expect("covariance", 0.5, (drawn, state) -> state[11 + 10 * (int) state[28]])
                .assertPasses(Simulated.random(1, 2, 7), 6000);
    }

    @Test
    void onlyWhatIsListedSwitches() {
        Random random = new Random(4);
        Dataset data = dataset(Matrix.of(161, 2, (t, i) -> random.nextGaussian() + (i == 1 ? 6 * (t / 40 % 2) : 0)));
        Analysis shifts = SWITCHING
                .with("model.lags", 0)
                .with("model.prior", step("""
{"method": "normal-wishart", "variance": 100, "own_lag_mean": 0, "covariance_scale": [[1, 0], [0, 1]], "degrees_of_freedom": 4}"""))
                .with("inference.draws", 600)
                .outputs(step("""
{"method": "responses", "horizon": 0, "paths": 16, "histories": ["1960Q1"]}"""))
                .with("model.varying", List.of("intercept"))
                .with("model.equations", List.of("y2"));
        Results results = Product.run(shifts, data);
        double[] constants = results.array("model/posterior/coefficients").toArray();
        assertArrayEquals(new double[] {0, 0, 0, 6}, constants, 0.35);
        assertEquals(constants[0], constants[2]);
        assertEquals(
                results.array("model/posterior/covariance").value(3),
                results.array("model/posterior/covariance").value(7));
        assertEquals(
                List.of(),
                results.warnings().stream()
                        .filter(w -> !w.code().equals("few-effective-draws"))
                        .toList());
        Product.assertRefused(() -> Product.run(shifts.with("model.order_by", "y1"), data), "same in all regimes");
        Product.assertRefused(
                () -> Product.run(shifts.with("model.varying", List.of("slopes")), data), "nothing that the model has");
    }
}
