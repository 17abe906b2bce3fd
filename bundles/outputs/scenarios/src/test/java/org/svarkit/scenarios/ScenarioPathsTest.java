package org.svarkit.scenarios;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.scenarios.Round.END;
import static org.svarkit.scenarios.Round.at;
import static org.svarkit.scenarios.Round.width;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Runs;
import org.svarkit.fixtures.Simulated;

/** Paths in the user's terms, scenarios that refer to each other, and conditions as news about the parameters. */
class ScenarioPathsTest {
    private static Results scenario(String paths) {
        return Round.run(Round.VAR, "{\"method\": \"scenario\", \"horizon\": 6, \"paths\": [" + paths + "]}");
    }

    private static void assertRefusedByCheck(String outputs, String... phrases) {
        Product.assertRefused(
                () -> Product.runner().check(Product.request(Round.analysis(Round.VAR, outputs))), phrases);
    }

    @Test
    void aPathMayHaveGapsOrBeASeries() {
        Results gaps = scenario("{\"variable\": \"rate\", \"values\": [4, null, 3]}");
        Results apart = scenario(
                "{\"variable\": \"rate\", \"values\": [4]}, {\"variable\": \"rate\", \"values\": 3, \"from\": 3, \"to\": 3}");
        Results series = scenario("{\"variable\": \"rate\", \"values\": \"tbilrate\"}");

        assertArrayEquals(
                apart.array("outputs/scenario/estimate").toArray(),
                gaps.array("outputs/scenario/estimate").toArray(),
                1e-9);
        assertTrue(width(gaps.array("outputs/scenario/estimate"), "rate", END.plus(2)) > 0.1);
        assertEquals(Runs.macro().get("tbilrate").at(END.plus(5)), at(series, "scenario/estimate", "rate", 5), 1e-9);
        assertEquals(Runs.macro().get("tbilrate").at(END), at(series, "scenario/history", "rate", 0), 1e-12);
    }

    @Test
    void naturalUnitsAreTurnedIntoTheModels() {
        for (String path : List.of("\"variable\": \"prices\", \"units\": \"cpi\"", "\"variable\": \"level\"")) {
            assertEquals(
                    100 * Math.log(215),
                    at(scenario("{" + path + ", \"values\": [null, 215]}"), "scenario/estimate", "prices", 2),
                    1e-7);
        }
        Results linear = scenario("{\"variable\": \"inflation\", \"values\": 2, \"from\": 4}");
        Results exact = scenario("{\"variable\": \"exact\", \"values\": 2, \"from\": 4}");

        assertEquals(
                100 * Math.log(Runs.macro().get("cpi").at(END)) + 2,
                at(linear, "scenario/estimate", "prices", 4),
                1e-8);
        assertEquals(
                2, at(linear, "scenario/estimate", "prices", 6) - at(linear, "scenario/estimate", "prices", 2), 1e-8);
        assertEquals(0, width(linear.array("outputs/scenario/estimate"), "inflation", END.plus(6)), 1e-7);
        assertTrue(width(linear.array("outputs/scenario/estimate"), "prices", END.plus(6)) > 0.1);
        assertEquals(100 * Math.log(1.02), at(exact, "scenario/estimate", "inflation", 6), 1e-6);
    }

    @Test
    void relativePathsAndComparisonsHoldInEveryDraw() {
        Results results = Round.run(Round.BOOTSTRAP, """
                {"method": "scenario", "name": "dear", "horizon": 6, "versus": ["market", "baseline"],
                 "paths": [{"variable": "prices", "units": "cpi", "relative_to": "market", "percent": true, "values": [0.5, 1]}]},
                {"method": "scenario", "name": "market", "horizon": 6, "paths": [{"variable": "rate", "relative_to": "baseline", "values": 0.25}]}""");
        LabelledArray versus = results.array("outputs/dear/versus");

        assertEquals(0.25, at(results, "market/difference", "rate", 6), 1e-9);
        assertEquals(100 * Math.log(1.01), versus.get("prices", "market", END.plus(2)), 1e-7);
        assertEquals(0, width(versus, "prices", "market", END.plus(2)), 1e-6);
        assertTrue(width(versus, "gdp", "market", END.plus(6)) > 0.01);
        for (String name : List.of("gdp", "inflation", "yearly")) {
            assertEquals(
                    at(results, "dear/estimate", name, 6) - at(results, "market/estimate", name, 6),
                    versus.get(name, "market", END.plus(6)),
                    1e-8);
            assertEquals(
                    at(results, "dear/estimate", name, 6) - at(results, "dear/baseline", name, 6),
                    at(results, "dear/difference", name, 6),
                    1e-8);
        }
    }

    @Test
    void contradictionsAreRefusedBeforeAnyRun() {
        String start =
                "{\"method\": \"scenario\", \"paths\": [{\"variable\": \"prices\", \"values\": [535, null, null, null, 537]}, ";
        assertRefusedByCheck(
                start + "{\"variable\": \"inflation\", \"values\": [3], \"from\": 5}]}",
                "contradict",
                "'inflation' in 2008Q3");
        assertRefusedByCheck(
                start + "{\"variable\": \"prices\", \"units\": \"cpi\", \"values\": [200]}]}", "contradict");
        assertRefusedByCheck(start + "{\"variable\": \"yearly\", \"values\": 2, \"from\": 4}]}", "one weighted sum");
        assertRefusedByCheck(
                start + "{\"variable\": \"rate\", \"units\": \"cpi\", \"values\": 2}]}", "does not make 'rate'");
        assertRefusedByCheck(start + "{\"variable\": \"rate\", \"relative_to\": \"markt\", \"values\": 2}]}", "markt");
        assertRefusedByCheck(
                start + "{\"variable\": \"rate\", \"relative_to\": \"scenario\", \"values\": 2}]}", "circle");
        assertEquals(
                537,
                at(
                        Round.run(Round.VAR, start + "{\"variable\": \"inflation\", \"values\": [2], \"from\": 5}]}"),
                        "scenario/estimate",
                        "prices",
                        5),
                1e-8);
    }

