package org.svarkit.itests.structural;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.itests.structural.Cases.IMPACT;
import static org.svarkit.itests.structural.Cases.LONG_RUN;
import static org.svarkit.itests.structural.Cases.RECURSIVE;
import static org.svarkit.itests.structural.Cases.RESPONSES;
import static org.svarkit.itests.structural.Cases.assertClose;
import static org.svarkit.itests.structural.Cases.cointegrated;
import static org.svarkit.itests.structural.Cases.expectPeerOutputs;
import static org.svarkit.itests.structural.Cases.product;
import static org.svarkit.itests.structural.Cases.step;
import static org.svarkit.itests.structural.Cases.values;
import static org.svarkit.itests.structural.Cases.var;
import static org.svarkit.itests.structural.Cases.withPeerOutputs;
import static org.svarkit.itests.structural.Cases.zeros;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.ReferenceCase;
import org.svarkit.fixtures.Simulated;

/** Long-run and mixed restrictions on a VAR by every route, and max-share shocks. */
class LongRunIT {
    private static final Step TRIANGULAR = Step.of("long-run");
    private static final Step BY_IV = step("""
            {"method": "iv", "equations": [{"shock": "a", "variable": "dprod", "differenced": ["dh"]}, {"shock": "b", "variable": "dh"}]}""");

    private static Analysis shared(String file, int lags, String... variables) {
        return Analysis.EMPTY
                .with("data.file", Places.shared("data/" + file))
                .model(Step.of("var").with("variables", List.of(variables)).with("lags", lags))
                .outputs();
    }

    @ParameterizedTest
    @ValueSource(strings = {"canada", "usa"})
    void matchesRVars(String name) {
        var reference = new ReferenceCase("peers/blanchard-quah-" + name);
        Analysis analysis = withPeerOutputs(var(reference)).identification(TRIANGULAR);
        Results results = Product.run(
                name.equals("canada") ? analysis.with("data.series", Map.of("d_prod", "diff(prod)")) : analysis);

        expectPeerOutputs(reference, results);
        reference.expect("long_run", values(results, LONG_RUN));
    }

    @Test
    void reproducesGaliByEveryRoute() {
        var reference = new ReferenceCase("published/kl-11-gali");
        Step rotation =
                zeros(List.of("a", "b"), "long_run(dprod, b) = 0", "long_run(dprod, a) > 0", "long_run(dh, b) > 0");
        for (Step scheme : List.of(TRIANGULAR, rotation, BY_IV)) {
            Results results = Product.run(var(reference).identification(scheme));

            assertArrayEquals(
                    reference.numbers("recomputed/B0inv"), results.array(IMPACT).toArray(), 1e-9);
            reference.expect("B0inv", values(results, IMPACT));
            reference.expect("Theta1", values(results, LONG_RUN));
        }
        reference.expect(
                "B0_ml",
                values(
                        Product.run(var(reference)
                                .with("model.divisor", "observations")
                                .identification(rotation)),
                        "identification/structural"));
    }

    @Test
    void reproducesTheBooksMixedModel() {
        var reference = new ReferenceCase("published/kl-11-short-and-long-run");
        Results results = Product.run(var(reference)
                .identification(zeros(
                        List.of("policy", "AD", "AS"),
                        "response(dgnp, policy, 0) = 0",
                        "long_run(dgnp, policy) = 0",
                        "long_run(dgnp, AD) = 0",
                        "response(i, policy, 0) > 0",
                        "response(dgnp, AD, 0) > 0",
                        "response(dgnp, AS, 0) > 0")));

        reference.expect("B0inv", values(results, IMPACT));
        assertArrayEquals(
                reference.numbers("recomputed/Theta1"), results.array(LONG_RUN).toArray(), 1e-7);
        // The same zero as a ratio has no rotation, and goes to the likelihood.
        Results searched = Product.run(results.analysis()
                .with(
                        "identification.restrictions",
                        List.of(
                                "response(dgnp, policy, 0) / response(i, policy, 0) = 0",
                                "long_run(dgnp, policy) = 0",
                                "long_run(dgnp, AD) = 0",
                                "response(i, policy, 0) > 0",
                                "response(dgnp, AD, 0) > 0",
                                "response(dgnp, AS, 0) > 0")));
        assertTrue(searched.findings().words("identification/solver").startsWith("maximum likelihood"));
        assertClose(results, searched, IMPACT, 1e-8);
    }

