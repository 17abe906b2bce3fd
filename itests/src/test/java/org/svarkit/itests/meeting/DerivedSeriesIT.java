package org.svarkit.itests.meeting;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.result.ArrayDraws;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.RunRequest;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;

/** Derived series against the same formulas applied here to the draws of the model's own series. */
class DerivedSeriesIT {

    private static final Dataset DATA = Product.runner().data(Product.request(Product.analysis("""
  {"data": {"file": "us-macro.csv", "series": {"gdp": "100 * log(realgdp)", "prices": "100 * log(cpi)", "rate": "tbilrate"}, "sample": ["1975Q1", "2007Q2"]}}""")));
    private static final Analysis ROUND = Product.analysis("""
  {"model": {"method": "var", "variables": ["gdp", "prices", "rate"], "lags": 2},
   "derived": {"inflation": "prices - lag(prices, 4)", "growth": "4 * diff(gdp)", "real": "rate - moving_mean(inflation, 2) + 1", "yearly": "annual_growth(exp(gdp / 100))"},
   "identification": {"method": "recursive", "shocks": ["demand", "cost", "policy"]}}""");
    private static final Period END = Period.quarter(2007, 2);

    private static Analysis with(String keys) {
        Analysis analysis = ROUND;
        for (Map.Entry<String, Object> key : Product.analysis(keys).keys().entrySet()) {
            analysis = analysis.with(key.getKey(), key.getValue());
        }
        return analysis;
    }

    private static Results run(String keys) {
        return Product.run(with(keys), DATA);
    }

    /** A series by the periods after the end of the sample. */
    private static IntToDoubleFunction joined(LabelledArray forecast, String name) {
        return step -> step <= 0 ? DATA.get(name).at(END.plus(step)) : forecast.get(name, END.plus(step));
    }

    private static double yearSum(IntToDoubleFunction logs, int last) {
        return IntStream.rangeClosed(last - 3, last)
                .mapToDouble(step -> Math.exp(logs.applyAsDouble(step) / 100))
                .sum();
    }

    @Test
    void eachDrawOfAForecastIsTheFormulaOfItsPathJoinedToTheData() {
        Results results = run("""
   {"model": {"method": "bvar", "variables": ["gdp", "prices", "rate"], "lags": 2},
    "inference": {"method": "posterior", "draws": 101, "levels": [0.8]},
    "outputs": [{"method": "forecast", "horizon": 7}],
    "exports": [{"method": "draws", "arrays": ["forecast", "model/covariance"]}]}""");
        LabelledArray forecast = results.array("outputs/forecast/estimate");
        ArrayDraws draws = forecast.draws().orElseThrow();
        double[] yearly = new double[draws.count()];
        for (int draw = 0; draw < draws.count(); draw++) {
            LabelledArray path = forecast.withValues(draws.draw(draw));
            IntToDoubleFunction prices = joined(path, "prices");
            IntToDoubleFunction inflation = step -> prices.applyAsDouble(step) - prices.applyAsDouble(step - 4);
            for (int step = 1; step <= 7; step++) {
                assertEquals(inflation.applyAsDouble(step), path.get("inflation", END.plus(step)), 1e-10);
                assertEquals(
                        path.get("rate", END.plus(step))
                                - (inflation.applyAsDouble(step) + inflation.applyAsDouble(step - 1)) / 2
                                + 1,
                        path.get("real", END.plus(step)),
                        1e-10);
            }
            yearly[draw] = 100 * (yearSum(joined(path, "gdp"), 6) / yearSum(joined(path, "gdp"), 2) - 1);
            assertEquals(yearly[draw], path.get("yearly", "2008Q4"), 1e-9);
        }
        Arrays.sort(yearly);
        assertEquals(yearly[50], forecast.get("yearly", "2008Q4"), 1e-9);
        assertEquals(yearly[90], forecast.bands().get(0).upper(forecast.cell("yearly", "2008Q4")), 1e-9);
        assertEquals(List.of(), results.array("model/covariance").bands());
        assertEquals(
                101, results.array("model/covariance").draws().orElseThrow().count());
    }

    @Test
    void theDataCompleteTheFirstYearAndAnUnfinishedOneIsLeftOut() {
        Results results = run("""
   {"outputs": [{"method": "forecast", "horizon": 7},
    {"method": "forecast", "name": "years", "horizon": 7, "variables": ["yearly", "rate", "growth"], "frequency": "annual", "aggregate": {"growth": "sum"}, "from": "1990"}]}""");
        LabelledArray quarters = results.array("outputs/forecast/estimate");
        LabelledArray years = results.array("outputs/years/estimate");
        assertEquals(
                List.of(List.of("yearly", "rate", "growth"), List.of("2007", "2008")),
                years.axes().stream().map(Axis::labels).toList());
        assertEquals(
                IntStream.rangeClosed(-1, 2)
                        .mapToDouble(joined(quarters, "rate"))
                        .average()
                        .orElseThrow(),
                years.get("rate", "2007"),
                1e-12);
        assertEquals(quarters.get("yearly", "2007Q4"), years.get("yearly", "2007"), 1e-12);
        assertEquals(
                4 * (quarters.get("gdp", "2007Q4") - DATA.get("gdp").at(Period.quarter(2006, 4))),
                years.get("growth", "2007"),
                1e-9);
        Axis past = results.array("outputs/years/history").axes().get(1);
        assertEquals(List.of("1990", "2006"), List.of(past.label(0), past.label(past.size() - 1)));
        assertEquals(List.of(), Product.warnings(results));
    }

