package org.svarkit.bayes;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.method.NonlinearEstimator;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.Simulator;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Bayes;
import org.svarkit.fixtures.Geweke;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Runs;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.Design;
import org.svarkit.numerics.regression.Deterministic;

/** Shadow rates, and trends with cycles. */
class HiddenSeriesTest {
    private static final Analysis SHADOW = Product.analysis("""
  {"model": {"method": "shadow-rate-var", "variables": ["y1", "y2"], "lags": 1, "rates": ["y2"], "bound": 0, "own_lag_mean": 0.3, "variance": 0.09,
             "covariance_scale": [[4, 0], [0, 4]], "degrees_of_freedom": 7}, "outputs": []}""");

    /** From a first row, with the second variable cut off at 0 unless it is the shadow that is wanted. */
    private static Matrix simulate(LinearModel var, int dates, boolean block, Random random) {
        Matrix errors = Algebra.times(
                Matrix.of(dates, 2, (t, i) -> random.nextGaussian()),
                Cholesky.ofResiduals(var.covariance()).lower().transpose());
        return simulate(var, errors, block);
    }

    /** The first row of errors is not used. */
    private static Matrix simulate(LinearModel var, Matrix errors, boolean block) {
        double[][] values = new double[errors.rows()][];
        Arrays.setAll(
                values,
                t -> t == 0
                        ? new double[] {1, 1}
                        : IntStream.range(0, 2)
                                .mapToDouble(i -> var.termCoefficients().get(i, 0)
                                        + errors.get(t, i)
                                        + var.slopes().get(i, 0) * values[t - 1][0]
                                        + var.slopes().get(i, 1)
                                                * (block && i == 0 ? Math.max(0, values[t - 1][1]) : values[t - 1][1]))
                                .toArray());
        return Matrix.ofRows(values);
    }

    private static Dataset censored(Matrix shadow) {
        return Bayes.dataset(Matrix.of(
                shadow.rows(), 2, (t, i) -> i == 1 ? Math.max(0, shadow.get(t, i)) : shadow.get(t, i)));
    }

