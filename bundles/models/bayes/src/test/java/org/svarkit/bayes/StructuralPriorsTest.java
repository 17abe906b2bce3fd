package org.svarkit.bayes;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.fixtures.Bayes.IMPACT;
import static org.svarkit.fixtures.Bayes.RESPONSES;
import static org.svarkit.fixtures.Bayes.assertRelative;
import static org.svarkit.fixtures.Bayes.bvar;
import static org.svarkit.fixtures.Bayes.drawn;
import static org.svarkit.fixtures.Bayes.matrix;
import static org.svarkit.fixtures.Bayes.mean;
import static org.svarkit.fixtures.Bayes.posterior;
import static org.svarkit.fixtures.Bayes.regressors;
import static org.svarkit.fixtures.Bayes.sd;
import static org.svarkit.fixtures.Bayes.step;
import static org.svarkit.fixtures.Bayes.targets;
import static org.svarkit.fixtures.Bayes.var;

import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.OwnShocks;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Bayes.Drawn;
import org.svarkit.fixtures.Geweke;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.LeastSquares;

/** Priors on the structural form, against FIML, quadrature and Geweke's test. */
class StructuralPriorsTest {
    private static final Dataset DATA = Simulated.random(1, 3, 120);
    private static final Dataset SHORT = Simulated.random(2, 2, 15);
    private static final Step OWN = Step.of("model-shocks");
    private static final String OVERIDENTIFIED = """
                {"method": "sims-zha", "prior": "flat", "a": [[null, 0, 0], [null, null, 0], [0, null, null]]}""";
    private static final String MARKET = """
                {"method": "baumeister-hamilton", "shocks": ["supply", "demand"], "covariance": [[1, 0.2], [0.2, 2]],"""
            + " \"a\": [[1, {\"mode\": -0.5, \"scale\": 0.5, \"sign\": \"negative\"}], [1, {\"mode\": 1, \"scale\": 0.4}]], \"prior\": \"flat\"}";

    private static Matrix equations(LinearModel model) {
        return Algebra.inverse(model.facet(OwnShocks.class).orElseThrow().impact())
                .orElseThrow();
    }

    /** U'U of least squares. */
    private static Matrix squares(Dataset data) {
        return LeastSquares.of(regressors(data, 2, 1), targets(data, 2, 1)).residualCrossProduct();
    }

    private static double form(Matrix matrix, double first, double second) {
        return first * first * matrix.get(0, 0)
                + 2 * first * second * matrix.get(0, 1)
                + second * second * matrix.get(1, 1);
    }

    /** The posterior means of the two coordinates, on a grid of midpoints. */
    private static double[] quadrature(DoubleBinaryOperator logKernel, double[] first, double[] second) {
        double[] sums = new double[3];
        for (int cell = 0; cell < 640_000; cell++) {
            double x = first[0] + (cell / 800 + 0.5) * (first[1] - first[0]) / 800;
            double y = second[0] + (cell % 800 + 0.5) * (second[1] - second[0]) / 800;
            double weight = Math.exp(logKernel.applyAsDouble(x, y));
            sums[0] += weight * x;
            sums[1] += weight * y;
            sums[2] += weight;
        }
        return new double[] {sums[0] / sums[2], sums[1] / sums[2]};
    }

    @Test
    void underFlatPriorsTheModeIsFiml() {
        Results fiml =
                Product.run(var(3, 2).with("model.divisor", "observations").identification(step("""
                {"method": "ab", "a": [[1, 0, 0], [null, 1, 0], [0, null, 1]], "b": [[null, 0, 0], [0, null, 0], [0, 0, null]]}""")), DATA);
        assertArrayEquals(
                fiml.array(IMPACT).toArray(),
                Product.run(bvar(3, 2, OVERIDENTIFIED).identification(OWN), DATA)
                        .array(IMPACT)
                        .toArray(),
                1e-6);
    }

