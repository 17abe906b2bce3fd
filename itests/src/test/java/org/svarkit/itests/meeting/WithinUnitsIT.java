package org.svarkit.itests.meeting;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.RunRequest;
import org.svarkit.fixtures.KnownFault;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;

/** Stacked models identify within their units, and units keep their own spans. Each unit's own VAR is the reference. */
class WithinUnitsIT {
    private static final String IMPACT = "identification/impact";
    private static final String RESPONSES = "outputs/responses/estimate";
    private static final List<String> UNITS = List.of("A", "B", "C");
    private static final Dataset DATA = panel(1, 0);
    private static final String PANEL = """
                {"method": "panel-var", "variables": ["p", "q"], "lags": 1}""";
    private static final String GLOBAL = """
                {"method": "global-var", "variables": ["p", "q"], "lags": 1, "weights": [[0, 0.7, 0.3], [0.5, 0, 0.5], [0.9, 0.1, 0]]}""";
    private static final String SIGNS = """
                {"method": "signs", "shocks": ["d"], "restrictions": ["response(p, d, 0..1) > 0", "response(q, d, 0) < 0"]}""";

    /** Three independent units, each with an instrument z. C lacks its first dates. */
    private static Dataset panel(long seed, int missing) {
        List<Series> all = new ArrayList<>();
        for (int unit = 0; unit < 3; unit++) {
            Dataset own = Simulated.var(
                    10 * seed + unit,
                    160,
                    Matrix.ofRows(new double[] {0.5, 0.1, 0}, new double[] {-0.2, 0.4, 0}, new double[] {0, 0, 0}),
                    Matrix.ofRows(new double[] {1, 0, 0}, new double[] {0.5, 1 + unit, 0}, new double[] {1, 0, 1}));
            int first = unit == 2 ? missing : 0;
            for (int i = 0; i < 3; i++) {
                Series series = own.get("y" + (i + 1));
                all.add(Series.of(
                        UNITS.get(unit) + "." + "pqz".charAt(i),
                        own.dates(),
                        row -> row < first ? Double.NaN : series.get(row)));
            }
        }
        return Dataset.of(all.get(0).dates(), all);
    }

    private static Dataset alone(Dataset data, String unit) {
        return Dataset.of(
                data.dates(),
                Stream.of("p", "q", "z")
                        .map(name -> data.get(unit + "." + name).named(name))
                        .toList());
    }

    private static Results run(Dataset data, String model, String scheme, String rest) {
        return Product.run("{\"model\": " + model + ", \"identification\": " + scheme + rest + "}", data);
    }

    private static Results handed(String folder) {
        Path file = Places.shared("faults/numbers/" + folder + "/analysis.json");
        return Product.runner().run(RunRequest.of(Product.runner().read(file)).withFolders(List.of(file.getParent())));
    }

    @Test
    void signsOnOneUnitRotateOnlyItsErrors() {
        LabelledArray responses = handed("panel-signs-mix-units").array(RESPONSES);
        assertEquals(0.72, responses.get("US.gdp", "demand", 0), 0.05);
        assertEquals(0.69, responses.get("US.infl", "demand", 0), 0.05);
        int cell = responses.cell("DE.gdp", "demand", 0);
        assertEquals(
                0,
                responses.bands().get(1).upper(cell) - responses.bands().get(1).lower(cell));
    }

    @Test
    void aDominantUnitNeedsNoWeights() {
        Results results = handed("gvar-dominant-zero-weights");
        assertEquals(39, results.number("model/observations"));
        assertEquals(-299.55, results.number("model/log_likelihood"), 0.005);
    }

    @Test
    void aGlobalVarIsShockedInTheUnitsOwnErrors() {
        LabelledArray generalised = KnownFault.run("gvar-generalised-responses").array("outputs/pesaran-shin/estimate");
        assertEquals(0.042, generalised.get("EA.rate", "US.rate", 0), 0.0005);
        assertEquals(0.257, generalised.get("EA.rate", "US.rate", 4), 0.0005);
        Results recursive = KnownFault.run("gvar-recursive-by-unit");
        assertEquals(0.267, recursive.array(IMPACT).get("EA.rate", "US.rate"), 0.0005);
        assertEquals(0.415, recursive.array(IMPACT).get("US.rate", "EA.rate"), 0.0005);
        Results inFull = KnownFault.run(KnownFault.analysis("gvar-recursive-by-unit")
                .with(
                        "identification.order",
                        recursive.array(IMPACT).axes().get(0).labels()));
        assertArrayEquals(
                recursive.array(IMPACT).toArray(), inFull.array(IMPACT).toArray(), 1e-10);
    }

