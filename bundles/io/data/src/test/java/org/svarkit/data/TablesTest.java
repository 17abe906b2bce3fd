package org.svarkit.data;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.svarkit.fixtures.Product.assertRefused;

import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.RunRequest;
import org.svarkit.fixtures.DataFile;
import org.svarkit.fixtures.Product;

/** A table as people save it gives the same series as a clean one, or a message that names the way out. */
class TablesTest {
    private static final List<String> NAMES = List.of("Löhne", "rate");

    private static Dataset expected(Period first, int rows) {
        return Dataset.of(
                first, NAMES, Matrix.of(rows, 2, (t, j) -> j == 0 ? 1234.5 + t : t == 2 ? Double.NaN : -0.25 * t - 1));
    }

    private static String table(int rows, IntFunction<String> dates) {
        return IntStream.range(0, rows)
                .mapToObj(t -> "\"" + dates.apply(t) + "\"," + (1234.5 + t) + "," + (t == 2 ? "NA" : -0.25 * t - 1))
                .collect(Collectors.joining("\n", "date,Löhne,rate\n", "\n"));
    }

    private static LocalDate quarter(int t) {
        return LocalDate.of(1999, 7, 1).plusMonths(3L * t);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "yyyy'Q'Q",
                "'Q'Q yyyy",
                "yyyy:Q",
                "yyyy-'q'Q",
                "Q'Q'yy",
                "yyyy.Q",
                "yyyyQ",
                "yyyy-MM-dd",
                "M/d/yyyy",
                "dd/MM/yyyy",
                "dd.MM.yy",
                "MMM-yy",
                "yyyyMMdd",
                "yyyy-MM-dd' 00:00:00'",
                "d MMMM yyyy",
                "MMM d, yyyy"
            })
    void spellingsOfQuarters(String pattern) {
        DateTimeFormatter format = DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH);

        assertEquals(
                expected(Period.quarter(1999, 3), 9),
                DataFile.of(table(9, t -> format.format(quarter(t)))).read());
        assertEquals(
                expected(Period.quarter(1999, 3), 9),
                DataFile.of(table(9, t -> format.format(quarter(t + 1).minusDays(1))))
                        .read());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "yyyy'M'MM",
                "yyyy'm'M",
                "yyyy:MM",
                "yyyy.MM",
                "yyyy.M",
                "yyyyMM",
                "MM/yyyy",
                "MMM-yy",
                "MMMM yyyy",
                "M/d/yy",
                "d/M/yyyy"
            })
    void spellingsOfMonths(String pattern) {
        assertEquals(
                expected(Period.month(1999, 7), 20),
                DataFile.of(table(
                                20,
                                t -> DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH)
                                        .format(quarter(0).plusMonths(t))))
                        .read());
    }

    @Test
    void datesAsNumbers() {
        assertEquals(
                expected(Period.quarter(1979, 3), 9),
                DataFile.of(table(9, t -> Double.toString(1979.5 + t / 4.0))).read());
        assertEquals(
                expected(Period.month(1979, 7), 9),
                DataFile.of(table(9, t -> String.format(Locale.ROOT, "%.2f", 1979.5 + t / 12.0)))
                        .read());
        // Excel shows 36342 as 1 July 1999.
        assertEquals(
                expected(Period.quarter(1999, 3), 9),
                DataFile.of(table(9, t -> Long.toString(36342 + ChronoUnit.DAYS.between(quarter(0), quarter(t)))))
                        .read());
    }

    /** Each seed draws a way to save one table. */
    @Test
    void everyWayOfSavingGivesTheSameSeries() {
        Dataset expected = expected(Period.quarter(1999, 3), 9);
        for (int seed = 0; seed < 300; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            String delimiter = pick(random, ",", ";", "\t", "|");
            Locale locale = pick(random, Locale.US, Locale.GERMANY, Locale.FRANCE);
            String charset =
                    locale == Locale.FRANCE ? "UTF-8" : pick(random, "UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252");
            String number = pick(random, "%.2f", "%,.2f", "%.6e");
            String missing = pick(random, "", "NA", ".", "#N/A", "..", "NaN");
            List<List<String>> rows = new ArrayList<>();
            for (int t = 0; t < 9; t++) {
                rows.add(List.of(
                        expected.dates().get(t).toString(),
                        String.format(locale, number, expected.get("Löhne").get(t)),
                        t == 2
                                ? missing
                                : String.format(
                                        locale, number, expected.get("rate").get(t))));
            }
            if (random.nextBoolean()) {
                Collections.reverse(rows);
            }
            rows.add(0, List.of(pick(random, "date", "", "Zeitraum"), "Löhne", "rate"));
            List<List<String>> laidOut = random.nextBoolean()
                    ? rows
                    : IntStream.range(0, 3)
                            .mapToObj(j -> rows.stream().map(row -> row.get(j)).toList())
                            .toList();
            String end = pick(random, "\n", "\r\n", "\r");
            String text = (charset.startsWith("UTF") && random.nextBoolean() ? "\uFEFF" : "")
                    + pick(
                            random,
                            "",
                            "Table 1. Wages and rates" + end + end,
                            "Exported" + delimiter + "2024-05-01" + end)
                    + laidOut.stream()
                            .map(row -> row.stream()
                                            .map(cell -> cell.contains(delimiter) ? '"' + cell + '"' : cell)
                                            .collect(Collectors.joining(delimiter))
                                    + end
                                    + pick(random, "", "", "", end))
                            .collect(Collectors.joining())
                    + pick(random, "", end + "Source: a survey of 2024" + end, delimiter + delimiter + end);

            assertEquals(
                    expected,
                    assertDoesNotThrow(
                            () -> DataFile.of("table.txt", text.getBytes(Charset.forName(charset)))
                                    .read(),
                            text),
                    text);
        }
    }

    @SafeVarargs
    private static <T> T pick(SplittableRandom random, T... choices) {
        return choices[random.nextInt(choices.length)];
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        year,quarter,a,b~2000,4,1,4~2001,1,2,5~2001,2,3,6
        year,,a,b~2000,Q4,1,4~2001,Q1,2,5~,Q2,3,6
        ,date,a,b~0,2000Q4,1,4~1,2001Q1,2,5~2,2001Q2,3,6
        a b~2000Q4 1 4~2001Q1 2 5~2001Q2 3 6
        date;a;b~2000Q4;１,０;4~2001Q1;2 €;5,0~2001Q2;+3;6
        a,b,when~1,4,2000Q4~2,5,2001Q1~3,6,2001Q2
        date,a,b~,%,bn~2000Q4,1,4~# revised~2001Q1,2,5~2001Q2,3,6~Total,6,15
        sep=;~date;a;b;note~2000Q4;1;4;x~2001Q1;2;5;~2001Q2;3;6;y
        date,variable,value~2000Q4,a,1~2000Q4,b,4~2001Q1,a,2~2001Q1,b,5~2001Q2,b,6~2001Q2,a,3
        FREQ,ITEM,TIME_PERIOD,OBS_VALUE,OBS_STATUS~Q,a,2000-Q4,1,A~Q,a,2001-Q1,2,A~Q,a,2001-Q2,3,P~Q,b,2000-Q4,4,A~Q,b,2001-Q1,5,A~Q,b,2001-Q2,6,A
        ,2000,2001,~,Q4,Q1,Q2~a,1,2,3~b,4,5,6
        """)
    void layouts(String lines) {
        assertEquals(
                Dataset.of(Period.quarter(2000, 4), List.of("a", "b"), Matrix.of(3, 2, (t, j) -> 1 + t + 3 * j)),
                DataFile.of(lines.replace('~', '\n')).read());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        date;a~2000;1.234~2001;2.345                     | decimal    | comma       | 2000 to 2001             | 1234
        date,a~2000,"1,234"~2001,"2,345"                 | decimal    | comma       | 2000 to 2001             | 1.234
        date,a~01/02/2000,7~01/03/2000,8~01/04/2000,9    | date_order | day-first   | 2000-02 to 2000-04       | 7
        date,a~01/02/2000,7~01/03/2000,8~01/04/2000,9    | date_order | month-first | 2000-01-02 to 2000-01-04 | 7
        """)
    void anAmbiguityNamesTheOptionThatSettlesIt(String lines, String option, String choice, String span, double first) {
        DataFile file = DataFile.of(lines.replace('~', '\n'));

        assertRefused(file::read, "table.csv", "line 2", option);
        Dataset data = file.read("\"" + option + "\": \"" + choice + "\"");
        assertEquals(span, data.dates().toString());
        assertEquals(first, data.get("a").get(0));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        date,a~2000Q1,1~2000Q7,2~2000Q3,3          | line 3: '2000Q7' is not a date
        date,a~2000Q0,1~2000Q2,2~2000Q3,3          | line 2: '2000Q0' is not a date
        date,a~2000Q1,1~mean,2~2000Q3,3            | line 3: 'mean' is not a date
        date,a~2000Q1,1~,2~2000Q3,3                | line 3: there are numbers but no date
        date,a~2001-01-30,1~2001-02-30,2           | line 3: there is no day
        date;a~2000;1.5~2001;2,5                   | line 3, series 'a': '2,5' is not a number with a decimal point
        date,a,b~2000,x,1~2001,2,3                 | line 2, series 'a': 'x' is not a number
        date,a~2000,1~"2001,2~2002,3~2003,4        | line 3 opens a quote
        a,b~1,2~#DIV/0!,3~4,5                      | line 3, series 'a': '#DIV/0!' is not a number
        date,a~2000,1²~2001,2                      | '1²' is not a number
        a~1~oops~2~3~4                             | line 3: 'oops' is not a number
        x,2000Q1,2000Q2~a,1,two                    | line 2, series 'a': 'two' is not a number
        x,2000Q1,2000Q2,2000Q2~a,1,2,3             | 2000Q2 is on columns 3 and 4
        """)
    void aFaultIsLocated(String lines, String message) {
        assertRefused(DataFile.of(lines.replace('~', '\n'))::read, "table.csv", message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        date,a~2000Q1,1~2000Q4,2       | dates-skipped
        date,a~Jan-30,1~Feb-30,2       | century-assumed
        date,a~2000,1~2001,-999        | missing-code
        date,a~2000,1.5%~2001,2%       | percent-sign
        date,a,b~2000,1,2~2001,2       | short-row
        date,a,b~2000,1,x~2001,2,y     | text-column
        1,2~3,4                        | no-names
        """)
    void anAssumptionCarriesAWarning(String lines, String code) {
        assertEquals(List.of(code), DataFile.of(lines.replace('~', '\n')).warnings());
    }

    @Test
    void aGapInTheSampleIsTracedToItsLine() {
        Dataset data = DataFile.of(table(9, t -> Integer.toString(1990 + t))).read();

        assertRefused(() -> data.span(NAMES), "'rate' has no value in 1992 (table.csv, line 4)");
    }

    @ParameterizedTest
    @CsvSource({"mean,NaN,4,NaN", "sum,NaN,12,NaN", "last,2,5,NaN"})
    void aPeriodThatIsCoveredInPartHasNoValue(String rule, double first, double second, double third) {
        Analysis analysis = Analysis.EMPTY.with("data.frequency", "quarterly").with("data.aggregate.a", rule);
        Path months = DataFile.of("date,a\n2000-02,1\n2000-03,2\n2000-04,3\n2000-05,4\n2000-06,5\n2000-07,6\n")
                .path();
        Path days = DataFile.of(
                        "date,a\n2000-03-29,1\n2000-03-31,2\n2000-04-03,3\n2000-04-04,\n2000-05-15,4\n2000-06-30,5\n2000-07-03,6\n")
                .path();

        // Days at no steady step are events, whose sums are tested with the other calendars.
        for (Path file : rule.equals("sum") ? List.of(months) : List.of(months, days)) {
            assertArrayEquals(
                    new double[] {first, second, third},
                    Product.runner()
                            .data(RunRequest.of(analysis.with("data.file", file)))
                            .get("a")
                            .toArray());
        }
    }

    @Test
    void numbersAreReadToTheLastBit() {
        SplittableRandom random = new SplittableRandom(1);
        List<String> texts = IntStream.range(0, 5000)
                .mapToObj(i -> BigDecimal.valueOf(random.nextLong() >> random.nextInt(60), random.nextInt(-3, 20))
                        .toString())
                .toList();

        assertArrayEquals(
                texts.stream().mapToDouble(Double::parseDouble).toArray(),
                DataFile.of("a\n" + String.join("\n", texts)).read().get("a").toArray());
    }
}
