package org.svarkit.projections;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Dgp;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.ReferenceCase;
import org.svarkit.fixtures.Runs;
import org.svarkit.fixtures.Simulated;
import org.svarkit.fixtures.Values;

/** Local projections against lpirfs, and against the VAR where the two must agree. */
class ProjectionsTest {
    private static final Dataset DATA = Simulated.random(1, 3, 200);
    private static final List<String> VARIABLES = Simulated.names("y", 3);
    private static final Analysis VAR = Analysis.EMPTY
            .model(Step.of("var").with("variables", VARIABLES).with("lags", 2))
            .identification(Step.of("recursive"));
    private static final Step DIRECT = Step.of("direct-projections")
            .with("variables", VARIABLES)
            .with("impulse", "y2")
            .with("before", List.of("y1"))
            .with("lags", 2)
            .with("horizon", 8);

    private static LabelledArray direct(Step step) {
        return Product.run(Analysis.EMPTY.outputs(step), DATA).array("outputs/direct-projections/estimate");
    }

    @Test
    void matchLpirfsWithACholeskyImpact() {
        var reference = new ReferenceCase("peers/local-projections-cholesky");
        var results = reference.run("""
                {"model": {"method": "var", "lags": 4}, "identification": "recursive", "outputs": [{"method": "local-projections", "horizon": 12}]}""");
        double[] impact = results.values("identification/impact").toArray();
        Function<Values, Values> perUnit = values -> {
            double[] cells = values.order("horizon", "variable", "shock").toArray();
            return Values.of(IntStream.range(0, cells.length)
                    .mapToDouble(cell -> cells[cell] / impact[cell % 3 * 4])
                    .toArray());
        };

        reference.expect("responses", perUnit.apply(results.values("outputs/local-projections/estimate")));
        reference.expect(
                "responses_se",
                perUnit.apply(results.values("outputs/local-projections/estimate_standard_error")
                        .pick("horizon", IntStream.rangeClosed(1, 12).boxed().toArray())));
    }

    @Test
    void matchLpirfsWithAnObservedShock() {
        var reference = new ReferenceCase("peers/local-projections-observed-shock");
        var results = reference.run("""
                {"outputs": [{"method": "direct-projections", "variables": ["Gov", "Tax", "GDP"], "impulse": "Gov_shock_mean", "horizon": 12}]}""");

        reference.expect(
                "responses",
                results.values("outputs/direct-projections/estimate").order("horizon", "variable"));
        reference.expect(
                "responses_se",
                results.values("outputs/direct-projections/estimate_standard_error")
                        .order("horizon", "variable"));
    }

    @Test
    void theFirstProjectionIsTheVarAndBothShareOneChart() {
        Results results = Product.run(
                VAR.outputs(
                        Step.of("responses").with("horizon", 4),
                        Step.of("local-projections").with("horizon", 4)),
                DATA);
        Values beside = Values.of(results.array("outputs/local-projections/beside_var"));

        assertArrayEquals(
                results.array("outputs/responses/estimate").toArray(),
                beside.pick("estimator", "VAR").toArray());
        assertArrayEquals(
                beside.pick("estimator", "VAR").pick("horizon", 0, 1).toArray(),
                beside.pick("estimator", "local projections")
                        .pick("horizon", 0, 1)
                        .toArray(),
                1e-12);
    }

    @Test
    void glsIsConsistentAndMorePreciseThanLeastSquares() {
        Dgp truth = new Dgp("", 0.9, false, 0);
        ToDoubleFunction<String> squaredError = estimation -> IntStream.range(0, 60)
                .mapToDouble(seed -> Math.pow(
                        truth.response(10)
                                - Product.run(
                                                VAR.with("model.variables", List.of("y1", "y2"))
                                                        .with("model.lags", 1)
                                                        .outputs(Step.of("local-projections")
                                                                .with("horizon", 10)
                                                                .with("estimation", estimation)),
                                                truth.sample(seed, 500))
                                        .array("outputs/local-projections/estimate")
                                        .get("y2", "y1", 10),
                        2))
                .average()
                .orElseThrow();
        assertTrue(squaredError.applyAsDouble("gls") < 0.9 * squaredError.applyAsDouble("least-squares"));
    }

    @Test
    void theRecursiveProjectionOnImpactIsTheUnitEffectCholeskyColumn() {
        LabelledArray impact = Product.run(VAR.outputs(), DATA).array("identification/impact");
        assertArrayEquals(
                Values.of(impact)
                        .pick("shock", "y2")
                        .times(1 / impact.get("y2", "y2"))
                        .toArray(),
                Values.of(direct(DIRECT)).pick("horizon", 0).toArray(),
                1e-10);
    }

