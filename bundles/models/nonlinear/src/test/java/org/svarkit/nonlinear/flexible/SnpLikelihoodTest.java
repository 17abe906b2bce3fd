package org.svarkit.nonlinear.flexible;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.svarkit.common.nonlinear.DynamicsOptions;
import org.svarkit.numerics.regression.Deterministic;
import org.svarkit.testkit.Gradients;

class SnpLikelihoodTest {

    @Test
    void theScoreIsTheSlopeOfTheLikelihood() {
        SnpLikelihood likelihood = new SnpLikelihood(
                new SnpVar.Options(
                        new DynamicsOptions(List.of("a", "b"), 3, List.of(Deterministic.CONSTANT), List.of()),
                        4,
                        3,
                        2,
                        1),
                Gradients.model());
        Gradients.assertExact(likelihood::at, likelihood.count(), 0.05);
    }
}