    @Test
    void withoutInferenceALinearFormulaHasNormalBandsAndAnotherSimulatedOnes() {
        Results results = Product.run(with("""
   {"outputs": [{"method": "forecast", "horizon": 3, "levels": [0.9]}, {"method": "responses", "horizon": 2}]}""").with("derived.level", "exp(gdp / 100)"), DATA);
        LabelledArray forecast = results.array("outputs/forecast/estimate");
        LabelledArray responses = results.array("outputs/responses/estimate");
        Band band = forecast.bands().get(0);
        double variance = 0;
        for (String shock : List.of("demand", "cost", "policy")) {
            variance += Math.pow(4 * responses.get("gdp", shock, 0), 2)
                    + Math.pow(4 * (responses.get("gdp", shock, 1) - responses.get("gdp", shock, 0)), 2);
        }
        assertEquals(
                1.6448536 * Math.sqrt(variance),
                band.upper(forecast.cell("growth", "2007Q4")) - forecast.get("growth", "2007Q4"),
                1e-6);
        int cell = forecast.cell("gdp", "2008Q1");
        assertEquals(
                1.6448536
                        * results.array("outputs/forecast/forecast_standard_error")
                                .get("gdp", "2008Q1"),
                band.upper(cell) - forecast.value(cell),
                1e-6);
        assertEquals(
                band.upper(cell),
                100 * Math.log(band.upper(forecast.cell("level", "2008Q1"))),
                0.03 * (band.upper(cell) - forecast.value(cell)));
        assertEquals(
                List.of("gdp", "prices", "rate", "inflation", "growth", "real"),
                responses.axes().get(0).labels());
    }

    @Test
    void responsesSharesAndRatiosTakeTheLinearFormulas() {
        Results results = run("""
   {"outputs": [{"method": "responses", "horizon": 6, "ratios": {"sacrifice": ["gdp", "inflation"]}},
    {"method": "responses", "name": "summed", "horizon": 6, "cumulate": ["gdp", "growth"], "variables": ["growth"]},
    {"method": "variance-decomposition", "horizon": 7, "variables": ["inflation"], "groups": {"private": ["cost", "demand"]}}]}""");
        LabelledArray responses = results.array("outputs/responses/estimate");
        BiFunction<String, Integer, Double> inflation =
                (shock, h) -> responses.get("prices", shock, h) - (h < 4 ? 0 : responses.get("prices", shock, h - 4));
        ToDoubleFunction<String> squares = shock -> IntStream.rangeClosed(0, 6)
                .mapToDouble(h -> Math.pow(inflation.apply(shock, h), 2))
                .sum();
        assertEquals(inflation.apply("policy", 6), responses.get("inflation", "policy", 6), 1e-12);
        assertEquals(
                4 * responses.get("gdp", "cost", 5),
                results.array("outputs/summed/estimate").get("growth", "cost", 5),
                1e-12);
        LabelledArray shares = results.array("outputs/variance-decomposition/estimate");
        assertEquals(List.of("private", "policy"), shares.axes().get(1).labels());
        assertEquals(
                1
                        - squares.applyAsDouble("policy")
                                / Stream.of("demand", "cost", "policy")
                                        .mapToDouble(squares)
                                        .sum(),
                shares.get("inflation", "private", 7),
                1e-12);
        assertEquals(
                IntStream.rangeClosed(0, 5)
                                .mapToDouble(h -> responses.get("gdp", "policy", h))
                                .sum()
                        / IntStream.rangeClosed(0, 5)
                                .mapToDouble(h -> inflation.apply("policy", h))
                                .sum(),
                results.array("outputs/responses/ratios").get("sacrifice", "policy", 5),
                1e-9);
    }

    @ParameterizedTest
    @ValueSource(strings = {"quarterly", "annual"})
    void theComponentsOfADerivedSeriesAddUpToItsData(String frequency) {
        Results results = Product.run(with("""
   {"outputs": [{"method": "historical-decomposition", "variables": ["real"], "to": "1980Q4", "groups": {"supply": ["cost"], "rest": ["policy", "demand"]}, "change": ["1978Q1", "1980Q1"]}]}""").with("outputs.0.frequency", frequency), DATA);
        LabelledArray parts = results.array("outputs/historical-decomposition/estimate");
        LabelledArray data = results.array("outputs/historical-decomposition/data");
        assertEquals(List.of("supply", "rest", "baseline"), parts.axes().get(1).labels());
        for (Object date : parts.axes().get(2).labels()) {
            assertEquals(
                    data.get("real", date),
                    parts.axes().get(1).labels().stream()
                            .mapToDouble(part -> parts.get("real", part, date))
                            .sum(),
                    1e-9);
        }
        LabelledArray history = results.array("model/derived");
        assertEquals(
                history.get("real", "1980Q1") - history.get("real", "1978Q1"),
                Arrays.stream(results.array("outputs/historical-decomposition/change")
                                .toArray())
                        .sum(),
                1e-9);
    }

