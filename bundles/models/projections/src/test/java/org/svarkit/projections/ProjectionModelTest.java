package org.svarkit.projections;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.fixtures.Product.assertRefused;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.RunRequest;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.ReferenceCase;
import org.svarkit.fixtures.Simulated;
import org.svarkit.fixtures.Values;

/** Local projections as a model, against lpirfs, closed forms and simulated truth. */
class ProjectionModelTest {
    private static final String RESPONSES = "outputs/responses/estimate";
    private static final Dataset SMALL = Simulated.random(1, 3, 200);
    private static final Analysis ON_IMPULSE = Product.analysis("""
        {"model": {"method": "direct-projections", "variables": ["y1", "y2"], "impulse": "y2", "before": ["y1"], "lags": 2, "horizon": 6}}""");
    private static final Analysis ON_ERRORS = Product.analysis("""
        {"model": {"method": "direct-projections", "variables": ["y1", "y2", "y3"], "lags": 2, "horizon": 6}, "identification": "recursive"}""");

    private static void check(Analysis analysis) {
        Product.runner().check(RunRequest.of(analysis).withData(SMALL));
    }

    @Test
    void theDeltaMethodMatchesLpirfsWithAnObservedShock() {
        var reference = new ReferenceCase("peers/local-projections-observed-shock");
        var results = reference.run("""
            {"model": {"method": "direct-projections", "variables": ["Gov", "Tax", "GDP"], "impulse": "Gov_shock_mean", "horizon": 12}, "inference": "delta"}""");
        reference.expect("responses", results.values(RESPONSES).order("horizon", "variable"));
        reference.expect(
                "responses_se", results.values(RESPONSES + "_standard_error").order("horizon", "variable"));
    }

    @Test
    void aRecursiveSchemeMatchesLpirfs() {
        var reference = new ReferenceCase("peers/local-projections-cholesky");
        var results = reference.run("""
            {"model": {"method": "direct-projections", "lags": 4, "horizon": 12}, "identification": "recursive"}""");
        double[] impact = results.values("identification/impact").toArray();
        double[] cells =
                results.values(RESPONSES).order("horizon", "variable", "shock").toArray();
        // lpirfs divides each shock by its impact on its own variable.
        reference.expect(
                "responses",
                Values.of(IntStream.range(0, cells.length)
                        .mapToDouble(cell -> cells[cell] / impact[cell % 3 * 4])
                        .toArray()));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{\"method\": \"delta\"}",
                "{\"method\": \"delta\", \"errors\": \"robust\", \"hac_lags\": 30}",
                "{\"method\": \"monte-carlo\", \"draws\": 1000}",
                "{\"method\": \"block-bootstrap\", \"draws\": 400, \"interval\": \"standard-error\"}"
            })
    void bandsHoldTheErrorsOfProjectionAndImpact(String inference) {
        LabelledArray responses =
                Product.run("""
            {"model": {"method": "direct-projections", "variables": ["y1"], "lags": 1, "horizon": 4}, "identification": "recursive",
             "inference": %s, "outputs": ["responses"]}""".formatted(inference), Autoregression.DATA).array(RESPONSES);
        for (int h = 0; h <= 4; h++) {
            double error = Autoregression.standardError(h);
            assertEquals(Math.pow(Autoregression.RHO, h), responses.value(h), 3 * error);
            assertEquals(error, Autoregression.impliedError(responses, h), 0.15 * error, "horizon " + h);
        }
    }

    /** The sum of the slopes on white noise has the variance of y_t + … + y_(t+3), over T. Independent horizons would give 57% of this error. */
    @ParameterizedTest
    @ValueSource(strings = {"\"delta\"", "{\"method\": \"auto\", \"draws\": 400}"})
    void cumulatedResponsesKeepTheCorrelationOfTheHorizons(String inference) {
        LabelledArray responses =
                Product.run("""
            {"model": {"method": "direct-projections", "variables": ["y1"], "impulse": "x", "lags": 0, "horizon": 3},
             "inference": %s, "outputs": [{"method": "responses", "cumulate": ["y1"]}]}""".formatted(inference), Autoregression.DATA).array(RESPONSES);
        double rho = Autoregression.RHO;
        double error = Math.sqrt(
                (4 + 6 * rho + 4 * rho * rho + 2 * Math.pow(rho, 3)) / (1 - rho * rho) / Autoregression.DATES);
        assertEquals(error, Autoregression.impliedError(responses, 3), 0.15 * error);
    }