    private static LinearModel var(double... state) {
        return Coefficients.model(
                new Design(List.of("y1", "y2"), List.of(Deterministic.CONSTANT), List.of(), 0)
                        .sample(Runs.pair(1, 9), 1),
                Dense.rows(state, 0, 2, 3),
                new LinearModel.Covariance(Matrix.adopt(2, 2, Arrays.copyOfRange(state, 6, 10)), 8, 3));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theShadowRateAndTheSlopesAreRecoveredAndForecastsStopAtTheBound(boolean block) {
        Matrix truth = simulate(var(0, 0.3, 0.6, 0.05, 0.1, 0.7, 1, 0.7, 0.7, 1), 400, block, new Random(1));
        Results results = Product.run(
                SHADOW.with("model.block", block)
                        .with("model.variance", 4)
                        .with("model.pilot_sweeps", 20)
                        .inference(Bayes.posterior(100)
                                .with("chains", 1)
                                .with("burn_in", 20)
                                .with("thinning", 1)
                                .with("levels", List.of(0.68)))
                        .outputs(Step.of("forecast")),
                censored(truth));
        assertArrayEquals(
                new double[] {0.3, 0.6, 0.1, 0.7},
                results.array("model/posterior/lag_coefficients").toArray(),
                0.15);
        Band band = results.array("model/posterior/shadow_rate").bands().get(0);
        assertEquals(
                0.68,
                IntStream.range(0, 400)
                        .filter(t -> truth.get(t, 1) < 0)
                        .mapToDouble(t -> band.lower(t) < truth.get(t, 1) && truth.get(t, 1) < band.upper(t) ? 1 : 0)
                        .average()
                        .orElseThrow(),
                0.12);
        LabelledArray forecast = results.array("outputs/forecast/estimate");
        assertEquals(0, forecast.bands().get(0).lower(forecast.cellAt(1, 7)));
    }

    @Test
    void historiesInWhichTheRateCannotMoveAreLeftOutOfItsShares() {
        Matrix shadow = simulate(var(0, 0.3, 0.6, 0, 0.1, 0.9, 1, 0.7, 0.7, 1), 120, false, new Random(1));
        LabelledArray shares = Product.run(
                        SHADOW.with("model.variance", 4)
                                .with("model.pilot_sweeps", 20)
                                .inference(Bayes.posterior(20)
                                        .with("chains", 1)
                                        .with("burn_in", 20)
                                        .with("thinning", 1)
                                        .with("centre", "mean"))
                                .outputs(Step.of("variance-decomposition").with("horizon", 2)),
                        censored(shadow))
                .array("outputs/variance-decomposition/estimate");
        assertEquals(1, shares.get("y2", "y1", 1) + shares.get("y2", "y2", 1), 1e-10);
    }

    @Test
    void aBoundThatNeverBindsGivesThePlainVar() {
        Dataset data = Runs.pair(1, 200);
        Step forecast = Step.of("forecast").with("horizon", 2);
        Runs.assertSameValues(
                Product.run(
                                SHADOW.with("model.bound", -100)
                                        .with("model.pilot_sweeps", 2000)
                                        .outputs(forecast),
                                data)
                        .findings(),
                Product.run(Bayes.bvar(2, 1, """
  {"method": "independent", "own_lag_mean": 0.3, "variance": 0.09, "covariance_scale": [[4, 0], [0, 4]], "degrees_of_freedom": 7}""").outputs(forecast), data).findings(),
                "outputs/forecast/estimate",
                0.03);
    }

    /** New data hide other dates, so the state's hidden values are replaced with them. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theShadowSamplerPassesGewekesTest(boolean block) {
        new Geweke(
                        NonlinearEstimator.class,
                        SHADOW.with("model.block", block)
                                .with("model.pilot_sweeps", 1)
                                .get("model")
                                .orElseThrow())
                .resizing((drawn, state, random) -> {
                    Matrix shadow = simulate(var(state), 7, block, random);
                    return Map.entry(
                            censored(shadow),
                            DoubleStream.concat(
                                            Arrays.stream(state, 0, 10),
                                            Arrays.stream(shadow.column(1)).filter(value -> value <= 0))
                                    .toArray());
                })
                .expect("own slope", 0.3, (drawn, state) -> state[5])
                .expect("squared slope on the rate", 0.09, (drawn, state) -> state[2] * state[2])
                .expect("squared constant", 0.09, (drawn, state) -> state[3] * state[3])
                .expect(
                        "precision",
                        1.75,
                        (drawn, state) -> Cholesky.ofResiduals(var(state).covariance())
                                .inverse()
                                .get(1, 1))
                .assertPasses(censored(simulate(var(1, 0, 0, 1, 0, 0, 1, 0, 0, 1), 7, block, new Random(1))), 4000);
    }

    private static final Analysis MOVING = SHADOW.without("model.covariance_scale")
            .without("model.degrees_of_freedom")
            .with("model.scales", List.of(1, 1))
            .with("model.pilot_sweeps", 1)
            .with(
                    "model.volatility",
                    Map.of(
                            "link_variance",
                            0.5,
                            "volatility_drift",
                            0.3,
                            "volatility_weight",
                            10,
                            "initial_volatility_variance",
                            0.1,
                            "offset",
                            1e-9));

    /** For six fitted dates, a state holds the link at 8, the log variances at 10 and 17, their steps' variances at 16 and 23, and hidden values from 24. */
    private static Matrix withMovingVolatility(double[] state, boolean block, Random random) {
        double[][] errors = new double[7][2];
        for (int t = 1; t < 7; t++) {
            errors[t][0] = Math.exp(state[9 + t] / 2) * random.nextGaussian();
            errors[t][1] = Math.exp(state[16 + t] / 2) * random.nextGaussian() - state[8] * errors[t][0];
        }
        return simulate(
                var(state[0], state[1], state[2], state[3], state[4], state[5], 1, 0, 0, 1),
                Matrix.ofRows(errors),
                block);
    }

    /** The mean square of the rate's standardised shocks, with the hidden values that the sweep has just drawn. */
    private static double squaredRateShocks(Matrix seen, double[] state, boolean block) {
        double[] rate = seen.column(1);
        for (int t = 1, cell = 24; t < 7; t++) {
            rate[t] = rate[t] > 0 ? rate[t] : state[cell++];
        }
        return IntStream.range(1, 7)
                .mapToDouble(t -> {
                    double first = seen.get(t, 0)
                            - state[0]
                            - state[1] * seen.get(t - 1, 0)
                            - state[2] * (block ? seen.get(t - 1, 1) : rate[t - 1]);
                    double second = rate[t] - state[3] - state[4] * seen.get(t - 1, 0) - state[5] * rate[t - 1];
                    return Math.pow(second + state[8] * first, 2) / Math.exp(state[16 + t]);
                })
                .average()
                .orElseThrow();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void withStochasticVolatilityTheShadowSamplerPassesGewekesTest(boolean block) {
        new Geweke(
                        NonlinearEstimator.class,
                        MOVING.with("model.block", block).get("model").orElseThrow())
                .resizing((drawn, state, random) -> {
                    Matrix shadow = withMovingVolatility(state, block, random);
                    return Map.entry(
                            censored(shadow),
                            DoubleStream.concat(
                                            Arrays.stream(state, 0, 24),
                                            Arrays.stream(shadow.column(1)).filter(value -> value <= 0))
                                    .toArray());
                })
                .expect("own slope", 0.3, (drawn, state) -> state[5])
                .expect("squared slope on the rate", 0.09, (drawn, state) -> state[2] * state[2])
                .expect("squared link", 0.5, (drawn, state) -> state[8] * state[8])
                .expect("last log variance", 0, (drawn, state) -> state[22])
                .expect("step precision", 1 / 0.36, (drawn, state) -> 1 / state[23])
                .expect(
                        "squared shocks",
                        1,
                        (drawn, state) -> squaredRateShocks(drawn.sample().values(), state, block))
                .assertPasses(censored(simulate(var(1, 0, 0, 1, 0, 0, 1, 0, 0, 1), 7, block, new Random(1))), 4000);
    }

    /** Steps of variance 0.3 in a log variance raise its mean by exp(0.15) each. The rate's constant keeps it far above the bound. */
    @Test
    void pathsStartFromTheVolatilityOfTheirDateWhichDriftsUnlessFrozen() {
        double[] state = new double[24];
        state[3] = 100;
        state[8] = -0.5;
        state[12] = Math.log(4);
        state[16] = 0.3;
        NonlinearModel model = Bayes.withPosterior(MOVING.with("model.bound", -100), Runs.pair(1, 7), posterior ->
                (NonlinearModel) posterior.draw(state, new Random(1)));
        double[][][] shocks = new double[3][2][50_000];
        Arrays.stream(shocks).forEach(step -> Arrays.fill(step[0], 1));
        double[][][] paths = new double[3][2][50_000];
        for (boolean frozen : List.of(true, false)) {
            model.simulator(model.sample(), frozen).run(new Simulator.Start(2, Simulator.OWN_REGIME, 3), shocks, paths);
            assertArrayEquals(new double[] {2, 101}, new double[] {paths[0][0][7], paths[0][1][7]}, 1e-12);
            assertEquals(paths[2][0][7] / 2, paths[2][1][7] - 100, 1e-12);
            Bayes.assertRelative(
                    4 * Math.exp(frozen ? 0 : 0.3), Subspaces.dot(paths[2][0], paths[2][0]) / 50_000, 0.02);
        }
    }

    private static final Analysis TRENDS = Product.analysis("""
  {"model": {"method": "trend-cycle-var", "variables": ["y1", "y2"], "lags": 1,
             "trends": [{"name": "level", "loadings": {"y1": 1, "y2": 2}, "step_sd": 0.5, "start": 1, "start_sd": 2}],
             "prior": {"method": "minnesota", "own_lag_mean": 0.3, "lambda": 0.05, "scales": [1, 1]}}, "outputs": []}""");

    /** Cov(τ_s, τ_t) = 4 + 0.25·min(s, t), and the cycles are AR(1) with slope 0.6 and variance 1/0.64, so the smoother is a regression on all that is seen. */
    @Test
    void withFixedParametersTheTrendIsTheKalmanSmoothers() {
        Dataset full = Runs.pair(1, 12);
        Dataset data = full.with(Series.of(
                "y2",
                full.dates(),
                t -> t == 0 || t == 5 ? Double.NaN : full.get("y2").get(t)));
        List<int[]> seen = IntStream.range(0, 12)
                .boxed()
                .flatMap(t -> Stream.of(new int[] {t, 0}, new int[] {t, 1}))
                .filter(cell -> !Double.isNaN(data.series().get(cell[1]).get(cell[0])))
                .toList();
        Matrix.Element trend = (s, t) -> 4 + 0.25 * Math.min(s, t);
        Matrix weights = Algebra.solve(
                        Matrix.of(
                                seen.size(),
                                seen.size(),
                                (a, b) -> (1 + seen.get(a)[1])
                                                * (1 + seen.get(b)[1])
                                                * trend.at(seen.get(a)[0], seen.get(b)[0])
                                        + (seen.get(a)[1] == seen.get(b)[1]
                                                ? Math.pow(0.6, Math.abs(seen.get(a)[0] - seen.get(b)[0])) / 0.64
                                                : 0)),
                        Matrix.of(
                                seen.size(),
                                1,
                                (a, only) ->
                                        data.series().get(seen.get(a)[1]).get(seen.get(a)[0]) - 1 - seen.get(a)[1]))
                .orElseThrow();
        Results results = Product.run(
                TRENDS.with("model.trend_weight", 1e10)
                        .with("model.pilot_sweeps", 2000)
                        .with("model.prior", Bayes.step("""
  {"method": "normal-wishart", "means": [[0.6, 0], [0, 0.6]], "variance": 1e-12, "covariance_scale": [[1e8, 0], [0, 1e8]], "degrees_of_freedom": 1e8}"""))
                        .inference(Bayes.posterior(3000)
                                .with("chains", 1)
                                .with("burn_in", 10)
                                .with("thinning", 1)),
                data);
        assertArrayEquals(
                IntStream.range(0, 12)
                        .mapToDouble(t -> 1
                                + IntStream.range(0, seen.size())
                                        .mapToDouble(a ->
                                                (1 + seen.get(a)[1]) * trend.at(t, seen.get(a)[0]) * weights.get(a, 0))
                                        .sum())
                        .toArray(),
                results.array("model/posterior/trends").toArray(),
                0.05);
    }

    @Test
    void aMeanThatNoTrendCarriesWarns() {
        Dataset data = Runs.pair(1, 100);
        assertFalse(Product.warnings(Product.run(TRENDS, data)).contains("mean-without-trend"));
        assertTrue(Product.warnings(Product.run(
                        TRENDS,
                        data.with(Series.of(
                                "y1", data.dates(), t -> 5 + data.get("y1").get(t)))))
                .contains("mean-without-trend"));
    }

    @Test
    void aTrendShockLastsAndACycleShockFades() {
        LabelledArray responses = Product.run(
                        TRENDS.with("model.trend_weight", 1e10)
                                .outputs(Step.of("responses").with("horizon", 40)),
                        Runs.pair(1, 100))
                .array(Bayes.RESPONSES);
        assertEquals(1, responses.get("y2", "level", 40), 1e-3);
        assertEquals(0, responses.get("y2", "y2", 40), 1e-3);
    }

    /** The state holds four slopes, Σ, the steps' variance and the trend. The slopes' prior is too tight to reach an unstable VAR. */
    @Test
    void theTrendSamplerPassesGewekesTest() {
        new Geweke(
                        NonlinearEstimator.class,
                        TRENDS.with("model.trend_weight", 8)
                                .with("model.pilot_sweeps", 1)
                                .get("model")
                                .orElseThrow())
                .simulating((drawn, state, random) -> {
                    Matrix errors = Algebra.times(
                            Matrix.of(40, 2, (t, i) -> random.nextGaussian()),
                            Cholesky.ofResiduals(Matrix.adopt(2, 2, Arrays.copyOfRange(state, 4, 8)))
                                    .lower()
                                    .transpose());
                    Matrix cycles =
                            Paths.after(Matrix.adopt(2, 2, Arrays.copyOf(state, 4)), Matrix.zeros(1, 2), errors);
                    Arrays.setAll(
                            state,
                            k -> k < 9
                                    ? state[k]
                                    : k == 9
                                            ? 1 + 2 * random.nextGaussian()
                                            : state[k - 1] + Math.sqrt(state[8]) * random.nextGaussian());
                    return Bayes.dataset(Matrix.of(5, 2, (t, i) -> (1 + i) * state[9 + t] + cycles.get(35 + t, i)));
                })
                .expect("own slope", 0.3, (drawn, state) -> state[0])
                .expect("precision", 4, (drawn, state) -> state[7] / (state[4] * state[7] - state[5] * state[6]))
                .expect("precision of the steps", 8 / 2.5, (drawn, state) -> 1 / state[8])
                .expect("squared first trend", 5, (drawn, state) -> state[9] * state[9])
                .assertPasses(Runs.pair(1, 5), 4000);
    }
}
