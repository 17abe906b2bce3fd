package org.svarkit.bayes;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.OwnShocks;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Bayes;
import org.svarkit.fixtures.Geweke;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Runs;
import org.svarkit.fixtures.Simulated;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Stacks;

/** The Bayesian proxy SVAR: its two limits, and its sampler. */
class ProxyVarTest {
    private static final Matrix IMPACT = Matrix.rowMajor(2, 2, new double[] {1, -0.5, 0.6, 1});
    private static final Analysis MODEL = Product.analysis("""
  {"model": {"method": "proxy-bvar", "variables": ["y1", "y2"], "lags": 1, "instruments": ["m1"],
             "prior": {"method": "minnesota", "own_lag_mean": 0.3, "lambda": 0.3, "scales": [1, 1], "constant_variance": 1}}, "identification": "model-shocks", "outputs": []}""");

    /** The instrument lacks the first tenth of the dates. */
    private static Dataset sample(int dates) {
        Random random = new Random(1);
        Matrix shocks = Matrix.of(dates, 2, (t, j) -> random.nextGaussian());
        Dataset data =
                Bayes.dataset(Paths.after(Runs.SLOPES, Matrix.zeros(1, 2), Algebra.times(shocks, IMPACT.transpose())));
        return data.with(Series.of(
                        "m1",
                        data.dates(),
                        t -> t < dates / 10 ? Double.NaN : 3 + shocks.get(t, 0) + random.nextGaussian()))
                .with(Series.of("m2", data.dates(), t -> random.nextGaussian()));
    }

    @Test
    void aLongSampleGivesTheShockAndTheRelevance() {
        Results results = Product.run(
                MODEL.inference(Bayes.posterior(200).with("chains", 1).with("burn_in", 100)), sample(5000));
        assertArrayEquals(IMPACT.column(0), results.array(Bayes.IMPACT).toArray(), 0.05);
        assertEquals(0.5, results.array("model/posterior/relevance").value(0), 0.03);
    }

    /** Each instrument mixes the first two of three shocks, so no order tells them apart. The second shock leaves y1 alone. */
    @Test
    void signsOrZerosTellSeveralShocksApart() {
        Matrix impact =
                Matrix.ofRows(new double[] {1, 0, 0.5}, new double[] {0.6, 1, -0.4}, new double[] {-0.3, 0.5, 1});
        Random random = new Random(1);
        Matrix shocks = Matrix.of(4000, 3, (t, j) -> random.nextGaussian());
        Dataset values =
                Dataset.of(Period.year(1000), Simulated.names("y", 3), Algebra.times(shocks, impact.transpose()));
        Dataset data = values.with(Series.of(
                        "m1", values.dates(), t -> shocks.get(t, 0) + shocks.get(t, 1) + 0.5 * random.nextGaussian()))
                .with(Series.of(
                        "m2", values.dates(), t -> shocks.get(t, 0) - shocks.get(t, 1) + 0.5 * random.nextGaussian()));
        Function<List<String>, LabelledArray> found = restrictions -> Product.run(
                        MODEL.without("model.prior")
                                .with("model.variables", Simulated.names("y", 3))
                                .with("model.instruments", List.of("m1", "m2"))
                                .with("model.pilot_sweeps", 20)
                                .identification(Step.of("model-shocks")
                                        .with("shocks", List.of("a", "b"))
                                        .with("restrictions", restrictions))
                                .inference(Bayes.posterior(200)
                                        .with("chains", 1)
                                        .with("burn_in", 50)
                                        .with("thinning", 1)
                                        .with("levels", List.of(0.98))),
                        data)
                .array(Bayes.IMPACT);
        assertArrayEquals(
                impact.block(0, 0, 3, 2).toArray(),
                found.apply(List.of("response(y1, b, 0) = 0", "response(y1, a, 0) > 0", "response(y2, b, 0) > 0"))
                        .toArray(),
                0.06);
        // These signs leave the turns of up to 45° either way, over which b moves y1 from −sin 45° to sin 45°.
        LabelledArray bySigns = found.apply(List.of(
                "correlation(a, m1) > 0",
                "correlation(a, m2) > 0",
                "correlation(b, m1) > 0",
                "correlation(b, m2) < 0"));
        assertEquals(-Math.sqrt(0.5), bySigns.bands().get(0).lower(1), 0.08);
        assertEquals(Math.sqrt(0.5), bySigns.bands().get(0).upper(1), 0.08);
    }

    @Test
    void signsThatContradictEachOtherAreNamed() {
        Analysis analysis = MODEL.with("model.pilot_sweeps", 20)
                .identification(Step.of("model-shocks")
                        .with("shocks", List.of("a"))
                        .with(
                                "restrictions",
                                List.of(
                                        "response(y2, a, 1) > -100",
                                        "response(y1, a, 0) > 0",
                                        "response(y1, a, 0) < 0")));
        String message = assertThrows(
                        NoSolutionException.class,
                        () -> Product.run(
                                analysis.inference(
                                        Bayes.posterior(20).with("chains", 1).with("burn_in", 10)),
                                sample(100)))
                .getMessage();
        assertTrue(message.contains("contradict each other: response(y1, a, 0) > 0; response(y1, a, 0) < 0."), message);
    }

