package org.svarkit.bayes;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.fixtures.Bayes.RESPONSES;
import static org.svarkit.fixtures.Bayes.SLOPES;
import static org.svarkit.fixtures.Bayes.assertRelative;
import static org.svarkit.fixtures.Bayes.bvar;
import static org.svarkit.fixtures.Bayes.dataset;
import static org.svarkit.fixtures.Bayes.drawn;
import static org.svarkit.fixtures.Bayes.matrix;
import static org.svarkit.fixtures.Bayes.mean;
import static org.svarkit.fixtures.Bayes.posterior;
import static org.svarkit.fixtures.Bayes.sd;
import static org.svarkit.fixtures.Bayes.step;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.method.Subject;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Bayes.Drawn;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;
import org.svarkit.fixtures.Values;
import org.svarkit.numerics.linear.Algebra;

/** The inference method: summaries, joint sets, chains and stored draws. */
class PosteriorTest {
    private static final Dataset DATA = Simulated.random(1, 2, 80);
    private static final Analysis FLAT = bvar(2, 1, "{\"method\": \"flat\"}")
            .identification(Step.of("recursive"))
            .outputs(Step.of("responses").with("horizon", 3));

    @ParameterizedTest
    @ValueSource(strings = {"{\"method\": \"recursive\"}", "{\"method\": \"long-run\"}", """
                {"method": "zeros", "shocks": ["a", "b"], "restrictions": ["response(y1, b, 1) = 0"]}""", """
                {"method": "ab", "a": [[1, null], [0, 1]], "b": [[null, 0], [0, null]]}"""})
    void everyDrawReproducesItsCovarianceAndItsHistoryAddsUp(String scheme) {
        Drawn drawn = drawn(
                FLAT.identification(step(scheme)).inference(posterior(100).with("centre", "mean")),
                DATA,
                Step.of("responses"),
                Step.of("variance-decomposition"),
                Step.of("historical-decomposition"));
        for (Subject draw : drawn.draws()) {
            Matrix impact = draw.structural().impact();
            assertArrayEquals(
                    draw.linear().covariance().toArray(),
                    Algebra.times(impact, impact.transpose()).toArray(),
                    1e-7);
        }
        assertTrue(sd(drawn.each(draw -> draw.linear().covariance().get(0, 0))) > 0.05);
        // Means add up only if every draw does.
        for (String name : List.of("estimate", "median_target")) {
            LabelledArray parts = drawn.results().array("outputs/historical-decomposition/" + name);
            for (int t = 0; t < 79; t++) {
                assertEquals(
                        DATA.get("y1").get(t + 1), parts.value(t) + parts.value(79 + t) + parts.value(158 + t), 1e-9);
            }
        }
        Band band = drawn.results()
                .array("outputs/historical-decomposition/estimate")
                .bands()
                .get(0);
        assertTrue(band.upper(10) > band.lower(10));
    }

    @Test
    void anInstrumentsOwnUncertaintyWidensTheBandsAsInALargeSample() {
        Random random = new Random(2);
        Matrix values = Matrix.of(2000, 2, (t, i) -> random.nextGaussian());
        Dataset white = dataset(values);
        Dataset data = white.with(Series.of(
                "z", white.dates(), t -> t < 400 ? Double.NaN : values.get(t, 0) + 2 * random.nextGaussian()));
        Drawn drawn = drawn(FLAT.identification(step("""
                {"method": "instrument", "instrument": "z", "shock": "s", "raises": "y1"}""")).inference(posterior(2000)), data);
        // The relative impact is an IV estimate with variance Var(z)/(T·Cov(z, u)²), of which Σ_21 gives 1/2000 and the
        // link 4/1600.
        assertRelative(
                Math.sqrt(1.0 / 2000 + 4.0 / 1600),
                sd(drawn.each(draw -> draw.structural().impact().get(1, 0)
                        / draw.structural().impact().get(0, 0))),
                0.15);
    }

