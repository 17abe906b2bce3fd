package org.svarkit.panels;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.NoOptions;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Identified;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Bayes;
import org.svarkit.fixtures.Geweke;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Runs;
import org.svarkit.fixtures.Simulated;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;

/** The hierarchical panel: its two limits, and its sampler. */
class HierarchicalPanelTest {
    private static final List<String> SERIES = List.of("A.x", "A.y", "B.x", "B.y", "C.x", "C.y");

    private static final Analysis MEAN = Product.analysis("""
{"model": {"method": "panel-var", "variables": ["x", "y"], "lags": 1, "estimation": "hierarchical", "hierarchy": {"pilot_sweeps": 100}},
 "outputs": [{"method": "unit-responses", "horizon": 2}]}""");

    private static Dataset named(Matrix values) {
        return Dataset.of(Period.quarter(1950, 1), SERIES, values);
    }

    private static Dataset panel(int dates) {
        Dataset data = Simulated.var(
                1,
                dates,
                Matrix.of(6, 6, (i, j) -> i == j ? 0.1 * (i + 1) : i == j + 1 && j % 2 == 0 ? 0.2 : 0),
                Matrix.identity(6));
        return named(Matrix.of(dates, 6, (t, i) -> data.series().get(i).get(t)));
    }

    @Test
    void aWideSpreadGivesEachUnitItsOwnSlopesAndANarrowOneCommonSlopes() {
        Dataset data = panel(600);
        Analysis analysis = Product.analysis("""
  {"model": {"method": "panel-var", "variables": ["x", "y"], "lags": 1, "estimation": "hierarchical", "hierarchy": {"pilot_sweeps": 1000}}, "outputs": []}""");
        Analysis plain = analysis.without("model.hierarchy");
        Runs.assertSameValues(
                Product.run(analysis.with("model.hierarchy.spread", 1000), data).findings(),
                Product.run(plain.with("model.estimation", "by-unit"), data).findings(),
                Bayes.SLOPES,
                0.008);
        Runs.assertSameValues(
                Product.run(analysis.with("model.hierarchy.spread", 1e-5), data).findings(),
                Product.run(plain.with("model.estimation", "pooled"), data).findings(),
                Bayes.SLOPES,
                0.02);
    }

    @Test
    void theSamplerPassesGewekesTest() {
        new Geweke(Product.analysis("""
  {"model": {"method": "panel-var", "variables": ["x", "y"], "lags": 1, "deterministic": [], "estimation": "hierarchical",
             "hierarchy": {"spread_prior": [10, 0.4], "scales": [1, 4], "mean_sd": 0.3, "covariance_weight": 8, "pilot_sweeps": 1}}}"""))
                .simulating((drawn, state, random) -> named(Geweke.simulate((LinearModel) drawn, random)))
                .expect("1/λ", 25, (drawn, state) -> Math.exp(-2 * state[state.length - 1]))
                .expect("squared mean", 0.09, (drawn, state) -> state[0] * state[0])
                .expectLinear(
                        "product of two units' slopes",
                        0.09,
                        model -> model.slopes().get(0, 0) * model.slopes().get(2, 2))
                .expectLinear(
                        "squared cross slope",
                        0.09 + 0.05,
                        model -> Math.pow(model.slopes().get(1, 0), 2))
                .expectLinear(
                        "precision",
                        0.25,
                        model -> Cholesky.ofResiduals(model.covariance())
                                .inverse()
                                .get(3, 3))
                .assertPasses(panel(7), 5000);
    }

    /** Its responses are b^h times an impact B with BB' the mean covariance, and differ from the mean of the units' responses. */
    @ParameterizedTest
    @ValueSource(strings = {"recursive", "long-run"})
    void theMeanModelHasTheMeanSlopesAndCovarianceUnderTheAnalysisScheme(String scheme) {
        Results results = Product.run(
                MEAN.with("identification", scheme.equals("recursive") ? scheme : Step.of(scheme)), panel(100));
        Matrix slopes = Matrix.rowMajor(
                2, 2, results.array("model/mean_lag_coefficients").toArray());
        Matrix all = Bayes.matrix(results, "model/covariance");
        LabelledArray responses = results.array("outputs/unit-responses/mean_model");
        Matrix impact = Matrix.of(2, 2, (i, j) -> responses.at(i, j, 0));
        assertArrayEquals(
                Matrix.of(2, 2, (i, j) -> (all.get(i, j) + all.get(i + 2, j + 2) + all.get(i + 4, j + 4)) / 3)
                        .toArray(),
                Algebra.times(impact, impact.transpose()).toArray(),
                1e-10);
        Matrix triangular = scheme.equals("recursive")
                ? impact
                : Algebra.solve(Companion.atOne(slopes), impact).orElseThrow();
        assertEquals(0, triangular.get(0, 1), 1e-10);
        assertArrayEquals(
                Algebra.times(slopes, Algebra.times(slopes, impact)).toArray(),
                Runs.pick(responses, "horizon", 2),
                1e-10);
        assertTrue(
                responses.at(0, 0, 2)
                        < results.array("outputs/unit-responses/estimate").at(0, 0, 2),
                "Jensen's inequality");
    }

    @Test
    void aSchemeThatNeedsResidualsLeavesTheMeanModelOut() {
        Identification<NoOptions> ofResiduals = new Identification<>() {
            @Override
            public Description<NoOptions> description() {
                return new Description<>(NoOptions.class, "A scheme.", "None", "{}");
            }

            @Override
            public Set<Feature> needs(NoOptions options) {
                return Set.of(Feature.HIGHER_MOMENTS);
            }

            @Override
            public Identified identify(LinearModel model, NoOptions options, RunContext context) {
                return new StructuralModel(
                        model,
                        List.of("a", "b"),
                        Cholesky.ofResiduals(model.covariance()).lower());
            }
        };
        Product.with(Identification.class, "of-residuals", ofResiduals, () -> {
            Findings found = Product.run(MEAN.identification(Step.of("of-residuals")), panel(100))
                    .findings()
                    .group("outputs/unit-responses");
            assertEquals(
                    Set.of("estimate", "by_unit", "mean_model_omitted"),
                    found.entries().keySet());
        });
    }
}
