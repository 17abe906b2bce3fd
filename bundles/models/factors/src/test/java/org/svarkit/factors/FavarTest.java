package org.svarkit.factors;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.fixtures.Runs.fit;
import static org.svarkit.fixtures.Runs.model;
import static org.svarkit.fixtures.Runs.output;
import static org.svarkit.fixtures.Runs.run;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.RunRequest;
import org.svarkit.fixtures.FactorData;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Runs;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/** The factor-augmented VAR. */
class FavarTest {
    /** Two factors and the rate y3, whose shock moves only x21 to x40 on impact. */
    private static final FactorData TRUTH = truth();

    private static final String MODEL = """
                "observed": ["y3"], "series": ["x*"], "factors": 2, "lags": 1""";
    private static final String FAST = """
                , "fast": ["x21", "x22", "x23", "x24", "x25", "x26", "x27", "x28", "x29", "x3?", "x40"]""";
    private static final String POLICY = """
                , "identification": {"method": "recursive", "keep": ["y3"]}, "outputs": [{"method": "responses", "horizon": 4}]""";
    private static final String RESPONSES = "outputs/responses/estimate";

    private static FactorData truth() {
        Random random = new Random(3);
        return new FactorData(
                Matrix.ofRows(new double[] {0.6, 0.1, -0.3}, new double[] {0, 0.5, 0.2}, new double[] {0.2, 0.1, 0.6}),
                Matrix.ofRows(new double[] {1, 0, 0}, new double[] {0.2, 1, 0}, new double[] {0.3, 0.2, 0.7}),
                Matrix.of(40, 6, (i, k) -> k < 2 ? random.nextGaussian() : k == 2 && i >= 20 ? 0.6 : 0),
                0.4,
                0);
    }

    private static double worstError(LabelledArray responses) {
        return IntStream.range(0, 40 * 5)
                .mapToDouble(cell -> Math.abs(responses.get("x" + (cell / 5 + 1), "y3", cell % 5)
                        - TRUTH.response(cell / 5 + 1, 2, cell % 5)))
                .max()
                .orElseThrow();
    }

    @Test
    void thePosteriorCoversTheTrueResponsesAndItsChainsAgree() {
        Dataset data =
                FactorData.blanked(Runs.with(TRUTH.sample(1, 300), "y3", "50 + 100 * y3"), "x5", row -> row % 7 == 0);
        Results results =
                run(data, model("favar", MODEL + FAST + ", \"prior\": {\"pilot_sweeps\": 40}") + POLICY + """
                , "inference": {"method": "posterior", "draws": 600, "burn_in": 50, "thinning": 1, "levels": [0.9]}""");
        assertEquals(List.of(), results.warnings());
        LabelledArray responses = results.array(RESPONSES);
        int covered = 0;
        for (int cell = 0; cell < 40 * 5; cell++) {
            double truth = TRUTH.response(cell / 5 + 1, 2, cell % 5);
            int at = 15 + cell;
            covered += responses.bands().get(0).lower(at) <= truth + 1e-9
                            && truth - 1e-9 <= responses.bands().get(0).upper(at)
                    ? 1
                    : 0;
        }
        assertTrue(covered > 150, covered + " of 200");
        assertEquals(0, worstError(responses), 0.25);
        LabelledArray withTrueFactors = run(data, model("var", """
                "variables": ["y1", "y2", "y3"], "lags": 1""") + POLICY).array(RESPONSES);
        assertEquals(withTrueFactors.get("y3", "y3", 0), responses.get("y3", "y3", 0), 2);
    }

    /** Turning the factors onto named series leaves a series' band as it is. */
    @Test
    void signsHaveBandsFromThePosterior() {
        Dataset data = TRUTH.sample(1, 120);
        BiFunction<String, String, Double> width = (keys, inference) -> {
            LabelledArray responses =
                    run(data, model("favar", MODEL + keys) + inference + """
                    , "identification": {"method": "signs", "shocks": ["policy"], "restrictions": ["response(y3, policy, 0) > 0", "response(x21, policy, 0) > 0"]},
                    "outputs": [{"method": "responses", "horizon": 8, "variables": ["x1"]}]""").array(RESPONSES);
            return responses.bands().get(0).upper(8) - responses.bands().get(0).lower(8);
        };
        String prior = ", \"prior\": {\"pilot_sweeps\": 20}";
        String posterior =
                ", \"inference\": {\"method\": \"posterior\", \"draws\": 600, \"burn_in\": 20, \"thinning\": 1}";
        double unnamed = width.apply(prior, posterior);
        assertEquals(unnamed, width.apply(prior + ", \"named\": [\"x7\"]", posterior), 0.25 * unnamed);
        assertTrue(unnamed > 0);
    }

