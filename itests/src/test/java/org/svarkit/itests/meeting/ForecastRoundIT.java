package org.svarkit.itests.meeting;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.RunRequest;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.testkit.oracles.SmallData;

/** Nowcasts, revisions and evaluation, against closed forms and against plain forecasts on each vintage. */
class ForecastRoundIT {

    private static final Dataset FULL = SmallData.of(1);
    private static final Period LAST = FULL.dates().last();
    private static final String MODEL = """
  {"data": {"file": "new.csv"}, "model": {"method": "var", "variables": ["growth", "inflation", "rate"], "lags": 2},
   "derived": {"change": "growth - lag(growth, 4)"}, "identification": {"method": "recursive"}}""";

    private static Dataset cut(Dataset data, String name, int missing) {
        return data.with(Series.of(
                name,
                data.dates(),
                row -> row >= data.dates().size() - missing
                        ? Double.NaN
                        : data.get(name).get(row)));
    }

    private static void write(Path file, Dataset data) {
        List<String> names = List.of("growth", "inflation", "rate");
        Places.write(
                file,
                "date," + String.join(",", names) + "\n"
                        + data.dates().toList().stream()
                                .map(date -> date
                                        + names.stream()
                                                .mapToDouble(
                                                        name -> data.get(name).at(date))
                                                .mapToObj(value -> "," + (Double.isNaN(value) ? "" : value))
                                                .collect(Collectors.joining()))
                                .collect(Collectors.joining("\n")));
    }

    private static Results run(Analysis analysis, Path folder) {
        return Product.runner().run(RunRequest.of(analysis).withFolders(List.of(folder)));
    }

    @Test
    void aRevisionGoesFromTheOldForecastToTheNewOneInPartsThatAddUp() {
        Path folder = Places.scratch();
        Dataset old = cut(cut(cut(FULL, "growth", 2), "inflation", 2), "rate", 2);
        write(
                folder.resolve("old.csv"),
                old.with(Series.of("rate", old.dates(), row -> old.get("rate").get(row) + (row == 157 ? 0.5 : 0))));
        write(folder.resolve("new.csv"), cut(cut(cut(FULL, "growth", 2), "inflation", 1), "rate", 1));
        Analysis analysis = Product.analysis(MODEL)
                .outputs(
                        Step.of("forecast").with("horizon", 3),
                        Step.of("responses").with("horizon", 2));
        Results before = run(analysis.with("data.file", "old.csv"), folder);
        Results after = run(analysis, folder);
        Findings found = run(
                        analysis.outputs(Step.of("forecast-revision")
                                .with("previous", "old.csv")
                                .with("horizon", 3)),
                        folder)
                .findings()
                .group("outputs/forecast-revision");
        Period date = LAST.plus(-1);
        LabelledArray parts = found.array("estimate");
        for (String name : List.of("growth", "change")) {
            for (Period when : List.of(date, LAST.plus(1))) {
                double moved = after.array("outputs/forecast/estimate").get(name, when)
                        - before.array("outputs/forecast/estimate").get(name, when);
                assertEquals(
                        moved,
                        parts.axes().get(1).labels().stream()
                                .mapToDouble(part -> parts.get(name, part, when))
                                .sum(),
                        1e-10);
                assertEquals(
                        moved,
                        Stream.of("growth", "inflation", "rate", "other")
                                .mapToDouble(shock -> found.array("by_shock").get(name, shock, when))
                                .sum(),
                        1e-10);
            }
        }
        LabelledArray slopes = before.array("model/lag_coefficients");
        assertEquals(-0.5 * slopes.get(1, "growth", "rate"), parts.get("growth", "revised data", date), 1e-10);
        Matrix sigma = Matrix.rowMajor(3, 3, before.array("model/covariance").toArray());
        Matrix weights =
                Algebra.solve(sigma.block(1, 1, 2, 2), sigma.block(1, 0, 2, 1)).orElseThrow();
        double surprise = FULL.get("rate").at(date)
                - before.array("outputs/forecast/estimate").get("rate", date)
                + 0.5 * slopes.get(1, "rate", "rate");
        assertEquals(surprise, found.array("news").get("rate " + date, "surprise"), 1e-10);
        assertEquals(weights.get(1, 0) * surprise, parts.get("growth", "rate " + date, date), 1e-10);
        assertEquals(0, parts.get("growth", "assumptions", date), 1e-12);
        assertEquals(0, found.array("by_shock").get("growth", "rate", date), 1e-12);
    }

