package org.svarkit.diagnostics;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.svarkit.fixtures.Runs.PAIR;
import static org.svarkit.fixtures.Runs.fit;
import static org.svarkit.fixtures.Runs.model;
import static org.svarkit.fixtures.Runs.output;

import java.util.function.BiFunction;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Runs;

/** Break tests, subsamples and periodic VARs against separate fits and planted truths. */
class BreaksTest {
    private static final Dataset DATA = Runs.pair(1, 120);
    private static final String ONE_LAG = PAIR + ", \"lags\": 1";
    private static final String VAR = model("var", ONE_LAG);
    private static final String SVAR = VAR + ", \"identification\": {\"method\": \"recursive\"}";

    private static Dataset rows(int first, int last) {
        return DATA.withSample(DATA.dates().get(first), DATA.dates().get(last));
    }

    private static double likelihood(Dataset data, String options) {
        return fit(data, "var", options).number("log_likelihood");
    }

    @Test
    void theStatisticsFollowFromSeparateFits() {
        double whole = likelihood(DATA, ONE_LAG);
        assertEquals(
                2 * (likelihood(rows(0, 59), ONE_LAG) + likelihood(rows(59, 119), ONE_LAG) - whole),
                output(DATA, VAR, """
                "break-test", "breaks": ["1965Q1"], "draws": 0""").array("tests").get("break point", "statistic"),
                1e-8);
        assertEquals(
                2 * (likelihood(Runs.with(DATA, "d", "step(1965Q1)"), ONE_LAG + ", \"exogenous\": [\"d\"]") - whole),
                output(DATA, VAR, """
                "break-test", "breaks": ["1965Q1"], "varying": ["constant"], "draws": 0""").array("tests").get("sample split", "statistic"),
                1e-8);
        assertEquals(
                2
                        * (likelihood(rows(0, 59), ONE_LAG)
                                + likelihood(rows(63, 119), ONE_LAG)
                                - likelihood(DATA, ONE_LAG + ", \"exclude\": [[\"1965Q1\", \"1965Q4\"]]")),
                output(DATA, VAR, """
                "break-test", "breaks": ["1965Q1"], "gap": 4, "draws": 0""").array("tests").get("break point", "statistic"),
                1e-8);
    }

    /** For one equation it is Chow's second F test. */
    @Test
    void theForecastTestNeedsNoSecondFit() {
        String single = "\"variables\": [\"y1\"], \"lags\": 1";
        double early = fit(rows(0, 117), "var", single).array("covariance").value(0);
        double whole = fit(DATA, "var", single).array("covariance").value(0);
        assertEquals(
                (117 * whole - 115 * early) / 2 / early,
                output(DATA, model("var", single), """
                "break-test", "breaks": ["1979Q3"], "draws": 0""").array("tests").get("forecast", "statistic"),
                1e-9);
    }

    @Test
    void aSearchFindsAPlantedBreak() {
        Findings found = output(Runs.with(DATA, "y1", "y1 + 8 * step(1968Q2)"), VAR, "\"break-test\", \"draws\": 39");
        assertEquals("1968Q2", found.words("most_likely_break/sample_split"));
        assertEquals(0.025, found.array("tests").get("sample split", "p_value"));
    }

    @Test
    void eachSubsampleIsASeparateAnalysis() {
        BiFunction<Integer, Integer, double[]> alone = (first, last) -> output(rows(first, last), SVAR, "\"responses\"")
                .array("estimate")
                .toArray();
        Function<String, LabelledArray> parts =
                options -> output(DATA, SVAR, "\"subsamples\", " + options).array("estimate");
        assertArrayEquals(
                alone.apply(63, 119),
                Runs.pick(parts.apply("\"breaks\": [\"1965Q1\"], \"gap\": 4"), "sample", "1966Q1 to 1979Q4"),
                1e-12);
        assertArrayEquals(
                alone.apply(60, 119),
                Runs.pick(
                        parts.apply("\"breaks\": [\"1965Q1\"], \"earlier_lags\": false"), "sample", "1965Q2 to 1979Q4"),
                1e-12);
        assertArrayEquals(
                alone.apply(49, 99), Runs.pick(parts.apply("\"window\": 50, \"step\": 20"), "date", "1974Q4"), 1e-12);
        assertArrayEquals(
                alone.apply(0, 99),
                Runs.pick(parts.apply("\"window\": 50, \"step\": 20, \"expanding\": true"), "date", "1974Q4"),
                1e-12);
        Product.assertRefused(() -> parts.apply("\"breaks\": [\"1950Q4\"]"), "subsample 1950Q2 to 1950Q3");
    }

    @Test
    void excludedDatesAtTheEndLeaveTheTestsOfTheShorterSample() {
        Dataset data = Runs.pair(1, 120);
        String test = """
                "break-test", "breaks": ["1965Q1"], "draws": 0""";
        Runs.assertSameValues(
                output(
                        data.withSample(Period.of("1950Q1"), Period.of("1977Q4")),
                        model("var", Runs.PAIR + ", \"lags\": 1"),
                        test),
                output(data, model("var", Runs.PAIR + ", \"lags\": 1, \"exclude\": [[\"1978Q1\", \"1979Q4\"]]"), test),
                "tests",
                1e-8);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ", \"gap\": 3", ", \"varying\": [\"constant\"]"})
    void eachDateOfASearchHasTheStatisticsOfAKnownBreak(String options) {
        LabelledArray path =
                output(DATA, VAR, "\"break-test\", \"draws\": 0" + options).array("search");
        Axis dates = path.axes().get(1);
        for (int date : new int[] {0, 1, 37, dates.size() - 1}) {
            LabelledArray known = output(
                            DATA,
                            VAR,
                            "\"break-test\", \"draws\": 0, \"breaks\": [\"" + dates.label(date) + "\"]" + options)
                    .array("tests");
            assertEquals(known.get("sample split", "statistic"), path.at(0, date), 1e-7);
            assertEquals(known.get("break point", "statistic"), path.at(1, date), 1e-7);
        }
    }
}
