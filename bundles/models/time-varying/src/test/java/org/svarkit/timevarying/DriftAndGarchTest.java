package org.svarkit.timevarying;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.fixtures.Processes.fit;
import static org.svarkit.fixtures.Processes.inMean;
import static org.svarkit.fixtures.Processes.output;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.fixtures.Processes;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Runs;
import org.svarkit.fixtures.Values;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/** Drifting coefficients by the Kalman filter, and GARCH-in-mean. */
class DriftAndGarchTest {
    private static final String DRIFTING = "drifting-var";

    @Test
    void withoutDriftTheFilterIsLeastSquares() {
        Dataset data = Processes.linear(1, 80);
        String terms = """
                "lags": 1, "deterministic": ["constant", "seasonal"]""";
        Findings linear = fit(data, "var", terms);
        for (String varying : List.of("\"seasons\"", "\"intercept\", \"slopes\"")) {
            Findings found =
                    fit(data, DRIFTING, terms + ", \"drift\": 0, \"test_draws\": 0, \"varying\": [" + varying + "]");
            LabelledArray paths = found.array("coefficients");
            assertArrayEquals(
                    linear.array("other_coefficients").toArray(),
                    Values.of(paths)
                            .pick("date", "1007Q2")
                            .pick("regressor", "constant", "season 1", "season 2", "season 3")
                            .toArray(),
                    1e-10);
            Runs.assertSameValues(linear, found, "covariance", 1e-10);
            int cell = paths.cell("y2", "y1(-1)", "1003Q1");
            assertEquals(
                    linear.array("lag_standard_errors").get(1, "y2", "y1") * 1.6448536269514722,
                    paths.bands().get(1).upper(cell) - paths.value(cell),
                    1e-9);
        }
    }

    /** A drifting intercept is a regression whose errors have the covariance I + λ·k(t, s). */
    @ParameterizedTest
    @ValueSource(doubles = {1, 0.7})
    void theSmootherAndTheLikelihoodAreThoseOfTheJointNormal(double persistence) {
        int dates = 30;
        Dataset data = Processes.linear(2, dates + 1);
        Findings found = Runs.fit(data, DRIFTING, """
                "variables": ["y1"], "lags": 1, "varying": ["intercept"], "drift": 0.3, "test_draws": 0, "persistence": \
                """ + persistence);
        Matrix drift = Matrix.of(
                dates,
                dates,
                (t, s) -> 0.3
                        * (persistence == 1
                                ? Math.min(t, s)
                                : Math.pow(persistence, Math.abs(t - s)) / (1 - persistence * persistence)));
        Cholesky factor = Cholesky.ofResiduals(Algebra.plus(drift, Matrix.identity(dates)));
        Matrix regressors =
                Matrix.of(dates, 2, (t, j) -> j == 0 ? 1 : data.get("y1").get(t));
        Matrix targets = Matrix.of(dates, 1, (t, j) -> data.get("y1").get(t + 1));
        LeastSquares gls = LeastSquares.of(factor.whiten(regressors), factor.whiten(targets));
        Matrix path = Algebra.times(
                Algebra.times(drift, factor.inverse()),
                Algebra.minus(targets, Algebra.times(regressors, gls.coefficients())));
        assertArrayEquals(
                Arrays.stream(path.toArray())
                        .map(value -> value + gls.coefficients().get(0, 0))
                        .toArray(),
                Runs.pick(found.array("coefficients"), "regressor", "constant"),
                1e-9);
        double variance = gls.residualCrossProduct().get(0, 0) / (dates - 2);
        assertEquals(
                -((dates - 2) * (1 + Math.log(2 * Math.PI * variance))
                                + factor.logDeterminant()
                                - Cholesky.ofResiduals(gls.inverseGram()).logDeterminant())
                        / 2,
                found.number("diffuse_log_likelihood"),
                1e-9);
    }

