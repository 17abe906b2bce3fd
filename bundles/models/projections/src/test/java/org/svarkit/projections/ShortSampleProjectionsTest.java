package org.svarkit.projections;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Runs;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.SingleEquation;

/** The bias correction, joint bands and the VAR prior of local projections. */
class ShortSampleProjectionsTest {
    /** y = 0.9·y(−1) + e + u, with e observed. */
    private static Dataset sample(int seed, int dates) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] shock =
                DoubleStream.generate(random::nextGaussian).limit(dates).toArray();
        double[] y = new double[dates];
        Arrays.setAll(
                y, t -> (t == 0 ? 2.9 * random.nextGaussian() : 0.9 * y[t - 1]) + shock[t] + random.nextGaussian());
        return Dataset.of(
                Period.quarter(1950, 1), List.of("y", "e"), Matrix.of(dates, 2, (t, i) -> i == 0 ? y[t] : shock[t]));
    }

    @Test
    void theCorrectionRemovesOverHalfOfTheBias() {
        int samples = 500;
        double plain = -Math.pow(0.9, 8);
        double corrected = plain;
        Analysis analysis = Product.analysis("""
  {"outputs": [{"method": "direct-projections", "name": "plain", "variables": ["y"], "impulse": "e", "lags": 1, "horizon": 8},
               {"method": "direct-projections", "name": "corrected", "variables": ["y"], "impulse": "e", "lags": 1, "horizon": 8, "bias_correction": true}]}""");
        for (int seed = 0; seed < samples; seed++) {
            Results results = Product.run(analysis, sample(seed, 100));
            plain += results.array("outputs/plain/estimate").get("y", 8) / samples;
            corrected += results.array("outputs/corrected/estimate").get("y", 8) / samples;
        }
        assertTrue(plain < -0.08 && Math.abs(corrected) < -plain / 2, plain + " and " + corrected);
    }

    @Test
    void jointBandsCoverWholePaths() {
        int covered = 0;
        Analysis analysis = Product.analysis("""
  {"outputs": [{"method": "direct-projections", "variables": ["y"], "impulse": "e", "lags": 1, "horizon": 5, "standard_errors": "white", "joint": true, "levels": [0.68]}]}""");
        for (int seed = 0; seed < 200; seed++) {
            Band band = Product.run(analysis, sample(seed, 500))
                    .array("outputs/direct-projections/estimate")
                    .bands()
                    .get(0);
            covered += IntStream.rangeClosed(0, 5)
                            .allMatch(h -> band.lower(h) <= Math.pow(0.9, h) && Math.pow(0.9, h) <= band.upper(h))
                    ? 1
                    : 0;
        }
        assertEquals(136, covered, 20);
    }

    private static final Analysis BAYESIAN = Product.analysis("""
  {"model": {"method": "direct-projections", "variables": ["y1", "y2"], "lags": 2, "horizon": 5, "prior": {"presample": 60}}, "identification": "recursive"}""");

    @Test
    void aTightPriorGivesThePresamplesVarAndALooseOneLeastSquares() {
        Dataset data = Runs.pair(1, 200);
        Results tight = Product.run(BAYESIAN.with("model.prior.tightness", 1e-7), data);
        Results var = Product.run("""
  {"data": {"sample": ["1950Q1", "1964Q4"]}, "model": {"method": "var", "variables": ["y1", "y2"], "lags": 2}, "outputs": []}""", data);
        LabelledArray lags = var.array("model/lag_coefficients");
        Matrix first = Matrix.of(2, 2, (i, j) -> lags.at(0, i, j));
        Matrix second = Algebra.plus(Algebra.times(first, first), Matrix.of(2, 2, (i, j) -> lags.at(1, i, j)));
        assertArrayEquals(
                Algebra.times(
                                second,
                                Matrix.rowMajor(
                                        2,
                                        2,
                                        tight.array("identification/impact").toArray()))
                        .toArray(),
                Runs.pick(tight.array("outputs/responses/estimate"), "horizon", 2),
                1e-8);
        Runs.assertSameValues(
                Product.run(BAYESIAN.with("model.prior.tightness", 1e7), data).findings(),
                Product.run(
                                BAYESIAN.without("model.prior")
                                        .with(
                                                "data.sample",
                                                List.of(
                                                        data.dates().get(58).toString(),
                                                        data.dates().last().toString())),
                                data)
                        .findings(),
                "outputs/responses/estimate",
                1e-8);
    }

    /** The marginal likelihood by its definition: y given the prior is a multivariate t with the scale Ψ·(I + XVX'). */
    @Test
    void theTightnessMaximisesTheMarginalLikelihood() {
        Series steady = Runs.pair(2, 70).get("y1");
        Dataset data = Dataset.of(
                steady.dates(), List.of(Series.of("y1", steady.dates(), t -> steady.get(t) + (t < 8 ? t % 2 : 0))));
        double[] y = data.get("y1").toArray();
        double chosen = Product.run(
                        BAYESIAN.with("model.variables", List.of("y1"))
                                .with("model.lags", 1)
                                .with("model.prior.presample", 8),
                        data)
                .array("model/tightness")
                .get(1);
        SingleEquation var =
                SingleEquation.leastSquares(Arrays.copyOfRange(y, 1, 8), Matrix.of(7, 2, (t, j) -> j == 0 ? y[t] : 1));
        double variance = var.sumOfSquares() / 5;
        DoubleUnaryOperator logDensity = lambda -> {
            Cholesky scale = Cholesky.ofResiduals(Matrix.of(
                    62, 62, (s, t) -> (s == t ? 1 : 0) + 1e5 + lambda * lambda / variance * y[7 + s] * y[7 + t]));
            double[] gaps = scale.whiten(Matrix.of(62, 1, (t, only) -> y[8 + t] - var.coefficients()[0] * y[7 + t]))
                    .toArray();
            return -scale.logDeterminant() / 2 - (61 + 3) / 2.0 * Math.log(variance + Subspaces.dot(gaps, gaps));
        };

        assertTrue(chosen > 0.01, "the test needs an inner maximum");
        assertTrue(logDensity.applyAsDouble(chosen)
                > Math.max(logDensity.applyAsDouble(1.02 * chosen), logDensity.applyAsDouble(chosen / 1.02)));
    }

    /** A tight Minnesota prior makes the presample's VAR a random walk, even on ten dates, and its responses stay at their impact. */
    @Test
    void thePresamplesVarMayBeBayesian() {
        LabelledArray responses = Product.run(
                        BAYESIAN.with(
                                "model.prior",
                                Map.of(
                                        "presample",
                                        10,
                                        "tightness",
                                        1e-7,
                                        "var_prior",
                                        Map.of("method", "minnesota", "lambda", 1e-6))),
                        Runs.pair(1, 200))
                .array("outputs/responses/estimate");
        assertArrayEquals(Runs.pick(responses, "horizon", 0), Runs.pick(responses, "horizon", 5), 1e-6);
    }
}