    @Test
    void publishedValuesHoldInTheBaselineAndInEveryScenario() {
        Dataset full = Simulated.random(3, 3, 120);
        Dataset ragged = full.with(Series.of(
                        "y2", full.dates(), row -> row < 119 ? full.get("y2").get(row) : Double.NaN))
                .with(Series.of(
                        "y3", full.dates(), row -> row < 119 ? full.get("y3").get(row) : Double.NaN));
        Results results = Runs.run(ragged, """
                "model": {"method": "var", "variables": ["y2", "y1", "y3"], "lags": 2}, "identification": {"method": "recursive"},
                "outputs": [{"method": "forecast", "horizon": 4},
                  {"method": "scenario", "name": "same", "horizon": 4, "shocks": {"y3": [0]}},
                  {"method": "scenario", "horizon": 4, "adjust": ["y2", "y1"], "paths": [{"variable": "y1", "values": [50, 1]}]},
                  {"method": "scenario-risk", "variable": "y2", "threshold": -100, "horizon": 4}]""");
        LabelledArray forecast = results.array("outputs/forecast/estimate");
        LabelledArray path = results.array("outputs/scenario/estimate");

        assertArrayEquals(
                forecast.toArray(), results.array("outputs/scenario/baseline").toArray(), 1e-9);
        assertArrayEquals(
                forecast.toArray(), results.array("outputs/same/estimate").toArray(), 1e-9);
        assertArrayEquals(
                results.array("outputs/forecast/forecast_standard_error").toArray(),
                results.array("outputs/same/standard_deviation").toArray(),
                1e-7);
        assertEquals(full.get("y1").get(119), path.at(1, 0), 1e-9);
        assertEquals(1, path.at(1, 1), 1e-9);
        assertEquals(
                forecast.at(0, 0) + 100,
                results.array("outputs/scenario-risk/estimate").at(1, 0, 0),
                0.04);
        assertTrue(Product.warnings(results).contains("already-published"));
    }

    @Test
    void theRiskOfADerivedSeriesIsThatOfTheSameEventInTheModels() {
        String risk =
                "{\"method\": \"scenario-risk\", \"horizon\": 3, \"draws\": 500, \"scenarios\": [{\"name\": \"oil\", \"probability\": 0.3, \"shocks\": {\"cost\": [1]}}], \"variable\": \"%s\", \"threshold\": %s}";
        Function<String, double[]> probabilities = output -> Runs.pick(
                Round.run(Round.VAR, output).array("outputs/scenario-risk/estimate"), "measure", "probability");
        double[] inLogs = probabilities.apply(risk.formatted("prices", 100 * Math.log(212)));

        assertArrayEquals(inLogs, probabilities.apply(risk.formatted("level", 212)), 1e-12);
        assertTrue(inLogs[2] > 0.05 && inLogs[2] < 0.95);
    }

    @Test
    void aCounterfactualsGapInANonlinearSeriesIsThatOfItsPaths() {
        Results results = Round.run(
                Round.VAR,
                "{\"method\": \"counterfactual\", \"without\": [\"cost\"], \"from\": \"2005Q3\", \"frequency\": \"annual\"}");
        LabelledArray paths = results.array("outputs/counterfactual/estimate");

        assertEquals(
                IntStream.rangeClosed(1, 4)
                        .mapToDouble(q -> Runs.macro().get("cpi").at(Period.quarter(2005, q)))
                        .average()
                        .orElseThrow(),
                paths.get("level", "actual", "2005"),
                1e-9);
        assertEquals(
                paths.get("level", "counterfactual", "2005") - paths.get("level", "actual", "2005"),
                results.array("outputs/counterfactual/difference").get("level", "2005"),
                1e-9);
    }

    /** With one step fixed, the parameters' posterior is that of the sample with this one more observation. */
    @Test
    void updatingTheParametersIsEstimatingOnTheLongerSample() {
        Dataset shorter = Runs.series(0.3, -0.5, 0.2, 0.9, -0.4, 0.1, -0.8, 0.6, -0.2, 0.4, -0.6, 0.5, 0.1, 1.6);
        Dataset longer = Runs.series(0.3, -0.5, 0.2, 0.9, -0.4, 0.1, -0.8, 0.6, -0.2, 0.4, -0.6, 0.5, 0.1, 1.6, 1.5);
        String keys = """
                "model": {"method": "bvar", "variables": ["%s"], "lags": 1, "prior": {"method": "flat"}},
                "inference": {"method": "posterior", "draws": 30000}""".formatted(shorter.names().get(0));
        String scenario = "{\"method\": \"scenario\", \"horizon\": 2, \"paths\": [{\"variable\": \""
                + shorter.names().get(0) + "\", \"values\": [1.5]}], \"update_parameters\": %s}";
        LabelledArray truth = Round.output(longer, keys, "{\"method\": \"forecast\", \"horizon\": 1}")
                .array("estimate");
        LabelledArray updated =
                Round.output(shorter, keys, scenario.formatted(true)).array("estimate");
        LabelledArray plain =
                Round.output(shorter, keys, scenario.formatted(false)).array("estimate");

        assertEquals(truth.value(0), updated.value(1), 0.06);
        assertEquals(truth.bands().get(0).upper(0), updated.bands().get(0).upper(1), 0.1);
        assertTrue(truth.value(0) - plain.value(1) > 0.4);
    }
}
