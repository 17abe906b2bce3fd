package org.svarkit.statistical.distributions;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.model.LinearModel;
import org.svarkit.numerics.optimise.Curvature;
import org.svarkit.numerics.optimise.Objective;
import org.svarkit.numerics.regression.Design;
import org.svarkit.numerics.regression.Deterministic;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.statistical.likelihood.CoefficientSpace;
import org.svarkit.statistical.likelihood.ShockDistribution;
import org.svarkit.statistical.likelihood.ShockLikelihood;

class DistributionsTest {
    private static final int DATES = 60;
    private static final RegimeSamples REGIMES = new RegimeSamples(
            List.of(1, 2, 3),
            IntStream.range(0, 3)
                    .mapToObj(m -> IntStream.range(20 * m, 20 * m + 20).toArray())
                    .toArray(int[][]::new));

    static Stream<ShockDistribution> laws() {
        return Stream.of(
                new KnownRegimes(REGIMES),
                new CorrelatedRegimes(REGIMES, 3),
                new HiddenRegimes(3, false, 1e-3),
                new HiddenRegimes(3, true, 1e-3),
                new SmoothVariances(new Random(1).doubles(DATES).toArray(), Optional.empty(), Optional.empty(), 0.1),
                new GarchShocks(2),
                new StudentShocks());
    }

    private static ShockLikelihood likelihood(ShockDistribution law, Random random) {
        Dataset data = Dataset.of(
                Period.year(1900),
                List.of("a", "b", "c"),
                Matrix.of(DATES + 1, 3, (t, i) -> random.nextGaussian() * (1 + i * (t / 20))));
        LinearModel model = LagRegression.of(
                        new Design(data.names(), List.of(Deterministic.CONSTANT), List.of(), 0).sample(data, 1), 1)
                .model(DATES);
        return new ShockLikelihood(
                model,
                law,
                Optional.of(new CoefficientSpace(Matrix.identity(4), LagRegression.regressors(model.sample(), 1))));
    }

    @ParameterizedTest
    @MethodSource("laws")
    void gradientsAreThoseOfTheLikelihood(ShockDistribution law) {
        Random random = new Random(2);
        ShockLikelihood likelihood = likelihood(law, random);
        double[] point = Arrays.stream(ShockLikelihood.point(law.start(likelihood, 1, 2, random), new double[12]))
                .map(value -> value + random.nextDouble(-0.02, 0.02))
                .toArray();
        Objective objective = likelihood.objective();
        double[] gradient = new double[point.length];
        assertTrue(Double.isFinite(objective.at(point, gradient)));
        assertArrayEquals(
                Curvature.jacobian(at -> new double[] {objective.at(at, new double[at.length])}, point, point.length)
                        .toArray(),
                gradient,
                1e-4);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void emNeverLowersTheLikelihoodAndRelabellingKeepsIt(boolean independent) {
        for (int seed = 0; seed < 5; seed++) {
            Random random = new Random(seed);
            HiddenRegimes law = new HiddenRegimes(3, independent, 1e-3);
            ShockLikelihood likelihood = likelihood(law, random);
            double[] point = ShockLikelihood.point(
                    Matrix.identity(3).toArray(),
                    random.doubles(law.estimated(3), -1, 0).toArray());
            ToDoubleFunction<double[]> value = at -> likelihood.objective().at(at, new double[at.length]);
            assertEquals(value.applyAsDouble(point), value.applyAsDouble(law.relabelled(likelihood, point)), 1e-9);
            for (int round = 0; round < 30; round++) {
                double[] next = law.improved(likelihood, point);
                assertTrue(value.applyAsDouble(next) >= value.applyAsDouble(point) - 1e-9);
                point = next;
            }
        }
    }
}