    @ParameterizedTest
    @ValueSource(strings = {"""
                {"method": "recursive", "order": ["q", "p"], "shocks": ["a", "b"]}""", """
                {"method": "long-run", "shocks": ["a", "b"]}""", """
                {"method": "zeros", "shocks": ["a", "b"], "restrictions": ["response(p, b, 0) = 0"]}""", """
                {"method": "instrument", "instrument": "z", "shock": "a", "raises": "p"}""", """
                {"method": "volatility-break", "breaks": ["1970Q1"], "shocks": ["a", "b"]}"""})
    void eachUnitHasTheShocksOfItsOwnVar(String scheme) {
        assertOwnShocks(DATA, scheme);
        assertOwnShocks(panel(1, 40), scheme);
    }

    private static void assertOwnShocks(Dataset data, String scheme) {
        Results panel = run(data, PANEL, scheme, "");
        for (String unit : UNITS) {
            LabelledArray own = run(alone(data, unit), PANEL.replace("panel-var", "var"), scheme, "")
                    .array(RESPONSES);
            for (int cell = 0; cell < own.size(); cell++) {
                List<String> at = own.labels(cell);
                assertEquals(
                        own.value(cell),
                        panel.array(RESPONSES).get(unit + "." + at.get(0), unit + "." + at.get(1), at.get(2)),
                        1e-5);
            }
        }
        assertArrayEquals(
                panel.array(RESPONSES).toArray(),
                Product.run(panel.analysis(), data).array(RESPONSES).toArray(),
                "as it was run");
    }

    @Test
    void restrictionsHoldInTheWholeGlobalModel() {
        LabelledArray responses = run(
                        DATA, GLOBAL, SIGNS, ", \"inference\": {\"method\": \"identified-set\", \"draws\": 300}")
                .array(RESPONSES);
        Band range = responses.bands().get(responses.bands().size() - 1);
        for (String unit : UNITS) {
            assertTrue(range.lower(responses.cell(unit + ".p", unit + ".d", 1)) > 0);
            assertEquals(-0.02, range.upper(responses.cell(unit + ".q", unit + ".d", 0)), 0.02, "the edge of the set");
        }
        assertEquals(
                0,
                run(DATA, GLOBAL, "\"long-run\"", "")
                        .array("identification/long_run")
                        .get("B.p", "B.q"),
                1e-10);
    }

    @Test
    void confidenceSetsStayWithinTheUnit() {
        Results results = run(DATA, PANEL, "\"recursive\"", """
                , "outputs": [{"method": "sign-confidence-sets", "shock": "d", "restrictions": ["response(B.p, d, 0) > 0"], "horizon": 0, "rotations": 50, "draws": 50}]""");
        LabelledArray upper = results.array("outputs/sign-confidence-sets/set_upper");
        assertEquals(0, upper.get("A.p", "d", 0), 1e-12);
        assertEquals(Math.sqrt(results.array("model/covariance").get("B.q", "B.q")), upper.get("B.q", "d", 0), 0.2);
    }

    @Test
    void theDeltaMethodMovesTheCurrentCoefficientsToo() {
        Function<String, Double> width = inference -> {
            LabelledArray impact = run(DATA, GLOBAL, "\"recursive\"", ", \"outputs\": [], \"inference\": " + inference)
                    .array(IMPACT);
            int cell = impact.cell("B.p", "A.p");
            return impact.bands().get(0).upper(cell) - impact.bands().get(0).lower(cell);
        };
        // The standard deviation over 2000 samples from this model, by numpy; a 68% band spans two.
        for (String inference : List.of("\"delta\"", """
                {"method": "delta", "errors": "robust"}""", "{\"method\": \"residual-bootstrap\", \"draws\": 2000}")) {
            assertEquals(0.0585, width.apply(inference) / 2, 0.012, inference);
        }
    }

    @Test
    void namesOfSeveralUnitsMixThemAndSaySo() {
        assertTrue(Product.warnings(
                        run(DATA, PANEL, SIGNS.replace("(p,", "(A.p,").replace("(q,", "(B.q,"), ", \"outputs\": []"))
                .contains("units-mixed"));
        assertEquals(List.of(), Product.warnings(run(DATA, PANEL, SIGNS, ", \"outputs\": [\"unit-responses\"]")));
        Product.assertRefused(() -> run(DATA, PANEL, SIGNS.replace("(q,", "(r,"), ""), "'r'");
    }

