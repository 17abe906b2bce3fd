package org.svarkit.signs;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.signs.Sets.signs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.method.Output;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.RunRequest;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Probe;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/** Fry and Pagan's answer to pointwise medians. */
class MedianTargetTest {
    private static final Analysis ANALYSIS = Analysis.EMPTY
            .model(Step.of("var").with("variables", Simulated.names("y", 3)).with("lags", 1))
            .identification(signs(
                    List.of("a", "b", "c"),
                    "response(y1, a, 0..1) > 0",
                    "response(y2, a, 0) > 0",
                    "response(y1, b, 0) > 0",
                    "response(y2, b, 0) < 0",
                    "response(y3, c, 0) > 0"))
            .inference(Step.of("identified-set").with("draws", 301))
            .outputs(
                    Step.of("responses").with("horizon", 3),
                    Step.of("variance-decomposition").with("horizon", 3),
                    Step.of("historical-decomposition"));

    @Test
    void theTargetIsOneAdmissibleModelWhoseDecompositionsAddUp() {
        Results results = Product.run(ANALYSIS, Sets.TRIPLE);
        Matrix impact = Sets.matrix(results, "identification/median_target");
        assertArrayEquals(
                results.array("model/covariance").toArray(),
                Algebra.times(impact, impact.transpose()).toArray(),
                1e-10);
        assertTrue(impact.get(1, 0) > 0 && impact.get(1, 1) < 0);
        assertEquals(
                impact.get(2, 1),
                results.array("outputs/responses/median_target").get("y3", "b", 0));
        ToDoubleFunction<String> total = key -> Stream.of("a", "b", "c")
                .mapToDouble(shock ->
                        results.array("outputs/variance-decomposition/" + key).get("y1", shock, 3))
                .sum();
        assertEquals(1, total.applyAsDouble("median_target"), 1e-12);
        assertTrue(Math.abs(total.applyAsDouble("estimate") - 1) > 0.02, "medians do not add up");
        assertEquals(
                Sets.TRIPLE.get("y2").at(Period.quarter(1970, 1)),
                Stream.of("a", "b", "c", "baseline")
                        .mapToDouble(part -> results.array("outputs/historical-decomposition/median_target")
                                .get("y2", part, "1970Q1"))
                        .sum(),
                1e-10);
        assertArrayEquals(
                results.array("model/residuals").toArray(),
                Algebra.times(impact, Sets.matrix(results, "outputs/historical-decomposition/shocks"))
                        .toArray(),
                1e-10,
                "the shocks are the target's");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 3})
    void theTargetHasTheLeastStandardisedDistanceOfAllDraws(int horizon) {
        List<double[]> seen = new ArrayList<>();
        Probe recorder = new Probe(Output.Needs.SHOCKS, (subject, context) -> {
            if (context.isDraw()) {
                seen.add(IntStream.rangeClosed(0, horizon)
                        .mapToObj(h -> Sets.response(
                                subject.linear().slopes(), subject.structural().impact(), h))
                        .reduce(Stacks::above)
                        .orElseThrow()
                        .toArray());
            }
            return Findings.of(
                    "nothing",
                    LabelledArray.of(new double[1], Axis.range("cell", 1, 1)).uncertain());
        });
        Product.with(Output.class, "recorder", recorder, () -> {
            Results results = Product.runner()
                    .run(RunRequest.of(ANALYSIS.with("inference.median_target.horizon", horizon)
                                    .outputs(Step.of("responses").with("horizon", 3), Step.of("recorder")))
                            .withData(Sets.TRIPLE)
                            .withThreads(1));
            Matrix draws = Stacks.rows(seen.subList(0, 301), seen.get(0).length);
            double[] distances = new double[301];
            for (int cell = 0; cell < draws.columns(); cell++) {
                double median = Arrays.stream(draws.column(cell)).sorted().toArray()[150];
                double spread = Subspaces.length(Algebra.centred(draws).column(cell));
                for (int draw = 0; draw < 301; draw++) {
                    distances[draw] += Math.pow((draws.get(draw, cell) - median) / spread, 2);
                }
                if (cell < 9) {
                    assertEquals(
                            median,
                            draws.get(
                                    (int) results.array("inference/medians/nearest_draw")
                                                    .value(cell)
                                            - 1,
                                    cell));
                }
            }
            int best = IntStream.range(0, 301)
                    .boxed()
                    .min(Comparator.comparingDouble(draw -> distances[draw]))
                    .orElseThrow();
            assertArrayEquals(
                    Arrays.copyOf(draws.row(best), 9),
                    results.array("identification/median_target").toArray());
        });
    }

    @Test
    void neitherUnitsNorThreadsChangeTheTarget() {
        Results plain = Product.runner()
                .run(RunRequest.of(ANALYSIS).withData(Sets.TRIPLE).withThreads(1));
        Results threaded = Product.runner()
                .run(RunRequest.of(ANALYSIS).withData(Sets.TRIPLE).withThreads(3));
        assertArrayEquals(
                plain.array("outputs/responses/estimate").toArray(),
                threaded.array("outputs/responses/estimate").toArray());
        assertEquals(plain.number("inference/tried"), threaded.number("inference/tried"));
        Dataset rescaled = Dataset.of(
                Period.quarter(1950, 1),
                Simulated.names("y", 3),
                Matrix.of(
                        300,
                        3,
                        (t, i) -> Math.pow(1000, i)
                                * Sets.TRIPLE.get("y" + (i + 1)).toArray()[t]));
        assertEquals(
                plain.number("inference/median_target_draw"),
                Product.run(ANALYSIS, rescaled).number("inference/median_target_draw"));
    }

    @Test
    void theMediansImplyCorrelatedShocksUnlessThereIsOneDraw() {
        Results results = Product.run(ANALYSIS, Sets.TRIPLE);
        Matrix shocks = Algebra.solve(
                        Sets.matrix(results, "identification/impact"), Sets.matrix(results, "model/residuals"))
                .orElseThrow();
        Matrix correlations = Algebra.times(
                Subspaces.unitRows(shocks), Subspaces.unitRows(shocks).transpose());
        assertArrayEquals(
                correlations.toArray(),
                results.array("inference/medians/shock_correlations").toArray(),
                1e-10);
        double largest = Algebra.maxAbs(Algebra.minus(correlations, Matrix.identity(3)));
        assertTrue(largest > 0.02
                && results.findings()
                        .words("inference/medians/verdict")
                        .contains(String.format(Locale.ROOT, "correlation of up to %.2f", largest)));
        assertArrayEquals(
                Matrix.identity(3).toArray(),
                Product.run(ANALYSIS.with("inference.draws", 1), Sets.TRIPLE)
                        .array("inference/medians/shock_correlations")
                        .toArray(),
                1e-10);
    }

    @Test
    void cyclesAreCountedInTheTargetModel() {
        Step cycles = Step.of("cycle-accounting")
                .with("variable", "y1")
                .with("observations", 2000)
                .with("keep", List.of(List.of("a")));
        Results set = Product.run(ANALYSIS.with("inference.draws", 20).outputs(cycles), Sets.TRIPLE);
        Results one = Product.run(
                ANALYSIS.without("inference")
                        .identification(Step.of("given-impact")
                                .with("shocks", List.of("a", "b", "c"))
                                .with("impact", Sets.matrix(set, "identification/median_target")))
                        .outputs(cycles),
                Sets.TRIPLE);
        assertArrayEquals(
                one.array("outputs/cycle-accounting/estimate").toArray(),
                set.array("outputs/cycle-accounting/estimate").toArray(),
                1e-9);
    }
}