    /** With slopes that turn about the mean, the errors have the covariance I + min(t, s)·(λ₁ + λ₂·z_t·z_s), for the standardised lag z. */
    @Test
    void eachPartsDriftEntersTheLikelihoodOfTheJointNormal() {
        int dates = 30;
        Dataset data = Processes.linear(2, dates + 1);
        double[] lag = IntStream.range(0, dates)
                .mapToDouble(t -> data.get("y1").get(t))
                .toArray();
        double[] centred = Algebra.centred(Stacks.column(lag)).toArray();
        double spread = Subspaces.dot(centred, centred) / dates;
        Cholesky factor = Cholesky.ofResiduals(Matrix.of(
                dates,
                dates,
                (t, s) -> (t == s ? 1 : 0) + Math.min(t, s) * (0.3 + 0.02 * centred[t] * centred[s] / spread)));
        LeastSquares gls = LeastSquares.of(
                factor.whiten(Matrix.of(dates, 2, (t, j) -> j == 0 ? 1 : lag[t])),
                factor.whiten(Matrix.of(dates, 1, (t, j) -> data.get("y1").get(t + 1))));
        assertEquals(
                -((dates - 2)
                                        * (1
                                                + Math.log(2
                                                        * Math.PI
                                                        * gls.residualCrossProduct()
                                                                .get(0, 0)
                                                        / (dates - 2)))
                                + factor.logDeterminant()
                                - Cholesky.ofResiduals(gls.inverseGram()).logDeterminant())
                        / 2,
                Runs.fit(data, DRIFTING, """
                "variables": ["y1"], "lags": 1, "drift": {"intercept": 0.3, "slopes": 0.02}, "test_draws": 0""").number("diffuse_log_likelihood"),
                1e-9);
        Product.assertRefused(
                () -> fit(data, DRIFTING, "\"lags\": 1, \"drift\": {\"seasons\": 1}"), "model.drift", "'seasons'");
    }

    @Test
    void aDriftingInterceptIsToldFromConstantSlopes() {
        double[] level = new double[2];
        Dataset data = Processes.data(
                3,
                1500,
                (t, path, random) -> IntStream.range(0, 2)
                        .mapToDouble(i -> (level[i] += 0.2 * random.nextGaussian())
                                + 0.4 * path[t - 1][i]
                                + random.nextGaussian())
                        .toArray());
        Findings each = fit(data, DRIFTING, "\"lags\": 1, \"test_draws\": 0, \"drift\": {}");
        assertEquals(0.04, each.array("drifts").get("intercept"), 0.012);
        assertEquals(0, each.array("drifts").get("slopes"), 0.002);
        assertTrue(each.number("diffuse_log_likelihood")
                > fit(data, DRIFTING, "\"lags\": 1, \"test_draws\": 0").number("diffuse_log_likelihood") + 5);
    }

    @Test
    void theDriftOfAnInterceptAndOfSeasonsIsRecovered() {
        double[] level = new double[2];
        Dataset data = Processes.data(
                3,
                3000,
                (t, path, random) -> IntStream.range(0, 2)
                        .mapToDouble(i -> (level[i] += 0.2 * random.nextGaussian()) + random.nextGaussian())
                        .toArray());
        assertEquals(0.04, fit(data, DRIFTING, "\"lags\": 0, \"test_draws\": 0").number("drift"), 0.008);
        Dataset fading = Processes.data(
                4,
                400,
                (t, path, random) -> random.doubles(2)
                        .map(noise -> noise + (t % 4 == 0 ? 2 - t / 100.0 : 0))
                        .toArray());
        Findings seasons = fit(fading, DRIFTING, """
                "lags": 0, "deterministic": ["constant", "seasonal"], "test_draws": 19""");
        assertArrayEquals(
                new double[] {1.5, -1.5},
                Values.of(seasons.array("coefficients"))
                        .pick("equation", "y1")
                        .pick("regressor", "season 1")
                        .pick("date", Processes.date(50), Processes.date(350))
                        .toArray(),
                0.25);
        assertEquals(0.05, seasons.array("linearity_tests").get("bootstrap LR", "p_value"), 1e-12);
    }

