package org.svarkit.data;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.fixtures.Product.assertRefused;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.RunRequest;
import org.svarkit.fixtures.DataFile;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;

/** The layouts of statistical offices, central banks and Stata. */
class LayoutsTest {

    private static DataFile sample(String name) {
        return new DataFile(Places.shared("faults/files/" + name));
    }

    private static DataFile lines(String text) {
        return DataFile.of(text.replace('~', '\n'));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
    eurostat-tsv-flags/estat.tsv                    | 2020Q1 to 2023Q4         | DE              | 2023Q4     | 106.5   | flags-dropped
    ons-years-then-quarters/series.csv              | 2015Q1 to 2020Q4         | ZZ9X            | 2020Q4     | 446442  | frequency-assumed
    series-named-after-release-date/bundesbank.csv  | 2022-01 to 2023-12       | BBXX1.M.DE.RATE | 2023-12    | 3.08    |
    sdmx-labelled-annual/sdmx1_both_annual.csv      | 2000 to 2011             | FR              | 2011       | 11.5    |
    sdmx-periods-action/sdmx2_action.csv            | 2000Q1 to 2002Q4         | DE              | 2002Q4     | 11.5    |
    sdmx-periods-action/sdmx_semester.csv           | 2010H1 to 2015H2         | E:X(1.0)        | 2010H2     | 1.5     |
    sdmx-periods-action/sdmx_week.csv               | 2019-12-30 to 2020-03-16 | ECB:ILM(1.0)    | 2020-01-06 | 1.5     |
    stata-xtset-panel-stacked/panel.dta             | 80 to 95                 | 2.lngdp         | 80         | 1500.77 |
    matlab-and-r-files/data.mat                     | 2020-01 to 2021-12       | cpi             | 2021-12    | 3.51    |
    """)
    void holdsWhatTheFileShows(String file, String span, String series, String date, double value, String warning) {
        Dataset data = sample(file).read();
        assertEquals(span, data.dates().toString());
        assertEquals(value, data.get(series).at(Period.of(date)));
        assertEquals(Stream.ofNullable(warning).toList(), sample(file).warnings());
    }

    @ParameterizedTest
    @CsvSource({"tb.dta,1000,business-calendar", "td_unformatted.dta,2010-01-01,epoch-assumed", "th_hy.dta,1990H1,"})
    void stataDates(String file, String first, String warning) {
        assertEquals(first, sample("stata-dates/" + file).read().dates().first().toString());
        assertEquals(
                Stream.ofNullable(warning).toList(),
                sample("stata-dates/" + file).warnings());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
    Title,One,Two~Decimals,1,1~Series ID,a,b~2000Q4,1,4~2001Q1,2,5~2001Q2,3,6
    date,a,a_FLAGS,b~2000Q4,1,,4~2001Q1,2 e,,5.0r~2001Q2 (p),3*,,6 [p]
    date,a,b~2000Q4,1,4~2001Q1,2,5~2001Q2,3,6~1,Without mining~2) Rebased,2015,100~2001Q2,was revised in May
    date,a,b~2000Q4,1,4~2001Q1,2,5~2001Q2,3,6~Notes:~2001Q1,7,8
    date,,a,b,~2000Q4,,1,4,~2001Q1,,2,5,~2001Q2,,3,6,
    TIME,2000-Q4,,2001-Q1,,2001-Q2,~a,1,,2,b,3,p~b,4,,5,,6,p~Special value~:,not available
    Name,SERIES_CODE,2000,2000-Q4,2001,2001-Q1,2001-Q2,Base Year~One,a,9,1,9,2,3,2010~Two,b,9,4,9,5,6,2010
    REF_DATE,GEO,UOM,UOM_ID,VECTOR,COORDINATE,VALUE,STATUS~2000-10,X,u,8,a,1.1,1,~2001-01,X,u,8,a,1.1,2,E~2001-04,X,u,8,a,1.1,3,~2000-10,Y,u,8,b,2.1,4,~2001-01,Y,u,8,b,2.1,5,~2001-04,Y,u,8,b,2.1,6,
    LOCATION,TIME,Value,Flag Codes~a,2000,9,~a,2001,9,~a,2000-Q4,1,~a,2001-Q1,2,~a,2001-Q2,3,P~b,2000-Q4,4,~b,2001-Q1,5,~b,2001-Q2,6,
    STRUCTURE,STRUCTURE_ID,STRUCTURE_NAME,ACTION,WSTATUS,Status,TIME_PERIOD,Time,OBS_VALUE,Value~f,E,N,I,a,A,2000-Q4,,1,~f,E,N,I,a,A,2001-Q1,,2,~f,E,N,I,a,A,2001-Q2,,3,~f,E,N,I,b,B,2000-Q4,,4,~f,E,N,I,b,B,2001-Q1,,5,~f,E,N,I,b,B,2001-Q2,,6,
    """)
    void layouts(String text) {
        assertEquals(
                Dataset.of(Period.quarter(2000, 4), List.of("a", "b"), Matrix.of(3, 2, (t, j) -> 1 + t + 3 * j)),
                lines(text).read());
    }