    @Test
    void centresAndBandsAgreeInTheNormalCase() {
        Analysis normal =
                FLAT.with("model.prior", Step.of("litterman")).with("model.prior.covariance", Matrix.identity(2));
        Results exact = Product.run(normal, DATA);
        double mean = exact.array(SLOPES).value(0);
        double sd = exact.array("model/lag_standard_errors").value(0);
        for (String choice : List.of("median equal-tailed", "mean standard-deviation", "mode highest-density")) {
            LabelledArray found = Product.run(
                            normal.inference(posterior(40_000)
                                    .with("centre", choice.split(" ")[0])
                                    .with("interval", choice.split(" ")[1])),
                            DATA)
                    .array(RESPONSES);
            assertEquals(mean, found.value(1), (choice.startsWith("mode") ? 0.25 : 0.02) * sd);
            assertArrayEquals(
                    new double[] {mean - 1.6449 * sd, mean + 1.6449 * sd},
                    new double[] {
                        found.bands().get(1).lower(1), found.bands().get(1).upper(1)
                    },
                    0.08 * sd);
        }
    }

    @Test
    void aBimodalSetOfHighestDensityHasTwoPieces() {
        Step near = step("""
                {"method": "normal-wishart", "variance": 1e-4, "own_lag_mean": 0.2}""");
        Analysis mixture = FLAT.with("model", step("""
                {"method": "bvar-average", "variables": ["y1"], "lags": [1]}""").with("priors", List.of(near, near.with("own_lag_mean", 0.8))));
        Matrix table = matrix(Product.run(mixture, DATA), "model/comparison");
        Results results = Product.run(
                mixture.with("model.odds", List.of(Math.exp(-table.get(0, 1)), Math.exp(-table.get(1, 1))))
                        .inference(posterior(4000).with("interval", "highest-density")),
                DATA);
        Band gap = results.array(RESPONSES + "_gaps").bands().get(1);
        assertTrue(gap.lower(1) < 0.35
                && gap.upper(1) > 0.6
                && Product.warnings(results).contains("several-modes"));
    }

    @Test
    void chosenShocksHaveTheResponsesTheyHaveAmongAll() {
        Results results = Product.run(
                FLAT.inference(posterior(50))
                        .outputs(
                                Step.of("responses"),
                                Step.of("responses").with("name", "one").with("shocks", List.of("y2"))),
                DATA);
        assertArrayEquals(
                Values.of(results.array(RESPONSES)).pick("shock", "y2").toArray(),
                results.array("outputs/one/estimate").toArray(),
                1e-12);
    }

    @Test
    void aShortChainIsReportedAndALongOneIsNot() {
        Analysis analysis = FLAT.with("model.prior", step("""
                {"method": "minnesota", "own_lag_mean": 0, "lambda": "hierarchical", "scales": "hierarchical"}"""));
        Results sound = Product.run(analysis.inference(posterior(2000)), DATA);
        assertEquals(List.of(), Product.warnings(sound));
        assertEquals(4, sound.number("inference/chain/chains"));
        assertTrue(sound.number("inference/chain/r_hat") < 1.02 && sound.number("inference/effective_draws") < 2000);
        assertTrue(Product.warnings(Product.run(analysis.inference(posterior(24).with("burn_in", 0)), DATA))
                .containsAll(List.of("chains-disagree", "few-effective-draws")));
    }

    @Test
    void explosiveDrawsAreDiscardedOnRequestAndCounted() {
        Dataset walk = Simulated.var(3, 60, Matrix.identity(1), Matrix.identity(1));
        Analysis analysis =
                bvar(1, 1, "{\"method\": \"minnesota\", \"lambda\": 0.02}").inference(posterior(3000));
        double share =
                mean(drawn(analysis, walk).each(draw -> draw.linear().slopes().get(0, 0) > 1 ? 1 : 0));
        Drawn stable = drawn(analysis.with("inference.explosive", "discard"), walk);
        assertTrue(share > 0.1
                && Arrays.stream(stable.each(draw -> draw.linear().slopes().get(0, 0)))
                        .allMatch(slope -> slope < 1 + 1e-6));
        assertEquals(share, stable.results().number("inference/explosive_share"), 0.02);
    }
}
