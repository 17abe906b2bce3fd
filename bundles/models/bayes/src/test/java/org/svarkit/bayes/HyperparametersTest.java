package org.svarkit.bayes;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.fixtures.Bayes.EVIDENCE;
import static org.svarkit.fixtures.Bayes.RESPONSES;
import static org.svarkit.fixtures.Bayes.assertRelative;
import static org.svarkit.fixtures.Bayes.bvar;
import static org.svarkit.fixtures.Bayes.coefficients;
import static org.svarkit.fixtures.Bayes.dataset;
import static org.svarkit.fixtures.Bayes.matrix;
import static org.svarkit.fixtures.Bayes.peers;
import static org.svarkit.fixtures.Bayes.peersPrior;
import static org.svarkit.fixtures.Bayes.posterior;
import static org.svarkit.fixtures.Bayes.step;
import static org.svarkit.fixtures.Bayes.var;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Geweke;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.ReferenceCase;
import org.svarkit.fixtures.Simulated;
import org.svarkit.fixtures.Values;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Subspaces;

/** Hyperparameters that the data choose, against R's BVAR, grids, quadrature and Geweke's test. */
class HyperparametersTest {
    private static final Dataset DATA = Simulated.random(1, 2, 60);

    private static Step hierarchical(ReferenceCase reference) {
        return peersPrior(reference)
                .with("lambda", "hierarchical")
                .with("sum_of_coefficients", "hierarchical")
                .with("single_unit_root", "hierarchical");
    }

    @Test
    void findsTheModeOfTheHyperparameters() {
        ReferenceCase reference = new ReferenceCase("peers/bvar-hierarchical");
        Step all = hierarchical(reference);
        Map<String, String> paths =
                Map.of("lambda", "model/lambda", "mu", "model/sum_of_coefficients", "delta", "model/single_unit_root");
        Map.of(
                        "lambda_only",
                        peers(reference, peersPrior(reference).with("lambda", "hierarchical")),
                        "with_dummies",
                        peers(reference, all),
                        "with_psi",
                        peers(reference, all.with("scales", "hierarchical")),
                        "seven_variables",
                        peers(
                                reference,
                                (List<?>) reference.value("model/variants/seven_variables/variables"),
                                all.with("scales", reference.value("model/variants/seven_variables/psi"))))
                .forEach((variant, analysis) -> {
                    Results results = Product.run(analysis);
                    reference
                            .at("expected/" + variant + "/mode")
                            .getAsJsonObject()
                            .asMap()
                            .forEach((name, mode) -> assertRelative(
                                    mode.getAsDouble(),
                                    name.startsWith("psi")
                                            ? results.array("model/scales").value(name.charAt(3) - '1')
                                            : results.number(paths.get(name)),
                                    reference.numbers("tolerance/mode_relative")[0]));
                    for (String key : List.of("log_posterior", "log_marginal_likelihood")) {
                        reference.expect(
                                variant + "/" + key,
                                Values.of(results.number("model/" + key)),
                                cell -> reference.numbers("tolerance/" + key + "_absolute")[0]);
                    }
                });
    }

    @ParameterizedTest
    @ValueSource(strings = {"metropolis", "importance", "acceptance"})
    void everySamplerMeetsTheQuadratureOfTheHyperparameters(String sampler) {
        ReferenceCase reference = new ReferenceCase("peers/bvar-hierarchical");
        Results results = Product.run(peers(reference, hierarchical(reference))
                .inference(posterior(6000).with("sampler", sampler)));
        LabelledArray found = results.array("model/posterior/hyperparameters");
        Band band = found.bands().get(0);
        double[] expected = reference.numbers("expected/quantiles_by_quadrature");
        for (int i = 0; i < 3; i++) {
            assertArrayEquals(
                    new double[] {1, 1, 1},
                    new double[] {
                        band.lower(i) / expected[i], found.value(i) / expected[3 + i], band.upper(i) / expected[6 + i]
                    },
                    0.05);
        }
        assertTrue(results.number("inference/chain/effective_size") > 1000);
    }

    @Test
    void importanceAndAcceptanceSamplingMeasureTheKernelsMass() {
        // A gamma hyperprior with mode 0.3 and sd 0.2 has shape 4 and scale 0.1.
        Analysis analysis = bvar(2, 1, """
                {"method": "minnesota", "own_lag_mean": 0, "lambda": {"mode": 0.3, "sd": 0.2}}""");
        double base = Product.run(analysis, DATA).number(EVIDENCE);
        double mass = IntStream.range(0, 100)
                .mapToDouble(i -> 0.01 + 0.02 * i)
                .map(lambda -> 0.02
                        * Math.pow(lambda, 3)
                        * Math.exp(-10 * lambda)
                        / 6e-4
                        * Math.exp(Product.run(analysis.with("model.prior.lambda", lambda), DATA)
                                        .number(EVIDENCE)
                                - base))
                .sum();
        for (String sampler : List.of("importance", "acceptance")) {
            assertEquals(
                    base + Math.log(mass),
                    Product.run(analysis.inference(posterior(4000).with("sampler", sampler)), DATA)
                            .number("inference/chain/log_kernel_mass"),
                    0.025);
        }
    }

