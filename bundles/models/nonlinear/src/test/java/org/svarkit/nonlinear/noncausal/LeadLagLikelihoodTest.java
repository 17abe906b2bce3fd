package org.svarkit.nonlinear.noncausal;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.testkit.Gradients;

class LeadLagLikelihoodTest {

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3})
    void theScoreIsTheSlopeOfTheLikelihood(int leads) {
        LeadLagLikelihood likelihood = new LeadLagLikelihood(Gradients.model(), leads);
        Gradients.assertExact(likelihood::at, likelihood.count(), 0.3);
    }
}