    @Test
    void aCumulatedForecastAndATransformWithoutAQuickFormGiveTheSameSeries() {
        Results results = Product.run(
                with("""
   {"outputs": [{"method": "forecast", "horizon": 3}, {"method": "forecast", "name": "summed", "horizon": 3, "cumulate": ["prices"]}]}""")
                        .with(
                                "derived",
                                Map.of(
                                        "quick",
                                        "diff(prices) + step(2008Q1)",
                                        "slow",
                                        "frac_diff(prices, 1) + step(2008Q1)")),
                DATA);
        LabelledArray forecast = results.array("outputs/forecast/estimate");
        assertEquals(
                forecast.get("prices", "2008Q1") - forecast.get("prices", "2007Q4") + 1,
                forecast.get("quick", "2008Q1"),
                1e-9);
        assertEquals(forecast.get("quick", "2008Q1"), forecast.get("slow", "2008Q1"), 1e-8);
        assertEquals(
                forecast.get("quick", "2008Q1"),
                results.array("outputs/summed/estimate").get("quick", "2008Q1"),
                1e-9);
    }

    @Test
    void aRestrictionMayNameALinearDerivedSeries() {
        Results results = run("""
   {"identification": {"method": "zeros", "shocks": ["demand", "cost", "policy"], "restrictions": ["response(inflation, policy, 5) = 0", "response(growth, policy, 0) = 0", "cumulated(growth, cost, 2) = 0"]},
    "outputs": [{"method": "responses", "horizon": 5}]}""");
        LabelledArray responses = results.array("outputs/responses/estimate");
        assertEquals(responses.get("prices", "policy", 1), responses.get("prices", "policy", 5), 1e-9);
        assertEquals(0, responses.get("gdp", "cost", 2), 1e-9);
        assertNotEquals(0, responses.get("prices", "policy", 5), 1e-4);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
  {"derived": {"next": "lag(gdp, -1)"}} | looks ahead
  {"derived": {"gap": "hp_cycle(gdp, 1600)"}} | looks ahead
  {"derived": {"gdp": "2 * gdp"}} | has a series of this name
  {"derived": {"first": "second", "second": "gdp"}} | stand before it
  {"derived": {"other": "diff(unemp)"}} | data.series
  {"outputs": [{"method": "historical-decomposition", "variables": ["yearly"]}]} | not linear
  {"outputs": [{"method": "historical-decomposition", "groups": {"all": ["cots"]}}]} | 'cost'
  {"outputs": [{"method": "forecast", "variables": ["inflaton"]}]} | 'inflation'
  {"outputs": [{"method": "forecast", "frequency": "monthly"}]} | cannot be made monthly
  {"outputs": [{"method": "forecast", "horizon": 2, "from": "2150Q1"}]} | its path ends in
  {"identification": {"method": "zeros", "shocks": ["a"], "restrictions": ["response(yearly, a, 0) = 0"]}} | not linear
  {"exports": [{"method": "draws", "arrays": ["responses"]}]} | no draws to export
  """)
    void faultsShowBeforeAnythingIsEstimated(String keys, String phrase) {
        Product.assertRefused(
                () -> Product.runner().check(RunRequest.of(with(keys)).withData(DATA)), phrase);
    }

    @Test
    void exportedDrawsAreThoseBehindTheBandsAndOutliveANewReport() throws IOException {
        Path folder = Places.scratch();
        Results results = run("""
   {"inference": {"method": "residual-bootstrap", "draws": 41, "levels": [0.5], "bias": "bootstrap", "bias_draws": 10},
    "outputs": [{"method": "responses", "horizon": 1, "variables": ["growth"], "shocks": ["demand"]}],
    "exports": [{"method": "draws", "arrays": ["outputs/responses/estimate", "model/lag_coefficients"]}]}""");
        Product.runner().export(results, folder);
        Product.runner().exportAgain(folder, List.of(), folder);
        List<String> lines = Files.readAllLines(folder.resolve("responses.estimate.draws.csv"));
        assertEquals("draw,variable,shock,horizon,value", lines.get(0));
        double[] values = lines.stream()
                .filter(line -> line.contains(",growth,demand,1,"))
                .mapToDouble(line -> Double.parseDouble(line.split(",")[4]))
                .sorted()
                .toArray();
        assertEquals(
                values[30],
                results.array("outputs/responses/estimate").bands().get(0).upper(1),
                1e-12);
        assertEquals(
                1 + 41 * 18,
                Files.readAllLines(folder.resolve("model.lag_coefficients.draws.csv"))
                        .size());
    }
}