    @Test
    void aDistantRoundIsExplainedThroughARaggedEdge() {
        Path folder = Places.scratch();
        write(folder.resolve("old.csv"), cut(cut(cut(FULL, "growth", 40), "inflation", 41), "rate", 42));
        write(folder.resolve("new.csv"), cut(cut(FULL, "growth", 1), "inflation", 4));
        Analysis analysis = Product.analysis(MODEL);
        Step revision = Step.of("forecast-revision").with("previous", "old.csv");
        // With a derived series the filter passes over every date since the last round.
        List<LabelledArray> parts = Stream.of(List.of("growth"), List.of("growth", "change"))
                .map(names -> run(analysis.outputs(revision.with("variables", names)), folder)
                        .array("outputs/forecast-revision/estimate"))
                .toList();
        for (Object part : parts.get(1).axes().get(1).labels()) {
            for (Period when : List.of(LAST, LAST.plus(3))) {
                assertEquals(
                        parts.get(1).get("growth", part, when), parts.get(0).get("growth", part, when), 1e-10);
            }
        }
    }

    @Test
    void aChangedAssumptionMovesTheForecastByItsRegression() {
        Results results = Product.run("""
   {"model": {"method": "var", "variables": ["growth", "rate"], "lags": 1},
    "identification": {"method": "recursive", "order": ["rate", "growth"]},
    "outputs": [{"method": "forecast-revision", "previous": {"sample": ["1960Q1", "1999Q4"]}, "horizon": 2,
     "assumptions": {"rate": {"2000Q1": 1.5}}, "previous_assumptions": {"rate": {"2000Q1": 1}}}]}""", FULL);
        LabelledArray sigma = results.array("model/covariance");
        double moved = 0.5 * sigma.get("growth", "rate") / sigma.get("rate", "rate");
        assertEquals(
                moved,
                results.array("outputs/forecast-revision/estimate").get("growth", "assumptions", "2000Q1"),
                1e-10);
        assertEquals(
                0, results.array("outputs/forecast-revision/estimate").get("growth", "re-estimation", "2000Q2"), 1e-10);
    }

    /** With a factor that is white noise, only the same date's other series tell of it. */
    @Test
    void aFactorModelNowcastsAndForecastsASeriesOfItsPanel() {
        Dataset data = cut(FULL, "p0", 1);
        Results results = Product.run("""
   {"model": {"method": "dfm", "series": ["p0", "p3", "p6"], "factors": 1, "lags": 1, "estimation": "two-step",
     "given": {"loadings": [[0.8], [0.9], [0.5]], "variances": [0.36, 0.19, 0.75], "slopes": [[0]], "covariance": [[1]]}},
    "outputs": [{"method": "nowcast", "levels": [0.9]}, {"method": "forecast", "horizon": 2}]}""", data);
        ToDoubleFunction<String> mean = name -> Arrays.stream(data.get(name).toArray())
                .filter(Double::isFinite)
                .average()
                .orElseThrow();
        ToDoubleFunction<String> scale =
                name -> Math.sqrt(Arrays.stream(data.get(name).toArray())
                        .filter(Double::isFinite)
                        .map(x -> Math.pow(x - mean.applyAsDouble(name), 2))
                        .average()
                        .orElseThrow());
        ToDoubleFunction<String> score =
                name -> (data.get(name).at(LAST) - mean.applyAsDouble(name)) / scale.applyAsDouble(name);
        double precision = 1 + 0.81 / 0.19 + 0.25 / 0.75;
        double factor = (0.9 / 0.19 * score.applyAsDouble("p3") + 0.5 / 0.75 * score.applyAsDouble("p6")) / precision;
        LabelledArray nowcast = results.array("outputs/nowcast/estimate");
        // The panel's deviations have the divisor T − 1 or T, which moves these by 0.3%.
        assertEquals(
                mean.applyAsDouble("p0") + scale.applyAsDouble("p0") * 0.8 * factor, nowcast.get("p0", LAST), 0.01);
        assertEquals(
                1.645 * scale.applyAsDouble("p0") * Math.sqrt(0.64 / precision + 0.36),
                nowcast.bands().get(0).upper(0) - nowcast.value(0),
                0.01);
        assertEquals(
                scale.applyAsDouble("p6"),
                results.array("outputs/forecast/forecast_standard_error").get("p6", LAST.plus(2)),
                0.01);
        assertTrue(results.findings().words("outputs/nowcast/verdict").startsWith("p0 in 1999Q4"));
    }

    @Test
    void theComponentsOfASeriesOfThePanelAddUpToIt() {
        LabelledArray parts = Product.run("""
   {"model": {"method": "dfm", "series": ["p?"], "factors": 2, "lags": 1}, "identification": {"method": "recursive"},
    "outputs": [{"method": "historical-decomposition", "variables": ["p4"]}]}""", FULL).array("outputs/historical-decomposition/estimate");
        assertEquals(
                FULL.get("p4").at(LAST),
                parts.axes().get(1).labels().stream()
                        .mapToDouble(part -> parts.get("p4", part, LAST))
                        .sum(),
                1e-8);
        assertNotEquals(0, parts.get("p4", "unidentified", LAST), 1e-3);
    }