    @Test
    void withoutFactorsItIsTheVarInEveryDraw() {
        Dataset data = TRUTH.sample(1, 150);
        String rest = """
                , "identification": "recursive", "inference": {"method": "residual-bootstrap", "draws": 40}, "outputs": ["responses"]""";
        LabelledArray var = run(data, model("var", """
                "variables": ["y1", "y3"], "lags": 2, "exogenous": ["y2"]""") + rest).array(RESPONSES);
        LabelledArray favar = run(data, model("favar", """
                "observed": ["y1", "y3"], "lags": 2, "exogenous": ["y2"], "factors": 0""") + rest).array(RESPONSES);
        for (int cell = 0; cell < var.size(); cell++) {
            assertEquals(var.value(cell), favar.value(cell), 1e-10);
            assertEquals(var.bands().get(0).lower(cell), favar.bands().get(0).lower(cell), 1e-8);
        }
    }

    @Test
    void aSeriesRespondsAsItsLoadingsSayInItsOwnUnitsAndIsSummedIfDifferenced() {
        Dataset data = TRUTH.sample(1, 200);
        Results results = run(data, model("favar", MODEL + FAST) + POLICY);
        LabelledArray plain = results.array(RESPONSES);
        assertEquals(
                Stream.of("factor1", "factor2", "y3")
                        .mapToDouble(name -> results.array("model/loadings").get("x7", name) * plain.get(name, "y3", 3))
                        .sum(),
                plain.get("x7", "y3", 3),
                1e-12);
        LabelledArray other = run(
                        Runs.with(data, "x7", "5 - 1000 * x7"),
                        model(
                                        "favar",
                                        MODEL + FAST
                                                + ", \"differenced\": [\"x7\", \"y3\"], \"twice_differenced\": [\"x8\"]")
                                + POLICY.replace("4}", "4, \"cumulate\": [\"x7\"]}"))
                .array(RESPONSES);
        assertEquals(-1000 * (plain.get("x7", "y3", 0) + plain.get("x7", "y3", 1)), other.get("x7", "y3", 1), 1e-6);
        assertEquals(plain.get("y3", "y3", 0) + plain.get("y3", "y3", 1), other.get("y3", "y3", 1), 1e-9);
        assertEquals(
                3 * plain.get("x8", "y3", 0) + 2 * plain.get("x8", "y3", 1) + plain.get("x8", "y3", 2),
                other.get("x8", "y3", 2),
                1e-9);
    }

    /** The rate is a third common factor of the fast series, so plain components mix it in. */
    @Test
    void purgingByTheSlowSeriesRecoversThePolicyShockAndPlainComponentsDoNot() {
        Dataset data = TRUTH.sample(1, 6000);
        double purged =
                worstError(run(data, model("favar", MODEL + FAST) + POLICY).array(RESPONSES));
        assertEquals(0, purged, 0.06);
        double plain = worstError(run(data, model("favar", MODEL) + POLICY).array(RESPONSES));
        assertTrue(plain > 2 * purged, plain + " against " + purged);
    }

    @Test
    void theIterationNeverFitsWorseAndEndsAtTheComponentsOfWhatTheRateLeaves() {
        Dataset data = TRUTH.sample(1, 300);
        double[] path = fit(data, "favar", MODEL + ", \"purge\": \"iterated\"")
                .array("idiosyncratic_variance_path")
                .toArray();
        IntStream.range(1, path.length).forEach(step -> assertTrue(path[step] <= path[step - 1] + 1e-14));
        Matrix series = Subspaces.unitRows(Algebra.centred(Matrix.of(
                                300, 40, (t, i) -> data.get("x" + (i + 1)).get(t)))
                        .transpose())
                .transpose();
        double[] left = Subspaces.of(LeastSquares.of(
                                Algebra.centred(Stacks.column(data.get("y3").toArray())), series)
                        .residualCrossProduct())
                .values();
        assertEquals(Arrays.stream(left).skip(2).sum() / 40, path[path.length - 1], 1e-8);
        assertTrue(path[0] > path[path.length - 1]);
    }

