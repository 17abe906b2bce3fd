package org.svarkit.dsge;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.svarkit.fixtures.StructuralCases.IMPACT;
import static org.svarkit.fixtures.StructuralCases.RESPONSES;
import static org.svarkit.fixtures.StructuralCases.matrix;
import static org.svarkit.fixtures.StructuralCases.product;
import static org.svarkit.fixtures.StructuralCases.step;
import static org.svarkit.fixtures.StructuralCases.values;
import static org.svarkit.fixtures.StructuralCases.var;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;

/** Theoretical models, their VAR forms, and simulation studies. */
class TheoryTest {
    private static final Dataset DATA = Simulated.random(1, 3, 101);
    private static final String FORM = "outputs/var-representation/";

    /**
     * Rummel's equation 8 for inflation, output and the interest rate. He prints only its solution, so the seven
     * parameters were fitted to those 18 numbers, with an eigenvector solution in numpy.
     */
    private static final Matrix CURRENT = Matrix.ofRows(
            new double[] {1, -0.002214, 0}, new double[] {0, 1, 0.004536}, new double[] {0, -0.154253 * 0.60516, 1});

    private static final Matrix EXPECTED = Matrix.ofRows(
            new double[] {0.558639, 0, 0}, new double[] {0.004536, 0.486152, 0}, new double[] {0.154253 * 1.643008, 0, 0
            });
    private static final Matrix LAGGED =
            Matrix.of(3, 3, (i, j) -> i == j ? new double[] {0.441361, 0.513848, 0.845747}[i] : 0);

    @Test
    void reproducesRummelsSolution() {
        Step model = Step.of("rational-expectations")
                .with("variables", List.of("y1", "y2", "y3"))
                .with("current", CURRENT)
                .with("expected", EXPECTED)
                .with("lagged", LAGGED);
        Results results = Product.run(Analysis.EMPTY.model(model).identification(Step.of("model-shocks")), DATA);
        Matrix transition =
                Matrix.rowMajor(3, 3, results.array("model/lag_coefficients").toArray());
        Matrix forward = product(EXPECTED, product(transition, transition));

        assertArrayEquals(
                product(CURRENT, transition).toArray(),
                Matrix.of(3, 3, (i, j) -> forward.get(i, j) + LAGGED.get(i, j)).toArray(),
                1e-11);
        assertArrayEquals(
                transition.toArray(), product(matrix(results, IMPACT), LAGGED).toArray(), 1e-11);
        assertArrayEquals(
                new double[] {1.772, 0.106, -0.013, -0.004, 1.870, -0.037, 0.350, 0.221, 0.991},
                results.array(IMPACT).toArray(),
                0.003);
        assertArrayEquals(
                new double[] {0.782, 0.056, -0.011, -0.002, 0.961, -0.031, 0.154, 0.114, 0.838},
                transition.toArray(),
                0.003);
    }

    @ParameterizedTest
    @CsvSource({"2, 0.1, indeterminate", "0.2, 1.1, no stable solution", "1, 0.6, no unique stable solution"})
    void refusesModelsWithoutOneStableSolution(double expected, double lagged, String phrase) {
        Product.assertRefused(() -> Product.run("""
                        {"model": {"method": "rational-expectations", "variables": ["y1"], "current": [[1]], "expected": [[%s]], "lagged": [[%s]]}}""".formatted(expected, lagged), DATA), phrase);
    }

    @Test
    void aModelsOwnShocksCanBeRenamed() {
        Analysis analysis = Product.analysis("""
                {"model": {"method": "rational-expectations", "variables": ["y1"], "current": [[1]], "expected": [[0.5]], "lagged": [[0.32]], "sds": [2]},
                 "identification": {"method": "model-shocks", "shocks": ["demand"]}}""");

        assertEquals(2.5, Product.run(analysis, DATA).array(IMPACT).get("y1", "demand"), 1e-12);
        Product.assertRefused(
                () -> Product.run(analysis.with("identification.shocks", List.of("a", "b")), DATA),
                "one name for each of the model's shocks: y1");
    }

    @Test
    void aScalarModelHasItsClosedForm() {
        Results results = Product.run("""
                {"model": {"method": "rational-expectations", "variables": ["y1"], "current": [[1]], "expected": [[0.5]], "lagged": [[0.32]], "constant": [0.9], "sds": [2]},
                 "identification": {"method": "model-shocks"}}""", DATA);

        assertEquals(0.4, results.array("model/lag_coefficients").value(0), 1e-12);
        assertEquals(2.5, results.array(IMPACT).value(0), 1e-12);
        assertEquals(0.6 * 0.9 / 0.18, results.array("model/other_coefficients").value(0), 1e-11);
    }

    private static Results representation(String stateSpace, int lags) {
        return Product.run(
                "{\"outputs\": [{\"method\": \"var-representation\", \"lags\": %d, \"state_space\": {%s}}]}"
                        .formatted(lags, stateSpace),
                DATA);
    }