    @Test
    void galisIsLmModelByInstrumentsEqualsTheRotation() {
        Analysis analysis = shared("gali-1992.csv", 4, "ygr", "drate", "rr", "rmgr");
        Results rotated = Product.run(analysis.identification(zeros(
                List.of("supply", "ms", "md", "is"),
                "long_run(ygr, ms) = 0",
                "long_run(ygr, md) = 0",
                "long_run(ygr, is) = 0",
                "response(ygr, ms, 0) = 0",
                "response(ygr, md, 0) = 0",
                "structural(ms, rr) + structural(ms, rmgr) = 0",
                "structural(supply, ygr) > 0",
                "structural(ms, drate) > 0",
                "structural(md, rr) > 0",
                "structural(is, rmgr) > 0")));
        Results instrumented = Product.run(analysis.identification(step("""
                {"method": "iv", "equations": [{"shock": "supply", "variable": "ygr", "differenced": ["drate", "rr", "rmgr"]},
                  {"shock": "ms", "variable": "drate", "regressors": ["ygr", "rr - rmgr"], "instruments": ["ygr"]},
                  {"shock": "md", "variable": "rr", "instruments": ["ygr"]}, {"shock": "is", "variable": "rmgr"}]}""")));

        assertClose(rotated, instrumented, IMPACT, 1e-8);
    }

    @Test
    void aGridOfLongRunEffectsMeetsFryAndPagansEquations() {
        Analysis analysis = var(new ReferenceCase("published/kl-11-gali"));
        Results triangular = Product.run(analysis.identification(TRIANGULAR).outputs(Step.of("responses")));
        Results results = Product.run(analysis.identification(zeros(
                        List.of("a", "b"),
                        "long_run(dprod, b) * structural(b, dh) = 0",
                        "structural(a, dprod) > 0",
                        "structural(b, dh) > 0"))
                .outputs(Step.of("restriction-grid").with("values", List.of(-0.2, 0.0, 0.1, 0.2))));
        Matrix inverse = new ReferenceCase("published/kl-11-gali").matrix("recomputed/A1_inverse_long_run");
        LabelledArray equations = results.array("outputs/restriction-grid/structural");

        for (double effect : List.of(-0.2, 0.0, 0.1)) {
            double first = -equations.get("a", effect, "dh") / equations.get("a", effect, "dprod");
            double second = -equations.get("b", effect, "dprod") / equations.get("b", effect, "dh");
            assertEquals(0, effect * (first * second - 1) + first * inverse.get(0, 0) + inverse.get(0, 1), 1e-8);
        }
        // The two equations make a quadratic, which has no real root at 0.2.
        assertTrue(Double.isNaN(equations.get("a", 0.2, "dh"))
                && Product.warnings(results).contains("grid-value-failed"));
        assertArrayEquals(
                triangular.array(RESPONSES).toArray(),
                values(results, "outputs/restriction-grid/estimate")
                        .pick("value", "0.0")
                        .toArray(),
                1e-8);
    }