    @Test
    void fastFactorsComeFromTheFastSeriesAndAreOrderedLast() {
        Dataset data = TRUTH.sample(1, 200);
        LabelledArray variables =
                fit(data, "favar", MODEL + FAST + ", \"fast_factors\": 1").array("data");
        assertEquals(
                List.of("factor1", "factor2", "y3", "fast1"),
                variables.axes().get(0).labels());
        assertArrayEquals(
                output(data, "", "\"static-factors\", \"factors\": 1" + FAST.replace("fast", "series"))
                        .array("factors")
                        .toArray(),
                Runs.pick(variables, "variable", "fast1"),
                1e-8);
    }

    /** 100 samples tell 90% from a failure within three standard errors. On impact only the loadings are uncertain. */
    @ParameterizedTest
    @ValueSource(
            strings = {"", ", \"reestimate\": false", ", \"idiosyncratic\": \"gaussian-ar\", \"idiosyncratic_lags\": 1"
            })
    void bandsCoverTheTrueResponses(String option) {
        FactorData truth = option.contains("gaussian") ? TRUTH.withPersistentNoise(0.6) : TRUTH;
        Analysis analysis = Product.analysis("{" + model("favar", MODEL + FAST + option) + POLICY
                + ", \"inference\": {\"method\": \"residual-bootstrap\", \"draws\": 79, \"levels\": [0.9]}}");
        List<LabelledArray> runs = IntStream.range(0, 100)
                .parallel()
                .mapToObj(seed -> Product.run(analysis.with("seed", seed), truth.sample(seed, 200))
                        .array(RESPONSES))
                .toList();
        Map.of(5, 0, 30, 2)
                .forEach((series, horizon) -> assertEquals(
                        90,
                        runs.stream()
                                .filter(array -> {
                                    int cell = array.cell("x" + series, "y3", horizon);
                                    double value = truth.response(series, 2, horizon);
                                    return array.bands().get(0).lower(cell) <= value
                                            && value <= array.bands().get(0).upper(cell);
                                })
                                .count(),
                        9,
                        "x" + series));
    }

    @Test
    void drawsDependNeitherOnThreadsNorOnUnits() {
        Dataset data = FactorData.blanked(TRUTH.sample(1, 120), "x2", t -> t > 110);
        Analysis analysis = Product.analysis("{" + model("favar", MODEL + FAST) + POLICY + """
                , "inference": {"method": "block-bootstrap", "draws": 70, "bias": "bootstrap", "bias_draws": 20}}""");
        BiFunction<Dataset, Integer, Double> end = (given, threads) -> {
            LabelledArray array = Product.runner()
                    .run(RunRequest.of(analysis).withData(given).withThreads(threads))
                    .array(RESPONSES);
            return array.bands().get(0).upper(array.cell("x2", "y3", 2));
        };
        assertEquals(end.apply(data, 1), end.apply(data, 2));
        assertEquals(
                end.apply(data, 1),
                end.apply(Runs.with(Runs.with(data, "x1", "x1 * 1e6"), "x2", "x2 / 100"), 1) * 100,
                1e-6);
    }

