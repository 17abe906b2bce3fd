package org.svarkit.regimes;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.NonlinearEstimator;
import org.svarkit.api.model.Model;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.fixtures.Bayes;
import org.svarkit.fixtures.Geweke;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;
import org.svarkit.numerics.linear.Stacks;

/** The samplers of the smooth-transition and the additive VAR. */
class NonlinearSamplersTest {
    /** E Σ⁻¹ = 8·S⁻¹ = [2.5 −1; −1 2], and a coefficient's variance is 0.15·Σ_ii. */
    private static final String PRIOR =
            """
                "prior": {"method": "normal-wishart", "variance": 0.15, "own_lag_mean": 0.3, "covariance_scale": [[4, 2], [2, 5]], "degrees_of_freedom": 8}""";

    private static final String PAIR = "\"variables\": [\"y1\", \"y2\"], \"lags\": 1, \"bayesian\": true, ";
    private static final int DATES = 21;

    /** The next values after a row that holds y1 and no y2, under one impulse to each shock. */
    private static Matrix next(Model drawn, int origin, double y1, double first, double second) {
        Sample history = drawn.sample().withValues(Matrix.of(DATES, 2, (t, i) -> i == 0 ? y1 : 0));
        return ((NonlinearModel) drawn)
                .simulate(history, origin, Matrix.ofRows(new double[] {first, second}), new Random(0));
    }

    private static double firstVariance(Model drawn) {
        return Math.pow(
                next(drawn, 0, 0, 1, 0).get(0, 0) - next(drawn, 0, 0, 0, 0).get(0, 0), 2);
    }

    private static double secondPrecision(Model drawn) {
        return Math.pow(
                next(drawn, 0, 0, 0, 1).get(0, 1) - next(drawn, 0, 0, 0, 0).get(0, 1), -2);
    }

    private static Geweke geweke(String model) {
        return new Geweke(NonlinearEstimator.class, Bayes.step("{" + PAIR + PRIOR + ", " + model + "}"))
                .simulating((drawn, state, random) -> Bayes.dataset(Stacks.above(
                        drawn.sample().values().block(0, 0, 1, 2),
                        ((NonlinearModel) drawn)
                                .simulate(
                                        drawn.sample(),
                                        0,
                                        Matrix.of(DATES - 1, 2, (t, i) -> random.nextGaussian()),
                                        random))))
                .expect("first precision", 7.0 / 4, (drawn, state) -> 1 / firstVariance(drawn))
                .expect("second precision", 2, (drawn, state) -> secondPrecision(drawn));
    }

    private static double share(double free) {
        return 1 / (1 + Math.exp(-free));
    }

    /** With time as the transition, the prior of γ and c does not depend on the data. */
    @Test
    void theSmoothTransitionsSamplerPassesGewekesTest() {
        geweke("""
                "method": "smooth-transition-var", "transition": "time", "starts": 1, "trim": 0.35""")
                .expect("place of log γ", 0.5, (drawn, state) -> share(state[0]))
                .expect("its square", 1.0 / 3, (drawn, state) -> Math.pow(share(state[0]), 2))
                .expect("place of c", 0.5, (drawn, state) -> share(state[1]))
                .expect("its spread", 1.0 / 12, (drawn, state) -> Math.pow(share(state[1]) - 0.5, 2))
                .expect(
                        "last slope",
                        0.3,
                        (drawn, state) -> next(drawn, DATES - 2, 1, 0, 0).get(0, 0)
                                - next(drawn, DATES - 2, 0, 0, 0).get(0, 0))
                .expect("first intercept's square", 0.15, (drawn, state) -> {
                    double location = 7 + 7 * share(state[1]);
                    double weight =
                            share(0.5 * Math.pow(400, share(state[0])) * (1 - location) / Math.sqrt(399.0 / 12));
                    return Math.pow(next(drawn, 0, 0, 0, 0).get(0, 0), 2)
                            / firstVariance(drawn)
                            / (weight * weight + (1 - weight) * (1 - weight));
                })
                .assertPasses(Simulated.random(1, 2, DATES), 3000);
    }

