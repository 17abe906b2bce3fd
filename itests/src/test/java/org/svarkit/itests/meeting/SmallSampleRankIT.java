package org.svarkit.itests.meeting;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.KnownFault;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;
import org.svarkit.numerics.linear.Algebra;

/** The rank test where the sample is too short for its limit. */
class SmallSampleRankIT {
    private static final String TEST = "outputs/rank-test/";
    private static final String WARNING = "rank-test-small-sample";

    private static Results walks(UnaryOperator<Analysis> change) {
        return KnownFault.run(change.apply(KnownFault.analysis("rank-test-small-sample/analysis")
                .with("data.file", "rank-test-small-sample/walks.csv")));
    }

    private static Results run(Dataset data, int lags, Step test) {
        return Product.run(
                Analysis.EMPTY
                        .model(Step.of("var")
                                .with("variables", Simulated.names("y", 3))
                                .with("lags", lags))
                        .outputs(test),
                data);
    }

    @Test
    void independentWalksHaveNoRelation() {
        Results results = walks(analysis -> analysis);
        LabelledArray table = results.array(TEST + "small_sample_tests");
        assertEquals(140.68, results.array(TEST + "tests").get(0, "trace"), 0.005);
        assertEquals(80.39, table.get(0, "corrected_trace"), 0.005);
        // From 5000 draws in numpy; three standard errors of the difference.
        assertEquals(0.167, table.get(0, "bootstrap_trace_p"), 0.04);
        assertEquals(0, results.number(TEST + "rank_by_corrected_trace"));
        assertEquals(0, results.number(TEST + "rank_by_bootstrap_trace"));
        assertTrue(Product.warnings(results).contains(WARNING));
    }

    @Test
    void aClearVerdictNeedsNoBootstrap() {
        Results results = run(
                Simulated.var(1, 400, Algebra.scaled(0.5, Matrix.identity(3)), Matrix.identity(3)),
                2,
                Step.of("rank-test"));
        assertEquals(3, results.number(TEST + "rank_by_corrected_trace"));
        assertEquals(List.of(), Product.warnings(results));
        assertTrue(results.findings().find(TEST + "rank_by_bootstrap_trace").isEmpty());
    }

    /** Three walks, so the rank is 0. At 10%, three standard errors allow 19 rejections. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theBootstrapHoldsItsSizeWhereTheLimitDoesNot(boolean wild) {

        int samples = 100;
        int asymptotic = 0;
        int bootstrap = 0;
        for (int seed = 0; seed < samples; seed++) {
            Results results = run(
                    Simulated.var(seed, 45, Matrix.identity(3), Matrix.identity(3)),
                    4,
                    Step.of("rank-test")
                            .with("terms", "restricted-trend")
                            .with("bootstrap", 19)
                            .with("wild", wild));
            asymptotic += results.array(TEST + "tests").get(0, "trace_p") <= 0.1 ? 1 : 0;
            bootstrap += results.array(TEST + "small_sample_tests").get(0, "bootstrap_trace_p") <= 0.1 ? 1 : 0;
        }
        assertTrue(
                asymptotic > 19 && bootstrap > 0 && bootstrap <= 19,
                asymptotic + " and " + bootstrap + " rejections at 10%");
    }

    @Test
    void excludingTheLastDatesIsAShorterSample() {
        Step test = Step.of("rank-test").with("bootstrap", 199);
        LabelledArray shorter = walks(analysis ->
                        analysis.outputs(test).with("model.lags", 2).with("data.sample", List.of("2005Q1", "2017Q4")))
                .array(TEST + "small_sample_tests");
        LabelledArray excluding = walks(analysis -> analysis.outputs(test)
                        .with("model.lags", 2)
                        .with("model.exclude", List.of(List.of("2018Q1", "2019Q4"))))
                .array(TEST + "small_sample_tests");
        assertArrayEquals(shorter.toArray(), excluding.toArray(), 1e-7);
    }
}
