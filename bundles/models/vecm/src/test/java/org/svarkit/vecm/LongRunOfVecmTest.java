package org.svarkit.vecm;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.fixtures.StructuralCases.LONG_RUN;
import static org.svarkit.fixtures.StructuralCases.cointegrated;
import static org.svarkit.fixtures.StructuralCases.var;
import static org.svarkit.fixtures.StructuralCases.zeros;

import java.util.List;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;

/** Long-run restrictions where a VECM or its bootstrap takes part. */
class LongRunOfVecmTest {
    private static final Step TRIANGULAR = Step.of("long-run");

    @Test
    void warnsOfAVarInLevelsAndCountsUnstableDraws() {
        Results results = Product.run(
                var(3, 1)
                        .identification(TRIANGULAR)
                        .inference(Step.of("residual-bootstrap").with("draws", 300)),
                cointegrated(4, 400));

        assertTrue(results.warnings().stream()
                .anyMatch(warning -> warning.code().equals("long-run-near-unit-root")
                        && warning.message().contains("vecm")));
        assertTrue(results.array(LONG_RUN).bands().get(1).lower(0) > 0);
        assertEquals(results.number("inference/tried") - 300, results.number("inference/failed"));
        Product.assertRefused(
                () -> Product.run(
                        var(1, 1).identification(TRIANGULAR),
                        Simulated.var(1, 100, Matrix.ofRows(new double[] {1.05}), Matrix.identity(1))),
                "vecm");
    }

    @Test
    void refusesSignsAndZerosThatCannotWork() {
        Dataset data = Simulated.random(1, 2, 80);
        BiConsumer<Step, String> refused = (scheme, phrase) ->
                Product.assertRefused(() -> Product.run(var(2, 1).identification(scheme), data), phrase);

        refused.accept(zeros(List.of("a"), "long_run(y1, a) = 0", "long_run(y1, a) > 0"), "cannot fix a sign");
        refused.accept(zeros(List.of("a"), "long_run(y1, a) = 0", "long_run(y2, a) = 0"), "no effect");
        refused.accept(zeros(List.of("a"), "response(y1, a, 0) = 100"), "Check any fixed values");
        refused.accept(zeros(List.of("a")).with("transitory", List.of("a")), "vecm");
    }
}
