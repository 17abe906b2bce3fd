package org.svarkit.signs;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.signs.Sets.signs;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.RunRequest;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;

/** Sets under a posterior: the joint sampler, and the bounds over all priors for the rotation. */
class PosteriorSetsTest {
    private static final Analysis BVAR = Analysis.EMPTY
            .model(Step.of("bvar")
                    .with("variables", List.of("y1", "y2"))
                    .with("lags", 1)
                    .with("prior", Step.of("flat")))
            .outputs(Step.of("responses").with("horizon", 1));

    private static LabelledArray responses(Step scheme, Step inference, Dataset data) {
        return Product.run(BVAR.identification(scheme).inference(inference), data)
                .array("outputs/responses/estimate");
    }

    @Test
    void withoutRestrictionsTheReducedFormKeepsItsPosterior() {
        Step posterior = Step.of("posterior").with("draws", 20_000);
        Step forecast = Step.of("forecast").with("horizon", 2);
        Band plain = Product.run(BVAR.inference(posterior).outputs(forecast), Sets.PAIR)
                .array("outputs/forecast/estimate")
                .bands()
                .get(0);
        Results rotated = Product.run(
                BVAR.identification(signs(List.of("a", "b")))
                        .inference(posterior)
                        .outputs(forecast),
                Sets.PAIR);
        for (int cell = 0; cell < 4; cell++) {
            assertEquals(
                    plain.upper(cell),
                    rotated.array("outputs/forecast/estimate").bands().get(0).upper(cell),
                    0.05);
        }
        assertEquals(1, rotated.number("inference/acceptance_rate"));
        assertTrue(Product.warnings(rotated).contains("unsigned-shock"));
    }

    @Test
    void aSetThatIsEmptyAtTheEstimateIsStillFoundInTheDraws() {
        double deviation = Math.sqrt(
                Product.run(BVAR.outputs(), Sets.PAIR).array("model/covariance").value(0));
        LabelledArray found = responses(
                signs(List.of("a"), "response(y1, a, 0) > " + 1.02 * deviation),
                Step.of("posterior").with("draws", 200),
                Sets.PAIR);
        assertTrue(found.bands().get(1).lower(0) > 1.02 * deviation);
    }

    @Test
    void autoTakesThePosteriorOrTheSetAtTheEstimate() {
        Analysis auto = BVAR.identification(signs(List.of("a"), "response(y1, a, 0) > 0"))
                .inference(Step.of("auto").with("draws", 100));
        for (Analysis analysis : List.of(auto, auto.with("model.method", "var").without("model.prior"))) {
            String expected = analysis.equals(auto) ? "posterior" : "identified-set";
            Results results = Product.run(analysis, Sets.PAIR);
            assertEquals(expected, results.findings().words("inference/chosen"));
            assertArrayEquals(
                    Product.run(analysis.with("inference.method", expected), Sets.PAIR)
                            .array("identification/impact")
                            .toArray(),
                    results.array("identification/impact").toArray());
        }
    }

    @Test
    void aSearchForOneInAMillionReportsItsProgress() {
        List<Long> reported = new CopyOnWriteArrayList<>();
        Results results = Product.runner()
                .run(RunRequest.of(Sets.given(Sets.SLOPES, Sets.FACTOR)
                                .identification(signs(List.of("a"), "response(y1, a, 0) > " + Math.cos(Math.PI / 2e6)))
                                .inference(Step.of("identified-set").with("draws", 10)))
                        .withData(Sets.PAIR)
                        .withMonitor((task, done, total) -> reported.add(done)));
        assertEquals(-6, Math.log10(results.number("inference/acceptance_rate")), 0.4);
        assertTrue(reported.stream().distinct().count() > 5 && reported.get(reported.size() - 1) == 10);
    }

    @Test
    void onlyAnOveridentifiedSchemeIsWarnedOfUnderAReducedFormPosterior() {
        for (double lower : new double[] {Double.NaN, 0}) {
            Step scheme = Step.of("ab").with("b", Matrix.ofRows(new double[] {Double.NaN, 0}, new double[] {
                lower, Double.NaN
            }));
            assertEquals(
                    lower == 0,
                    Product.warnings(Product.run(
                                    BVAR.identification(scheme)
                                            .inference(Step.of("posterior").with("draws", 20)),
                                    Sets.PAIR))
                            .contains("overidentified-posterior"));
        }
    }

    @Test
    void robustBoundsAreTheEndsOfTheArc() {
        Results results = Product.run(
                BVAR.identification(signs(List.of("a"), "response(y1, a, 0) > 0", "response(y2, a, 0) < 0"))
                        .inference(Step.of("robust-bayes")
                                .with("draws", 400)
                                .with("posterior", Step.of("posterior").with("levels", List.of(0.8)))),
                Sets.PAIR);
        // The arc ends at y1's impact √(Σ11 − Σ21²/Σ22), which is the recursive one with y1 ordered last.
        Step recursive = Step.of("recursive").with("order", List.of("y2", "y1"));
        LabelledArray end = responses(
                recursive, Step.of("posterior").with("draws", 10_000).with("levels", List.of(0.6)), Sets.PAIR);
        int cell = end.cell("y1", "y1", 0);
        assertEquals(0, results.array("outputs/responses/mean_lower").value(0), 0.005);
        assertEquals(
                end.value(cell), results.array("outputs/responses/mean_upper").value(0), 0.008);
        Band robust = results.array("outputs/responses/estimate").bands().get(0);
        assertEquals(0, robust.lower(0), 0.002);
        assertEquals(end.bands().get(0).upper(cell), robust.upper(0), 0.012, "its 80% quantile");
        assertTrue(
                results.array("outputs/responses/single_prior").bands().get(0).upper(0) < robust.upper(0) - 0.05);
        assertEquals(1, results.number("inference/plausibility"));
    }

    @Test
    void underPointIdentificationTheBoundsMeet() {
        Results results = Product.run(
                BVAR.identification(signs(List.of("a"), "response(y1, a, 0) = 0", "response(y2, a, 0) > 0"))
                        .inference(Step.of("robust-bayes").with("draws", 50).with("models", 5)),
                Simulated.random(3, 2, 80));
        assertArrayEquals(
                results.array("outputs/responses/mean_lower").toArray(),
                results.array("outputs/responses/mean_upper").toArray(),
                1e-12);
        assertTrue(results.array("outputs/responses/mean_lower").get("y2", "a", 0) > 0.5);
    }
}