    @Test
    void unitsKeepTheirOwnSpans() {
        assertArrayEquals(
                new double[] {39, 39, 15},
                handed("unbalanced-panel-cut").array("model/unit_observations").toArray());
        Dataset data = panel(1, 110);
        String terms = """
                "lags": 1, "deterministic": ["constant", "trend", "seasonal"]""";
        String delta = ", \"inference\": \"delta\"";
        Results panel = run(data, PANEL.replace("\"lags\": 1", terms), "\"recursive\"", delta);
        LabelledArray stacked = panel.array(RESPONSES);
        for (String unit : UNITS) {
            LabelledArray own = run(
                            alone(data, unit),
                            PANEL.replace("panel-var", "var").replace("\"lags\": 1", terms),
                            "\"recursive\"",
                            delta)
                    .array(RESPONSES);
            int cell = stacked.cell(unit + ".q", unit + ".p", 2);
            assertEquals(own.get("q", "p", 2), stacked.value(cell), 1e-10);
            assertEquals(
                    own.bands().get(0).upper(own.cell("q", "p", 2)),
                    stacked.bands().get(0).upper(cell),
                    1e-4);
        }
        assertArrayEquals(
                stacked.toArray(),
                Product.run(panel.analysis(), data).array(RESPONSES).toArray(),
                "as it was run");
        assertTrue(Product.warnings(run(data, GLOBAL, "\"recursive\"", "")).contains("panel-cut"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"by-unit", "pooled"})
    void aBootstrapDrawsAllOfAnUnbalancedPanel(String estimation) {
        Function<String, Double> width = inference -> {
            LabelledArray responses = run(
                            panel(2, 110),
                            PANEL.replace(
                                    "\"lags\"",
                                    "\"estimation\": \"" + estimation + "\", \"errors\": \"by-unit\", \"lags\""),
                            "\"recursive\"",
                            ", \"outputs\": [{\"method\": \"responses\", \"horizon\": 1}], \"inference\": " + inference)
                    .array(RESPONSES);
            int cell = responses.cell("A.p", "A.p", 1);
            return responses.bands().get(0).upper(cell)
                    - responses.bands().get(0).lower(cell);
        };
        assertEquals(
                1,
                width.apply("{\"method\": \"residual-bootstrap\", \"draws\": 600}") / width.apply("\"delta\""),
                0.15);
    }

    @ParameterizedTest
    @ValueSource(strings = {"{\"method\": \"block-bootstrap\", \"draws\": 1000}", """
                {"method": "delta", "errors": "robust"}"""})
    void anInstrumentIsDrawnOverTheUnitsOwnSpan(String inference) {
        Dataset data = panel(3, 70);
        String scheme = """
                {"method": "instrument", "instrument": "z", "shock": "a", "raises": "p"}""";
        String rest = ", \"outputs\": [], \"inference\": " + inference;
        Band own = run(alone(data, "A"), PANEL.replace("panel-var", "var"), scheme, rest)
                .array(IMPACT)
                .bands()
                .get(1);
        LabelledArray impact = run(data, PANEL, scheme, rest).array(IMPACT);
        int cell = impact.cell("A.q", "A.a");
        assertEquals(
                1,
                (impact.bands().get(1).upper(cell) - impact.bands().get(1).lower(cell)) / (own.upper(1) - own.lower(1)),
                0.2);
    }

    @Test
    void pooledSlopesUseEveryUnitsDates() {
        Dataset data = panel(1, 110);
        List<int[]> rows = IntStream.range(0, 3)
                .boxed()
                .flatMap(unit -> IntStream.range(unit == 2 ? 111 : 1, 160).mapToObj(t -> new int[] {unit, t}))
                .toList();
        IntFunction<Matrix> lagged = lag -> Matrix.of(
                rows.size(),
                2,
                (row, j) -> data.get(UNITS.get(rows.get(row)[0]) + "." + "pq".charAt(j))
                        .get(rows.get(row)[1] - lag));
        LeastSquares dummies = LeastSquares.of(
                Stacks.beside(
                        lagged.apply(1), Matrix.of(rows.size(), 3, (row, unit) -> rows.get(row)[0] == unit ? 1 : 0)),
                lagged.apply(0));
        Results pooled =
                run(data, PANEL.replace("\"lags\"", "\"estimation\": \"pooled\", \"lags\""), "\"recursive\"", "");
        assertArrayEquals(
                dummies.coefficients().block(0, 0, 2, 2).transpose().toArray(),
                pooled.array("model/mean_lag_coefficients").toArray(),
                1e-10);
        assertEquals(
                dummies.residualCrossProduct().get(0, 1) / (rows.size() - 5),
                pooled.array("model/covariance").get("C.p", "C.q"),
                1e-10);
    }

    @Test
    void allOrderingsAreThoseWithinAUnit() {
        String orders = ", \"outputs\": [{\"method\": \"all-orderings\", \"horizon\": 2}]";
        LabelledArray stacked = run(DATA, PANEL, "\"recursive\"", orders).array("outputs/all-orderings/estimate");
        LabelledArray own = run(alone(DATA, "B"), """
                {"method": "var", "variables": ["p", "q"], "lags": 1}""", "\"recursive\"", orders).array("outputs/all-orderings/estimate");
        for (String bound : List.of("least", "greatest")) {
            assertEquals(own.get("q", "p", bound, 2), stacked.get("B.q", "B.p", bound, 2), 1e-9);
            assertEquals(0, stacked.get("A.q", "B.p", bound, 0), 1e-12);
        }
    }

    @Test
    void aFileThatNamesAShockAmongAllSeriesStillRuns() {
        Results results = run(DATA, PANEL, """
                {"method": "volatility-break", "breaks": ["1970Q1"], "coefficients": "kept", "starts": 1}""", """
                , "outputs": [{"method": "responses", "scale": {"shock1": {"variable": "A.p", "impact": 1}}}]""");
        assertEquals(1, results.array(RESPONSES).get("A.p", "shock1", 0), 1e-9);
        assertTrue(Product.warnings(results).contains("units-mixed"));
    }

    @Test
    void aScenarioKeepsTheCorrelationAcrossUnits() {
        for (String scheme : List.of("\"recursive\"", """
                {"method": "recursive", "order": ["A.q", "A.p"]}""")) {
            Results results = run(DATA, GLOBAL, scheme, """
                , "outputs": [{"method": "scenario", "horizon": 1, "paths": [{"variable": "A.p", "values": [3]}]}]""");
            LabelledArray covariance = results.array("model/covariance");
            double[] moved = results.array("outputs/scenario/difference").toArray();
            double[] left = results.array("outputs/scenario/standard_deviation").toArray();
            double slope = covariance.get("B.q", "A.p") / covariance.get("A.p", "A.p");
            assertEquals(slope * moved[0], moved[3], 1e-9);
            assertEquals(Math.sqrt(covariance.get("B.q", "B.q") - slope * covariance.get("B.q", "A.p")), left[3], 1e-9);
        }
    }

    @Test
    void theSharesOfOneUnitsShocksAreThoseThatTheyHaveAmongAll() {
        String shares = ", \"outputs\": [{\"method\": \"variance-decomposition\", \"horizon\": 3}]";
        String path = "outputs/variance-decomposition/estimate";
        assertEquals(
                run(DATA, GLOBAL, "\"recursive\"", shares).array(path).get("A.q", "A.p", 3),
                run(DATA, GLOBAL, """
                {"method": "recursive", "order": ["A.p", "A.q"]}""", shares).array(path).get("A.q", "A.p", 3),
                1e-9);
    }

    @Test
    void robustErrorsOfAnUnbalancedPanelAreThoseOfEachUnitsOwnSpan() {
        Dataset data = panel(2, 90);
        String robust = """
                , "inference": {"method": "delta", "errors": "robust"}, "outputs": [{"method": "responses", "horizon": 2}]""";
        LabelledArray stacked = run(data, PANEL, "\"recursive\"", robust).array(RESPONSES + "_standard_error");
        for (String unit : List.of("A", "C")) {
            LabelledArray own =
                    run(alone(data, unit), """
                {"method": "var", "variables": ["p", "q"], "lags": 1}""", "\"recursive\"", robust).array(RESPONSES + "_standard_error");
            assertEquals(own.get("q", "p", 2), stacked.get(unit + ".q", unit + ".p", 2), 1e-6, unit);
        }
    }
}
