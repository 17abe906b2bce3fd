package org.svarkit.itests.meeting;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.Results;
import org.svarkit.api.result.Warning;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Probe;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;

/** The engine's warnings for idle choices, how it merges warnings, and its rule for failed draws. */
class NothingIgnoredIT {
    private static final Dataset DATA = Simulated.random(1, 2, 120);
    private static final Analysis VAR = Product.analysis("""
{"format": 1, "model": {"method": "var", "variables": ["y1", "y2"], "lags": 2}, "identification": "recursive",
 "inference": {"method": "residual-bootstrap", "draws": 100}, "outputs": ["responses"]}
""");

    @Test
    void anIdleOptionIsNamedWithItsCondition() {
        Results results = Product.run(VAR.with("inference.bias_draws", 50), DATA);
        assertEquals(List.of(Warning.NO_EFFECT), Product.warnings(results));
        assertTrue(
                results.warnings().get(0).message().startsWith("inference: 'bias_draws' has no effect"),
                results.warnings().toString());
        assertEquals(
                List.of(),
                Product.run(VAR.with("inference.bias_draws", 50).with("inference.bias", "bootstrap"), DATA)
                        .warnings());
    }

    @Test
    void theDefaultsOfAStoredAnalysisAreNoChoices() {
        assertEquals(
                List.of(), Product.run(Product.run(VAR, DATA).analysis(), DATA).warnings());
    }

    @Test
    void anInferenceWithNothingToBandSaysSo() {
        Analysis tests = Product.analysis("""
{"format": 1, "model": {"method": "var", "variables": ["y1", "y2"], "lags": 2}, "inference": "delta", "outputs": ["normality-test"]}
""");
        assertEquals(List.of(Warning.NO_EFFECT), Product.warnings(Product.run(tests, DATA)));
    }

    @Test
    void likeWarningsAreToldOnceWithTheirSteps() {
        Results results = probing(
                context -> {
                    context.warn("doubt", "It is doubtful. Do this.");
                    return Findings.EMPTY;
                },
                Step.of("probe").with("name", "a"),
                Step.of("probe").with("name", "b"));
        assertEquals(
                List.of(new Warning("doubt", "outputs.a, outputs.b: It is doubtful. Do this.")), results.warnings());
    }

    @Test
    void failedDrawsAreReplacedAndReported() {
        Results results = probing(failing(0.2), Step.of("probe"));
        assertEquals(500, results.number("outputs/probe/count"));
        assertEquals(0.6, results.number("outputs/probe/mean"), 0.03);
        assertEquals(List.of("failed-draws"), Product.warnings(results));
        assertEquals(List.of(), probing(failing(0), Step.of("probe")).warnings());
        Product.assertRefused(() -> probing(failing(0.9), Step.of("probe")), "draws succeeded", "Too small.");
    }

    /** Uniform draws, of which those below the share fail. */
    private static Function<RunContext, Findings> failing(double share) {
        return context -> {
            double[] kept = context.resampler().numbers(500, random -> {
                double uniform = random.nextDouble();
                if (uniform < share) {
                    throw new NoSolutionException("Too small.");
                }
                return uniform;
            });
            return Findings.EMPTY
                    .with("count", kept.length)
                    .with("mean", Arrays.stream(kept).average().orElseThrow());
        };
    }

    private static Results probing(Function<RunContext, Findings> work, Step... outputs) {
        Probe probe = new Probe(Output.Needs.DATA, (subject, context) -> work.apply(context));
        List<Results> results = new ArrayList<>();
        probe.during(() -> results.add(Product.run(Analysis.EMPTY.outputs(outputs), DATA)));
        return results.get(0);
    }
}