    /** Each seed draws a message of actions, and a map follows them. */
    @Test
    void sdmxActionsApplyInOrder() {
        for (int seed = 0; seed < 40; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            Map<String, Double> truth = new HashMap<>(Map.of("DE2000", 0.0, "FR2000", 0.0));
            StringBuilder text = new StringBuilder(
                    "STRUCTURE,STRUCTURE_ID,ACTION,AREA,TIME_PERIOD,OBS_VALUE~f,E,I,DE,2000,0~f,E,I,FR,2000,0");
            for (int row = 0; row < 30; row++) {
                String action = "AMRD".substring(row % 4, row % 4 + 1);
                String area = random.nextBoolean() ? "DE" : "FR";
                int year = random.nextInt(2001, 2006);
                boolean omitted = action.equals("D") || random.nextInt(4) == 0;
                text.append("~f,E," + action + "," + area + "," + year + "," + (omitted ? "" : row));
                if (!omitted || "RD".contains(action)) {
                    truth.put(area + year, omitted ? Double.NaN : row);
                }
            }
            Dataset data = lines(text.toString()).read();
            truth.forEach((key, value) -> assertEquals(
                    value, data.get(key.substring(0, 2)).at(Period.of(key.substring(2))), text.toString()));
        }
    }

    /** The advice is cut from the message and given to the reader. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
    id,year,a~1,2000,1~1,2001,2~2,2000,3~2,2001,4                                    | "id" | 2 | 2001 | 4
    date,a~2000,1~2001,secret~2002,3                                                 |      | a | 2001 | NaN
    date,a~2000,1~2001,123456789~2002,3                                              |      | a | 2001 | NaN
    date,a~2000,1~2001,999~2002,3~2003,2~2004,5~2005,4                               |      | a | 2001 | NaN
    date,a~2000,7~2001,8~2000Q4,1~2001Q1,2                                           |      | a | 2001 | 8
    date,a~2000Q1,1~mean,2~2000Q3,3                                                  |      | a | 2    | 2
    a;b~1.234;2~2.345;3                                                              |      | a | 1    | 1234
    """)
    void theAdviceWorks(String text, String choice, String series, String date, double value) {
        DataFile file = lines(text);
        String message;
        try {
            message = file.inspect("").warnings().get(0).message();
        } catch (InputException refusal) {
            message = refusal.getMessage();
        }
        Matcher advice = Pattern.compile("\"reader\": \\{(.*?)}").matcher(message);
        assertTrue(advice.find(), message);
        assertEquals(
                value,
                file.read(advice.group(1).replace("…", String.valueOf(choice)))
                        .get(series)
                        .at(Period.of(date)));
    }

    @Test
    void aValueAmongItsLikeIsNoCode() {
        assertEquals(
                List.of(),
                lines("date,a~2000,950~2001,960~2002,970~2003,980~2004,990~2005,999")
                        .warnings());
    }

    @ParameterizedTest
    @CsvSource({
        "series-named-after-release-date/ons.csv,14 February 2025,ZZ9X",
        "series-named-after-release-date/bundesbank.csv,02.01.2024 09:00:00 Uhr,BBXX1.M.DE.RATE"
    })
    void aFormerNameStillFindsItsSeries(String file, String former, String code) {
        double[] values = sample(file).read().get(code).toArray();
        Analysis stored =
                Analysis.EMPTY.with("data.file", sample(file).path()).with("data.series.z", "1 * '" + former + "'");
        assertArrayEquals(
                values, Product.runner().data(RunRequest.of(stored)).get("z").toArray());
        Analysis renamed = Analysis.EMPTY.with(
                "data.file", List.of(Map.of("path", sample(file).path(), "rename", Map.of(former, "z"))));
        assertEquals(List.of("z"), Product.runner().data(RunRequest.of(renamed)).names());
    }

    @Test
    void aTitleBecomesALabelAndTheFrequencyChoosesThePublishersRows() {
        Analysis analysis = Product.analysis("""
    {"data": {"frequency": "annual"}, "model": {"method": "var", "variables": ["ZZ9X"], "lags": 1}}""")
                .with("data.file", sample("ons-years-then-quarters/series.csv").path());
        assertEquals(
                1616784,
                Product.runner().data(RunRequest.of(analysis)).get("ZZ9X").get(0));
        assertEquals(
                Optional.of("Output of Exampleland: volume"),
                Product.runner().data(RunRequest.of(analysis)).get("ZZ9X").label());
    }

    @Test
    void onlyNamesInUseClash() {
        Path quarters = DataFile.published("fred-qd-2024Q4.csv").path();
        Path months = DataFile.published("fred-md-2019-09.csv").path();
        Analysis both =
                Analysis.EMPTY.with("data.file", List.of(quarters, months)).with("data.frequency", "quarterly");
        assertEquals(
                245 + 128, Product.runner().data(RunRequest.of(both)).names().size());
        Analysis using = both.with("data.series.z", "INDPRO + UNRATE");
        assertRefused(() -> Product.runner().data(RunRequest.of(using)), "'INDPRO', 'UNRATE'", "prefix", "keep");
        Dataset kept = Product.runner()
                .data(RunRequest.of(using.with(
                        "data.file",
                        List.of(
                                Map.of("path", quarters, "keep", List.of("INDPRO", "UNRATE")),
                                Map.of("path", months, "keep", List.of("UNRATE"), "prefix", "m_")))));
        assertEquals(List.of("INDPRO", "UNRATE", "m_UNRATE", "z"), kept.names());
    }

    @Test
    void aUnitInAMergedCellHoldsForTheRowsBelow() {
        assertEquals(
                Dataset.of(Period.quarter(2000, 4), List.of("a", "b"), Matrix.of(2, 2, (t, j) -> 1 + t + 2 * j)),
                lines("unit,date,x~a,2000Q4,1~,2001Q1,2~b,2000Q4,3~,2001Q1,4").read("\"unit_column\": \"unit\""));
    }

    @Test
    void repeatedHeadingsAreNumbered() {
        DataFile file = lines("date,a,a~2000,1,2");
        assertEquals(2, file.read().get("a (2)").get(0));
        assertEquals(List.of("names-repeated"), file.warnings());
    }

    @Test
    void aChangeOfScaleWithinASeriesGetsAWarning() {
        String head = "DATAFLOW,AREA,TIME_PERIOD,OBS_VALUE,UNIT_MULT~E,KR,2000,21000,6~";
        assertEquals(List.of("scale-changes"), lines(head + "E,KR,2001,22,9").warnings());
        assertEquals(List.of(), lines(head + "E,JP,2000,22,9").warnings());
    }
}