    @Test
    void aMixedFrequencyNowcastIsTheGrowthOfWhatItsChainDraws() {
        Dataset logs = FULL.with(Series.of(
                "level",
                FULL.dates(),
                t -> t % 4 == 3 && t < 159
                        ? Math.exp(IntStream.range(t - 3, t + 1)
                                        .mapToDouble(FULL.get("walk")::get)
                                        .sum()
                                / 400)
                        : Double.NaN));
        Results results = Product.run("""
   {"data": {"series": {"slow": "100 * log(level)"}},
    "model": {"method": "mixed-bvar", "variables": ["slow", "walk"], "lags": 2, "low_frequency": {"slow": "mean"}},
    "inference": {"method": "posterior", "draws": 400, "chains": 1, "burn_in": 100, "levels": [0.8]},
    "outputs": [{"method": "nowcast"}]}""", logs);
        LabelledArray nowcast = results.array("outputs/nowcast/estimate");
        LabelledArray chain = results.array("model/posterior/nowcast");
        double width = chain.bands().get(0).upper(0) - chain.bands().get(0).lower(0);
        assertEquals(List.of("1999"), nowcast.axes().get(1).labels());
        assertEquals(chain.value(0) - 100 * Math.log(logs.get("level").get(155)), nowcast.value(0), 0.1 * width);
        assertEquals(
                width, nowcast.bands().get(0).upper(0) - nowcast.bands().get(0).lower(0), 0.2 * width);
        assertTrue(results.findings().words("outputs/nowcast/verdict").contains("growth of"));
    }

    @Test
    void anEvaluationKnowsOnlyWhatWasPublished() {
        Results results = Product.run("""
   {"derived": {"change": "diff(growth)"},
    "outputs": [{"method": "forecast-evaluation", "first_origin": "1997Q4", "horizon": 2, "variables": ["growth", "change"], "publication_lags": {"growth": 1},
     "models": {"var": {"method": "var", "variables": ["growth", "rate"], "lags": 2}, "factors": {"method": "dfm", "series": ["growth", "p?"], "factors": 3, "lags": 1, "estimation": "two-step"}}}]}""", FULL);
        Findings found = results.findings().group("outputs/forecast-evaluation");
        LabelledArray errors = found.array("errors");
        Period origin = Period.quarter(1998, 2);
        Series growth = FULL.get("growth");
        assertEquals(
                growth.at(origin.plus(2)) - growth.at(origin.plus(-1)),
                errors.get("growth", "random-walk", 2, origin),
                1e-12);
        LabelledArray forecast = Product.run("""
   {"data": {"sample": ["1960Q1", "1998Q2"]}, "derived": {"change": "diff(growth)"}, "model": {"method": "var", "variables": ["growth", "rate"], "lags": 2}, "outputs": [{"method": "forecast"}]}""", cut(FULL, "growth", 7)).array("outputs/forecast/estimate");
        assertEquals(growth.at(origin) - forecast.get("growth", origin), errors.get("growth", "var", 0, origin), 1e-10);
        assertEquals(
                growth.at(origin.plus(1)) - growth.at(origin) - forecast.get("change", origin.plus(1)),
                errors.get("change", "var", 1, origin),
                1e-10);
        LabelledArray rmse = found.array("rmse");
        assertEquals(
                rmse.get("growth", "var", 1) / rmse.get("growth", "autoregression", 1),
                found.array("relative_rmse").get("growth", "var", 1),
                1e-12);
        // Three series of the panel measure growth, and are published on time.
        assertEquals(
                0.3, rmse.get("growth", "factors", 0), 0.15, "the error of the mean of three series with noise 0.5");
        assertTrue(found.words("verdict").contains("times the RMSE of 'autoregression'"));
    }

    /** Monthly series, of which p0 is published at the end of each quarter, and p3 lacks the last month, 1973-04. */
    private static Dataset monthly() {
        List<String> names = List.of("p0", "p3", "p6", "p1");
        return Dataset.of(
                Period.month(1960, 1),
                names,
                Matrix.of(
                        160,
                        4,
                        (t, i) -> (i == 0 && t % 3 < 2) || (i == 1 && t == 159)
                                ? Double.NaN
                                : FULL.get(names.get(i)).get(t)));
    }

