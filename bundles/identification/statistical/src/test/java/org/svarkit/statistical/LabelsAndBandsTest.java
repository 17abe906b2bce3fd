package org.svarkit.statistical;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.RunRequest;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Runs;
import org.svarkit.fixtures.SchemeContract;
import org.svarkit.fixtures.Values;
import org.svarkit.numerics.linear.Algebra;

/** Economic restrictions on statistical shocks, and their bands. */
class LabelsAndBandsTest {
    private static final String BREAK = "\"volatility-break\", \"breaks\": [" + Truth.date(200) + "]";

    /** Only the second column moves y1 and y2 together and y3 against them. */
    private static final String SECOND =
            ", \"shocks\": [\"s\"], \"restrictions\": [\"response(y1, s, 0) < 0\", \"response(y2, s, 0) < 0\", \"response(y3, s, 0) > 0\"]";

    private static Dataset data(long seed) {
        return Truth.breaks(seed, 200, Truth.RELATIVE);
    }

    @Test
    void signsChooseTheColumnAndItsSign() {
        Findings plain = Truth.identify(data(1), BREAK);
        Results named = Truth.run(
                data(1),
                BREAK + SECOND
                        + ", \"tests\": {\"up\": [\"response(y3, s, 0) > 0.1\"], \"down\": [\"response(y3, s, 0) < 0\"]}");
        Findings found = named.findings().group("identification");
        assertArrayEquals(
                Values.of(plain.array("impact"))
                        .pick("shock", "shock2")
                        .times(-1)
                        .toArray(),
                Runs.pick(found.array("impact"), "shock", "s"),
                1e-9);
        assertEquals(
                plain.array("relative_variances").get(2, "shock2"),
                found.array("relative_variances").get(2, "s"),
                1e-9);
        assertEquals(
                Map.of("up", true, "down", false), found.group("signs_hold").entries());
        assertFalse(Product.warnings(named).contains("ambiguous-labels"));
        assertTrue(Product.warnings(Truth.run(data(1), BREAK + ", \"restrictions\": [\"response(y2, shock1, 0) > 0\"]"))
                .contains("ambiguous-labels"));
        Product.assertRefused(
                () -> Truth.run(data(1), BREAK + ", \"restrictions\": [\"response(y2, shock1, 0) > 50\"]"),
                "No order and signs",
                "> 50");
        Product.assertRefused(
                () -> Truth.run(data(1), BREAK + ", \"tests\": {\"t\": [\"response(y9, shock1, 0) = 0\"]}"),
                "tests.t",
                "y9");
    }

    /** True restrictions on the impact, on B0, in the long run, at a later horizon and on a ratio. */
    @Test
    void testsOfTrueRestrictionsHaveTheirSize() {
        Matrix longRun = Algebra.solve(Algebra.minus(Matrix.identity(3), Truth.SLOPES), Truth.IMPACT)
                .orElseThrow();
        Map<String, String> lines = Map.of(
                "impact", "response(y1, s, 0) = -0.4",
                "equation",
                        "structural(s, y2) = "
                                + -Algebra.inverse(Truth.IMPACT).orElseThrow().get(1, 1),
                "long run", "long_run(y2, s) = " + -longRun.get(1, 1),
                "later", "response(y1, s, 1) = -0.3",
                "ratio", "response(y1, s, 0) / response(y2, s, 0) = 0.4");
        String tests = lines.entrySet().stream()
                .map(line -> "\"" + line.getKey() + "\": [\"" + line.getValue() + "\"]")
                .sorted()
                .collect(Collectors.joining(", "));
        int samples = 60;
        Map<String, Double> means = new TreeMap<>();
        for (int seed = 0; seed < samples; seed++) {
            LabelledArray table = Truth.identify(
                            Truth.breaks(seed, 500, Truth.RELATIVE),
                            "\"volatility-break\", \"starts\": 1, \"breaks\": [" + Truth.date(500) + "]" + SECOND
                                    + ", \"tests\": {" + tests + "}")
                    .array("tests");
            table.axes()
                    .get(0)
                    .labels()
                    .forEach(test -> means.merge(test.toString(), table.get(test, "statistic") / samples, Double::sum));
        }
        assertEquals(10, means.size());
        means.forEach((test, mean) -> assertEquals(1, mean, 3 * Math.sqrt(2.0 / samples), test));
    }

