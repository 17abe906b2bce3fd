package org.svarkit.scenarios;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.fixtures.StructuralCases.IMPACT;
import static org.svarkit.fixtures.StructuralCases.RECURSIVE;
import static org.svarkit.fixtures.StructuralCases.RESPONSES;
import static org.svarkit.fixtures.StructuralCases.assertClose;
import static org.svarkit.fixtures.StructuralCases.cointegrated;
import static org.svarkit.fixtures.StructuralCases.matrix;
import static org.svarkit.fixtures.StructuralCases.step;
import static org.svarkit.fixtures.StructuralCases.values;
import static org.svarkit.fixtures.StructuralCases.var;
import static org.svarkit.fixtures.StructuralCases.vecm;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.ReferenceCase;
import org.svarkit.fixtures.Simulated;
import org.svarkit.fixtures.Values;

/** Scenarios, counterfactuals and the options of the basic outputs, against closed forms and other programs. */
class ScenariosTest {
    private static final Dataset DATA = Simulated.random(1, 3, 120);
    private static final Analysis MODEL = var(3, 2).identification(RECURSIVE);
    private static final Step HISTORY = Step.of("historical-decomposition");
    private static final String PARTS = "outputs/historical-decomposition/";

    private static Results run(Step... outputs) {
        return Product.run(MODEL.outputs(outputs), DATA);
    }

    /** y_t = slope · y_(t-1) + u_t with unit variance, for the given values. */
    private static Analysis autoregression(double slope) {
        return Product.analysis("""
                {"model": {"method": "given-var", "variables": ["y1"], "lag_coefficients": [[[%s]]], "covariance": [[1]]},
                 "identification": {"method": "recursive"}}""".formatted(slope));
    }

    @Test
    void responsesCombineAndHaveHalfLives() {
        LabelledArray responses = run(Step.of("responses")
                        .with("cumulate", List.of("y1"))
                        .with("combinations", Map.of("gap", "y1 - 4 * y2")))
                .array(RESPONSES);
        Results single =
                Product.run(autoregression(0.8).outputs(Step.of("responses").with("half_lives", true)), DATA);

        assertEquals(
                responses.get("y1", "y2", 5) - 4 * responses.get("y2", "y2", 5), responses.get("gap", "y2", 5), 1e-12);
        assertEquals(
                3 + (0.512 - 0.5) / (0.512 - 0.4096),
                single.array("outputs/responses/half_life").value(0),
                1e-12);
    }

    @Test
    void theLimitingSharesAreTheBooksAndThoseOfALongHorizon() {
        var reference = new ReferenceCase("published/kl-04-fevd");
        Step shares = Step.of("variance-decomposition").with("limit", true);
        Results book = Product.run(var(reference).identification(RECURSIVE).outputs(shares));
        assertArrayEquals(
                reference.matrix("expected/fevd_percent").row(4),
                values(book, "outputs/variance-decomposition/limit")
                        .pick("variable", "drd")
                        .times(100)
                        .toArray(),
                reference.numbers("tolerance/fevd_percent")[0]);

        Step far = shares.with("horizon", 10_000);
        for (Results results : List.of(
                run(far.with("cumulate", List.of("y2"))),
                Product.run(vecm(3, 1, 2).identification(RECURSIVE).outputs(far), cointegrated(1, 200)))) {
            assertArrayEquals(
                    values(results, "outputs/variance-decomposition/estimate")
                            .pick("step", 10_000)
                            .toArray(),
                    results.array("outputs/variance-decomposition/limit").toArray(),
                    1e-3);
        }
    }

    @Test
    void theChangesInTheContributionsAddUpToThatOfTheData() {
        Matrix change = matrix(run(HISTORY.with("change", List.of("1960Q1", "1970Q1"))), PARTS + "change");

        assertEquals(
                DATA.get("y2").get(80) - DATA.get("y2").get(40),
                Arrays.stream(change.row(1)).sum(),
                1e-10);
    }

    @Test
    void switchingAShockOffFromTheStartRemovesItsContribution() {
        Step without = Step.of("counterfactual").with("without", List.of("y2"));
        Results results = Product.run(
                vecm(3, 2, 2)
                        .identification(RECURSIVE)
                        .outputs(
                                HISTORY,
                                without,
                                without.with("name", "once")
                                        .with("from", "1960Q1")
                                        .with("to", "1960Q1"),
                                Step.of("responses")),
                cointegrated(1, 120));

        assertArrayEquals(
                values(results, PARTS + "estimate")
                        .pick("component", "y2")
                        .times(-1)
                        .toArray(),
                results.array("outputs/counterfactual/difference").toArray(),
                1e-9);
        assertEquals(
                -results.array(PARTS + "shocks").get("y2", "1960Q1")
                        * results.array(RESPONSES).get("y3", "y2", 4),
                results.array("outputs/once/difference").get("y3", "1961Q1"),
                1e-12);
    }