    @Test
    void theInstrumentSchemeRecoversResponsesAndTheirVarianceShare() {
        Random random = new Random(2);
        Matrix shocks = Matrix.of(3000, 3, (t, j) -> random.nextGaussian());
        // y1 = w1 + 0.5·w2 + 0.4·w1(−1) and y2 = w2 − 0.5·w1, with an instrument for w1.
        Matrix series = Matrix.ofRows(IntStream.range(1, 3000)
                .mapToObj(t -> new double[] {
                    shocks.get(t, 0) + 0.5 * shocks.get(t, 1) + 0.4 * shocks.get(t - 1, 0),
                    shocks.get(t, 1) - 0.5 * shocks.get(t, 0),
                    shocks.get(t, 0) + 0.5 * shocks.get(t, 2)
                })
                .toArray(double[][]::new));
        Results results = Product.run("""
            {"model": {"method": "direct-projections", "variables": ["y1", "y2"], "lags": 4, "horizon": 2},
             "identification": {"method": "instrument", "instrument": "z", "raises": "y1", "shock": "s"},
             "inference": {"method": "block-bootstrap", "draws": 100}}""", Dataset.of(Period.year(1), List.of("y1", "y2", "z"), series));
        assertArrayEquals(
                new double[] {1, 0.4, 0, -0.5, 0, 0}, results.array(RESPONSES).toArray(), 0.07);
        assertEquals(
                1.16 / 1.41,
                results.array("outputs/variance-decomposition/estimate").get("y1", "s", 2),
                0.04);
        // An instrument that was not drawn with its dates would be irrelevant in the draws, and the band wide.
        assertTrue(Autoregression.impliedError(results.array(RESPONSES), 0) < 0.03);
    }

    @Test
    void aScaledImpactIsFixedInEveryDrawAndJointBandsAreWider() {
        Analysis scaled = ON_IMPULSE
                .outputs(Step.of("responses").with("scale", Map.of("y2", Map.of("variable", "y2", "impact", 0.25))))
                .inference(Step.of("block-bootstrap").with("draws", 200).with("interval", "standard-error"));
        LabelledArray pointwise = Product.run(scaled, SMALL).array(RESPONSES);
        LabelledArray joint =
                Product.run(scaled.with("inference.interval", "sup-t"), SMALL).array(RESPONSES);
        int impact = pointwise.cell("y2", "y2", 0);
        assertEquals(0.25, joint.bands().get(1).lower(impact), 1e-12);
        assertTrue(Autoregression.impliedError(joint, impact + 3)
                > 1.2 * Autoregression.impliedError(pointwise, impact + 3));
    }

    @Test
    void aVariableThatTheModelCumulatesIsNotSummedAgain() {
        Analysis summed = ON_IMPULSE.with("model.cumulate", List.of("y1"));
        assertArrayEquals(
                Product.run(summed, SMALL).array(RESPONSES).toArray(),
                Product.run(summed.outputs(Step.of("responses").with("cumulate", List.of("y1"))), SMALL)
                        .array(RESPONSES)
                        .toArray());
    }

    @Test
    void singleDatesAreDoubtfulOnlyWhereScoresMayBeCorrelated() {
        Analysis pairs = ON_IMPULSE.inference(Step.of("pairs-bootstrap").with("draws", 100));
        assertEquals(List.of("short-blocks"), Product.warnings(Product.run(pairs, SMALL)));
        assertEquals(List.of(), Product.warnings(Product.run(pairs.with("model.standard_errors", "white"), SMALL)));
    }

    @Test
    void checkRefusesWhatIsNotDefined() {
        assertRefused(() -> check(ON_IMPULSE.outputs(Step.of("forecast"))), "law of motion", "responses");
        assertRefused(
                () -> check(ON_IMPULSE.outputs(Step.of("direct-forecast").with("cumulate", List.of("y3")))),
                "law of motion");
        assertRefused(() -> check(ON_IMPULSE.outputs(Step.of("variance-decomposition"))), "account for all variance");
        assertRefused(() -> check(ON_IMPULSE.outputs(Step.of("shock-series"))), "one-step errors");
        assertRefused(() -> check(ON_IMPULSE.outputs(Step.of("responses").with("horizon", 7))), "up to horizon 6");
        assertRefused(() -> check(ON_IMPULSE.inference(Step.of("residual-bootstrap"))), "block-bootstrap");
        assertRefused(() -> check(ON_IMPULSE.identification(Step.of("recursive"))), "names its own shocks");
        assertRefused(() -> check(ON_IMPULSE.with("model.horizon", 195)), "shorter horizon");
        assertRefused(() -> check(ON_ERRORS.without("identification")), "a scheme must find them");
        assertRefused(() -> check(ON_ERRORS.with("model.before", List.of("y1"))), "projections on one series");
        assertRefused(() -> check(ON_ERRORS.outputs(Step.of("historical-decomposition"))), "law of motion");
    }
}
