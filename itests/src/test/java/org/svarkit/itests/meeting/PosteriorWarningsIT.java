package org.svarkit.itests.meeting;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.result.Warning;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.KnownFault;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;

/** A posterior does what its options say, and warns where, and only where, the user should act. */
class PosteriorWarningsIT {
    private static final Dataset DATA = Simulated.random(1, 3, 120);
    private static final Analysis BVAR = Product.analysis("""
            {"model": {"method": "bvar", "variables": ["y1", "y2", "y3"], "lags": 1, "prior": {"method": "minnesota", "own_lag_mean": 0}},
             "identification": "recursive", "inference": {"method": "posterior", "draws": 400}, "outputs": ["responses"]}""");

    @Test
    void driftingCoefficientsThatExplodeAreDiscarded() {
        Results results = KnownFault.run("tvp-explosive-ignored");
        LabelledArray responses = results.array("outputs/responses/estimate");
        assertTrue(results.number("inference/explosive_share") > 0.05);
        Band band = responses.bands().get(1);
        assertTrue(
                band.upper(responses.cell("infl", "infl", 200)) < 0.5 * band.upper(responses.cell("infl", "infl", 0)));
    }

    @Test
    void explosiveRegimesAreDiscarded() {
        Dataset walk = Simulated.var(1, 100, Matrix.identity(1), Matrix.identity(1));
        for (String model : List.of(
                "\"markov-switching-bvar\"", "\"smooth-transition-var\", \"transition\": \"y1\", \"bayesian\": true")) {
            Results results = Product.run("""
                    {"model": {"method": %s, "variables": ["y1"], "lags": 1},
                     "inference": {"method": "posterior", "draws": 200, "burn_in": 100, "explosive": "discard", "levels": [0.99]},
                     "outputs": [{"method": "responses", "horizon": 30, "frozen": true, "paths": 16,
                                  "scale": {"y1": {"variable": "y1", "impact": 1}}}]}""".formatted(model), walk);
            Band band = results.array("outputs/responses/estimate").bands().get(0);
            assertTrue(results.number("inference/explosive_share") > 0, model);
            assertTrue(IntStream.range(0, band.size()).allMatch(cell -> band.upper(cell) <= 1 + 1e-9), model);
        }
    }

    @Test
    void aBlockThatThePriorMakesExogenousMustStaySoOnImpact() {
        assertTrue(Product.warnings(KnownFault.run("exogenous-block-moved")).contains("block-not-exogenous"));
        List<Map<String, Object>> zeros = List.of(Map.of("equations", List.of("y2"), "series", List.of("y1", "y3")));
        Analysis bvar = BVAR.without("inference").with("model.prior.zeros", zeros);
        for (Analysis analysis : List.of(
                bvar.with("model.prior.method", "litterman"),
                bvar.with("model.prior.method", "independent").with("model.demean", true),
                bvar.without("model.prior").with("model.method", "sv-bvar").with("model.zeros", zeros))) {
            assertTrue(Product.warnings(Product.run(analysis, DATA)).contains("block-not-exogenous"));
            assertFalse(Product.warnings(
                            Product.run(analysis.with("identification.order", List.of("y2", "y1", "y3")), DATA))
                    .contains("block-not-exogenous"));
        }
    }

    @Test
    void aMeanThatAFewDrawsDecideGetsAWarning() {
        Results results = KnownFault.run("mean-outside-its-band");
        assertTrue(Product.warnings(results).contains("extreme-draws"));
        assertEquals(
                "Historical decomposition (pointwise means)",
                results.array("outputs/historical-decomposition/estimate")
                        .display()
                        .title());
        assertEquals(
                List.of(),
                Product.warnings(
                        Product.run(BVAR.with("inference.centre", "mean").without("outputs"), DATA)));
    }

    @Test
    void anOrdinaryForecastRoundRaisesAtMostTwo() {
        List<Warning> warnings = KnownFault.run("thirteen-warnings").warnings();
        assertTrue(
                warnings.size() <= 2
                        && warnings.stream().noneMatch(warning -> warning.code().startsWith("explosive")),
                warnings::toString);
    }

    @Test
    void unidentifiedShocksAreJudgedTogetherAndTinyOnesNotAtAll() {
        Analysis analysis = BVAR.without("inference");
        Function<Double, Step> path =
                value -> Step.of("scenario").with("paths", List.of(Map.of("variable", "y2", "values", List.of(value))));
        List<Warning> warnings = Product.run(analysis.without("identification").outputs(path.apply(9.0)), DATA)
                .warnings();
        assertEquals(1, warnings.size());
        assertTrue(warnings.get(0).message().contains("unidentified shocks (largest"));
        assertEquals(
                List.of(),
                Product.warnings(Product.run(analysis.without("identification").outputs(path.apply(1.0)), DATA)));
        Function<Double, Step> run = size ->
                Step.of("scenario").with("horizon", 30).with("shocks", Map.of("y1", Collections.nCopies(30, size)));
        assertEquals(List.of(), Product.warnings(Product.run(analysis.outputs(run.apply(0.025)), DATA)));
        assertEquals(List.of("immodest-shocks"), Product.warnings(Product.run(analysis.outputs(run.apply(0.5)), DATA)));
    }

    @Test
    void optionsOfPriorsThatAnotherOverridesGetAWarning() {
        Analysis analysis = BVAR.without("inference");
        for (Analysis idle : List.of(
                analysis.with("model.prior.dummy_means", List.of(1, 1, 1)),
                analysis.with("model.prior.lambda", Map.of("choose", "optimise", "origins", 20)),
                analysis.with("model.prior.method", "litterman")
                        .with("model.prior.variance", 1)
                        .with("model.prior.lambda", 0.5),
                analysis.without("model.prior")
                        .with("model.method", "tvp-var")
                        .with("model.pilot_sweeps", 20)
                        .with("model.varying", List.of("volatilities"))
                        .with("model.link_drift", 0.5))) {
            assertTrue(Product.warnings(Product.run(idle.outputs(), DATA)).contains(Warning.NO_EFFECT), idle::toString);
        }
    }

    @Test
    void aChainWithoutOutputsIsNotIdleSinceItsParametersGetBands() {
        Analysis chain = BVAR.without("model.prior")
                .without("identification")
                .with("model.method", "sv-bvar")
                .with("model.pilot_sweeps", 20)
                .inference(
                        Step.of("posterior").with("draws", 20).with("chains", 1).with("burn_in", 10));
        Results results = Product.run(chain.outputs(), DATA);
        assertFalse(results.array("model/posterior/structural_sd").bands().isEmpty());
        assertFalse(Product.warnings(results).contains(Warning.NO_EFFECT));
    }

    @Test
    void directDrawsSayThatTheyNeedNoChains() {
        assertEquals(
                List.of(Warning.NO_EFFECT), Product.warnings(Product.run(BVAR.with("inference.thinning", 5), DATA)));
    }
}
