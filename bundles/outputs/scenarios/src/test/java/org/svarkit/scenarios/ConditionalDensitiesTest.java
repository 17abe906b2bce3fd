package org.svarkit.scenarios;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.fixtures.Bayes.IMPACT;
import static org.svarkit.fixtures.Bayes.SLOPES;
import static org.svarkit.fixtures.Bayes.assertRelative;
import static org.svarkit.fixtures.Bayes.matrix;
import static org.svarkit.fixtures.Bayes.peers;
import static org.svarkit.fixtures.Bayes.peersPrior;
import static org.svarkit.fixtures.Bayes.posterior;
import static org.svarkit.fixtures.Bayes.sd;
import static org.svarkit.fixtures.Bayes.step;
import static org.svarkit.fixtures.Bayes.var;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.ReferenceCase;
import org.svarkit.fixtures.Simulated;
import org.svarkit.fixtures.Values;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;

/** The distribution of a forecast under conditions, against a peer, closed forms and rejection sampling. */
class ConditionalDensitiesTest {
    private static final Dataset DATA = Simulated.random(1, 2, 80);
    private static final String SCENARIO = "outputs/scenario/";
    private static final Step RATE_PATH = step("""
                {"method": "scenario", "paths": [{"variable": "FEDFUNDS", "values": [1, 1, 1.5, 1.5, 2, 2, 2.5, 3]}]}""");
    private static final Analysis RECURSIVE = var(2, 1).identification(Step.of("recursive"));

    private static Values byDate(Results results, String path) {
        return Values.of(results.array(path)).order("date", "variable");
    }

    @Test
    void conditionalForecastsAtThePosteriorMeanAreThePeers() {
        ReferenceCase reference = new ReferenceCase("peers/forecast-conditional-fixed");
        Analysis analysis = peers(
                reference,
                peersPrior(reference).with("sum_of_coefficients", 0.5).with("single_unit_root", 2));
        Step mixed = step("""
                {"method": "scenario", "paths": [{"variable": "FEDFUNDS", "values": [0.25, 0.25]}, {"variable": "log_GDPCTPI", "values": [452.312683807536], "from": 8}]}""");
        Map.of("rate_path", RATE_PATH, "mixed", mixed).forEach((name, scenario) -> {
            Results results =
                    Product.run(analysis.outputs(scenario, Step.of("forecast").with("horizon", 12)));
            reference.expect(name + "/conditional_mean", byDate(results, SCENARIO + "estimate"));
            reference.expect(name + "/conditional_sd", byDate(results, SCENARIO + "standard_deviation"));
            reference.expect("unconditional_mean", byDate(results, "outputs/forecast/estimate"));
            reference.expect("unconditional_sd", byDate(results, "outputs/forecast/forecast_standard_error"));
        });
    }

    @Test
    void predictiveQuantilesAreThePeersAndEveryDrawMeetsThePath() {
        ReferenceCase reference = new ReferenceCase("peers/forecast-conditional-posterior");
        Results results = Product.run(peers(reference, peersPrior(reference))
                .inference(posterior(10_000).with("levels", List.of(0.68, 0.999_999)))
                .outputs(RATE_PATH, Step.of("forecast").with("horizon", 12)));
        Map.of("conditional", SCENARIO + "estimate", "unconditional", "outputs/forecast/estimate")
                .forEach((name, path) -> {
                    LabelledArray found = results.array(path);
                    List<IntToDoubleFunction> quantiles = List.of(
                            found.bands().get(0)::lower,
                            found::value,
                            found.bands().get(0)::upper);
                    double[] expected = reference.numbers("expected/" + name);
                    reference.expect(
                            name,
                            Values.of(IntStream.range(0, 108)
                                    .mapToDouble(cell ->
                                            quantiles.get(cell / 36).applyAsDouble(cell % 3 * 12 + cell % 36 / 3))
                                    .toArray()),
                            cell -> 1e-6
                                    + reference.numbers("tolerance/fraction_of_band_width")[0]
                                            * (expected[72 + cell % 36] - expected[cell % 36]));
                });
        Band all = results.array(SCENARIO + "estimate").bands().get(1);
        assertArrayEquals(new double[] {3, 3}, new double[] {all.lower(31), all.upper(31)}, 1e-8);
    }

