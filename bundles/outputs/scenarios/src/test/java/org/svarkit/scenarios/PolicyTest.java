package org.svarkit.scenarios;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.scenarios.Round.END;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Runs;
import org.svarkit.numerics.linear.Subspaces;

/** Counterfactual rules and optimal policy against a model solved by hand. */
class PolicyTest {
    private static final int HORIZON = 40;

    @TempDir
    Path folder;

    /**
     * Inflation is y1 = 0.9·E y1(+1) − 0.5·y2 + cost, and the rate y2 = 1.5·y1 + policy. The cost decays by half, so that under a
     * coefficient φ inflation is cost/(0.55 + 0.5·φ). News of a policy shock at any date is solved backwards from there.
     */
    private Findings withNewsAtAllHorizons(String options) throws IOException {
        StringBuilder draws = new StringBuilder("draw,variable,shock,horizon,value\n");
        List<String> borrowed = new ArrayList<>();
        Path file = folder.resolve("news.csv");
        for (int news = 0; news <= HORIZON; news++) {
            for (int h = 0; h <= HORIZON; h++) {
                double inflation = h > news ? 0 : -0.5 / 1.75 * Math.pow(0.9 / 1.75, news - h);
                draws.append("1,y1,n%s,%s,%s\n1,y2,n%s,%s,%s\n"
                        .formatted(news, h, inflation, news, h, 1.5 * inflation + (h == news ? 1 : 0)));
            }
            borrowed.add("{\"file\": \"%s\", \"shock\": \"n%s\"}"
                    .formatted(file.toString().replace('\\', '/'), news));
        }
        Files.writeString(file, draws);
        return Round.output(
                Runs.pair(1, 40),
                """
                "model": {"method": "given-var", "variables": ["y1", "y2"], "lag_coefficients": [[[0.5, 0], [0.75, 0]]], "covariance": [[1, 1.5], [1.5, 3.25]]},
                "identification": {"method": "recursive"}""",
                "{%s, \"shock\": \"y1\", \"horizon\": %s, \"borrowed\": %s}".formatted(options, HORIZON, borrowed));
    }

    @Test
    void newsAtAllHorizonsGivesTheModelSolvedUnderTheNewRule() throws IOException {
        Findings found = withNewsAtAllHorizons("\"method\": \"policy-rule\", \"rule\": \"y2 = 3 * y1\"");

        for (int h = 0; h < 8; h++) {
            assertEquals(1.3 / 2.05 * Math.pow(0.5, h), found.array("estimate").get("y1", "counterfactual", h), 1e-9);
        }
        assertEquals(0, found.number("misfit_share"), 1e-9);
        assertEquals(Math.sqrt(4 / 3.0), found.array("standard_deviation").get("y1", "baseline"), 1e-9);
        assertEquals(
                3 * found.array("standard_deviation").get("y1", "counterfactual"),
                found.array("standard_deviation").get("y2", "counterfactual"),
                1e-9);
    }

    /** Under commitment the first-order conditions are 0.5·y1(t) = λ·(y2(t) − (0.9/β)·y2(t − 1)). */
    @Test
    void theBestPolicyMeetsTheConditionsOfCommitment() throws IOException {
        LabelledArray paths = withNewsAtAllHorizons(
                        "\"method\": \"optimal-policy\", \"loss\": {\"y1\": 1, \"y2\": 0.3}, \"discount\": 0.95")
                .array("estimate");

        for (int h = 0; h < 8; h++) {
            double before = h == 0 ? 0 : paths.get("y2", "counterfactual", h - 1);
            assertEquals(
                    0.5 * paths.get("y1", "counterfactual", h),
                    0.3 * (paths.get("y2", "counterfactual", h) - 0.9 / 0.95 * before),
                    1e-8);
        }
    }

