package org.svarkit.bootstrap;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.ReferenceCase;

/** Bootstrap bands against R. */
class BootstrapCasesTest {
    private static final String RESPONSES = "outputs/responses/estimate";

    private static Analysis recursive(ReferenceCase reference, Step... outputs) {
        return reference
                .analysis("{\"model\": {\"method\": \"var\"}, \"identification\": {\"method\": \"recursive\"}}")
                .with("model.lags", reference.value("model/lags"))
                .outputs(outputs);
    }

    @Test
    void bootstrapBandsMatchRVars() {
        var reference = new ReferenceCase("peers/bootstrap-cholesky");
        int draws = 20_000;
        var results = reference.run(recursive(reference, Step.of("responses").with("horizon", 12))
                .inference(Step.of("residual-bootstrap")
                        .with("draws", draws)
                        .with("levels", List.of(0.9))
                        .with("initial", "sample")
                        .with("rescale", false)));

        double[] point = reference.numbers("expected/point");
        reference.expect(
                "point",
                results.values(RESPONSES).order("horizon", "variable", "shock"),
                cell -> 1e-7 * Math.abs(point[cell]));
        Map.of("lower", results.lower(RESPONSES, 0), "upper", results.upper(RESPONSES, 0))
                .forEach((end, band) -> {
                    double[] spread = reference.numbers("expected/monte_carlo_sd_" + end);
                    Map.of(end, 10_000, "long_run/" + end, 100_000)
                            .forEach((key, theirDraws) -> reference.expect(
                                    key,
                                    band.order("horizon", "variable", "shock"),
                                    cell -> 5 * spread[cell] * Math.sqrt(2000.0 / draws + 2000.0 / theirDraws) + 1e-9));
                });
    }
}
