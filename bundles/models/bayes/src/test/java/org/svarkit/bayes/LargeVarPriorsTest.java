package org.svarkit.bayes;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.fixtures.Bayes;
import org.svarkit.fixtures.Geweke;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Runs;
import org.svarkit.fixtures.Simulated;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Subspaces;

/** The prior for the long run, the asymmetric conjugate prior and the horseshoe. */
class LargeVarPriorsTest {
    private static Results run(String prior, Dataset data) {
        return Product.run(Bayes.bvar(3, 2, prior), data);
    }

    private static Dataset levels(Matrix weights) {
        Dataset data = Simulated.random(1, 3, 60);
        return Bayes.dataset(Algebra.times(
                Matrix.of(60, 3, (t, i) -> 5 + i + data.series().get(i).get(t)), weights.transpose()));
    }

    @Test
    void singleVariablesGiveTheSumOfCoefficientsWhateverTheirScale() {
        Dataset data = levels(Matrix.identity(3));
        Results longRun = run("""
  {"method": "minnesota", "long_run": {"combinations": [[3, 0, 0], [0, -1, 0], [0, 0, 1]], "tightness": [0.7, 0.7, 0.7]}}""", data);
        Results sums = run("""
  {"method": "minnesota", "sum_of_coefficients": 0.7}""", data);
        Runs.assertSameValues(longRun.findings(), sums.findings(), Bayes.SLOPES, 1e-10);
        assertEquals(sums.number(Bayes.EVIDENCE), longRun.number(Bayes.EVIDENCE), 1e-8);
    }

    /** With Π = ΣA − I = ΛH, a tight prior on a combination sets its column of Λ = ΠH⁻¹ to zero, and leaves the others free. */
    @Test
    void aTightCombinationCorrectsNoErrors() {
        LabelledArray slopes = run("""
  {"method": "minnesota", "lambda": 5, "long_run": {"combinations": [[1, 1, 1], [-1, 1, 0], [-1, 0, 1]], "tightness": [1e-6, 100, 100]}}""", levels(Matrix.identity(3))).array(Bayes.SLOPES);
        Matrix loadings = Algebra.times(
                Matrix.of(3, 3, (i, j) -> slopes.at(0, i, j) + slopes.at(1, i, j) - (i == j ? 1 : 0)),
                Algebra.inverse(Matrix.rowMajor(3, 3, new double[] {1, 1, 1, -1, 1, 0, -1, 0, 1}))
                        .orElseThrow());
        assertArrayEquals(new double[3], loadings.column(0), 1e-8);
        assertTrue(Subspaces.length(loadings.column(1)) > 0.2);
    }

    private static final Analysis ASYMMETRIC = Product.analysis("""
  {"model": {"method": "bvar", "variables": ["growth", "nfci"], "lags": 2, "prior": {"method": "asymmetric-conjugate",
             "own": 0.2, "cross": 0.2, "own_lag_mean": 0, "scales": [9, 0.2], "constant_variance": 100, "form": "recursive"}}, "outputs": []}""");

    @Test
    void equalTightnessGivesTheMinnesotaPriorAndItsDraws() {
        Dataset data = Product.sharedData("adrian-2019.csv");
        Bayes.Drawn asymmetric = Bayes.drawn(ASYMMETRIC.inference(Bayes.posterior(4000)), data);
        Results minnesota = Product.run(ASYMMETRIC.with("model.prior", Bayes.step("""
  {"method": "minnesota", "lambda": 0.2, "own_lag_mean": 0, "scales": [9, 0.2], "constant_variance": 100}""")), data);
        assertEquals(-572.4930815, asymmetric.results().number(Bayes.EVIDENCE), 1e-6);
        Runs.assertSameValues(asymmetric.results().findings(), minnesota.findings(), Bayes.SLOPES, 1e-9);
        Bayes.assertRelative(
                minnesota.array("model/lag_standard_errors").at(0, 1, 0),
                Bayes.sd(asymmetric.each(draw -> draw.linear().slopes().get(1, 0))),
                0.05);
        Bayes.assertRelative(
                minnesota.array("model/covariance").at(1, 1),
                Bayes.mean(asymmetric.each(draw -> draw.linear().covariance().get(1, 1))),
                0.01);
    }

    @Test
    void theDataChooseATightCrossPriorWhereVariablesAreApart() {
        Results results = Product.run(
                Bayes.bvar(4, 2, """
  {"method": "asymmetric-conjugate", "own_lag_mean": 0}"""),
                Simulated.var(1, 300, Algebra.scaled(0.7, Matrix.identity(4)), Matrix.identity(4)));
        assertTrue(
                results.number("model/own") > 0.3 && results.number("model/cross") < 0.06,
                results.findings().group("model")::toString);
    }

    /** The log of a half-Cauchy number's square has mean 0 and variance π², and the log of χ²(1) has mean −1.2704. */
    @Test
    void theHorseshoePassesGewekesTest() {
        new Geweke(Bayes.bvar(2, 1, """
  {"method": "independent", "horseshoe": true, "pilot_sweeps": 1, "variance": 1e-6, "own_lag_mean": 0.3, "covariance_scale": [[1, 0], [0, 1]], "degrees_of_freedom": 6}""").with("model.deterministic", List.of()))
                .simulating((drawn, state, random) -> Bayes.dataset(Geweke.simulate((LinearModel) drawn, random)))
                .expect("log κ", 0, (drawn, state) -> state[8])
                .expect("squared log ψ", Math.PI * Math.PI, (drawn, state) -> state[11] * state[11])
                .expect("log κ times log ψ", 0, (drawn, state) -> state[8] * state[10])
                .expectLinear(
                        "log squared gap",
                        Math.log(1e-6) - 1.2704,
                        model -> Math.log(Math.pow(model.slopes().get(0, 0) - 0.3, 2)))
                .assertPasses(Simulated.random(3, 2, 3), 4000);
    }

    @Test
    void theHorseshoeKeepsALargeLagAndShrinksTheZeros() {
        Matrix truth = Matrix.of(5, 5, (i, j) -> i == 0 && j == 4 ? 0.8 : 0);
        Dataset data = Simulated.var(1, 120, truth, Matrix.identity(5));
        ToDoubleFunction<Analysis> error = analysis -> Subspaces.length(Algebra.minus(
                        Matrix.adopt(
                                5,
                                5,
                                Product.run(analysis, data).array(Bayes.SLOPES).toArray()),
                        truth)
                .toArray());
        Analysis normal = Bayes.bvar(5, 1, """
  {"method": "independent", "own_lag_mean": 0}""");
        assertTrue(error.applyAsDouble(normal.with("model.prior.horseshoe", true)) < 0.5 * error.applyAsDouble(normal));
    }
}
