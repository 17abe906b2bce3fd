package org.svarkit.bayes;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.fixtures.Bayes.RESPONSES;
import static org.svarkit.fixtures.Bayes.SLOPES;
import static org.svarkit.fixtures.Bayes.assertRelative;
import static org.svarkit.fixtures.Bayes.bvar;
import static org.svarkit.fixtures.Bayes.coefficients;
import static org.svarkit.fixtures.Bayes.dataset;
import static org.svarkit.fixtures.Bayes.drawn;
import static org.svarkit.fixtures.Bayes.matrix;
import static org.svarkit.fixtures.Bayes.posterior;
import static org.svarkit.fixtures.Bayes.regressors;
import static org.svarkit.fixtures.Bayes.sd;
import static org.svarkit.fixtures.Bayes.step;
import static org.svarkit.fixtures.Bayes.targets;
import static org.svarkit.fixtures.Bayes.var;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Bayes.Drawn;
import org.svarkit.fixtures.Geweke;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.Coefficients;

/** Normal priors that do not involve Σ, against generalised least squares and Geweke's test. */
class NormalPriorsTest {
    private static final Dataset DATA = Simulated.random(1, 2, 50);
    private static final Matrix SIGMA = Matrix.rowMajor(2, 2, new double[] {1, 0.6, 0.6, 2});
    private static final String KNOWN = "\"method\": \"litterman\", \"covariance\": [[1, 0.6], [0.6, 2]]";
    /** Σ⁻¹ has the mean 8·S⁻¹ = [[2, -1], [-1, 1]]. */
    private static final String WISHART = "\"covariance_scale\": [[8, 8], [8, 16]], \"degrees_of_freedom\": 8";

    /** GLS on the whitened system of a VAR(2), extended by the rows [C c]. */
    private static LeastSquares extended(Matrix rows) {
        Matrix white = Cholesky.ofResiduals(SIGMA).whiten(Matrix.identity(2));
        Matrix x = regressors(DATA, 2, 2);
        Matrix y = Algebra.times(targets(DATA, 2, 2), white.transpose());
        return LeastSquares.of(
                Stacks.above(
                        Matrix.of(96, 10, (row, cell) -> white.get(row % 2, cell / 5) * x.get(row / 2, cell % 5)),
                        rows.block(0, 0, rows.rows(), 10)),
                Stacks.above(Stacks.column(y.toArray()), rows.block(0, 10, rows.rows(), 1)));
    }

    @Test
    void theMinnesotaPriorHasTheBooksVariancesAndBeliefsExtendTheSample() {
        // Section 5.2.3 with λ = 0.3, θ = 0.4, σ_1 = 1 and σ_2 = 2: λ/l on own lags, and λθσ_i/(lσ_j) on the others.
        double[] deviations = {1e9, 0.3, 0.06, 0.15, 0.03, 1e9, 0.24, 0.3, 0.12, 0.15};
        Matrix rows = Matrix.of(10, 11, (i, j) -> (j == i || (j == 10 && (i == 1 || i == 7)) ? 1 : 0) / deviations[i]);
        Analysis analysis = bvar(
                2,
                2,
                "{" + KNOWN
                        + ", \"lambda\": 0.3, \"cross_variable\": 0.4, \"scales\": [1, 4], \"constant_variance\": 1e18}");
        assertArrayEquals(extended(rows).coefficients().toArray(), coefficients(Product.run(analysis, DATA)), 1e-10);

        LeastSquares theil =
                extended(Stacks.above(rows, Matrix.ofRows(new double[] {0, 0, 10, 0, 0, 0, 0, 0, -20, 0, 3})));
        Drawn drawn = drawn(
                analysis.inference(posterior(10_000))
                        .with(
                                "model.prior.beliefs",
                                List.of(
                                        step(
                                                "{\"equation\": \"coefficient(y1, y2, 1) - 2 * coefficient(y2, y1, 2) = 0.3\", \"sd\": 0.1}"))),
                DATA);
        assertArrayEquals(theil.coefficients().toArray(), coefficients(drawn.results()), 1e-10);
        for (int cell = 0; cell < 10; cell++) {
            int own = cell;
            double expected = Math.sqrt(theil.inverseGram().get(cell, cell));
            assertRelative(
                    expected,
                    coefficients(drawn.results(), "model", "standard_errors").toArray()[cell],
                    1e-9);
            assertRelative(
                    expected,
                    sd(drawn.each(draw -> Coefficients.of(draw.linear()).toArray()[own])),
                    0.03);
        }
    }