    @Test
    void simsZhaDrawsMeetQuadratureAndKeepTheirRestrictions() {
        // B0 = [[x, x], [0, y]].
        Matrix squares = squares(SHORT);
        double[] expected = quadrature(
                (x, y) -> 14 * Math.log(x * y) - (form(squares, x, x) + form(squares, 0, y)) / 2,
                new double[] {0, 4},
                new double[] {0, 4});
        Drawn drawn = drawn(bvar(2, 1, """
                {"method": "sims-zha", "prior": "flat", "a": [[null, null], [0, null]], "restrictions": ["structural(y1, y1) = structural(y1, y2)"]}""").identification(OWN).inference(posterior(10_000)), SHORT);
        assertRelative(
                expected[0], mean(drawn.each(draw -> equations(draw.linear()).get(0, 1))), 0.008);
        assertRelative(
                expected[1], mean(drawn.each(draw -> equations(draw.linear()).get(1, 1))), 0.008);
        assertArrayEquals(
                new double[10_000],
                drawn.each(draw -> equations(draw.linear()).get(0, 0)
                        - equations(draw.linear()).get(0, 1)),
                1e-12);
        // Given B0, a slope is normal around least squares with the variance Σ_ii·(X'X)⁻¹_jj.
        LeastSquares fit = LeastSquares.of(regressors(SHORT, 2, 1), targets(SHORT, 2, 1));
        assertRelative(
                fit.inverseGram().get(2, 2),
                mean(drawn.each(draw -> Math.pow(
                                draw.linear().slopes().get(0, 1)
                                        - fit.coefficients().get(2, 0),
                                2)
                        / draw.linear().covariance().get(0, 0))),
                0.05);
    }

    @Test
    void theSimsZhaSamplerPassesGewekesTest() {
        // A simultaneous system; each free element is standard normal under the prior, whatever sign a draw is given.
        Geweke test = new Geweke(
                bvar(
                        3,
                        0,
                        "{\"method\": \"sims-zha\", \"a\": [[null, null, 0], [0, null, null], [null, 0, null]],"
                                + " \"prior\": {\"method\": \"minnesota\", \"scales\": [1, 1, 1], \"constant_variance\": 0.5}}"));
        for (int cell : List.of(0, 1, 5, 6)) {
            test.expectLinear(
                    "element " + cell, 1, model -> Math.pow(equations(model).toArray()[cell], 2));
        }
        test.expectLinear(
                        "product",
                        0,
                        model -> equations(model).get(1, 1) * equations(model).get(1, 2))
                .expectLinear(
                        "constant",
                        0.5,
                        model -> Math.pow(
                                Algebra.times(equations(model), model.termCoefficients())
                                        .get(0, 0),
                                2))
                .assertPasses(Simulated.random(3, 3, 4), 2500);
    }

    @Test
    void refusesEquationsThatAreNotIdentified() {
        Product.assertRefused(
                () -> Product.run(bvar(2, 1, "{\"method\": \"sims-zha\", \"a\": [[null, null], [null, null]]}"), SHORT),
                "4 free",
                "only 3");
        Product.assertRefused(
                () -> Product.run(bvar(2, 1, "{\"method\": \"sims-zha\", \"a\": [[1, 0], [null, 1]]}"), SHORT),
                "model.prior.a",
                "write null");
        Product.assertRefused(() -> Product.run(bvar(2, 1, """
                {"method": "sims-zha", "restrictions": ["response(y1, y2, 0) = 0"]}"""), SHORT), "only linear equations");
        Product.assertRefused(() -> Product.run(var(2, 1).identification(OWN), SHORT), "no shocks of its own");
    }

    @Test
    void baumeisterHamiltonDrawsMeetQuadrature() {
        Matrix squares = squares(SHORT);
        Matrix guess = Matrix.rowMajor(2, 2, new double[] {1, 0.2, 0.2, 2});
        DoubleUnaryOperator equation =
                x -> 2 * Math.log(form(guess, 1, x)) - 9 * Math.log(2 * form(guess, 1, x) + form(squares, 1, x) / 2);
        double[] expected = quadrature(
                (x, y) -> 14 * Math.log(Math.abs(y - x))
                        + equation.applyAsDouble(x)
                        + equation.applyAsDouble(y)
                        - 2 * Math.log1p(Math.pow((x + 0.5) / 0.5, 2) / 3)
                        - 2 * Math.log1p(Math.pow((y - 1) / 0.4, 2) / 3),
                new double[] {-20, 0},
                new double[] {-20, 20});
        Results results = Product.run(
                bvar(2, 1, MARKET)
                        .identification(OWN)
                        .inference(posterior(30_000).with("centre", "mean")),
                SHORT);
        assertArrayEquals(expected, matrix(results, "identification/a").column(1), 0.025);
        assertTrue(results.array("identification/a").bands().get(1).upper(1) < 0);
    }

