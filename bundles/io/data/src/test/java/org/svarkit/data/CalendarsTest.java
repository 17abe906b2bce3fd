package org.svarkit.data;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.fixtures.Product.assertRefused;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.RunRequest;
import org.svarkit.fixtures.DataFile;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;

/** Holidays are passed over, gaps are not, and events sum to months. */
class CalendarsTest {

    private static Path sample(String name) {
        return Places.shared("faults/files/" + name);
    }

    private static Analysis model(Object file, String... variables) {
        return Analysis.EMPTY
                .with("data.file", file)
                .with("model", Map.of("method", "var", "lags", 1, "variables", List.of(variables)));
    }

    private static Dataset data(Analysis analysis) {
        return Product.runner().data(RunRequest.of(analysis));
    }

    private static Path file(String name, Stream<LocalDate> days) {
        return DataFile.of(days.map(day -> day + "," + day.toEpochDay())
                        .collect(Collectors.joining("\n", "date," + name + "\n", "")))
                .path();
    }

    @Test
    void aSampleMayHoldAndEndOnHolidays() {
        Analysis analysis = model(sample("daily-holidays/yields.csv"), "short", "long");
        assertEquals(58, data(analysis).span(List.of("short", "long")).size());
        assertEquals(
                "2021-01-19 to 2021-02-12",
                data(analysis.with("data.sample", List.of("2021-01-18", "2021-02-15")))
                        .span(List.of("short"))
                        .toString());
    }

    @Test
    void twoMarketsShareTheDaysOnWhichBothAreOpen() {
        List<LocalDate> weekdays = LocalDate.of(2020, 1, 6)
                .datesUntil(LocalDate.of(2020, 7, 1))
                .filter(day -> day.getDayOfWeek().getValue() < 6)
                .toList();
        for (int seed = 0; seed < 10; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            List<LocalDate> first =
                    weekdays.stream().filter(day -> random.nextInt(20) > 0).toList();
            List<LocalDate> second =
                    weekdays.stream().filter(day -> random.nextInt(20) > 0).toList();
            Dataset data = data(model(List.of(file("a", first.stream()), file("b", second.stream())), "a", "z")
                    .with("data.series.z", "2 * b"));
            assertEquals(
                    first.stream().filter(second::contains).map(Period::day).toList(),
                    data.span(List.of("a", "z")).toList());
        }
    }

    @Test
    void aWeekThatAHolidayMovedIsStillOneWeek() {
        List<LocalDate> fridays = Stream.iterate(LocalDate.of(2020, 1, 3), day -> day.plusWeeks(1))
                .limit(20)
                .toList();
        Path moved =
                file("b", fridays.stream().map(day -> day.equals(LocalDate.of(2020, 4, 10)) ? day.minusDays(1) : day));
        assertEquals(
                20,
                data(model(List.of(file("a", fridays.stream()), moved), "a", "b"))
                        .span(List.of("a", "b"))
                        .size());
    }

    @Test
    void aRealGapIsReportedAndRefused() {
        for (String name : List.of("daily-gap/hole.csv", "daily-gap/weekly.csv")) {
            assertEquals(List.of("dates-skipped"), new DataFile(sample(name)).warnings());
            assertRefused(
                    () -> data(model(sample(name), "DGS2", "DGS10")).span(List.of("DGS2")),
                    "'DGS2' has no value in 2018-");
        }
        Series means = data(Analysis.EMPTY
                        .with("data.file", sample("daily-gap/hole.csv"))
                        .with("data.frequency", "monthly"))
                .get("DGS2");
        assertEquals(Double.NaN, means.at(Period.month(2019, 7)));
        assertTrue(Double.isFinite(means.at(Period.month(2018, 7))));
    }

    @Test
    void eventsSumToMonthsWithZerosBetween() {
        Analysis analysis = Analysis.EMPTY
                .with("data.file", sample("events-summed-to-months/surprises.csv"))
                .with("data.frequency", "monthly")
                .with("data.aggregate", "sum");
        Series sums = data(analysis).get("surprise");
        assertEquals("2015-01 to 2017-11", sums.dates().toString());
        assertArrayEquals(
                new double[] {-0.82, 0, 1.02, 0.82},
                new double[] {sums.get(0), sums.get(1), sums.get(5), sums.get(34)},
                1e-15);
        Path months = DataFile.of("date,a\n2000-01,1\n2000-02,2\n2000-04,3\n").path();
        assertArrayEquals(
                new double[] {1, 2, 0, 3},
                data(analysis.with("data.file", months).with("data.aggregate", "events"))
                        .get("a")
                        .toArray());
    }

    @Test
    void twoEventsOfOneDayCanBeAddedUp() {
        DataFile file = DataFile.of("start,a,b\n1991-02-01 09:15,1,\n1991-02-01 11:30,2,5\n1991-03-18 11:30,4,6\n");
        assertRefused(file::read, "\"sum_repeats\": true");
        assertEquals(
                DataFile.of("date,a,b\n1991-02-01,3,5\n1991-03-18,4,6\n").read(), file.read("\"sum_repeats\": true"));
    }

    @Test
    void halfYearsLieBetweenQuartersAndYears() {
        Path quarters =
                DataFile.of("date,a\n2000Q1,1\n2000Q2,2\n2000Q3,3\n2000Q4,5\n").path();
        Dataset halves = data(Analysis.EMPTY.with("data.file", quarters).with("data.frequency", "half-yearly"));
        assertEquals(DataFile.of("date,a\n2000-S1,1.5\nH2 2000,4\n").read(), halves);
        assertEquals(
                2.75,
                Product.runner()
                        .data(RunRequest.of(Analysis.EMPTY.with("data.frequency", "annual"))
                                .withData(halves))
                        .get("a")
                        .get(0));
    }
}