    @Test
    void responsesFollowTheCoefficientsOverTimeAndTheirFutureDrift() {
        Dataset data = Processes.data(5, 800, (t, path, random) ->
                new double[] {(t < 400 ? 0.7 : -0.3) * path[t - 1][0] + random.nextGaussian(), random.nextGaussian()});
        String model = """
                "variables": ["y1"], "lags": 1, "test_draws": 0, "varying": ["slopes"]""";
        Results results = Runs.run(
                data,
                Runs.model(DRIFTING, model) + """
                , "inference": {"method": "auto", "draws": 40}, "outputs": [{"method": "responses", "horizon": 2, "frozen": true, "paths": 16, "histories": ["\
                """ + Processes.date(200) + "\", \"" + Processes.date(600) + "\"]}]");
        LabelledArray frozen = results.array("outputs/responses/estimate");
        assertArrayEquals(new double[] {0.7, -0.3}, Runs.pick(frozen, "horizon", 1), 0.2);
        assertTrue(frozen.bands().get(1).lower(1) > frozen.bands().get(1).upper(4)
                && frozen.bands().get(1).lower(1) < frozen.value(1) - 0.05);
        // With slopes a + η1 and a + η1 + η2, the second response is σ(a² + Var η).
        Results moving = Runs.run(
                data,
                Runs.model(DRIFTING, model + ", \"drift\": 0.1")
                        + ", \"outputs\": [{\"method\": \"responses\", \"horizon\": 2, \"paths\": 200000, \"histories\": [\""
                        + Processes.date(200) + "\"]}]");
        double variance = moving.array("model/covariance").value(0);
        double slope = moving.array("model/coefficients").get("y1", "y1(-1)", Processes.date(200));
        double meanSquare = Arrays.stream(data.get("y1").toArray(), 0, 799)
                .map(value -> value * value)
                .average()
                .orElseThrow();
        assertEquals(
                Math.sqrt(variance) * (slope * slope + 0.1 * variance / meanSquare),
                moving.array("outputs/responses/estimate").value(2),
                4 * moving.array("outputs/responses/monte_carlo_error").value(2));
    }

    @Test
    void withoutGarchTheModelIsTheRecursiveVar() {
        Dataset data = Processes.linear(6, 120);
        String plain = "\"lags\": 2, \"in_mean\": {}, \"garch\": []";
        assertEquals(
                Processes.linearLikelihood(data, 2),
                fit(data, "garch-in-mean", plain).number("log_likelihood"),
                1e-8);
        assertEquals(
                Processes.linearLikelihood(data, 2),
                fit(data, "garch-in-mean", plain + ", \"a\": [[1, null], [0, 1]]")
                        .number("log_likelihood"),
                1e-8);
        Runs.assertSameValues(
                Processes.ofLinear(data, 2, "\"responses\""),
                output(data, "garch-in-mean", plain, "\"responses\""),
                "estimate",
                1e-7);
        assertTrue(Product.warnings(Processes.run(data, "garch-in-mean", plain + ", \"a\": [[1, null], [null, 1]]", ""))
                .contains("not-identified"));
    }

    @Test
    void anEffectOfVolatilityIsRecoveredAndMakesResponsesAsymmetric() {
        Dataset data = inMean(7, 10_000, -1);
        String model = "\"lags\": 1, \"garch\": [\"y1\"], \"starts\": 2, \"in_mean\": ";
        String responses = """
                {"method": "responses", "horizon": 1, "sizes": [3, -3], "histories": ["1020Q1"]}""";
        Results results = Processes.run(data, "garch-in-mean", model + "{\"y2\": [\"y1\"]}", responses);
        Findings found = results.findings().group("model");
        assertEquals(-1, found.array("in_mean").get("y1 in y2", "estimate"), 0.12);
        assertArrayEquals(new double[] {0.1, 0.2, 0.7}, Runs.pick(found.array("garch"), "shock", "y1"), 0.04);
        assertEquals(-0.5, found.array("a").get("y2", "y1"), 0.03);
        assertTrue(found.array("linearity_tests").get("LR", "p_value") < 1e-9);
        ToDoubleFunction<Results> asymmetry = run -> Arrays.stream(Values.of(run.array("outputs/responses/estimate"))
                        .pick("variable", "y2")
                        .pick("shock", "y1")
                        .pick("horizon", 1)
                        .toArray())
                .sum();
        assertTrue(asymmetry.applyAsDouble(results) < -0.5);
        assertEquals(0, asymmetry.applyAsDouble(Processes.run(data, "garch-in-mean", model + "{}", responses)), 0.02);
    }
}