    @Test
    void theHierarchicalSamplerPassesGewekesTest() {
        // E λ² = 4·5·0.1² for that gamma, and Σ⁻¹ has the mean (K + 2)/ψ. Given both, a slope has the variance
        // λ²Σ_ii/ψ_j.
        new Geweke(bvar(2, 1, """
                {"method": "minnesota", "own_lag_mean": 0, "scales": [1, 4], "constant_variance": 1, "lambda": {"mode": 0.15, "sd": 0.1}}"""))
                .expectLinear(
                        "precision",
                        1,
                        model -> Cholesky.ofResiduals(model.covariance())
                                .inverse()
                                .get(1, 1))
                .expectLinear(
                        "own slope",
                        0.05,
                        model -> Math.pow(model.slopes().get(0, 0), 2)
                                / model.covariance().get(0, 0))
                .expectLinear(
                        "other slope",
                        0.05 / 4,
                        model -> Math.pow(model.slopes().get(0, 1), 2)
                                / model.covariance().get(0, 0))
                .expectLinear(
                        "constant",
                        1,
                        model -> Math.pow(model.termCoefficients().get(1, 0), 2)
                                / model.covariance().get(1, 1))
                .assertPasses(Simulated.random(2, 2, 7), 5000);
    }

    @Test
    void aNarrowHyperpriorGivesThePosteriorOfItsMode() {
        Analysis fixed = bvar(2, 2, "{\"method\": \"minnesota\", \"lambda\": 0.1}")
                .identification(Step.of("recursive"))
                .outputs(Step.of("responses"))
                .inference(posterior(4000));
        Band expected = Product.run(fixed, DATA).array(RESPONSES).bands().get(0);
        Band found = Product.run(fixed.with("model.prior.lambda", step("{\"mode\": 0.1, \"sd\": 0.0005}")), DATA)
                .array(RESPONSES)
                .bands()
                .get(0);
        for (int cell = 0; cell < expected.size(); cell++) {
            assertEquals(expected.upper(cell), found.upper(cell), 0.15 * (expected.upper(cell) - expected.lower(cell)));
        }
    }

    @Test
    void choosesLambdaAsAGridOfEachCriterionDoes() {
        Dataset data = Simulated.random(4, 6, 50);
        Analysis analysis = bvar(6, 2, "{\"method\": \"minnesota\", \"own_lag_mean\": 0}")
                .with("model.prior.scales", Collections.nCopies(6, 1));
        BiFunction<Double, Dataset, Results> at = (lambda, sample) -> Product.run(
                analysis.with("model.prior.lambda", lambda)
                        .outputs(Step.of("forecast").with("horizon", 1)),
                sample);
        double likeliest = Product.run(analysis.with("model.prior.lambda", "optimise"), data)
                .number("model/lambda");
        for (double factor : List.of(0.1, 0.99, 1.01, 10.0)) {
            assertTrue(at.apply(likeliest * factor, data).number(EVIDENCE)
                    < at.apply(likeliest, data).number(EVIDENCE));
        }

        ToDoubleFunction<Results> squares = results ->
                Math.pow(Subspaces.length(matrix(results, "model/residuals").row(0)), 2);
        Results matched = Product.run(analysis.with("model.prior.lambda", step("""
                {"choose": "fit", "variables": ["y1"]}""")), data);
        assertRelative(squares.applyAsDouble(Product.run(var(1, 2), data)), squares.applyAsDouble(matched), 1e-6);
        assertRelative(
                squares.applyAsDouble(matched) / squares.applyAsDouble(at.apply(1e-9, data)),
                matched.number("model/fit"),
                1e-6);

        DoubleUnaryOperator loss = lambda -> IntStream.range(38, 50)
                .mapToDouble(t -> Math.pow(
                        data.get("y2").get(t)
                                - at.apply(
                                                lambda,
                                                data.withSample(
                                                        data.dates().first(),
                                                        data.dates().get(t - 1)))
                                        .array("outputs/forecast/estimate")
                                        .value(1),
                        2))
                .average()
                .orElseThrow();
        Results best = Product.run(analysis.with("model.prior.lambda", step("""
                {"choose": "forecast", "variables": ["y2"], "origins": 12}""")), data);
        assertRelative(loss.applyAsDouble(best.number("model/lambda")), best.number("model/forecast_loss"), 1e-9);
        assertTrue(Stream.of(0.01, 0.1, 0.3, 1.0)
                .allMatch(lambda -> loss.applyAsDouble(lambda) >= best.number("model/forecast_loss")));
    }

    @Test
    void weighsDownAPandemicAndLearnsItsSize() {
        Random random = new Random(6);
        double[] factors = IntStream.range(-200, 30)
                .mapToDouble(j -> j < 0 ? 1 : j == 0 ? 10 : j == 1 ? 40 : 1 + 19 * Math.pow(0.8, j - 2))
                .toArray();
        double[][] path = new double[230][4];
        IntStream.range(1, 230)
                .forEach(t -> Arrays.setAll(path[t], i -> 0.5 * path[t - 1][i] + factors[t] * random.nextGaussian()));
        Dataset data = dataset(Matrix.ofRows(path));
        Analysis loose = bvar(4, 1, """
                {"method": "minnesota", "lambda": 1e5, "pandemic": {"from": "2000Q1", "scales": [10, 40, 20], "decay": 0.8}}""");
        Results weighted = Product.run(
                var(4, 1)
                        .with("model.method", "pandemic-var")
                        .with("model.from", "2000Q1")
                        .with("model.scales", List.of(10, 40, 20))
                        .with("model.decay", 0.8),
                data);
        assertArrayEquals(coefficients(weighted), coefficients(Product.run(loose, data)), 1e-7);

        Results learnt = Product.run(bvar(4, 1, """
                {"method": "minnesota", "own_lag_mean": 0, "pandemic": {"from": "2000Q1"}}""").inference(posterior(2000).with("levels", List.of(0.99))), data);
        Band band = learnt.array("model/posterior/hyperparameters").bands().get(0);
        double[] truth = {10, 40, 20, 0.8};
        for (int i = 0; i < truth.length; i++) {
            assertTrue(
                    band.lower(i) < truth[i] && truth[i] < band.upper(i) && band.upper(i) < 12 * band.lower(i),
                    "hyperparameter " + i);
        }
    }
}