    @Test
    void aFlatPriorGivesLeastSquaresOrGlsAndATightOneItsMean() {
        Analysis flat = bvar(2, 2, "{\"method\": \"litterman\", \"variance\": 1e20}");
        assertArrayEquals(coefficients(Product.run(var(2, 2), DATA)), coefficients(Product.run(flat, DATA)), 1e-10);
        assertArrayEquals(
                new double[] {0, 1, 0, 0, 0, 0, 0, 1, 0, 0},
                coefficients(Product.run(flat.with("model.prior.variance", 1e-16), DATA)),
                1e-10);

        List<Step> zeros = List.of(step("""
                {"series": ["y2"], "equations": ["y1"]}"""));
        assertArrayEquals(
                coefficients(
                        Product.run(var(2, 2).with("model.method", "subset-var").with("model.zeros", zeros), DATA)),
                coefficients(Product.run(flat.with("model.prior.zeros", zeros), DATA)),
                1e-10);
        Drawn drawn = drawn(
                bvar(2, 2, "{\"method\": \"independent\"}")
                        .with("model.prior.zeros", zeros)
                        .inference(posterior(100)),
                DATA);
        assertArrayEquals(
                new double[100],
                drawn.each(draw -> Math.abs(draw.linear().slopes().get(0, 1))
                        + Math.abs(draw.linear().slopes().get(0, 3))));
    }

    @Test
    void equationByEquationIsTheSystemWithADiagonalCovariance() {
        Analysis separate = bvar(2, 2, """
                {"method": "litterman", "scales": [1, 2], "covariance": "diagonal"}""");
        Results system = Product.run(
                separate.with("model.prior.covariance", Matrix.rowMajor(2, 2, new double[] {1, 0, 0, 2})), DATA);
        for (String what : List.of("coefficients", "standard_errors")) {
            assertArrayEquals(
                    coefficients(system, "model", what).toArray(),
                    coefficients(Product.run(separate, DATA), "model", what).toArray(),
                    1e-12);
        }
    }

    @Test
    void demeanedDataNeedNoConstant() {
        Results results = Product.run(bvar(2, 2, "{\"method\": \"flat\"}").with("model.demean", true), DATA);
        Matrix values = matrix(results, "model/data").transpose();
        Results centred =
                Product.run(var(2, 2).with("model.deterministic", List.of()), dataset(Algebra.centred(values)));
        assertArrayEquals(centred.array(SLOPES).toArray(), results.array(SLOPES).toArray(), 1e-12);
        assertArrayEquals(
                centred.array("model/residuals").toArray(),
                results.array("model/residuals").toArray(),
                1e-12);
    }

    /** The larger model is drawn equation by equation. */
    @ParameterizedTest
    @CsvSource({"2, 2", "4, 10"})
    void aTightPriorOnTheCovarianceGivesTheNormalPosterior(int size, int lags) {
        Dataset data = Simulated.random(2, size, 80);
        Matrix sigma = Matrix.of(size, size, (i, j) -> i == j ? 1 : 0.5);
        Results exact = Product.run(
                bvar(size, lags, "{\"method\": \"litterman\", \"lambda\": 0.5}").with("model.prior.covariance", sigma),
                data);
        Results gibbs = Product.run(
                bvar(size, lags, """
                {"method": "independent", "lambda": 0.5, "degrees_of_freedom": 1e8}""")
                        .with("model.prior.covariance_scale", Algebra.scaled(1e8, sigma))
                        .inference(posterior(6000).with("burn_in", 50)),
                data);
        double[] deviations = coefficients(exact, "model", "standard_errors").toArray();
        double[] means = coefficients(gibbs, "model/posterior", "coefficients").toArray();
        double[] spread =
                coefficients(gibbs, "model/posterior", "standard_errors").toArray();
        for (int cell = 0; cell < means.length; cell++) {
            assertEquals(coefficients(exact)[cell], means[cell], 0.1 * deviations[cell]);
            assertRelative(deviations[cell], spread[cell], 0.05);
        }
    }

    private static Geweke withWishart(Analysis analysis) {
        return new Geweke(analysis)
                .expectLinear(
                        "precision",
                        2,
                        model -> Cholesky.ofResiduals(model.covariance())
                                .inverse()
                                .get(0, 0))
                .expectLinear(
                        "cross precision",
                        -1,
                        model -> Cholesky.ofResiduals(model.covariance())
                                .inverse()
                                .get(0, 1));
    }

