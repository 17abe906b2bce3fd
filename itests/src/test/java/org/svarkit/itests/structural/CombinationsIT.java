package org.svarkit.itests.structural;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.fixtures.StructuralCases.IMPACT;
import static org.svarkit.fixtures.StructuralCases.cointegrated;
import static org.svarkit.fixtures.StructuralCases.matrix;
import static org.svarkit.fixtures.StructuralCases.step;
import static org.svarkit.fixtures.StructuralCases.var;
import static org.svarkit.fixtures.StructuralCases.vecm;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;

/** The schemes on a subset VAR and a VECM under the bootstrap, and the residual tests on a VECM. */
class CombinationsIT {

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{\"method\": \"long-run\", \"keep\": [\"y1\"]}",
                "{\"method\": \"ab\", \"b\": [[null, 0, 0], [null, null, 0], [null, null, null]]}",
                "{\"method\": \"zeros\", \"shocks\": [\"a\"], \"restrictions\": [\"long_run(y1, a) = 0\", \"response(y2, a, 0) = 0\"]}",
                "{\"method\": \"max-share\", \"variable\": \"y1\", \"periods\": [6, 32]}",
                "{\"method\": \"iv\", \"equations\": [{\"shock\": \"a\", \"variable\": \"y1\", \"regressors\": []}]}"
            })
    void aSchemeGivesUnitShocksWithBandsInEveryModel(String scheme) {
        Analysis subset =
                var(3, 2).with("model.method", "subset-var").with("model.exogenous_blocks", List.of(List.of("y1")));
        Map.of(subset, Simulated.random(1, 3, 300), vecm(3, 2, 2), cointegrated(1, 300))
                .forEach((model, data) -> {
                    Results results = Product.run(
                            model.identification(step(scheme))
                                    .inference(Step.of("residual-bootstrap").with("draws", 40))
                                    .outputs(
                                            Step.of("responses"),
                                            Step.of("variance-decomposition"),
                                            Step.of("historical-decomposition")),
                            data);
                    double[] shock = matrix(results, "outputs/historical-decomposition/shocks")
                            .row(0);
                    double[] impact = matrix(results, IMPACT).column(0);
                    int largest = IntStream.range(0, 3)
                            .reduce((best, i) -> Math.abs(impact[i]) > Math.abs(impact[best]) ? i : best)
                            .orElseThrow();
                    Band band = results.array(IMPACT).bands().get(1);
                    int cell = largest * results.array(IMPACT).size() / 3;

                    assertEquals(
                            1,
                            Arrays.stream(shock)
                                    .map(value -> value * value)
                                    .average()
                                    .orElseThrow(),
                            0.03);
                    assertTrue(band.lower(cell) < band.upper(cell)
                            && band.lower(cell) * impact[largest] > 0
                            && band.upper(cell) * impact[largest] > 0);
                    assertEquals(0, results.number("inference/failed"));
                });
    }

    @Test
    void residualTestsOfAVecmHaveTheBooksDegreesOfFreedom() {
        Analysis analysis = vecm(3, 2, 2)
                .outputs(Step.of("autocorrelation-test").with("lags", 2).with("portmanteau_lags", 10));
        List<LabelledArray> tests = IntStream.range(0, 60)
                .mapToObj(seed ->
                        Product.run(analysis, cointegrated(seed, 400)).array("outputs/autocorrelation-test/tests"))
                .toList();

        Map.of("modified portmanteau", 9 * 10 - 9 - 3 * 2, "lm", 2 * 9).forEach((test, freedom) -> {
            assertEquals((double) freedom, tests.get(0).get(test, "df"));
            assertEquals(
                    freedom,
                    tests.stream()
                            .mapToDouble(table -> table.get(test, "statistic"))
                            .average()
                            .orElseThrow(),
                    4 * Math.sqrt(2.0 * freedom / 60),
                    test);
        });
    }
}
