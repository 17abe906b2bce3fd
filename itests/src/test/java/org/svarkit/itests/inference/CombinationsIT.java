package org.svarkit.itests.inference;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Dgp;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;
import org.svarkit.fixtures.Values;

/** Inference methods that are other families' models and outputs put together. */
class CombinationsIT {
    private static final List<String> VARIABLES = List.of("y1", "y2");
    private static final Step VAR = Step.of("var").with("variables", VARIABLES).with("lags", 1);
    private static final Step FIRST_IS_EXOGENOUS =
            VAR.with("method", "subset-var").with("exogenous_blocks", List.of(List.of("y1")));
    private static final Analysis RECURSIVE = Analysis.EMPTY
            .identification(Step.of("recursive"))
            .outputs(Step.of("responses").with("horizon", 3));

    @ParameterizedTest
    @ValueSource(strings = {"restricted", "unrestricted"})
    void aBootstrapGrangerTestHasItsSizeAndPower(String residuals) {
        Analysis analysis = Analysis.EMPTY
                .model(VAR)
                .outputs(Step.of("bootstrap-test")
                        .with("null_model", FIRST_IS_EXOGENOUS)
                        .with("draws", 39)
                        .with("residuals", residuals));
        ToDoubleFunction<Double> rejections = effect -> IntStream.range(0, 100)
                .parallel()
                .filter(seed -> Product.run(
                                        analysis.with("seed", seed),
                                        Simulated.var(
                                                seed,
                                                60,
                                                Matrix.ofRows(new double[] {0.8, effect}, new double[] {0, 0.8}),
                                                Matrix.identity(2)))
                                .number("outputs/bootstrap-test/p_value")
                        <= 0.1)
                .count();

        assertEquals(10, rejections.applyAsDouble(0.0), 9);
        assertTrue(rejections.applyAsDouble(0.4) > 90);
    }

    @Test
    void aNullModelWithFewerLagsIsTheModelWithZerosOnTheRest() {
        Step longer = VAR.with("lags", 2);
        Function<Step, Results> test = restricted -> Product.run(
                Analysis.EMPTY
                        .model(longer)
                        .outputs(Step.of("bootstrap-test")
                                .with("null_model", restricted)
                                .with("draws", 999)),
                Simulated.var(
                        1, 100, Matrix.ofRows(new double[] {0.5, 0}, new double[] {0.2, 0.3}), Matrix.identity(2)));
        Results shorter = test.apply(VAR);
        Results zeros = test.apply(longer.with("method", "subset-var")
                .with("zeros", List.of(Map.of("series", VARIABLES, "lags", List.of(2)))));

        for (String quantity : List.of("likelihood_ratio", "p_value")) {
            String path = "outputs/bootstrap-test/" + quantity;
            assertEquals(zeros.number(path), shorter.number(path), 1e-8);
        }
    }

    /** Every draw is a VAR(0) or a longer one; only the first has no response after impact. */
    @Test
    void lagsCanBeChosenAgainInEachDraw() {
        Dataset noise = Simulated.var(1, 100, Matrix.zeros(2, 2), Matrix.identity(2));
        Function<Boolean, Long> drawsWithLags = again -> Arrays.stream(Values.of(Product.run(
                                        RECURSIVE
                                                .model(VAR.with(
                                                        "lags",
                                                        Map.of("criterion", "aic", "max", 3, "in_draws", again)))
                                                .inference(Step.of("residual-bootstrap")
                                                        .with("draws", 400)
                                                        .with("shotgun", 400)),
                                        noise)
                                .array("outputs/responses/estimate_draws"))
                        .pick("variable", "y1")
                        .pick("shock", "y1")
                        .pick("horizon", 1)
                        .toArray())
                .filter(response -> response != 0)
                .count();

        assertEquals(0, drawsWithLags.apply(false));
        // AIC takes a needless lag when a χ²(4) exceeds 8, and a little more often with several to choose from.
        assertEquals(0.12 * 400, drawsWithLags.apply(true), 24);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{\"method\": \"residual-bootstrap\", \"draws\": 200, \"design\": \"fixed\"}",
                "{\"method\": \"block-bootstrap\", \"draws\": 200}",
                "{\"method\": \"delta\", \"errors\": \"robust\"}"
            })
    void extraLagsStayOutOfTheResponsesInEveryDraw(String inference) {
        Results results = Product.run(
                RECURSIVE
                        .model(VAR.with("lags", 0).with("extra_lags", 1))
                        .with("inference", Product.runner().parseValue(inference)),
                Simulated.random(1, 2, 100));
        Band band = results.array("outputs/responses/estimate").bands().get(0);

        assertEquals(List.of(0.0, 0.0), List.of(band.lower(1), band.upper(1)));
        assertTrue(band.lower(0) < band.upper(0));
    }

    @Test
    void aShockSeriesWithoutLagsIsItsOwnShock() {
        Dataset data = new Dgp("", 0.5, false, 0.5).sample(1, 200);
        List<String> variables = List.of("z", "y1", "y2");
        Results results = Product.run(
                RECURSIVE
                        .model(Step.of("subset-var")
                                .with("variables", variables)
                                .with("lags", 1)
                                .with("zeros", List.of(Map.of("series", variables, "equations", List.of("z")))))
                        .outputs(Step.of("historical-decomposition")),
                data);
        double mean = IntStream.range(1, 200)
                .mapToDouble(data.get("z")::get)
                .average()
                .orElseThrow();
        double size = results.array("identification/impact").get("z", "z");

        assertArrayEquals(
                IntStream.range(1, 200)
                        .mapToDouble(t -> (data.get("z").get(t) - mean) / size)
                        .toArray(),
                Values.of(results.array("outputs/historical-decomposition/shocks"))
                        .pick("shock", "z")
                        .toArray(),
                1e-9);
    }

    /** Capital has its own lag; output and consumption are identities of capital and technology. */
    @ParameterizedTest
    @CsvSource({
        "capital technology, true",
        "technology, true",
        "capital consumption, true",
        "consumption, false",
        "output, false"
    })
    void aGrowthModelMustKeepWhatRevealsItsCapital(String keep, boolean finite) {
        Step subsystem = Step.of("subsystem")
                .with("variables", List.of("capital", "technology", "output", "consumption"))
                .with("keep", List.of(keep.split(" ")))
                .with(
                        "transition",
                        Matrix.ofRows(
                                new double[] {0.9, 0.16, 0, 0},
                                new double[] {0, 0.8, 0, 0},
                                new double[] {0.3, 0.8, 0, 0},
                                new double[] {0.45, 0.32, 0, 0}))
                .with("impact", Matrix.ofRows(new double[] {0.2}, new double[] {1}, new double[] {1}, new double[] {0.4
                }));
        assertEquals(
                Optional.of(finite),
                Product.run(Analysis.EMPTY.outputs(subsystem), Simulated.random(1, 1, 9))
                        .findings()
                        .find("outputs/subsystem/conditions_met"));
    }
}