    /** Bernanke, Boivin and Eliasz (2005), section III: output falls for about two years, and the price puzzle of the small VAR shrinks. */
    @Test
    void givesTheFindingsOfBernankeBoivinAndEliasz() {
        Dataset data = Product.sharedData("bbe-2005.csv");
        Analysis analysis = Product.runner()
                .read(Places.root().resolve("itests/workloads/favar.json"))
                .with("inference.draws", 100)
                .with("model.differenced", List.of("IP", "PUNEW", "LPNAG", "FM2"))
                .with("outputs.responses.scale", Map.of("FYFF", Map.of("variable", "FYFF", "impact", 0.25)));
        LabelledArray favar = Product.run(analysis, data).array(RESPONSES);
        for (String series : List.of("IP", "LPNAG", "IPXMCA")) {
            assertTrue(favar.bands().get(1).upper(favar.cell(series, "FYFF", 18)) < 0, series);
        }
        assertTrue(favar.get("LHUR", "FYFF", 24) > 0
                && favar.get("HSFR", "FYFF", 6) < 0
                && favar.get("PMCP", "FYFF", 12) < 0
                && favar.get("FYGM3", "FYFF", 1) > 0);
        // Expected: workloads/factors.py, for a shock of one standard deviation.
        assertEquals(
                -0.00044624637324278,
                Product.run(
                                analysis.with("inference.draws", 1)
                                        .with("model.differenced", List.of())
                                        .with("outputs.responses.scale", Map.of()),
                                data)
                        .array(RESPONSES)
                        .get("IP", "FYFF", 12),
                1e-10);
        assertTrue(Math.abs(favar.get("IP", "FYFF", 48)) < Math.abs(favar.get("IP", "FYFF", 20)));
        LabelledArray small = Product.run(
                        analysis.with("inference.draws", 20)
                                .with("model.factors", 0)
                                .with("model.observed", List.of("IP", "PUNEW", "FYFF")),
                        data)
                .array(RESPONSES);
        ToDoubleFunction<LabelledArray> puzzle = array ->
                Arrays.stream(Runs.pick(array, "variable", "PUNEW")).max().orElseThrow();
        assertTrue(
                puzzle.applyAsDouble(favar) < puzzle.applyAsDouble(small),
                puzzle.applyAsDouble(favar) + " against " + puzzle.applyAsDouble(small));
        assertTrue(favar.get("PUNEW", "FYFF", 48) < Math.min(0, small.get("PUNEW", "FYFF", 48)));
    }

    @Test
    void goesFromARawFredFileToBandsForAllItsSeries() {
        Results results =
                Product.run(Product.analysis("""
                {"data": {"reader": {"transform": true, "codes": {"FEDFUNDS": 1, "CPIAUCSL": 5}}},
                 "model": {"method": "favar", "observed": ["FEDFUNDS"], "lags": 6, "outliers": 10,
                           "fast": ["GS*", "TB*", "*FFM", "AAA", "BAA", "CP3Mx", "COMPAPFFx", "EX*", "S&P*", "M1SL", "M2*", "HOUST*", "PERMIT*"]},
                 "identification": {"method": "recursive", "keep": ["FEDFUNDS"]},
                 "inference": {"method": "residual-bootstrap", "draws": 10},
                 "outputs": [{"method": "responses", "horizon": 24}]}""").with("data.file", Places.shared("data/native/fred-md-2019-09.csv")));
        LabelledArray responses = results.array(RESPONSES);
        assertEquals(
                1 + results.number("model/factors") + results.number("model/panel/series"),
                responses.axes().get(0).size());
        assertTrue(results.number("model/panel/series") >= 120
                && results.number("model/panel/missing_values") > 0
                && results.number("model/panel/outliers") > 0);
        assertEquals("2019-09", results.findings().words("model/last_fitted_date"));
        // Growth is back near zero by then, so only a summed response can be this low.
        assertTrue(responses.bands().get(1).upper(responses.cell("INDPRO", "FEDFUNDS", 24)) < -0.001);
    }

    @Test
    void refusesInTheUsersTerms() {
        Dataset data = TRUTH.sample(1, 60);
        Product.assertRefused(
                () -> fit(data, "favar", MODEL + ", \"named\": [\"x1\", \"x2\", \"x3\"]"), "named", "2 series");
        Product.assertRefused(
                () -> fit(data, "favar", MODEL + ", \"prior\": {\"anchors\": [\"x1\"]}"), "anchors", "2 series");
        Product.assertRefused(() -> fit(data, "favar", MODEL + ", \"slow\": [\"x1\"]"), "fewer than their factors");
        Product.assertRefused(() -> fit(data, "favar", MODEL + ", \"purge\": \"slow\""), "list the slow series");
        Product.assertRefused(
                () -> fit(data, "favar", MODEL.replace("\"lags\": 1", "\"lags\": 20")), "longest feasible lag");
        Product.assertRefused(
                () -> fit(FactorData.blanked(data, "y3", t -> t == 9), "favar", MODEL), "'y3' has no value in 1950-10");
        Product.assertRefused(
                () -> run(data, model("favar", MODEL) + POLICY + ", \"inference\": \"pairs-bootstrap\""), "first step");
    }
}