    /** Given the loadings, so little noise lets Σ move only by steps far smaller than its posterior. */
    @Test
    void strongInstrumentsLeaveTheCovarianceFreeToMove() {
        Random random = new Random(1);
        Matrix shocks = Matrix.of(400, 2, (t, j) -> random.nextGaussian());
        Dataset values = Dataset.of(Period.year(1000), Simulated.names("y", 2), shocks);
        LabelledArray impact = Product.run(
                        MODEL.with("model.instruments", List.of("m1", "m2"))
                                .with("model.loading_sd", 100)
                                .with("model.instrument_scales", List.of(0.02, 0.02))
                                .with("model.pilot_sweeps", 20)
                                .inference(Bayes.posterior(300)
                                        .with("chains", 1)
                                        .with("burn_in", 200)
                                        .with("thinning", 1)),
                        values.with(Series.of(
                                        "m1", values.dates(), t -> shocks.get(t, 0) + 0.02 * random.nextGaussian()))
                                .with(Series.of(
                                        "m2", values.dates(), t -> shocks.get(t, 1) + 0.02 * random.nextGaussian())))
                .array(Bayes.IMPACT);
        // The first shock is y1's residual, whose standard deviation has the standard error 1/√(2T).
        double width = impact.bands().get(1).upper(0) - impact.bands().get(1).lower(0);
        assertEquals(2 * 1.645 / Math.sqrt(2 * 400), width, 0.025);
    }

    @Test
    void anInstrumentThatCannotLoadLeavesTheConjugateVar() {
        Results plain = Product.run(
                MODEL.without("identification").with("model.method", "bvar").without("model.instruments"), sample(200));
        Results proxy = Product.run(MODEL.with("model.loading_sd", 1e-9).with("model.pilot_sweeps", 2000), sample(200));
        Runs.assertSameValues(plain.findings(), proxy.findings(), Bayes.SLOPES, 0.01);
        Runs.assertSameValues(plain.findings(), proxy.findings(), "model/covariance", 0.02);
    }

    /** After six coefficients and Σ, the state holds Q, [c Γ] and Ω. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void theSamplerPassesGewekesTest(int count) {
        int measurement = 10 + 2 * count;
        BiFunction<double[], Integer, Matrix> part = (state, which) -> which == 0
                ? Matrix.of(count, count + 1, (i, j) -> state[measurement + i * (count + 1) + j])
                : Matrix.of(count, count, (i, j) -> state[measurement + count * (count + 1 + i) + j]);
        new Geweke(MODEL.with("model.instruments", Simulated.names("m", count))
                        .with("model.instrument_scales", Collections.nCopies(count, 1))
                        .with("model.pilot_sweeps", 1))
                .simulating((drawn, state, random) -> {
                    LinearModel model = (LinearModel) drawn;
                    Matrix values = Geweke.simulate(model, random);
                    Matrix shocks = Algebra.times(
                            model.on(model.sample().withValues(values)).rawResiduals(),
                            Algebra.solve(
                                            model.covariance(),
                                            model.facet(OwnShocks.class)
                                                    .orElseThrow()
                                                    .impact())
                                    .orElseThrow());
                    Matrix measured = Algebra.plus(
                            Algebra.times(
                                    Stacks.beside(Matrix.of(6, 1, (t, j) -> 1), shocks),
                                    part.apply(state, 0).transpose()),
                            Algebra.times(
                                    Matrix.of(6, count, (t, j) -> random.nextGaussian()),
                                    Cholesky.ofResiduals(part.apply(state, 1))
                                            .lower()
                                            .transpose()));
                    Dataset data = Bayes.dataset(values);
                    for (int j = 0; j < count; j++) {
                        double[] own = measured.column(j);
                        data = data.with(Series.of("m" + (j + 1), data.dates(), t -> t < 2 ? Double.NaN : own[t - 1]));
                    }
                    return data;
                })
                .expectLinear("own slope", 0.3, model -> model.slopes().get(0, 0))
                .expectLinear(
                        "precision",
                        4,
                        model -> Cholesky.ofResiduals(model.covariance())
                                .inverse()
                                .get(1, 1))
                .expectLinear(
                        "standardised squared slope",
                        0.09,
                        model -> Math.pow(model.slopes().get(1, 0), 2)
                                / model.covariance().get(1, 1))
                .expect("squared element of Q", 0.5, (drawn, state) -> state[10] * state[10])
                .expect(
                        "precision of the noise",
                        count + 2,
                        (drawn, state) -> Cholesky.ofResiduals(part.apply(state, 1))
                                .inverse()
                                .get(0, 0))
                .expect(
                        "standardised squared loading",
                        count,
                        (drawn, state) -> Math.pow(state[measurement + 1], 2)
                                / part.apply(state, 1).get(0, 0))
                .assertPasses(sample(7), 4000);
    }
}