    @Test
    void onAForecastTheAdjustmentIsTheRegressionOfTheGapsOnTheResponses() {
        Results results = Round.run(Round.BOOTSTRAP, """
                {"method": "forecast", "horizon": 8}, {"method": "responses", "horizon": 7},
                {"method": "optimal-policy", "horizon": 8, "policy_shocks": ["policy"], "loss": {"inflation": 1}, "targets": {"inflation": 2}},
                {"method": "policy-rule", "horizon": 1, "policy_shocks": ["policy"], "rule": "rate = 1 + 0.5 * lag(rate, 2) + lag(inflation)"}""");
        double product = 0;
        double square = 0;
        for (int h = 0; h < 8; h++) {
            double response = results.array("outputs/responses/estimate").get("inflation", "policy", h);
            product += response * (Round.at(results, "forecast/estimate", "inflation", h + 1) - 2);
            square += response * response;
        }
        Dataset data = Runs.macro();

        assertEquals(
                -product / square,
                results.array("outputs/optimal-policy/adjustment").value(0),
                1e-9);
        assertTrue(Round.width(results.array("outputs/optimal-policy/adjustment"), "policy") > 0.1);
        assertEquals(
                1
                        + 0.5 * data.get("tbilrate").at(END.plus(-1))
                        + 100
                                * Math.log(data.get("cpi").at(END)
                                        / data.get("cpi").at(END.plus(-4))),
                results.array("outputs/policy-rule/estimate").get("rate", "counterfactual", END.plus(1)),
                1e-9);
    }

    @Test
    void noPointAboveTheFloorHasASmallerLoss() {
        Random random = new Random(5);
        for (int trial = 0; trial < 50; trial++) {
            PolicyProblem problem = new PolicyProblem(Matrix.of(6, 3, (t, k) -> random.nextGaussian()));
            double[] gaps = random.doubles(6, -9, 9).toArray();
            double[] room = random.doubles(8, 0.1, 1).toArray();
            Matrix onRoom = Matrix.of(8, 3, (t, k) -> random.nextGaussian());
            ToDoubleFunction<double[]> lowest = sizes -> IntStream.range(0, 8)
                    .mapToDouble(t -> room[t] + Subspaces.dot(onRoom.row(t), sizes))
                    .min()
                    .orElseThrow();
            double[] best = problem.best(gaps, room, onRoom);

            assertTrue(lowest.applyAsDouble(best) > -1e-9);
            for (int k = 0; k < 500; k++) {
                double[] near = Arrays.stream(best)
                        .map(size -> size + 0.01 * random.nextGaussian())
                        .toArray();
                assertTrue(lowest.applyAsDouble(near) < 0
                        || Subspaces.length(problem.left(gaps, near)) >= Subspaces.length(problem.left(gaps, best)));
            }
        }
    }

    @Test
    void aFloorBindsAndBadInputIsRefused() {
        String optimal = "{\"method\": \"optimal-policy\", \"horizon\": 8, \"policy_shocks\": [\"policy\"], %s}";
        LabelledArray paths = Round.run(
                        Round.VAR,
                        optimal.formatted(
                                "\"loss\": {\"rate\": 1}, \"targets\": {\"rate\": 0}, \"floor\": {\"rate\": 2}"))
                .array("outputs/optimal-policy/estimate");

        assertEquals(
                2,
                IntStream.rangeClosed(1, 8)
                        .mapToDouble(step -> paths.get("rate", "counterfactual", END.plus(step)))
                        .min()
                        .orElseThrow(),
                1e-8);
        Product.assertRefused(() -> Round.run(Round.VAR, optimal.formatted("\"loss\": {\"inflation\": 1}")), "targets");
        Product.assertRefused(
                () -> Round.run(
                        Round.VAR, optimal.formatted("\"loss\": {\"yearly\": 1}, \"targets\": {\"yearly\": 2}")),
                "not linear");
        Product.assertRefused(() -> new PolicyProblem(Matrix.of(4, 2, (t, k) -> t + 1)), "not determined");
    }
}
