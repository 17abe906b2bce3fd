package org.svarkit.itests.reduced;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.svarkit.fixtures.ReferenceCase;
import org.svarkit.fixtures.Values;
import org.svarkit.itests.manual.Study;

/** The shipped analysis files of Rummel's handout give its numbers. */
class HandoutIT {

    @Test
    void givesTheTables() {
        var exclusion = new ReferenceCase("published/rummel-03-lag-exclusion");
        var results = Study.run("rummel-2015").results();
        exclusion.expect(
                "wald", results.values("outputs/lag-exclusion-test/tests").pick("quantity", "statistic"));
        new ReferenceCase("published/rummel-02-var").expect("aic", results.values("outputs/fit/aic"));
        new ReferenceCase("published/rummel-04-lag-selection")
                .expect("LR", results.values("model/lag_tests").pick("quantity", "statistic"));
        new ReferenceCase("published/rummel-05-normality")
                .expect(
                        "kurtosis",
                        results.values("outputs/normality-test/moments").pick("moment", "kurtosis"));
        new ReferenceCase("published/rummel-06-lm-autocorrelation")
                .expect(
                        "LM",
                        results.values("outputs/autocorrelation-test/single_lags")
                                .pick("quantity", "statistic"));
        new ReferenceCase("published/rummel-07-roots").expect("modulus", results.values("model/root_moduli"));
    }

    @Test
    void givesTheSubsetModel() {
        var reference = new ReferenceCase("published/rummel-subset-svar");
        Values gap = Study.run("rummel-2015-subset")
                .results()
                .values("model/structural_coefficients")
                .pick("equation", "gap");
        assertArrayEquals(
                Arrays.copyOf(reference.numbers("expected/coefficients"), 3),
                gap.pick("regressor", "constant", "gap(-1)", "gap(-2)").toArray(),
                reference.numbers("tolerance/coefficients")[0]);
    }
}