    @Test
    void aCounterfactualPathIsMetAndTheActualOneReturnsTheActualShocks() {
        Function<Object, Step> holding = path -> Step.of("counterfactual")
                .with("from", "1970Q1")
                .with("target", Map.of("variable", "y3", "shock", "y3", "path", path));
        Results same = run(holding.apply("y3"));
        Results held = run(holding.apply(9));
        Matrix shocks = matrix(same, "outputs/counterfactual/shocks");

        assertArrayEquals(shocks.row(0), shocks.row(1), 1e-10);
        assertEquals(List.of(), Product.warnings(same));
        assertTrue(Arrays.stream(values(held, "outputs/counterfactual/estimate")
                        .pick("variable", "y3")
                        .pick("path", "counterfactual")
                        .toArray())
                .allMatch(value -> Math.abs(value - 9) < 1e-9));
        assertTrue(Product.warnings(held).contains("immodest-shocks"));
        Product.assertRefused(
                () -> run(Step.of("counterfactual").with("target", Map.of("variable", "y1", "shock", "y3", "path", 0))),
                "does not move 'y1' on impact");
    }

    @Test
    void oneImpulseGivesTheResponsesAndAnEpisodeItsShocks() {
        Results results = run(
                Step.of("scenario").with("shocks", Map.of("y2", List.of(1))),
                Step.of("scenario")
                        .with("name", "again")
                        .with("episode", Map.of("from", "1960Q1", "to", "1960Q4", "shocks", List.of("y1"))),
                Step.of("responses").with("horizon", 11),
                Step.of("forecast").with("horizon", 12),
                HISTORY);

        assertArrayEquals(
                values(results, RESPONSES).pick("shock", "y2").toArray(),
                results.array("outputs/scenario/difference").toArray(),
                1e-12);
        assertArrayEquals(
                results.array("outputs/forecast/estimate").toArray(),
                results.array("outputs/scenario/baseline").toArray(),
                1e-12);
        assertEquals(
                results.array(PARTS + "shocks").get("y1", "1960Q3"),
                results.array("outputs/again/shocks").value(2),
                1e-12);
    }

    @Test
    void aPathIsMetByTheAllowedShockAndTheBaselineNeedsNone() {
        double[] baseline = matrix(run(Step.of("forecast").with("horizon", 4)), "outputs/forecast/estimate")
                .row(2);
        Function<List<Double>, Step> following = path -> Step.of("scenario")
                .with("paths", List.of(Map.of("variable", "y3", "values", path)))
                .with("adjust", List.of("y3"));
        Analysis partial = MODEL.with("identification.keep", List.of("y3"))
                .inference(Step.of("residual-bootstrap").with("draws", 50));
        Results steered = Product.run(partial.outputs(following.apply(List.of(1.0, 2.0, 3.0))), DATA);

        assertArrayEquals(
                new double[36],
                run(following.apply(Arrays.stream(baseline).boxed().toList()))
                        .array("outputs/scenario/shocks")
                        .toArray(),
                1e-10);
        assertArrayEquals(
                new double[] {1, 2, 3},
                Arrays.copyOf(matrix(steered, "outputs/scenario/estimate").row(2), 3),
                1e-10);
        assertClose(
                run(following.apply(List.of(1.0, 2.0, 3.0))), steered, "outputs/scenario/standard_deviation", 1e-10);
        assertEquals(0, steered.array("outputs/scenario/difference").value(0), 1e-12);
        Product.assertRefused(
                () -> run(following
                        .apply(List.of(1.0))
                        .with("paths", List.of(Map.of("variable", "y1", "values", List.of(1))))),
                "cannot bring these paths about");
    }

