package org.svarkit.nonlinear;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.fixtures.SamplerCases.DATES;
import static org.svarkit.fixtures.SamplerCases.PAIR;
import static org.svarkit.fixtures.SamplerCases.geweke;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.fixtures.Bayes;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;

/** The sampler of the additive model, by Geweke's test and against a simulated truth. */
class AdditiveSamplerTest {

    /** A state has 7 coefficients for each equation, the last 4 on knots; then from 14 the variances of the curves. */
    @Test
    void theAdditiveSamplerPassesGewekesTest() {
        geweke("""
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
                        .model(Bayes.step("{" + PAIR + """
                "method": "sieve-var", "basis": "additive", "limits": {"y1": [-2, 2]}}"""))
                        .inference(Bayes.posterior(400).with("burn_in", 100).with("levels", List.of(0.99)))
                        .outputs(Bayes.step("""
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

    @Test
    void refusesPriorsThatCannotWork() {
        Dataset data = Simulated.random(5, 2, 60);
        Map.of(
                        "\"method\": \"smooth-transition-var\", \"transition\": \"y1\", \"prior\": \"flat\"",
                                "flat prior",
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
