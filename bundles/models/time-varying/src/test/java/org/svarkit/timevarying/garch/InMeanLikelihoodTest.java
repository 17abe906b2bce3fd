package org.svarkit.timevarying.garch;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.svarkit.common.nonlinear.DynamicsOptions;
import org.svarkit.numerics.regression.Deterministic;
import org.svarkit.testkit.Gradients;

class InMeanLikelihoodTest {

    @Test
    void theScoreIsTheSlopeOfTheLikelihood() {
        InMeanLikelihood likelihood = new InMeanLikelihood(
                new GarchInMean.Options(
                        new DynamicsOptions(List.of("a", "b"), 3, List.of(Deterministic.CONSTANT), List.of()),
                        Map.of("a", List.of("a"), "b", List.of("a")),
                        1,
                        Optional.of(List.of("a")),
                        Optional.empty(),
                        Optional.empty(),
                        1),
                Gradients.model());
        Gradients.assertExact(likelihood::at, likelihood.count(), 0.3);
    }
}