    @Test
    void conditionalForecastsMatchRBvar() {
        var reference = new ReferenceCase("peers/forecast-conditional-fixed");
        Matrix coefficients = reference.matrix("model/coefficients");
        Analysis analysis = reference
                .analysis("""
                {"data": {"sample": ["1959Q1", "2008Q4"], "series": {"y": "100 * log(GDPC1)", "p": "100 * log(GDPCTPI)"}},
                 "model": {"method": "given-var", "variables": ["y", "p", "FEDFUNDS"]}}""")
                .with(
                        "model.lag_coefficients",
                        IntStream.range(0, 5)
                                .mapToObj(lag -> coefficients.block(0, 1 + 3 * lag, 3, 3))
                                .toList())
                .with("model.other_coefficients", coefficients.block(0, 0, 3, 1))
                .with(
                        "model.covariance",
                        Matrix.of(
                                3, 3, (i, j) -> reference.matrix("model/sigma").get(Math.max(i, j), Math.min(i, j))));
        Map.of(
                        "rate_path", "[{\"variable\": \"FEDFUNDS\", \"values\": [1, 1, 1.5, 1.5, 2, 2, 2.5, 3]}]",
                        "mixed",
                                "[{\"variable\": \"FEDFUNDS\", \"values\": [0.25, 0.25]}, {\"variable\": \"p\", \"values\": [452.312683807536], \"from\": 8}]")
                .forEach((name, paths) -> {
                    Results results =
                            Product.run(analysis.outputs(step("{\"method\": \"scenario\", \"paths\": " + paths + "}")));

                    reference.expect(
                            name + "/conditional_mean",
                            values(results, "outputs/scenario/estimate").order("date", "variable"));
                    reference.expect(
                            name + "/conditional_sd",
                            values(results, "outputs/scenario/standard_deviation")
                                    .order("date", "variable"));
                });
    }

    @Test
    void risksMatchTheNormalClosedForm() {
        Dataset data = Simulated.var(1, 30_000, Matrix.ofRows(new double[] {0.6}), Matrix.identity(1));
        double deviation = Math.sqrt(1.36);
        double mean = 0.36 * data.get("y1").get(29_999);
        // The scenario moves the mean to the threshold, which is one standard deviation above the baseline.
        Step risk = Step.of("scenario-risk")
                .with("variable", "y1")
                .with("horizon", 2)
                .with("threshold", mean + deviation)
                .with("draws", 40_000)
                .with(
                        "scenarios",
                        List.of(Map.of(
                                "name",
                                "boom",
                                "probability",
                                0.25,
                                "shocks",
                                Map.of("y1", List.of(deviation / 0.6)))));
        Results results = Product.run(
                autoregression(0.6)
                        .outputs(
                                risk,
                                risk.with("name", "shifted")
                                        .with("combine", "mean")
                                        .with("tail", "lower")),
                data);
        Matrix last = Matrix.rowMajor(
                3,
                3,
                values(results, "outputs/scenario-risk/estimate")
                        .pick(
                                "date",
                                results.array("outputs/scenario-risk/estimate")
                                        .axes()
                                        .get(2)
                                        .label(1))
                        .toArray());

        assertArrayEquals(new double[] {0.15866, 0.5, 0.75 * 0.15866 + 0.125}, last.row(0), 0.01);
        assertArrayEquals(
                new double[] {0.08332 * deviation, 0.39894 * deviation, (0.75 * 0.08332 + 0.25 * 0.39894) * deviation},
                last.row(2),
                0.015);
        assertEquals(0.79788 * deviation, last.get(1, 1), 0.02);
        assertEquals(0.77337, results.array("outputs/shifted/estimate").value(5), 0.01);
        assertEquals(
                0.39894 / deviation,
                Arrays.stream(matrix(results, "outputs/scenario-risk/density").row(1))
                        .max()
                        .orElseThrow(),
                0.015);
    }

    @Test
    void mutingAVariableEqualsZeroingItInThePolicyRow() {
        Step policy = Step.of("policy-counterfactual")
                .with("shock", "y1")
                .with("policy_shock", "y3")
                .with("horizon", 8);
        Results results = run(
                policy.with("mute", List.of("y1")),
                policy.with("name", "frozen").with("freeze", "y3"));
        Matrix impact = matrix(results, IMPACT);
        LabelledArray slopes = results.array("model/lag_coefficients");
        // The last row of the recursive system: u3 = c1 u1 + c2 u2 + shock.
        double onSecond = impact.get(2, 1) / impact.get(1, 1);
        double[] weights = {(impact.get(2, 0) - onSecond * impact.get(1, 0)) / impact.get(0, 0), onSecond};
        double[][] path = new double[11][3];
        for (int t = 2; t < path.length; t++) {
            for (int lag = 1; lag <= 2; lag++) {
                for (int j = 0; j < 3; j++) {
                    double[] column = {
                        slopes.get(lag, "y1", "y" + (j + 1)),
                        slopes.get(lag, "y2", "y" + (j + 1)),
                        slopes.get(lag, "y3", "y" + (j + 1))
                    };
                    path[t][0] += column[0] * path[t - lag][j];
                    path[t][1] += column[1] * path[t - lag][j];
                    path[t][2] += j == 0
                            ? 0
                            : (column[2] - weights[0] * column[0] - weights[1] * column[1]) * path[t - lag][j];
                }
            }
            path[t][0] += t == 2 ? impact.get(0, 0) : 0;
            path[t][1] += t == 2 ? impact.get(1, 0) : 0;
            path[t][2] += weights[1] * path[t][1];
        }

        assertArrayEquals(
                Matrix.ofRows(path).block(2, 0, 9, 3).transpose().toArray(),
                values(results, "outputs/policy-counterfactual/estimate")
                        .pick("path", "counterfactual")
                        .toArray(),
                1e-12);
        assertArrayEquals(
                new double[9],
                values(results, "outputs/frozen/estimate")
                        .pick("path", "counterfactual")
                        .pick("variable", "y3")
                        .toArray(),
                1e-12);
    }