    @Test
    void theBaumeisterHamiltonSamplerPassesGewekesTest() {
        Function<LinearModel, Matrix> stated = model -> Matrix.of(
                2, 2, (i, j) -> equations(model).get(i, j) / equations(model).get(i, 0));
        new Geweke(bvar(2, 0, MARKET).with("model.prior.prior", step("""
                {"method": "minnesota", "scales": [1, 1], "constant_variance": 0.5}""")))
                // The t distribution with 3 degrees of freedom has P(t < 1) = 0.80450.
                .expectLinear(
                        "cut element",
                        0.5 / 0.80450,
                        model -> stated.apply(model).get(0, 1) < -0.5 ? 1 : 0)
                .expectLinear(
                        "free element", 0.80450, model -> stated.apply(model).get(1, 1) < 1.4 ? 1 : 0)
                .expectLinear(
                        "precision over its prior mean",
                        1,
                        model -> form(
                                Matrix.rowMajor(2, 2, new double[] {1, 0.2, 0.2, 2}),
                                equations(model).get(0, 0),
                                equations(model).get(0, 1)))
                .assertPasses(Simulated.random(3, 2, 5), 2500);
    }

    @Test
    void softZerosBecomeExactOnesAsTheirScaleVanishes() {
        String soft = """
                {"method": "baumeister-hamilton", "prior": "flat", "variance_weight": 0.001, "a": [[1, ZERO, ZERO], [WIDE, 1, ZERO], [ZERO, WIDE, 1]]}""".replace("ZERO", "{\"scale\": 1e-6}").replace("WIDE", "{\"scale\": 1000}");
        Function<String, LabelledArray> responses = prior -> Product.run(
                        bvar(3, 1, prior)
                                .identification(OWN)
                                .inference(posterior(8000))
                                .outputs(Step.of("responses").with("horizon", 2)),
                        DATA)
                .array(RESPONSES);
        LabelledArray exact = responses.apply(OVERIDENTIFIED);
        LabelledArray found = responses.apply(soft);
        assertArrayEquals(exact.toArray(), found.toArray(), 0.02);
        for (int cell = 0; cell < exact.size(); cell++) {
            assertEquals(exact.bands().get(0).upper(cell), found.bands().get(0).upper(cell), 0.025);
        }
    }

    @Test
    void aLongRunEffectFollowsItsPriorAndAPointMassIsTheLongRunScheme() {
        Analysis base = bvar(2, 1, "{\"method\": \"flat\"}")
                .inference(posterior(200).with("explosive", "discard"))
                .outputs(Step.of("responses"));
        Step scheme = step("""
                {"method": "uncertain-values", "shocks": ["supply", "demand"], "values": [{"of": "long_run(y1, demand)", "sd": 0}],""" + " \"restrictions\": [\"long_run(y1, supply) > 0\", \"long_run(y2, demand) > 0\"]}");
        assertArrayEquals(
                Product.run(base.identification(Step.of("long-run")), DATA)
                        .array(RESPONSES)
                        .toArray(),
                Product.run(base.identification(scheme), DATA).array(RESPONSES).toArray(),
                1e-6);

        Analysis uncertain =
                base.with("inference.draws", 1000).identification(scheme.with("values", List.of(step("""
                {"of": "long_run(y1, demand)", "mean": 0.3, "sd": 0.1}"""))));
        double[] effects = drawn(uncertain, DATA)
                .each(draw -> Algebra.solve(
                                Algebra.minus(Matrix.identity(2), draw.linear().slopes()),
                                draw.structural().impact())
                        .orElseThrow()
                        .get(0, 1));
        assertArrayEquals(new double[] {0.3, 0.1}, new double[] {mean(effects), sd(effects)}, 0.01);
        Product.assertRefused(
                () -> Product.run(uncertain.inference(Step.of("residual-bootstrap")), DATA), "prior beliefs");
    }
}