    @Test
    void aQuarterlySeriesOfAMonthlyPanelKeepsItsPublishedValues() {
        Dataset data = monthly();
        Results results = Product.run("""
   {"model": {"method": "dfm", "series": ["p?"], "quarterly": ["p0"], "named": ["p6"], "factors": 1, "lags": 1, "estimation": "two-step"},
    "derived": {"year": "moving_mean(p3, 12)", "other": "diff(p6)"},
    "outputs": [{"method": "forecast", "horizon": 8, "variables": ["p0", "other"]},
     {"method": "forecast", "name": "quarters", "horizon": 8, "frequency": "quarterly", "variables": ["p0"]},
     {"method": "forecast", "name": "sound", "variables": ["year"]},
     {"method": "scenario", "name": "back", "horizon": 2, "variables": ["year"], "paths": [{"variable": "other", "values": [0]}]},
     {"method": "forecast-revision", "previous": {"sample": ["1960-01", "1973-03"]}, "variables": ["p0"], "horizon": 6}]}""", data);
        assertEquals(
                data.get("p0").at(Period.month(1972, 9)),
                results.array("outputs/quarters/history").get("p0", "1972Q3"),
                1e-10);
        assertEquals(
                results.array("outputs/forecast/estimate").get("p0", "1973-06"),
                results.array("outputs/quarters/estimate").get("p0", "1973Q2"),
                1e-10);
        assertTrue(results.findings().words("outputs/forecast-revision/verdict").contains("p0 for 1973-06"));
        assertEquals(
                List.of("outputs.back"),
                results.warnings().stream()
                        .filter(warning -> warning.code().equals("filled-in"))
                        .map(warning -> warning.message().split(":")[0])
                        .toList());
    }

    /** The nowcast's Kalman filter is a separate route to the same distribution. */
    @ParameterizedTest
    @ValueSource(strings = {"", "\"inference\": {\"method\": \"residual-bootstrap\", \"draws\": 300},"})
    void aFactorModelsBandsHoldTheErrorOfWhatItFilledIn(String inference) {
        Results results = Product.run("""
   {"model": {"method": "dfm", "series": ["p3", "p6", "p1"], "named": ["p3"], "factors": 1, "lags": 1, "estimation": "two-step"}, %s
    "derived": {"change": "diff(p3)"},
    "outputs": [{"method": "forecast", "horizon": 2, "variables": ["p3", "change"]},
     {"method": "forecast", "name": "quarters", "horizon": 2, "frequency": "quarterly", "variables": ["p3"]},
     {"method": "scenario", "horizon": 2, "variables": ["change"], "paths": [{"variable": "p3", "values": [1]}]},
     {"method": "nowcast", "series": ["p3", "change"], "growth": "none", "horizon": 2}]}""".formatted(inference), monthly());
        LabelledArray nowcast = results.array("outputs/nowcast/estimate");
        double tolerance = inference.isEmpty() ? 1e-6 : 0.2;
        for (String series : List.of("p3", "change")) {
            assertEquals(
                    1,
                    width(results.array("outputs/forecast/estimate"), series, "1973-05")
                            / width(nowcast, series, "1973-05"),
                    tolerance);
        }
        // With May given, all that is unknown of the change is April, of which May tells a little.
        double given = width(results.array("outputs/scenario/estimate"), "change", "1973-05")
                / width(nowcast, "p3", "1973-04");
        assertEquals(1, given, 0.2);
        assertTrue(width(results.array("outputs/quarters/estimate"), "p3", "1973Q2") > 0);
        assertTrue(results.warnings().stream()
                .noneMatch(warning ->
                        warning.code().equals("filled-in") && warning.message().startsWith("outputs")));
    }

    private static double width(LabelledArray array, Object... labels) {
        Band band = array.bands().get(0);
        return band.upper(array.cell(labels)) - band.lower(array.cell(labels));
    }

    @Test
    void theBaselineOfAScenarioUnderSignsIsTheForecastAtTheEstimate() {
        Results results = Product.run("""
   {"model": {"method": "bvar", "variables": ["growth", "rate"], "lags": 1},
    "identification": {"method": "signs", "shocks": ["policy"], "restrictions": ["response(rate, policy, 0) > 0"]},
    "inference": {"method": "posterior", "draws": 1000},
    "outputs": [{"method": "scenario", "horizon": 1, "adjust": ["policy"], "paths": [{"variable": "rate", "values": [3]}]}]}""", FULL);
        Results plain = Product.run("""
 {"model": {"method": "bvar", "variables": ["growth", "rate"], "lags": 1}, "outputs": [{"method": "forecast", "horizon": 1}]}""", FULL);
        assertEquals(
                plain.array("outputs/forecast/estimate").value(1),
                results.array("outputs/scenario/baseline").value(1),
                1e-10);
    }

    @Test
    void aNowcastOfLevelsGetsNoWarning() {
        assertEquals(List.of(), Product.run("""
   {"model": {"method": "var", "variables": ["growth", "rate"], "lags": 1}, "outputs": [{"method": "nowcast", "growth": "none"}]}""", cut(FULL, "growth", 1)).warnings());
    }
}
