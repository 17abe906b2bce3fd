package org.svarkit.vecm;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.svarkit.fixtures.BootstrapCases.RESIDUAL;
import static org.svarkit.fixtures.BootstrapCases.VAR;
import static org.svarkit.fixtures.BootstrapCases.lower;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Output;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Batches;
import org.svarkit.fixtures.Probe;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.dynamics.Stability;

/** The bootstrap beside a VECM. */
class VecmBootstrapTest {

    @Test
    void aVecmOfFullRankOrNoneHasTheBandsOfTheLevelsOrTheDifferences() {
        Dataset walks = Simulated.var(1, 150, Matrix.identity(2), Matrix.identity(2));
        Step bootstrap = RESIDUAL.with("initial", "sample").with("rescale", false);
        Analysis vecm = VAR.model(
                        Step.of("vecm").with("variables", List.of("y1", "y2")).with("lags", 2))
                .inference(bootstrap);
        Analysis levels = VAR.with("model.divisor", "observations").inference(bootstrap);

        assertArrayEquals(
                lower(Product.run(levels.with("model.lags", 2), walks)),
                lower(Product.run(vecm.with("model.rank", 2), walks)),
                1e-8);
        Analysis differences = levels.with("data.series", Map.of("y1", "diff(y1)", "y2", "diff(y2)"))
                .with("outputs.responses.cumulate", List.of("y1", "y2"));
        assertArrayEquals(
                lower(Product.run(differences, walks)), lower(Product.run(vecm.with("model.rank", 0), walks)), 1e-8);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{}",
                "{\"rank\": 2, \"restricted\": \"constant\"}",
                "{\"restricted\": \"trend\", \"exogenous\": [\"x1\"], \"exogenous_lags\": 1}",
                "{\"deterministic\": [], \"lags\": 1}",
                "{\"estimation\": \"gls\", \"deterministic\": [\"constant\", \"seasonal\"]}",
                "{\"estimation\": \"engle-granger\"}",
                "{\"estimation\": \"two-step\", \"restrictions\": [\"alpha(y3, 1) = 0\"]}",
                "{\"beta\": [[1], [-1], [0]]}"
            })
    void aBatchOfDrawsGivesTheSingleFits(String options) {
        Analysis model = Product.analysis("""
                {"method": "vecm", "variables": ["y1", "y2", "y3"], "lags": 3, "rank": 1}""");
        for (Map.Entry<String, Object> option : Product.analysis(options).keys().entrySet()) {
            model = model.with(option.getKey(), option.getValue());
        }
        Batches.assertAsSingleRefits(Product.runner().format(model), Simulated.random(4, 3, 120));
    }

    @Test
    void drawsAreExplosiveWhereTheirEigenvaluesSaySo() {
        Set<Boolean> verdicts = ConcurrentHashMap.newKeySet();
        new Probe(Output.Needs.MODEL, (subject, context) -> {
                    boolean explosive = Companion.roots(subject.linear()).get(0).modulus() > 1 + 1e-7;
                    assertEquals(explosive, Stability.isExplosive(subject.linear()));
                    verdicts.add(explosive);
                    return Findings.of(
                            "slopes",
                            LabelledArray.of(subject.linear().slopes().row(0), Axis.range("cell", 1, 9))
                                    .uncertain());
                })
                .run(
                        VAR.model(Step.of("vecm")
                                        .with("variables", List.of("y1", "y2", "y3"))
                                        .with("lags", 3)
                                        .with("rank", 2))
                                .inference(RESIDUAL),
                        Simulated.var(2, 30, Matrix.identity(3), Matrix.identity(3)));
        assertEquals(Set.of(true, false), verdicts);
    }
}