    /** A state has 7 coefficients for each equation, the last 4 on knots; then from 14 the variances of the curves. */
    @Test
    void theAdditiveSamplerPassesGewekesTest() {
        geweke(
                        """
                "method": "sieve-var", "basis": "additive", "knots": 2, "smoothness": 4, "limits": {"y1": [-2, 2], "y2": [-1, 3]}""")
                .expect("own slope", 0.3, (drawn, state) -> state[1])
                .expect("cross slope's square", 0.15, (drawn, state) -> state[2] * state[2] / state[18])
                .expect("first curve's precision", 4 / 0.5, (drawn, state) -> 1 / state[14])
                .expect("last curve's precision", 4 / 0.625, (drawn, state) -> 1 / state[17])
                .expect("second difference's square", 1, (drawn, state) -> state[10] * state[10] / state[16])
                .expect(
                        "two equations' curves",
                        0,
                        (drawn, state) -> state[3] * state[10] / Math.sqrt(state[14] * state[16]))
                .assertPasses(Simulated.random(2, 2, DATES), 8000);
    }

    @Test
    void thePosteriorFindsTheOneCurveThatBendsAndCoversIt() {
        Random random = new Random(3);
        double[][] path = new double[400][2];
        for (int t = 1; t < path.length; t++) {
            path[t] =
                    new double[] {random.nextDouble(-2, 2), 2 * Math.cos(path[t - 1][0]) + 0.3 * random.nextGaussian()};
        }
        Results results = Product.run(
                Analysis.EMPTY
                        .model(Bayes.step(
                                "{" + PAIR + """
                "method": "sieve-var", "basis": "additive", "limits": {"y1": [-2, 2]}}"""))
                        .inference(Bayes.posterior(400).with("burn_in", 100).with("levels", List.of(0.99)))
                        .outputs(
                                Bayes.step(
                                        """
                {"method": "responses", "horizon": 1, "sizes": [0], "shocks": ["y1"], "histories": ["1960Q1"], "paths": 400}""")),
                Bayes.dataset(Matrix.ofRows(path)));
        LabelledArray curves = results.array("model/posterior/curves");
        double mean = IntStream.range(0, 41)
                .mapToDouble(step -> 2 * Math.cos(step / 10.0 - 2))
                .average()
                .orElseThrow();
        for (int step = 5; step < 41; step += 10) {
            double truth = 2 * Math.cos(step / 10.0 - 2) - mean;
            assertTrue(curves.bands().get(0).lower(82 + step) < truth
                    && truth < curves.bands().get(0).upper(82 + step));
            assertEquals(truth, curves.value(82 + step), 0.12);
        }
        LabelledArray smoothness = results.array("model/posterior/smoothness");
        assertTrue(smoothness.get("y2", "y1(-1)") < 2 && smoothness.get("y2", "y2(-1)") > 20);
        // 2 cos 0 less the mean of 2 cos y1, which is sin 2.
        assertEquals(2 - Math.sin(2), results.array(Bayes.RESPONSES).get("y2", "y1", 1), 0.15);
    }

    /** With a prior that leaves no room, both regimes are the VAR of its mean; in a VECM, the nearest one that has the relation. */
    @ParameterizedTest
    @ValueSource(strings = {"\"transition\": \"y1\"", "\"error_correction\": {\"beta\": [1, -1]}"})
    void aTightPriorHoldsBothRegimesAtItsMean(String option) {
        LabelledArray responses = Product.run(
                        Analysis.EMPTY
                                .model(
                                        Bayes.step(
                                                "{" + PAIR + "\"method\": \"smooth-transition-var\", " + option
                                                        + ", \"prior\": {\"method\": \"normal-wishart\", \"variance\": 1e-12, \"means\": [[0, 0.6, 0.4], [0, 0.1, 0.9]]}}"))
                                .inference(Bayes.posterior(100).with("burn_in", 50))
                                .outputs(
                                        Bayes.step(
                                                """
                {"method": "responses", "horizon": 1, "shocks": ["y2"], "scale": {"y2": {"variable": "y2", "impact": 1}}, "paths": 16, "histories": ["1960Q1"]}""")),
                        Simulated.random(4, 2, 80))
                .array(Bayes.RESPONSES);
        assertArrayEquals(new double[] {0, 0.4, 1, 0.9}, responses.toArray(), 1e-3);
    }

    @Test
    void refusesPriorsThatCannotWork() {
        Dataset data = Simulated.random(5, 2, 60);
        Map.of(
                        "\"method\": \"smooth-transition-var\", \"transition\": \"y1\", \"prior\": \"flat\"", "flat prior",
                        "\"method\": \"sieve-var\"", "additive",
                        """
                "method": "sieve-var", "basis": "additive", "limits": {"y1": [1, 1]}""", "a least and a greater")
                .forEach((model, phrase) -> Product.assertRefused(
                        () -> Product.run(
                                Analysis.EMPTY
                                        .model(Bayes.step("{" + PAIR + model + "}"))
                                        .outputs(),
                                data),
                        phrase));
    }
}
