package org.svarkit.vecm;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.fixtures.StructuralCases.IMPACT;
import static org.svarkit.fixtures.StructuralCases.LONG_RUN;
import static org.svarkit.fixtures.StructuralCases.RESPONSES;
import static org.svarkit.fixtures.StructuralCases.cointegrated;
import static org.svarkit.fixtures.StructuralCases.expectPeerOutputs;
import static org.svarkit.fixtures.StructuralCases.matrix;
import static org.svarkit.fixtures.StructuralCases.product;
import static org.svarkit.fixtures.StructuralCases.step;
import static org.svarkit.fixtures.StructuralCases.values;
import static org.svarkit.fixtures.StructuralCases.vecm;
import static org.svarkit.fixtures.StructuralCases.withPeerOutputs;
import static org.svarkit.fixtures.StructuralCases.zeros;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.ReferenceCase;

/** Identification in a VECM, against R and print. */
class StructuralVecmTest {
    private static final List<String> SHOCKS = List.of("trend", "second", "third");
    private static final Step KPSW = zeros(
                    SHOCKS,
                    "response(c, third, 0) = 0",
                    "response(inv, trend, 0) > 0",
                    "response(inv, second, 0) > 0",
                    "response(inv, third, 0) > 0")
            .with("transitory", List.of("second", "third"));

    private static Analysis kpsw() {
        return VecmTest.vecm(new ReferenceCase("published/kl-11-kpsw-vecm"), 3, 2, 2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"svec-canada", "svec-canada-overidentified"})
    void matchesRVars(String name) {
        var reference = new ReferenceCase("peers/" + name);
        List<String> names = List.of("prod", "e", "U", "rw");
        List<String> lines = new ArrayList<>(List.of("response(rw, e, 0) = 0"));
        Matrix longRun = reference.matrix("model/long_run_restrictions");
        IntStream.range(0, 16)
                .filter(cell -> longRun.get(cell / 4, cell % 4) == 0)
                .forEach(cell -> lines.add("long_run(%s, %s) = 0".formatted(names.get(cell / 4), names.get(cell % 4))));
        names.forEach(own -> lines.add("response(%s, %s, 0) > 0".formatted(own, own)));

        Results results = Product.run(withPeerOutputs(VecmTest.peer(reference))
                .identification(zeros(names, lines.toArray(String[]::new)))
                .inference(Step.of("residual-bootstrap").with("draws", 100)));

        expectPeerOutputs(reference, results);
        reference.expect("long_run", values(results, LONG_RUN));
        Band band = results.array(LONG_RUN).bands().get(1);
        assertEquals(0, band.upper(3) - band.lower(3), 1e-9);
        assertTrue(results.array(IMPACT).bands().get(1).lower(10) > 0);
        assertTrue(results.number("inference/failed") <= 5, "failed " + results.number("inference/failed"));
    }

    @Test
    void reproducesKingPlosserStockAndWatson() {
        var reference = new ReferenceCase("published/kl-11-kpsw-vecm");
        Results results = Product.run(kpsw().identification(KPSW)
                .outputs(Step.of("common-trends"), Step.of("responses").with("horizon", 600)));

        Map.of(
                        "alpha",
                        "model/alpha",
                        "Gamma1",
                        "model/gamma",
                        "nu",
                        "model/other_coefficients",
                        "B0inv",
                        IMPACT,
                        "Upsilon",
                        LONG_RUN,
                        "B0",
                        "identification/structural",
                        "Xi",
                        "outputs/common-trends/long_run_multiplier",
                        "alpha_perp",
                        "outputs/common-trends/alpha_complement",
                        "beta_perp",
                        "outputs/common-trends/beta_complement")
                .forEach((key, path) -> reference.expect(key, values(results, path)));
        assertEquals(3, results.number("identification/independent_restrictions"));
        assertArrayEquals(
                results.array(LONG_RUN).toArray(),
                values(results, RESPONSES).pick("horizon", 600).toArray(),
                1e-12);
        Results searched = Product.run(kpsw().identification(KPSW.with(
                "restrictions",
                List.of(
                        "response(c, third, 0) / response(inv, third, 0) = 0",
                        "response(inv, trend, 0) > 0",
                        "response(inv, second, 0) > 0",
                        "response(inv, third, 0) > 0"))));
        reference.expect("B0", values(searched, "identification/structural"));
    }

    @Test
    void theCommonTrendsAddUpAndLeaveTheRelationsAlone() {
        Dataset data = cointegrated(1, 200);
        Results results = Product.run(vecm(3, 2, 2).outputs(Step.of("common-trends")), data);
        Function<String, Matrix> part = name -> matrix(results, "outputs/common-trends/" + name);

        assertArrayEquals(
                new double[2 * 198],
                product(matrix(results, "model/beta").transpose(), part.apply("random_walk"))
                        .toArray(),
                1e-9);
        assertArrayEquals(
                new double[6],
                product(part.apply("long_run_multiplier"), matrix(results, "model/alpha"))
                        .toArray(),
                1e-12);
        assertEquals(
                data.get("y2").get(199),
                Stream.of("random_walk", "stationary", "baseline")
                        .mapToDouble(name -> part.apply(name).get(1, 197))
                        .sum(),
                1e-9);
        assertTrue(Arrays.stream(part.apply("stationary").toArray()).allMatch(value -> Math.abs(value) < 6));
    }