    @Test
    void oneDrivingShockLeavesTheOthersAsTheyAreAndDivergesMore() {
        Step all = step("""
                {"method": "scenario", "horizon": 1, "paths": [{"variable": "y2", "values": [3]}]}""");
        Results free = Product.run(RECURSIVE.outputs(all), DATA);
        Results driven = Product.run(RECURSIVE.outputs(all.with("adjust", List.of("y2"))), DATA);
        Matrix impact = matrix(free, IMPACT);
        double gap = 3 - free.array(SCENARIO + "baseline").value(1);
        double variance = free.array("model/covariance").value(3);
        assertRelative(gap * gap / variance / 2, free.number(SCENARIO + "divergence"), 1e-9);
        assertArrayEquals(
                new double[] {0, gap / impact.get(1, 1)},
                driven.array(SCENARIO + "shocks").toArray(),
                1e-9);
        assertRelative(
                impact.get(0, 0), driven.array(SCENARIO + "standard_deviation").value(0), 1e-9);
        // The second shock is (target − b_21·w_1)/b_22, with the target's variance kept: the divergence of that normal
        // from N(0, I).
        double own = impact.get(1, 1) * impact.get(1, 1);
        double expected =
                (1 + (variance + Math.pow(impact.get(1, 0), 2)) / own + gap * gap / own - 2 - Math.log(variance / own))
                        / 2;
        assertRelative(expected, driven.number(SCENARIO + "divergence"), 1e-9);
        assertRelative(
                (1 + Math.sqrt(1 - Math.exp(-expected))) / 2, driven.number(SCENARIO + "divergence_as_coin"), 1e-9);
    }

    @Test
    void rangesGiveTheForecastsThatRejectionSamplingKeeps() {
        Results results =
                Product.run(RECURSIVE.outputs(step("""
                {"method": "scenario", "horizon": 3, "ranges": [{"variable": "y1", "lower": 0.5, "upper": 3, "to": 3},""" + " {\"shock\": \"y2\", \"upper\": 0, \"from\": 2}]}")), DATA);
        Matrix impact = matrix(results, IMPACT);
        Matrix slopes = Matrix.rowMajor(2, 2, results.array(SLOPES).toArray());
        Random random = new Random(1);
        List<double[]> kept = new ArrayList<>();
        while (kept.size() < 10_000) {
            Matrix last = Stacks.column(DATA.get("y1").get(79), DATA.get("y2").get(79));
            double[] path = new double[6];
            boolean holds = true;
            for (int t = 0; t < 3 && holds; t++) {
                Matrix shocks = Stacks.column(random.nextGaussian(), random.nextGaussian());
                last = Algebra.plus(
                        matrix(results, "model/other_coefficients"),
                        Algebra.plus(Algebra.times(slopes, last), Algebra.times(impact, shocks)));
                path[t] = last.get(0, 0);
                path[3 + t] = last.get(1, 0);
                holds = path[t] > 0.5 && path[t] < 3 && (t != 1 || shocks.get(1, 0) < 0);
            }
            if (holds) {
                kept.add(path);
            }
        }
        Matrix paths = Stacks.rows(kept, 6);
        assertArrayEquals(
                Algebra.columnMeans(paths), results.array(SCENARIO + "estimate").toArray(), 0.05);
        assertArrayEquals(
                IntStream.range(0, 6)
                        .mapToDouble(cell -> sd(paths.column(cell)))
                        .toArray(),
                results.array(SCENARIO + "standard_deviation").toArray(),
                0.04);
        assertTrue(results.array(SCENARIO + "estimate").bands().get(1).lower(2) > 0.5);
    }
}