    @Test
    void modestyMeasuresMatchACountedCase() {
        Dataset data = Dataset.of(
                Period.quarter(2000, 1), List.of("y1"), Matrix.rowMajor(8, 1, new double[] {0, 1, -1, 2, 1, -3, 1, -1
                }));
        Results results = Product.run(
                autoregression(0).outputs(Step.of("scenario").with("shocks", Map.of("y1", List.of(1, 2, 2, -1)))),
                data);
        LabelledArray modesty = results.array("outputs/scenario/modesty");

        assertArrayEquals(
                new double[] {2, Math.sqrt(2.5), 2, 3, 0.4},
                Values.of(modesty).pick("source", "experiment").toArray(),
                1e-12);
        assertEquals(3, modesty.get("y1", "largest", "historical_extreme"));
        assertEquals(2, modesty.get("y1", "longest_run", "historical_extreme"));
        assertEquals(0.25, modesty.get("y1", "autocorrelation", "share_as_extreme"));
        assertTrue(results.warnings().stream()
                .anyMatch(warning -> warning.message().contains("(longest_run)")));
    }

    @Test
    void theCyclesOfARandomWalkHaveGeometricPhases() {
        // Undated data turn at every change of direction, and a step rises with probability Φ(1).
        Dataset undated = Dataset.of(Period.row(1), List.of("y1"), Matrix.of(30, 1, (t, j) -> t % 3));
        Results results = Product.run(
                autoregression(0)
                        .outputs(Step.of("cycle-accounting")
                                .with("variable", "y1")
                                .with("drift", 1)),
                undated);
        LabelledArray cycles = results.array("outputs/cycle-accounting/estimate");

        assertEquals(1 / 0.84134, cycles.get("all shocks", "contraction_duration"), 0.04);
        assertEquals(1 / 0.15866, cycles.get("all shocks", "expansion_duration"), 0.45);
        assertEquals(-0.08332 / 0.15866 / 0.84134, cycles.get("all shocks", "contraction_amplitude"), 0.05);
    }

    @Test
    void cyclesOfAPatternAreDatedAndDemandShocksShortenGalis() {
        // Six quarters up by 1, then three down by 1.
        Dataset saw =
                Dataset.of(Period.quarter(2000, 1), List.of("y1"), Matrix.of(45, 1, (t, j) -> t % 9 < 6 ? 1 : -1));
        Results pattern = Product.run(
                autoregression(0)
                        .outputs(Step.of("cycle-accounting")
                                .with("variable", "y1")
                                .with("observations", 2000)),
                saw);
        assertArrayEquals(
                new double[] {3, 6, -3, 6, 4},
                matrix(pattern, "outputs/cycle-accounting/estimate").row(0),
                1e-12);
        assertTrue(pattern.findings().words("outputs/cycle-accounting/peaks").startsWith("2001Q2, 2003Q3"));

        LabelledArray gali = Product.run(var(4, 4)
                        .with("data.file", Places.shared("data/gali-1992.csv"))
                        .with("model.variables", List.of("ygr", "drate", "rr", "rmgr"))
                        .identification(Step.of("long-run").with("shocks", List.of("supply", "a", "b", "c")))
                        .outputs(Step.of("cycle-accounting")
                                .with("variable", "ygr")
                                .with("keep", List.of(List.of("supply")))))
                .array("outputs/cycle-accounting/estimate");
        // As in Fry and Pagan's Table 1, whose sample is longer, supply shocks alone give longer expansions and milder
        // contractions.
        assertTrue(gali.get("only supply", "contraction_amplitude") > gali.get("all shocks", "contraction_amplitude"));
        assertTrue(gali.get("only supply", "expansion_duration") > 1.2 * gali.get("all shocks", "expansion_duration"));
    }
}
