package org.svarkit.signs;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Model;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.common.chains.ChainDraws;
import org.svarkit.fixtures.Bayes;
import org.svarkit.fixtures.Geweke;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.signs.constraints.SortedRestrictions;

/** The slice sampler against rejection sampling, and where that finds nothing. */
class SlicePosteriorTest {
    private static Analysis signs(int size, List<String> shocks, List<String> restrictions) {
        return Bayes.bvar(size, 1, "{\"method\": \"flat\"}")
                .with("identification", Step.of("signs").with("shocks", shocks).with("restrictions", restrictions))
                .outputs(Step.of("responses").with("horizon", 2));
    }

    private static Step slices(int draws) {
        return Step.of("slice-posterior")
                .with("draws", draws)
                .with("burn_in", 100)
                .with("chains", 2)
                .with("thinning", 2);
    }

    /** Twenty dates leave the reduced form loose, and the restrictions beyond impact cut into it. */
    @ParameterizedTest
    @ValueSource(strings = {"response(y3, b, 1) < 0", "dominant(y1, a, 1952Q1)"})
    void itGivesTheBandsOfRejection(String further) {
        Analysis analysis = signs(
                3,
                List.of("a", "b"),
                List.of("response(y1, a, 0..2) > 0", "response(y2, a, 0) < 0", "response(y2, b, 0) > 0", further));
        Dataset data = Simulated.random(2, 3, 20);
        LabelledArray rejected =
                Product.run(analysis.inference(Bayes.posterior(3000)), data).array(Bayes.RESPONSES);
        LabelledArray sliced =
                Product.run(analysis.inference(slices(3000)), data).array(Bayes.RESPONSES);
        Band band = rejected.bands().get(0);
        for (int cell = 0; cell < rejected.size(); cell++) {
            double tolerance = 0.15 * (band.upper(cell) - band.lower(cell));
            assertEquals(rejected.value(cell), sliced.value(cell), tolerance);
            assertEquals(band.lower(cell), sliced.bands().get(0).lower(cell), tolerance);
            assertEquals(band.upper(cell), sliced.bands().get(0).upper(cell), tolerance);
        }
    }

    /** With Σ near I, the impact must lie within a hundredth of the ray (1, 1, 1, 1, 1), where it is 1/√5. */
    @Test
    void itSamplesASetThatRejectionMisses() {
        Analysis analysis = signs(
                5,
                List.of("a"),
                IntStream.rangeClosed(2, 5)
                        .boxed()
                        .flatMap(i -> Stream.of(
                                "response(y" + i + ", a, 0) > 0.99 * response(y1, a, 0)",
                                "response(y" + i + ", a, 0) < 1.01 * response(y1, a, 0)"))
                        .toList());
        Dataset data = Simulated.var(1, 2000, Matrix.zeros(5, 5), Matrix.identity(5));
        Product.assertRefused(() ->
                Product.run(analysis.with("identification.budget", 200_000).inference(Bayes.posterior(100)), data));
        assertArrayEquals(
                new double[] {0.447, 0.447, 0.447, 0.447, 0.447},
                Product.run(analysis.inference(slices(100)), data)
                        .array(Bayes.IMPACT)
                        .toArray(),
                0.02);
    }

    /**
     * The prior is cut by three signs. The impact b is then the more often positive the more the errors are correlated, with the probability
     * 1/4 + asin(ρ)/2π, and under 7 degrees of freedom ρ has a density proportional to (1 − ρ²)², which gives it the mean 75/768. The first
     * element of b is a standard deviation times |cos θ|, and the response after it half-normal.
     */
    @Test
    void theSamplerPassesGewekesTest() {
        ToDoubleBiFunction<Model, double[]> later = (drawn, state) -> (state[0] * state[8] + state[1] * state[9])
                / Math.sqrt(0.09 * state[4])
                / Math.hypot(state[8], state[9]);
        new Geweke(Bayes.bvar(2, 1, """
  {"method": "normal-wishart", "means": [[0, 0], [0, 0]], "variance": 0.09, "covariance_scale": [[1, 0], [0, 4]], "degrees_of_freedom": 7}""").with("model.deterministic", List.of()))
                .sampling(estimate -> {
                    SortedRestrictions rules = new SortedRestrictions(
                            Product.restrictionLanguage(),
                            List.of("response(y1, a, 0..1) > 0", "response(y2, a, 0) > 0"),
                            List.of("a"),
                            estimate.sample(),
                            Bayes.dataset(estimate.sample().values()));
                    return new ChainDraws(
                            new SliceChain(
                                    SliceChain.conjugate((LinearModel) estimate), estimate.sample(), rules, () -> {}),
                            (state, random) -> SliceChain.model((LinearModel) estimate, state));
                })
                .expect("correlation", 75.0 / 768, (drawn, state) -> state[5] / Math.sqrt(state[4] * state[7]))
                .expectLinear(
                        "precision",
                        7.0 / 4,
                        model -> Cholesky.ofResiduals(model.covariance())
                                .inverse()
                                .get(1, 1))
                .expect("cosine", 2 / Math.PI, (drawn, state) -> state[8] / Math.sqrt(state[4]))
                .expect("later response", Math.sqrt(2 / Math.PI), later::applyAsDouble)
                .assertPasses(Simulated.random(3, 2, 4), 6000);
    }
}