    @Test
    void theFirstStageFollowsThePersistenceOfTheInstrument() {
        Step scheme = step(
                "{\"method\": \"iv\", \"equations\": [{\"shock\": \"a\", \"variable\": \"y1\", \"differenced\": [\"y2\"]}]}");
        Matrix slopes = Matrix.ofRows(new double[] {0, 0}, new double[] {0, 0.82});
        Results longer =
                Product.run(var(2, 1).identification(scheme), Simulated.var(1, 50_000, slopes, Matrix.identity(2)));
        LabelledArray table = longer.array("identification/equation_1/regressors");

        assertEquals(100 * 0.18 / 1.82, table.get("y2", "first_stage_f") / 500, 0.4);
        assertEquals(Math.sqrt(0.18 / 2), table.get("y2", "partial_correlation"), 0.01);
        assertEquals(List.of(), Product.warnings(longer));
        assertTrue(Product.warnings(
                        Product.run(var(2, 1).identification(scheme), Simulated.var(1, 30, slopes, Matrix.identity(2))))
                .contains("weak-instrument"));
    }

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

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void noRotationExplainsMoreThanTheMaxShareShock(boolean cumulate) {
        Dataset data = Simulated.random(7, 3, 150);
        Analysis analysis = var(3, 2)
                .outputs(Step.of("variance-decomposition")
                        .with("horizon", 8)
                        .with("cumulate", cumulate ? List.of("y2") : List.of()));
        Results best = Product.run(
                analysis.identification(Step.of("max-share")
                        .with("variable", "y2")
                        .with("horizon", 8)
                        .with("cumulate", cumulate)),
                data);
        Matrix paths = Matrix.rowMajor(
                3,
                8,
                values(
                                Product.run(
                                        analysis.identification(RECURSIVE)
                                                .outputs(Step.of("responses")
                                                        .with("horizon", 7)
                                                        .with("cumulate", cumulate ? List.of("y2") : List.of())),
                                        data),
                                RESPONSES)
                        .pick("variable", "y2")
                        .toArray());
        double share = best.array("identification/share").value(0);

        assertEquals(
                share, best.array("outputs/variance-decomposition/estimate").get("y2", "main", 8), 1e-12);
        assertLargestOverRotations(share, paths);
    }

    @Test
    void noRotationExplainsMoreInABandAndAllFrequenciesGiveTheLongHorizon() {
        Dataset data = Simulated.random(8, 3, 150);
        Step scheme = Step.of("max-share").with("variable", "y1");
        Results band = Product.run(var(3, 2).identification(scheme.with("periods", List.of(6, 32))), data);
        Matrix paths = Matrix.rowMajor(
                3,
                101,
                values(
                                Product.run(
                                        var(3, 2)
                                                .identification(RECURSIVE)
                                                .outputs(Step.of("responses").with("horizon", 100)),
                                        data),
                                RESPONSES)
                        .pick("variable", "y1")
                        .toArray());
        Matrix waves = Matrix.of(
                101,
                800,
                (h, k) -> Math.cos(h * 2 * Math.PI * (1.0 / 32 + (k / 2 + 0.5) / 400 * (1.0 / 6 - 1.0 / 32))
                        + k % 2 * Math.PI / 2));

        assertLargestOverRotations(band.array("identification/share").value(0), product(paths, waves));
        assertClose(
                Product.run(var(3, 2).identification(scheme.with("horizon", 300)), data),
                Product.run(var(3, 2).identification(scheme.with("periods", List.of(2))), data),
                IMPACT,
                1e-8);
    }

    /** @param effects [shock, anything whose squares add up to the variance] */
    private static void assertLargestOverRotations(double share, Matrix effects) {
        Matrix gram = product(effects, effects.transpose());
        Random random = new Random(1);
        double found = IntStream.range(0, 20_000)
                        .mapToDouble(draw -> {
                            Matrix direction = Matrix.of(3, 1, (i, j) -> random.nextGaussian());
                            return product(direction.transpose(), product(gram, direction))
                                            .get(0, 0)
                                    / product(direction.transpose(), direction).get(0, 0);
                        })
                        .max()
                        .orElseThrow()
                / (gram.get(0, 0) + gram.get(1, 1) + gram.get(2, 2));
        assertTrue(found <= share + 1e-6 && found > share - 1e-3, found + " against " + share);
    }
}