    @Test
    void noPenaltyGivesThePlainProjectionAndALargeOneAPolynomial() {
        assertArrayEquals(
                direct(DIRECT).toArray(),
                direct(DIRECT.with("smooth", Map.of("penalty", 0))).toArray(),
                1e-6);
        double[] path = Values.of(direct(DIRECT.with("smooth", Map.of("penalty", 1e9, "degree", 2))))
                .pick("variable", "y2")
                .toArray();
        IntStream.range(3, 9)
                .forEach(h -> assertEquals(0, path[h] - 3 * path[h - 1] + 3 * path[h - 2] - path[h - 3], 1e-6));
        assertNotEquals(0, path[2] - 2 * path[1] + path[0], 1e-3);
    }

    /** One stacked ridge regression on scipy's cubic B-splines, with each horizon's controls taken out. */
    @Test
    void aModeratePenaltyGivesTheRidgeRegressionOnBSplines() {
        assertArrayEquals(
                new double[] {
                    -0.171550449563,
                    -0.239508293653,
                    -0.27467264374,
                    -0.26456663679,
                    -0.209711567383,
                    -0.128655919199,
                    -0.043504005277
                },
                Runs.output(Runs.macro(), "", """
                "direct-projections", "variables": ["unemp"], "impulse": "tbilrate", "controls": ["unemp", "tbilrate"], "lags": 1, "horizon": 6, "smooth": {"penalty": 0.5}""").array("estimate").toArray(),
                1e-9);
    }

    @Test
    void crossValidatedSmoothingComesNearerASmoothTruth() {
        Dgp truth = new Dgp("", 0.6, false, 0.4);
        Step plain = Step.of("direct-projections")
                .with("variables", List.of("y2"))
                .with("impulse", "z")
                .with("lags", 1)
                .with("horizon", 12);
        ToDoubleFunction<Step> loss = step -> IntStream.range(0, 30)
                .mapToDouble(seed -> {
                    LabelledArray path = Product.run(Analysis.EMPTY.outputs(step), truth.sample(seed, 150))
                            .array("outputs/direct-projections/estimate");
                    return IntStream.rangeClosed(0, 12)
                            .mapToDouble(h -> Math.pow(path.value(h) - 0.4 * truth.response(h), 2))
                            .sum();
                })
                .sum();
        assertTrue(loss.applyAsDouble(plain.with("smooth", Map.of())) < 0.9 * loss.applyAsDouble(plain));
    }

    /** Reduced-form responses, since the bands take the impact as known. */
    @Test
    void glsErrorsMatchTheSpreadOfTheEstimates() {
        Analysis analysis = Analysis.EMPTY
                .model(Step.of("var").with("variables", List.of("y1", "y2")).with("lags", 1))
                .identification(Step.of("given-impact")
                        .with("shocks", List.of("s"))
                        .with("impact", Matrix.ofRows(new double[] {1}, new double[] {0.3})))
                .outputs(Step.of("local-projections").with("horizon", 6).with("estimation", "gls"));
        Dgp truth = new Dgp("", 0.8, false, 0);
        List<Findings> runs = IntStream.range(0, 300)
                .mapToObj(seed -> Product.run(analysis, truth.sample(seed, 600))
                        .findings()
                        .group("outputs/local-projections"))
                .toList();
        for (int horizon : new int[] {1, 3, 6}) {
            double squares = runs.stream()
                    .mapToDouble(run -> Math.pow(
                            (run.array("estimate").get("y2", "s", horizon) - truth.response(horizon))
                                    / run.array("estimate_standard_error").get("y2", "s", horizon),
                            2))
                    .average()
                    .orElseThrow();
            assertEquals(1, Math.sqrt(squares), 0.13, "horizon " + horizon);
        }
    }

    /** One period on, projection and VAR are the same regression, with White's errors and the classical ones. */
    @Test
    void theVarHasItsOwnBandBesideTheProjections() {
        LabelledArray beside = Product.run(
                        VAR.outputs(Step.of("local-projections").with("horizon", 8)), DATA)
                .array("outputs/local-projections/beside_var");
        Band band = beside.bands().get(0);
        BiFunction<String, Integer, Double> width = (estimator, h) ->
                band.upper(beside.cell("y1", "y1", estimator, h)) - band.lower(beside.cell("y1", "y1", estimator, h));
        assertEquals(1, width.apply("VAR", 1) / width.apply("local projections", 1), 0.2);
        assertTrue(width.apply("VAR", 8) < 0.5 * width.apply("local projections", 8));
    }
}
