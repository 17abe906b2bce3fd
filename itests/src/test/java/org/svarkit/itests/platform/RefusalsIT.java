package org.svarkit.itests.platform;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.fixtures.Product.assertRefused;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.RunRequest;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;

/** Bad input is refused before any number is reported, in the user's terms. */
class RefusalsIT {
    private static final Dataset DATA = Simulated.random(1, 3, 60);
    private static final Analysis SOUND = Product.analysis("""
            {"model": {"method": "var", "variables": ["y1", "y2", "y3"], "lags": 2}, "identification": {"method": "recursive"},
             "inference": {"method": "residual-bootstrap", "draws": 100}, "outputs": [{"method": "responses"}]}""");

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            modle                     | {}                                | modle: there is no key 'modle'. Did you mean 'model'?
            format                    | 2                                 | reads format 1
            seed                      | 1.5                               | seed: give a whole number
            model.method              | vra                               | model.method: there is no estimator 'vra'. Did you mean 'var'?
            model.method              | recursive                         | belongs under another key
            model.provider            | org.nobody                        | model.provider: there is no provider
            model.lag                 | 2                                 | model.lag: there is no key 'lag'. Did you mean 'lags'?
            model.lags                | -1                                | model.lags: -1 is too small
            model.lags                | four                              | model.lags: give a whole number, or an object
            model.lags                | null                              | model.lags: give a whole number
            model.lags                | 15                                | leaves 45 observations, but 3 variables need at least 49. The longest feasible lag is 14
            model.lags                | {"criterion": "aic", "max": 99}   | The longest feasible lag is 14
            model.lags                | {"criterion": "bic"}              | model.lags.criterion: there is no choice 'bic'
            model.lags                | {"criterion": "aic", "min": 9}    | model.lags.min: 9 is above max
            model.variables           | []                                | model.variables: list at least one
            model.variables           | ["y1", "y1"]                      | 'y1' is listed twice
            model.variables           | ["Y2"]                            | model.variables: there is no series 'Y2'. Did you mean 'y2'?
            model.exogenous           | ["y1"]                            | model.exogenous: 'y1' is also one of the variables
            model.exogenous_lags      | 1                                 | there are no exogenous series
            model.deterministic       | ["trend", "trend"]                | 'trend' is listed twice
            data.sample               | ["1960Q1", "1955Q1"]              | data.sample: it ends in 1955Q1, before it starts
            data.sample               | ["1949Q1", "1955Q1"]              | 1949Q1 is not among the dates, which run from 1950Q1 to 1964Q4
            data.sample               | ["1950-01", "1955-01"]            | does not fit quarterly data
            data.sample               | ["1950Q1"]                        | data.sample: give two dates
            data.sample               | ["1950Q1", "1950Q3"]              | No lag order is feasible
            data.series.y3            | 3                                 | data.series.y3: give text
            data.series.y3            | 0 * y3 + 5                        | 'y3' does not vary
            data.series.y3            | impulse(1950Q1)                   | 'y3' does not vary over the dates that the model uses
            data.series.y3            | 1e-200 * y3                       | too extreme
            data.series.y3            | 1e6 * y1                          | 'y1', 'y3' are exactly linearly dependent
            data.series.y1            | 1e-8 * y2 - 1e-8 * y3             | 'y1', 'y2', 'y3' are exactly linearly dependent
            data.series.y3            | lag(y2, 2)                        | 'y2', 'y3' are exactly linearly dependent
            data.series.y3            | lag(y3, 99)                       | 'y3' has no values at all
            data.series.y3            | log(y1)                           | which has no logarithm
            data.series.y3            | y1 / step(1955Q1)                 | no finite value in 1950Q1
            data.series.y3            | dlg(y1)                           | there is no function 'dlg'. Did you mean 'dlog'?
            data.series.y3            | lag(y1, y2 + 1)                       | expected one number
            data.series.y3            | (y1 + y2                          | data.series.y3: expected ')'
            data.series.y3            | dlog(Real GDP)                    | goes in single quotes
            data.series.y3            | lag(y1, 0:2)                      | Write a span as 0..3
            identification.method     | Cholesky                          | Here it is called 'recursive'
            outputs                   | ["irf"]                           | Here it is called 'responses'
            identification.order      | ["y2", "y1"]                      | identification.order: it leaves out y3
            identification.shocks     | ["a", "b"]                        | 2 names for 3 variables
            identification.shocks     | ["a", "b", "a"]                   | 'a' is listed twice
            inference.draws           | 0                                 | inference.draws: 0 is too small
            inference.draws           | 99000000                          | inference.draws: 99000000 draws need about
            inference.levels          | [90]                              | inference.levels: 90.0 is not between 0 and 1
            outputs.responses.horizon | 1e9                               | outputs.responses.horizon: 1.0E9 is too large
            outputs.responses.cumulate | ["x1"]                           | outputs.responses.cumulate: there is no variable 'x1'
            outputs.responses.scale   | {"y9": {}}                        | outputs.responses.scale: there is no shock 'y9'
            outputs.responses.scale   | {"y3": {"variable": "y1", "impact": 1}} | outputs.responses.scale.y3: the shock does not move 'y1' on impact
            outputs.responses.name    | ../up                             | cannot name an output
            outputs                   | ["responses", "responses"]        | two outputs have this name
            outputs                   | [{"method": "forecast", "future": {"x1": [1]}}] | there is no exogenous series 'x1'
            """)
    void namesTheFault(String key, String value, String message) {
        assertRefused(() -> Product.run(SOUND.with(key, Product.runner().parseValue(value)), DATA), message);
    }

    @Test
    void aDataFileInPlaceOfAnAnalysisLeadsToInit() {
        assertRefused(() -> Product.runner().read(Places.example("us-macro.csv")), "svar init");
    }

    @Test
    void aGapIsNeverClosed() {
        Dataset gappy = DATA.with(Series.of(
                "y2",
                DATA.dates(),
                row -> row == 20 ? Double.NaN : DATA.get("y2").get(row)));
        assertRefused(
                () -> Product.runner().check(RunRequest.of(SOUND).withData(gappy)), "'y2' has no value in 1955Q1");
    }

    @Test
    void dependenceOnTermsIsNamedToo() {
        Dataset data = DATA.with(Series.of("time", DATA.dates(), row -> 3 * row + 7))
                .with(Series.of("twice", DATA.dates(), row -> 2 * DATA.get("x1").get(row)));
        assertRefused(
                () -> Product.run(
                        SOUND.with("model.exogenous", List.of("time"))
                                .with("model.deterministic", List.of("constant", "trend")),
                        data),
                "'time', 'trend'");
        assertRefused(
                () -> Product.run(SOUND.with("model.exogenous", List.of("x1", "x2", "twice")), data),
                "'twice', 'x1' are exactly");
        assertRefused(
                () -> Product.run(SOUND.with("model.variables", List.of("y1", "time")), data),
                "'time' follows exactly from its own lags");
    }

    @Test
    void stepsThatLackWhatTheyNeedAreRefused() {
        assertRefused(
                () -> Product.run(SOUND.without("identification"), DATA),
                "outputs.responses",
                "needs identified shocks");
        assertRefused(() -> Product.run(SOUND.without("model"), DATA), "model: this key is missing");
        assertRefused(() -> Product.run(SOUND), "data.file: this key is missing");
        assertRefused(
                () -> Product.run(SOUND.with("model.exogenous", List.of("x1")).outputs(Step.of("forecast")), DATA),
                "'x1' has no value in 1965Q1");
        assertRefused(
                () -> Product.run(
                        SOUND.with("identification.shocks", List.of("a", "b", "baseline"))
                                .outputs(Step.of("historical-decomposition")),
                        DATA),
                "'baseline'");
        assertRefused(
                () -> Product.run(
                        SOUND.model(Step.of("given-var")
                                .with("variables", List.of("y1"))
                                .with("lag_coefficients", List.of())),
                        DATA),
                "coefficients are given and do not vary");
    }

    @Test
    void doubtfulResultsCarryWarnings() {
        Dataset growing = DATA.with(Series.of(
                "y1", DATA.dates(), row -> Math.pow(1.2, row) + DATA.get("y1").get(row)));
        assertTrue(Product.warnings(Product.run(SOUND, growing))
                .containsAll(List.of("explosive-model", "explosive-draws")));
        assertRefused(() -> Product.run(SOUND.with("outputs.responses.horizon", 9000), growing), "explosive");
        assertTrue(Product.warnings(Product.run(SOUND.with("data.series.y3", "y1 + y2 + 1e-6 * y3"), DATA))
                .contains("near-dependence"));
        assertTrue(Product.warnings(Product.run(SOUND.with("model.lags", 13), DATA))
                .contains("few-observations"));
        assertEquals(List.of("few-draws"), Product.warnings(Product.run(SOUND.with("inference.draws", 1), DATA)));
        assertEquals(List.of(), Product.warnings(Product.run(SOUND, DATA)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ``                          | it has no data
            date,a/                     | it has no data
            date;a/2000;1,234           | may have decimals or a thousands mark
            date,a/2000,1,5             | line 2 has 3 cells
            date,a/2000,1/2001,1x       | line 3, series 'a': '1x' is not a number
            date,a/2000,1e999           | is not a number
            date,a/2000,1/2000,2        | 2000 is on lines 2 and 3
            date,a/2000Q1,1/2000-04,2   | line 3
            date,a/2000Q5,1             | '2000Q5' is not a date
            """)
    void namesTheFaultInATable(String lines, String message) {
        Path file = Places.write(Places.scratch().resolve("table.csv"), lines.replace('/', '\n'));
        assertRefused(
                () -> Product.runner().data(RunRequest.of(Analysis.EMPTY.with("data.file", file))),
                "table.csv",
                message);
    }

    @Test
    void malformedJsonIsLocated() {
        assertRefused(
                () -> Product.analysis("{\"model\": {\"lags\": 1, \"lags\": 2}}"),
                "model.lags: this key is given twice");
        assertRefused(() -> Product.analysis("{ // a comment\n\"seed\": 1,\n}"), "line 3");
        assertRefused(() -> Product.analysis("[".repeat(100_000)), "nested");
        assertEquals(
                Optional.of("a // b"),
                Product.analysis("{\"title\": \"a // b\"} // c").get("title"));
    }
}