    @ParameterizedTest
    @ValueSource(strings = {"non-gaussian-ml", "independent-components"})
    void aFalseRestrictionIsRejectedAndATrueOneIsNot(String method) {
        Findings found = Truth.identify(
                Truth.heavyTails(2, 2500),
                "\"" + method + "\", \"starts\": 3" + SECOND
                        + ", \"tests\": {\"true\": [\"response(y1, s, 0) = -0.4\"], \"false\": [\"response(y1, s, 0) = -0.1\"]}");
        assertTrue(
                Truth.pValue(found, "tests", "true: Wald") > 0.05 && Truth.pValue(found, "tests", "false: Wald") < 0.01,
                Arrays.toString(found.array("tests").toArray()));
    }

    @Test
    void anImposedLongRunZeroHoldsInTheEstimateAndInEveryDraw() {
        Results results =
                Truth.run(data(3), BREAK + ", \"starts\": 3, \"restrictions\": [\"long_run(y1, shock3) = 0\"]", """
                "inference": {"method": "volatility-bootstrap", "draws": 30, "levels": [0.99]}, "outputs": [{"method": "responses", "horizon": 100, "cumulate": ["y1"]}]""");
        LabelledArray responses = results.array("outputs/responses/estimate");
        int cell = responses.cell("y1", "shock3", 100);
        assertArrayEquals(
                new double[3],
                new double[] {
                    responses.value(cell),
                    responses.bands().get(0).lower(cell),
                    responses.bands().get(0).upper(cell)
                },
                1e-8);
        assertEquals(0, results.number("inference/failed"));
    }

    @Test
    void bandsWithinRegimesCoverTheTruth() {
        int covered = 0;
        int samples = 40;
        for (int seed = 0; seed < samples; seed++) {
            Results results = Truth.run(data(seed), BREAK, """
                "inference": {"method": "volatility-bootstrap", "draws": 199, "levels": [0.9]}, "outputs": []""");
            covered += covered(results.array("identification/impact"), Truth.IMPACT.toArray())
                    + covered(results.array("identification/relative_variances"), Truth.RELATIVE);
        }
        assertEquals(0.9, covered / (12.0 * samples), 0.05);
    }

    private static int covered(LabelledArray array, double[] truth) {
        Band band = array.bands().get(0);
        return (int) IntStream.range(0, truth.length)
                .filter(cell -> band.lower(cell) <= truth[cell] && truth[cell] <= band.upper(cell))
                .count();
    }

    static Stream<Arguments> schemes() {
        return Stream.of(
                Arguments.of("\"markov-volatility\"", Truth.switching(4, 800, 0.95, 0.9)),
                Arguments.of("\"normal-mixture\"", Truth.switching(4, 4000, 0.7, 0.3)),
                Arguments.of("\"smooth-volatility\", \"log_slope\": -2", data(4)),
                Arguments.of("\"garch-volatility\"", Truth.garch(4, 1500, 3)),
                Arguments.of("\"non-gaussian-ml\"", Truth.heavyTails(4, 1500)),
                Arguments.of(BREAK + ", \"coefficients\": \"two-step\"", data(4)));
    }

    /** A bootstrap that lost the identifying feature, or did not match its draws, would give far wider bands. */
    @ParameterizedTest
    @MethodSource("schemes")
    void bandsAreAsWideAsTheStandardErrorsSay(String scheme, Dataset data) {
        Results results = Truth.run(data, scheme + ", \"starts\": 3", """
                "inference": {"method": "auto", "draws": 60, "levels": [0.68]}, "outputs": []""");
        Band band = results.array("identification/impact").bands().get(0);
        LabelledArray errors = results.array("identification/impact_standard_errors");
        assertEquals(
                1,
                IntStream.range(0, 9)
                        .mapToDouble(cell -> (band.upper(cell) - band.lower(cell)) / 2 / errors.value(cell))
                        .average()
                        .orElseThrow(),
                0.25);
        assertTrue(results.number("inference/ambiguous_share") < 0.1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"\"independent-components\"", "\"least-dependence\"", "\"higher-moments\""})
    void drawsOfIndependentShocksAreMatchedThoughTheirOrderChanges(String scheme) {
        Results results = Truth.run(Truth.skewed(6, 400), scheme + ", \"starts\": 3", """
                "inference": {"method": "residual-bootstrap", "draws": 40, "levels": [0.68]}, "outputs": []""");
        Band band = results.array("identification/impact").bands().get(0);
        assertTrue(IntStream.range(0, 9).allMatch(cell -> band.upper(cell) - band.lower(cell) < 0.35));
        assertTrue(results.number("inference/reordered_share") > 0.1);
    }