    @Test
    void theIndependentSamplerPassesGewekesTest() {
        withWishart(bvar(
                        2,
                        1,
                        "{\"method\": \"independent\", \"variance\": 0.09, \"own_lag_mean\": 0.3, " + WISHART + "}"))
                .expectLinear("own slope", 0.3, model -> model.slopes().get(0, 0))
                .expectLinear(
                        "squared slope", 0.09, model -> Math.pow(model.slopes().get(1, 0), 2))
                .expectLinear(
                        "product of constants",
                        0,
                        model -> model.termCoefficients().get(0, 0)
                                * model.termCoefficients().get(1, 0))
                .assertPasses(Simulated.random(3, 2, 7), 8000);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.2})
    void theSelectionSamplerPassesGewekesTest(double spike) {
        withWishart(bvar(
                                2,
                                1,
                                "{\"method\": \"selection\", \"inclusion\": 0.3, \"variance\": 0.16, \"own_lag_mean\": 0.2, "
                                        + WISHART + "}")
                        .with("model.prior.spike", spike))
                .expect("inclusion", 0.3, (model, state) -> state[state.length - 2])
                .expectLinear("own slope", 0.3 * 0.2, model -> model.slopes().get(0, 0))
                .expectLinear(
                        "squared slope",
                        0.16 * (0.3 + 0.7 * spike * spike),
                        model -> Math.pow(model.slopes().get(1, 0), 2))
                .assertPasses(Simulated.random(3, 2, 7), 8000);
    }

    @Test
    void inclusionProbabilitiesAreThoseOfAllModelsEnumerated() {
        // An AR(2) with known variance 1: each of four models has the density N(0, I + 0.25·XX').
        Matrix x = regressors(DATA, 1, 2).block(0, 1, 48, 2);
        double[] weights = IntStream.range(0, 4)
                .mapToDouble(model -> {
                    Matrix used = Matrix.of(48, 2, (t, j) -> (model >> j & 1) * 0.5 * x.get(t, j));
                    Cholesky factor = Cholesky.ofResiduals(
                            Algebra.plus(Matrix.identity(48), Algebra.times(used, used.transpose())));
                    return Math.exp(-(factor.logDeterminant()
                                            + Math.pow(
                                                    Subspaces.length(factor.whiten(targets(DATA, 1, 2))
                                                            .toArray()),
                                                    2))
                                    / 2)
                            * Math.pow(0.4 / 0.6, Integer.bitCount(model));
                })
                .toArray();
        double total = Arrays.stream(weights).sum();
        Analysis analysis =
                bvar(1, 2, """
                {"method": "selection", "inclusion": 0.4, "variance": 0.25, "covariance_scale": [[1e8]], "degrees_of_freedom": 1e8}""").with("model.deterministic", List.of()).inference(posterior(20_000));
        assertArrayEquals(
                new double[] {(weights[1] + weights[3]) / total, (weights[2] + weights[3]) / total},
                Product.run(analysis, DATA).array("model/posterior/inclusion").toArray(),
                0.015);

        Results normal = Product.run(bvar(1, 2, """
                {"method": "litterman", "variance": 0.25, "own_lag_mean": 0, "covariance": [[1]]}""").with("model.deterministic", List.of()), DATA);
        assertArrayEquals(
                normal.array(SLOPES).toArray(),
                Product.run(analysis.with("model.prior.inclusion", 1), DATA)
                        .array("model/posterior/lag_coefficients")
                        .toArray(),
                0.005);
    }

    @Test
    void theSteadyStateSamplerPassesGewekesTest() {
        withWishart(bvar(2, 1, """
                {"method": "steady-state", "variance": 0.09, "own_lag_mean": 0.3, "intervals": {"y1": [0.04, 3.96], "y2": [-1.98, -0.02]}, \
                """ + WISHART + "}"))
                .expect("mean", 2, (model, state) -> state[state.length - 2])
                .expect("its variance", 0.25, (model, state) -> Math.pow(state[state.length - 1] + 1, 2))
                .expectLinear(
                        "constant", 0.7 * 2, model -> model.termCoefficients().get(0, 0))
                .expectLinear(
                        "squared slope", 0.09, model -> Math.pow(model.slopes().get(1, 0), 2))
                .assertPasses(Simulated.random(3, 2, 7), 8000);
    }

    @Test
    void aTightSteadyStatePinsTheLongForecast() {
        Results results = Product.run(
                bvar(2, 1, """
                {"method": "steady-state", "intervals": {"y1": [0.999, 1.001]}}""")
                        .inference(posterior(8000).with("burn_in", 50))
                        .outputs(Step.of("forecast").with("horizon", 40)),
                DATA);
        assertEquals(1, results.array("outputs/forecast/estimate").value(39), 0.06);
        assertEquals(1, results.array("model/posterior/steady_state").value(0), 1e-4);
    }

    @Test
    void aTightRandomWalkPriorLeavesThePricePuzzleOfTheBooksFigures() {
        Dataset data = Product.sharedData("koop-korobilis.csv");
        for (String prior : List.of("normal-wishart", "independent")) {
            Analysis analysis = bvar(3, 4, "{\"method\": \"" + prior + "\", \"degrees_of_freedom\": 4}")
                    .with("model.variables", List.of("infl", "ur", "r"))
                    .with("model.prior.covariance_scale", Matrix.identity(3))
                    .identification(Step.of("recursive"))
                    .inference(posterior(2000).with("burn_in", 100))
                    .outputs(Step.of("responses").with("horizon", 24));
            Function<Double, LabelledArray> at =
                    variance -> Product.run(analysis.with("model.prior.variance", variance), data)
                            .array(RESPONSES);
            // Figures 5.3 and 5.4: inflation first rises after a tightening, and under a loose prior falls later.
            assertTrue(at.apply(0.01).get("infl", "r", 4) > 0 && at.apply(1.0).get("infl", "r", 20) < 0, prior);
        }
    }
}
