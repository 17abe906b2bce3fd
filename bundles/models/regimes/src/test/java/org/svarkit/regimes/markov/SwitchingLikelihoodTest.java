package org.svarkit.regimes.markov;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.common.nonlinear.DynamicsOptions;
import org.svarkit.numerics.regression.Deterministic;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.testkit.Gradients;

class SwitchingLikelihoodTest {

    private static SwitchingLikelihood likelihood(boolean absorbing, MarkovSwitchingVar.Part... parts) {
        Random random = new Random(1);
        Dataset data = Dataset.of(
                Period.year(1900),
                List.of("a", "b"),
                Matrix.of(90, 2, (t, i) -> (1 + t / 30) * random.nextGaussian() + t / 30));
        DynamicsOptions dynamics = new DynamicsOptions(data.names(), 2, List.of(Deterministic.CONSTANT), List.of());
        return new SwitchingLikelihood(
                new MarkovSwitchingVar.Options(
                        dynamics, 3, List.of(parts), Optional.empty(), absorbing, 1e-6, Optional.empty(), 1, null),
                LagRegression.of(dynamics.sample(data, 0), 2).model(88));
    }

    static Stream<SwitchingLikelihood> models() {
        return Stream.of(
                likelihood(false, MarkovSwitchingVar.Part.INTERCEPT, MarkovSwitchingVar.Part.COVARIANCE),
                likelihood(true, MarkovSwitchingVar.Part.SLOPES),
                likelihood(
                        false,
                        MarkovSwitchingVar.Part.MEAN,
                        MarkovSwitchingVar.Part.SLOPES,
                        MarkovSwitchingVar.Part.COVARIANCE));
    }

    @ParameterizedTest
    @MethodSource("models")
    void theScoreIsTheSlopeOfTheLikelihood(SwitchingLikelihood likelihood) {
        Gradients.assertExact(likelihood::logLikelihood, likelihood.layout.count(), 0.3);
    }

    @Test
    void emNeverLowersTheLikelihood() {
        models().limit(2).forEach(likelihood -> {
            SwitchingParameters parameters = likelihood.layout.at(
                    new Random(3).doubles(likelihood.layout.count(), -0.5, 0).toArray());
            double before = Double.NEGATIVE_INFINITY;
            for (int round = 0; round < 15; round++) {
                double now = likelihood.logLikelihood(
                        likelihood.layout.point(parameters), new double[likelihood.layout.count()]);
                assertTrue(now >= before - 1e-9, now + " after " + before);
                before = now;
                parameters = likelihood.improved(parameters);
            }
        });
    }
}