    /** With three lags or more, the later ones enter Γ(1) more than once. */
    @Test
    void theLongRunMultiplierIsTheLimitOfTheResponsesWithManyLags() {
        Results results = Product.run(
                vecm(3, 4, 1)
                        .identification(Step.of("recursive"))
                        .outputs(Step.of("common-trends"), Step.of("responses").with("horizon", 600)),
                cointegrated(1, 200));
        assertArrayEquals(
                values(results, RESPONSES).pick("horizon", 600).toArray(),
                product(matrix(results, "outputs/common-trends/long_run_multiplier"), matrix(results, IMPACT))
                        .toArray(),
                1e-9);
    }

    @Test
    void thePermanentShockIsTheSameHoweverTheRestIsSplit() {
        double[] expected = Arrays.stream(new ReferenceCase("published/kl-11-kpsw-vecm")
                        .matrix("recomputed/B0inv")
                        .column(0))
                .map(value -> -value)
                .toArray();
        Step instruments = step(
                "{\"method\": \"iv\", \"equations\": [{\"shock\": \"trend\", \"variable\": \"c\", \"permanent\": true}]}");
        for (Step scheme : List.of(
                Step.of("long-run").with("keep", List.of("gnp")),
                zeros(List.of("trend"), "long_run(gnp, trend) > 0")
                        .with("other_shocks", List.of("a", "b"))
                        .with("transitory", List.of("a", "b")),
                zeros(SHOCKS, "long_run(gnp, trend) > 0", "response(gnp, second, 0) = 0")
                        .with("transitory", List.of("second", "third")),
                instruments)) {
            assertArrayEquals(
                    expected,
                    matrix(Product.run(kpsw().identification(scheme)), IMPACT).column(0),
                    1e-10);
        }
        Results instrumented = Product.run(kpsw().identification(instruments));
        assertArrayEquals(
                new double[2],
                product(matrix(instrumented, "identification/structural"), matrix(instrumented, "model/alpha"))
                        .toArray(),
                1e-12);
    }

    @Test
    void rankZeroGivesGalisModel() {
        var reference = new ReferenceCase("published/kl-11-gali");
        Dataset growth = Product.sharedData("gali-1999.csv");
        int dates = growth.dates().size();
        Dataset levels = Dataset.of(
                growth.dates().first().plus(-1),
                List.of("y1", "y2"),
                Matrix.of(
                        dates + 1,
                        2,
                        (t, j) -> Arrays.stream(
                                        growth.get(j == 0 ? "dprod" : "dh").toArray(), 0, t)
                                .sum()));

        Results results = Product.run(vecm(2, 5, 0).identification(Step.of("long-run")), levels);

        reference.expect("Theta1", values(results, LONG_RUN).times(Math.sqrt(202.0 / 193)));
    }

    @Test
    void countsRestrictionsByRank() {
        Product.assertRefused(
                () -> Product.run(kpsw().identification(zeros(
                        SHOCKS, "long_run(gnp, second) = 0", "long_run(gnp, third) = 0", "long_run(c, third) = 0"))),
                "'second' and 'third' cannot be told apart",
                "Independent equalities: 2");
        Product.assertRefused(
                () -> Product.run(kpsw().identification(Step.of("long-run"))), "transitory shocks c, inv");
        // A stationary variable has a zero row of long-run effects, which identifies nothing.
        Analysis stationary = vecm(2, 2, 1).with("model.beta", Matrix.ofRows(new double[] {0}, new double[] {1}));
        Product.assertRefused(
                () -> Product.run(
                        stationary.identification(zeros(List.of("a", "b"), "long_run(y2, a) = 0")),
                        cointegrated(1, 100)),
                "Independent equalities: 0");
    }

    @Test
    void theDeltaMethodKeepsTheUnitRootsAndAgreesWithTheBootstrap() {
        Analysis analysis = vecm(3, 1, 2).identification(Step.of("long-run").with("keep", List.of("y1")));
        ToDoubleFunction<Step> width = inference -> {
            Band band = Product.run(analysis.inference(inference), cointegrated(2, 2000))
                    .array(LONG_RUN)
                    .bands()
                    .get(0);
            return band.upper(0) - band.lower(0);
        };

        assertEquals(
                1,
                width.applyAsDouble(Step.of("delta"))
                        / width.applyAsDouble(Step.of("residual-bootstrap").with("draws", 400)),
                0.15);
    }
}
