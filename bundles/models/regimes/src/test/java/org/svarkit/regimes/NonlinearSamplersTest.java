package org.svarkit.regimes;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.svarkit.fixtures.SamplerCases.DATES;
import static org.svarkit.fixtures.SamplerCases.PAIR;
import static org.svarkit.fixtures.SamplerCases.firstVariance;
import static org.svarkit.fixtures.SamplerCases.geweke;
import static org.svarkit.fixtures.SamplerCases.next;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.run.Analysis;
import org.svarkit.fixtures.Bayes;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;

/** The samplers of the smooth-transition and the additive VAR. */
class NonlinearSamplersTest {

    private static double share(double free) {
        return 1 / (1 + Math.exp(-free));
    }

    /** With time as the transition, the prior of γ and c does not depend on the data. */
    @Test
    void theSmoothTransitionsSamplerPassesGewekesTest() {
        geweke("""
                "method": "smooth-transition-var", "transition": "time", "starts": 1, "trim": 0.35""")
                .expect("place of log γ", 0.5, (drawn, state) -> share(state[0]))
                .expect("its square", 1.0 / 3, (drawn, state) -> Math.pow(share(state[0]), 2))
                .expect("place of c", 0.5, (drawn, state) -> share(state[1]))
                .expect("its spread", 1.0 / 12, (drawn, state) -> Math.pow(share(state[1]) - 0.5, 2))
                .expect(
                        "last slope",
                        0.3,
                        (drawn, state) -> next(drawn, DATES - 2, 1, 0, 0).get(0, 0)
                                - next(drawn, DATES - 2, 0, 0, 0).get(0, 0))
                .expect("first intercept's square", 0.15, (drawn, state) -> {
                    double location = 7 + 7 * share(state[1]);
                    double weight =
                            share(0.5 * Math.pow(400, share(state[0])) * (1 - location) / Math.sqrt(399.0 / 12));
                    return Math.pow(next(drawn, 0, 0, 0, 0).get(0, 0), 2)
                            / firstVariance(drawn)
                            / (weight * weight + (1 - weight) * (1 - weight));
                })
                .assertPasses(Simulated.random(1, 2, DATES), 3000);
    }

    /** With a prior that leaves no room, both regimes are the VAR of its mean; in a VECM, the nearest one that has the relation. */
    @ParameterizedTest
    @ValueSource(strings = {"\"transition\": \"y1\"", "\"error_correction\": {\"beta\": [1, -1]}"})
    void aTightPriorHoldsBothRegimesAtItsMean(String option) {
        LabelledArray responses = Product.run(
                        Analysis.EMPTY
                                .model(
                                        Bayes.step(
                                                "{" + PAIR + "\"method\": \"smooth-transition-var\", " + option
                                                        + ", \"prior\": {\"method\": \"normal-wishart\", \"variance\": 1e-12, \"means\": [[0, 0.6, 0.4], [0, 0.1, 0.9]]}}"))
                                .inference(Bayes.posterior(100).with("burn_in", 50))
                                .outputs(Bayes.step("""
                {"method": "responses", "horizon": 1, "shocks": ["y2"], "scale": {"y2": {"variable": "y2", "impact": 1}}, "paths": 16, "histories": ["1960Q1"]}""")),
                        Simulated.random(4, 2, 80))
                .array(Bayes.RESPONSES);
        assertArrayEquals(new double[] {0, 0.4, 1, 0.9}, responses.toArray(), 1e-3);
    }
}