    @Test
    void theOtherKnownRegimeSchemesGetBandsAroundTheirEstimates() {
        Dataset plain = Truth.breaks(7, 200, new double[] {9, 1, 1}, new double[] {1, 6, 0.3});
        Dataset data = plain.with(Series.of("event", plain.dates(), t -> t / 200 % 2));
        String breaks = ", \"breaks\": [" + Truth.date(200) + ", " + Truth.date(400) + "], \"starts\": 3";
        for (String scheme : List.of(
                "\"event-days\", \"events\": \"event\"", "\"volatility-gmm\"" + breaks, "\"regime-impact\"" + breaks)) {
            LabelledArray impact = Truth.run(data, scheme, """
                "inference": {"method": "volatility-bootstrap", "draws": 100, "levels": [0.9]}""").array("identification/impact");
            assertEquals(impact.size(), covered(impact, impact.toArray()), scheme);
            assertEquals(
                    0.3, impact.bands().get(0).upper(0) - impact.bands().get(0).lower(0), 0.2, scheme);
        }
    }

    @Test
    void weakIdentificationMakesMatchingAmbiguous() {
        Results results = Truth.run(Truth.breaks(5, 200, new double[] {9, 2, 2}), BREAK, """
                "inference": {"method": "volatility-bootstrap", "draws": 200}, "outputs": []""");
        assertTrue(Product.warnings(results).contains("ambiguous-matching"));
        assertTrue(results.number("inference/ambiguous_share") > 0.1);
    }

    @Test
    void bootstrapsThatLoseTheFeatureAreRefused() {
        for (String method : List.of("residual-bootstrap", "wild-bootstrap", "delta")) {
            Product.assertRefused(
                    () -> Truth.run(data(1), BREAK, "\"inference\": {\"method\": \"" + method + "\"}"),
                    "changes in volatility");
        }
        Product.assertRefused(
                () -> Truth.run(data(1), "\"recursive\"", "\"inference\": {\"method\": \"volatility-bootstrap\"}"),
                "identified by heteroskedasticity");
        Product.assertRefused(() -> Truth.run(data(1), BREAK, """
                "inference": {"method": "volatility-bootstrap", "bias": "pope"}"""), "kept");

        LabelledArray wild = Truth.run(data(1), BREAK, """
                "inference": {"method": "wild-bootstrap", "multiplier": "mammen", "design": "fixed", "draws": 200, "levels": [0.9]}""").array("identification/relative_variances");
        assertEquals(3, covered(wild, Truth.RELATIVE));
    }

    @Test
    void resultsDoNotDependOnThreads() {
        Analysis analysis = Product.analysis("{" + Truth.MODEL + """
                , "identification": {"method": "markov-volatility", "starts": 6}, "inference": {"method": "auto", "draws": 20}}""");
        List<LabelledArray> impacts = Stream.of(1, 2)
                .map(threads -> Product.runner()
                        .run(RunRequest.of(analysis)
                                .withData(Truth.switching(8, 300, 0.95, 0.9))
                                .withThreads(threads))
                        .array("identification/impact"))
                .toList();
        assertEquals(
                impacts.get(0).bands().get(0).lower(4),
                impacts.get(1).bands().get(0).lower(4));
    }

    @Nested
    class BreakContract extends SchemeContract {
        @Override
        protected String step() {
            return """
                {"method": "volatility-break", "breaks": ["1980Q1"]}""";
        }
    }

    @Nested
    class GmmContract extends SchemeContract {
        @Override
        protected String step() {
            return """
                {"method": "volatility-gmm", "breaks": ["1980Q1"], "starts": 2}""";
        }
    }
}