    @Test
    void withAllStatesObservedTheModelIsAVarOfOrderTwo() {
        Results results = representation("""
                "variables": ["a", "b"], "lagged": [[0.5, 0.1], [0, 0.3]], "states": [[1, 0], [1, 1]], "persistence": [[0.8, 0], [0, 0.2]], "shocks": ["s", "t"]""", 3);
        // MPM⁻¹ = [0.8 0; 0.6 0.2], so A1 = A + MPM⁻¹ and A2 = −MPM⁻¹A.
        double[] expected = {1.3, 0.1, 0.6, 0.5, -0.4, -0.08, -0.3, -0.12, 0, 0, 0, 0};

        assertEquals(2, results.number(FORM + "order"));
        assertArrayEquals(expected, results.array(FORM + "lag_coefficients").toArray(), 1e-10);
        assertArrayEquals(
                expected, results.array(FORM + "best_lag_coefficients").toArray(), 1e-9);
        assertArrayEquals(
                results.array(FORM + "responses").toArray(),
                values(results, FORM + "compared").pick("model", "best VAR").toArray(),
                1e-8);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.5, 2})
    void aMovingAverageHasTheVarOfItsInvertibleTwin(double weight) {
        Results results = representation("""
                "variables": ["a"], "lagged": [[0]], "states": [[1, 0]], "persistence": [[0, %s], [0, 0]], "innovations": [[1], [1]], "shocks": ["s"]""".formatted(weight), 1);

        assertEquals(Optional.of(weight < 1), results.findings().find(FORM + "invertible"));
        assertEquals(Optional.of(false), results.findings().find(FORM + "finite_order"));
        assertEquals(0.5, results.array(FORM + "lag_coefficients").value(0), 1e-9);
        assertEquals(weight < 1 ? 1 : 4, results.array(FORM + "covariance").value(0), 1e-9);
        assertEquals(0.4, results.array(FORM + "best_lag_coefficients").value(0), 1e-12);
    }

    @Test
    void fewerShocksThanObservablesAreReported() {
        Results results = representation("""
                "variables": ["a", "b"], "lagged": [[0.5, 0], [0, 0.3]], "states": [[1], [2]], "persistence": [[0.8]], "shocks": ["s"]""", 2);

        assertEquals(1, results.number(FORM + "impact_rank"));
        assertEquals(List.of("singular-model"), Product.warnings(results));
    }

    @Test
    void localToUnityRootsShrinkWithTheSampleAndSimulate() {
        Step process =
                Step.of("local-to-unity").with("variables", List.of("y1", "y2")).with("distances", List.of(0, -10));
        Results results = Product.run(
                Analysis.EMPTY.model(process).outputs(Step.of("simulated-data").with("observations", 20_000)), DATA);
        Results lagged = Product.run(
                Analysis.EMPTY.model(process.with("distances", List.of(0, 0))
                        .with("short_run", List.of(Matrix.of(2, 2, (i, j) -> i == j ? 0.3 : 0.1)))),
                DATA);
        Results refit = Product.run(
                var(2, 1),
                Dataset.of(
                        Period.row(1),
                        List.of("y1", "y2"),
                        matrix(results, "outputs/simulated-data/estimate").transpose()));

        assertArrayEquals(
                new double[] {1, 0.9}, results.array("model/root_moduli").toArray(), 1e-12);
        assertArrayEquals(
                new double[] {1, 1, 0.4, 0.2}, lagged.array("model/root_moduli").toArray(), 1e-7);
        assertArrayEquals(
                new double[] {1, 0, 0, 0.9},
                refit.array("model/lag_coefficients").toArray(),
                0.01);
    }

    @Test
    void theBiasVanishesAndTheBandsCoverWhenTheVarIsTrue() {
        Step study = step("""
                {"method": "simulation-study", "horizon": 1, "replications": 400, "densities": ["identification/impact"],
                 "state_space": {"variables": ["y1"], "lagged": [[0.5]], "states": [[1]], "persistence": [[0]], "shocks": ["y1"]},
                 "model": {"method": "var", "variables": ["y1"], "lags": 1}, "identification": {"method": "recursive"}, "inference": {"method": "delta", "levels": [0.9]}}""");
        Results results = Product.run(
                Analysis.EMPTY.outputs(
                        study.with("observations", 40).with("name", "short"),
                        study.with("observations", 1000).with("name", "long")),
                DATA);
        LabelledArray quantiles = results.array("outputs/long/density_of_identification_impact/quantiles");

        // Kendall's bias of the slope is −(1 + 3ρ)/T.
        assertEquals(-2.5 / 39, results.array("outputs/short/bias").value(1), 0.025);
        assertEquals(0, results.array("outputs/long/bias").value(1), 0.007);
        assertEquals(0.9, results.array("outputs/long/coverage").value(1), 0.05);
        assertEquals(2 * 1.645 / Math.sqrt(2000), quantiles.get("y1, y1", "95%") - quantiles.get("y1, y1", "5%"), 0.01);
    }

    @Test
    void aStudyOfTheAnalysisItselfCentresOnItsEstimate() {
        Results results = Product.run(
                var(3, 1)
                        .identification(Step.of("long-run"))
                        .outputs(
                                Step.of("simulation-study")
                                        .with("observations", 2000)
                                        .with("replications", 40)
                                        .with("horizon", 4),
                                Step.of("responses").with("horizon", 4)),
                DATA);

        assertArrayEquals(
                results.array(RESPONSES).toArray(),
                values(results, "outputs/simulation-study/estimate")
                        .pick("line", "mean")
                        .toArray(),
                0.03);
        Product.assertRefused(
                () -> Product.run(results.analysis().with("outputs.simulation-study.model", Step.of("vra")), DATA),
                "Did you mean 'var'");
    }
}
