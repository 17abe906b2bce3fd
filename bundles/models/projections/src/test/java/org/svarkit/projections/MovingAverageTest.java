package org.svarkit.projections;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.method.DirectEstimator;
import org.svarkit.api.model.DirectModel;
import org.svarkit.api.model.Model;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Geweke;
import org.svarkit.fixtures.Product;

/** Priors on the responses themselves. */
class MovingAverageTest {
    private static final String RESPONSES = "outputs/structural-moving-average/estimate";

    /** Two series from responses [variable][shock][lag]. The shocks wrap around, for which Whittle's likelihood is exact. */
    private static Dataset simulate(double[] responses, int dates, Random random) {
        int terms = responses.length / 4;
        Matrix shocks = Matrix.of(dates, 2, (t, j) -> random.nextGaussian());
        return Dataset.of(
                Period.quarter(1900, 1),
                List.of("y1", "y2"),
                Matrix.of(
                        dates,
                        2,
                        (t, i) -> IntStream.range(0, 2 * terms)
                                .mapToDouble(cell -> responses[2 * i * terms + cell]
                                        * shocks.get(Math.floorMod(t - cell % terms, dates), cell / terms))
                                .sum()));
    }

    private static Map<String, Object> belief(int variable, String shock, List<Double> means, List<Double> spreads) {
        return Map.of("variable", "y" + variable, "shock", shock, "means", means, "sds", spreads);
    }

    private static Step step(int horizon, List<Map<String, Object>> beliefs) {
        return Step.of("structural-moving-average")
                .with("variables", List.of("y1", "y2"))
                .with("shocks", List.of("a", "b"))
                .with("horizon", horizon)
                .with("beliefs", beliefs);
    }

    @Test
    void recoversAMovingAverageThatNoVarCouldInvert() {
        // The first shock is news: most of its effect comes a period later.
        double[] truth = {0.5, 1.2, 0, 0.2, 0.3, 0.1, 1, 0.4};
        Results results = Product.run(
                Analysis.EMPTY.outputs(step(
                                1,
                                List.of(
                                        belief(1, "a", List.of(1.0, 2.0), List.of(0.5)),
                                        belief(1, "b", List.of(0.0), List.of(0.0, 0.5))))
                        .with("levels", List.of(0.99))
                        .with("draws", 800)
                        .with("burn_in", 300)
                        .with("chains", 2)),
                simulate(truth, 1200, new Random(1)));
        Band band = results.array(RESPONSES).bands().get(0);
        for (int cell = 0; cell < truth.length; cell++) {
            assertTrue(
                    band.lower(cell) <= truth[cell]
                            && truth[cell] <= band.upper(cell)
                            && band.upper(cell) - band.lower(cell) < 0.6,
                    cell + ": " + band.lower(cell) + " to " + band.upper(cell));
        }
        assertTrue(band.lower(1) > band.upper(0), "the later effect is the larger");
        assertEquals(List.of(), Product.warnings(results));
        assertTrue(results.number("outputs/structural-moving-average/chain/r_hat") < 1.05);
    }

    /** If the truth is drawn from the prior, each band holds it as often as it says. */
    @Test
    void bandsAreCalibratedUnderDrawsFromThePrior() {
        Random random = new Random(2);
        List<Map<String, Object>> beliefs = List.of(
                belief(1, "a", List.of(1.0, 0.3), List.of(0.15)),
                belief(1, "b", List.of(0.0), List.of(0.15)),
                belief(2, "a", List.of(0.0), List.of(0.15)),
                belief(2, "b", List.of(1.0, 0.3), List.of(0.15)));
        int samples = 150;
        int[] covered = new int[2];
        double width = 0;
        for (int sample = 0; sample < samples; sample++) {
            double[] sizes = {Math.exp(0.5 * random.nextGaussian()), 2 * Math.exp(0.5 * random.nextGaussian())};
            double[] truth = new double[8];
            for (int path = 0; path < 4; path++) {
                double first = random.nextGaussian();
                double second = 0.6 * first + 0.8 * random.nextGaussian();
                truth[2 * path] = sizes[path % 2] * (path % 3 == 0 ? 1 : 0.15 * first);
                truth[2 * path + 1] = sizes[path % 2] * ((path % 3 == 0 ? 0.3 : 0) + 0.15 * second);
            }
            LabelledArray found = Product.run(
                            Analysis.EMPTY
                                    .with("seed", sample)
                                    .outputs(step(1, beliefs)
                                            .with("smoothness", 0.6)
                                            .with("sizes", List.of(1, 2))
                                            .with("size_sd", 0.5)
                                            .with("levels", List.of(0.5, 0.9))
                                            .with("draws", 300)
                                            .with("burn_in", 100)
                                            .with("chains", 1)),
                            simulate(truth, 41, random))
                    .array(RESPONSES);
            for (int cell = 0; cell < 8; cell++) {
                for (int band = 0; band < 2; band++) {
                    covered[band] += found.bands().get(band).lower(cell) <= truth[cell]
                                    && truth[cell] <= found.bands().get(band).upper(cell)
                            ? 1
                            : 0;
                }
            }
            width += Math.log(
                            found.bands().get(1).upper(0) / found.bands().get(1).lower(0))
                    / samples;
        }
        assertEquals(0.5, covered[0] / 8.0 / samples, 0.05);
        assertEquals(0.9, covered[1] / 8.0 / samples, 0.035);
        assertTrue(width < 0.8, "the prior alone, which is calibrated too, has 1.64: " + width);
    }

    /** The state is standard normal under the prior. Eleven dates give five frequencies. */
    @Test
    void theSamplerPassesGewekesTest() {
        Step model = step(
                        1,
                        List.of(
                                belief(1, "a", List.of(1.0, 0.3), List.of(0.2)),
                                        belief(1, "b", List.of(0.0), List.of(0.2)),
                                belief(2, "a", List.of(0.0), List.of(0.2)),
                                        belief(2, "b", List.of(1.0, 0.3), List.of(0.2))))
                .with("smoothness", 0.6)
                .with("sizes", List.of(1, 2))
                .with("size_sd", 0.3)
                .with("pilot_sweeps", 2);
        ToDoubleBiFunction<Model, Integer> response =
                (drawn, cell) -> ((DirectModel) drawn).responses().value(cell);
        new Geweke(DirectEstimator.class, model)
                .simulating((drawn, state, random) ->
                        simulate(((DirectModel) drawn).responses().toArray(), 11, random))
                .expect("log size", Math.log(2), (drawn, state) -> Math.log(response.applyAsDouble(drawn, 6)))
                .expect("its variance", 0.09, (drawn, state) -> Math.pow(Math.log(response.applyAsDouble(drawn, 0)), 2))
                .expect(
                        "a later response",
                        0.3,
                        (drawn, state) -> response.applyAsDouble(drawn, 1) / response.applyAsDouble(drawn, 0))
                .expect(
                        "the smoothness of a path",
                        0.6 * 0.04,
                        (drawn, state) -> response.applyAsDouble(drawn, 2)
                                * response.applyAsDouble(drawn, 3)
                                / Math.pow(response.applyAsDouble(drawn, 6), 2))
                .assertPasses(simulate(new double[] {1, 0.3, 0, 0, 0, 0, 2, 0.6}, 11, new Random(1)), 4000);
    }
}
