package org.svarkit.data.table;

import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.IsoFields;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Frequency;
import org.svarkit.api.data.Period;
import org.svarkit.common.dates.CalendarFrequency;
import org.svarkit.data.table.Declared.DayCount;
import org.svarkit.data.table.Stamp.Form;
import org.svarkit.data.table.TableOptions.DateOrder;

/** Reads the dates of a table together, since one alone may not tell its frequency, century or order of day and month. */
final class DateColumn {
    private static final int LATEST_YEAR = 2049;

    private final List<String> texts;
    private final IntFunction<String> places;
    private final TableOptions options;
    private final Notes notes;
    private final DayCount days;

    /** @param places says where each text stands, such as "line 12" */
    DateColumn(List<String> texts, IntFunction<String> places, DayCount days, TableOptions options, Notes notes) {
        this.days = days;
        this.texts = texts;
        this.places = places;
        this.options = options;
        this.notes = notes;
    }

    static boolean canBeDate(String text) {
        return NumericDates.isNumber(text) || Stamp.isDate(text);
    }

    static InputException notADate(String place, String text) {
        return new InputException(place + ": "
                + (text.isEmpty() ? "there are numbers but no date" : Notes.quoted(text) + " is not a date")
                + ". Write dates as 1979, 1979Q3, 1979-10 or 1979-10-06; for a file without dates, set "
                + Notes.option("date_column", "\"none\"") + ".");
    }

    List<Period> read() {
        if (texts.stream().allMatch(NumericDates::isNumber)) {
            List<Period> dates = NumericDates.read(texts, days).orElseThrow(this::oddNumber);
            if ((days == DayCount.STATA || days == DayCount.R)
                    && dates.get(0).frequency() == Frequency.DAILY
                    && texts.get(0).length() < 8) {
                notes.warn(
                        "epoch-assumed",
                        "its dates are plain numbers, and were read as days since " + days.day(0) + ", so that "
                                + texts.get(0) + " is " + dates.get(0) + ". If they are not, set "
                                + Notes.option("date_column", "\"none\"") + ".");
            }
            return CalendarFrequency.coarsened(dates);
        }
        List<Stamp> stamps = new ArrayList<>();
        for (int i = 0; i < texts.size(); i++) {
            int at = i;
            stamps.add(Stamp.parse(texts.get(i))
                    .orElseThrow(() -> NumericDates.isNumber(texts.get(at))
                            ? mismatch(
                                    at,
                                    IntStream.range(0, texts.size())
                                            .filter(j -> !NumericDates.isNumber(texts.get(j)))
                                            .findFirst()
                                            .orElse(0))
                            : notADate(places.apply(at), texts.get(at))));
        }
        stamps = withCenturies(stamps);
        DateOrder order = options.dateOrder().isPresent() ? options.dateOrder().get() : order(stamps);
        List<Period> dates = periods(stamps, order);
        if (dates.size() < stamps.size()) {
            throw new InputException(places.apply(dates.size()) + ": there is no day "
                    + Notes.quoted(texts.get(dates.size())) + ". Correct it, and write all dates in one way.");
        }
        for (int i = 1; i < dates.size(); i++) {
            if (dates.get(i).frequency() != dates.get(0).frequency()) {
                throw mismatch(i, 0);
            }
        }
        return CalendarFrequency.coarsened(dates);
    }

    /** Points to the first number that the rule for those before it cannot read. */
    private InputException oddNumber() {
        int readable = 0;
        int unreadable = texts.size();
        while (unreadable - readable > 1) {
            int middle = (readable + unreadable) / 2;
            if (NumericDates.read(texts.subList(0, middle), days).isPresent()) {
                readable = middle;
            } else {
                unreadable = middle;
            }
        }
        return notADate(places.apply(readable), texts.get(readable));
    }

    private InputException mismatch(int odd, int usual) {
        return new InputException(places.apply(odd) + ": the date " + Notes.quoted(texts.get(odd))
                + " does not go with " + Notes.quoted(texts.get(usual)) + " (" + places.apply(usual)
                + "). Use one frequency and one spelling throughout.");
    }

    /** Each two-digit year goes with its neighbour, and the latest is put in the century that ends in the latest year. */
    private List<Stamp> withCenturies(List<Stamp> stamps) {
        if (stamps.stream().allMatch(stamp -> stamp.year() >= 100)) {
            return stamps;
        }
        int known = stamps.stream()
                .mapToInt(Stamp::year)
                .filter(year -> year >= 100)
                .findFirst()
                .orElse(-1);
        int[] years = new int[stamps.size()];
        for (int i = 0; i < years.length; i++) {
            int year = stamps.get(i).year();
            int neighbour = i > 0 ? years[i - 1] : known >= 0 ? known : year;
            years[i] = year >= 100 ? year : year + 100 * Math.floorDiv(neighbour - year + 50, 100);
        }
        int least = Arrays.stream(years).min().orElseThrow();
        int most = Arrays.stream(years).max().orElseThrow();
        int shift = known >= 0 ? 0 : 100 * Math.floorDiv(options.latestYear().orElse(LATEST_YEAR) - most, 100);
        if (known < 0 && options.latestYear().isEmpty() && !(least + shift < 2000 && most + shift >= 2000)) {
            notes.warn(
                    "century-assumed",
                    "its two-digit years were read as " + (least + shift) + " to " + (most + shift)
                            + ". For another century, set "
                            + Notes.option("latest_year", Integer.toString(most + shift - 100)) + ".");
        }
        return IntStream.range(0, years.length)
                .mapToObj(i -> stamps.get(i).inYear(years[i] + shift))
                .toList();
    }

    private DateOrder order(List<Stamp> stamps) {
        int open = IntStream.range(0, stamps.size())
                .filter(i -> stamps.get(i).form() == Form.DAY_OR_MONTH
                        && stamps.get(i).first() != stamps.get(i).second())
                .findFirst()
                .orElse(-1);
        if (open < 0) {
            return DateOrder.DAY_FIRST;
        }
        List<Period> dayFirst = CalendarFrequency.coarsened(periods(stamps, DateOrder.DAY_FIRST));
        List<Period> monthFirst = CalendarFrequency.coarsened(periods(stamps, DateOrder.MONTH_FIRST));
        if (dayFirst.size() != monthFirst.size() || dayFirst.size() < stamps.size() || dayFirst.equals(monthFirst)) {
            return dayFirst.size() >= monthFirst.size() ? DateOrder.DAY_FIRST : DateOrder.MONTH_FIRST;
        }
        // The first of each month, read the other way, is the first twelve days of January in every year.
        boolean daily = dayFirst.get(0).frequency() == Frequency.DAILY;
        if (daily != (monthFirst.get(0).frequency() == Frequency.DAILY)
                && stamps.stream().map(Stamp::year).distinct().count() > 1) {
            return daily ? DateOrder.MONTH_FIRST : DateOrder.DAY_FIRST;
        }
        throw new InputException(places.apply(open) + ": " + Notes.quoted(texts.get(open))
                + " may have the day or the month first, and no other date tells which. Set "
                + Notes.option("date_order", "\"day-first\"") + " or \"month-first\".");
    }

    /** As far as the days exist. */
    private static List<Period> periods(List<Stamp> stamps, DateOrder order) {
        boolean quarters = stamps.stream().allMatch(stamp -> stamp.form() != Form.MONTH && stamp.first() <= 4);
        List<Period> dates = new ArrayList<>();
        for (Stamp stamp : stamps) {
            boolean swap = stamp.form() == Form.DAY_OR_MONTH && order == DateOrder.DAY_FIRST;
            try {
                dates.add(
                        switch (stamp.form()) {
                            case YEAR -> Period.year(stamp.year());
                            case HALF -> Period.half(stamp.year(), stamp.first());
                            case WEEK -> Period.day(monday(stamp.year(), stamp.first()));
                            case QUARTER -> Period.quarter(stamp.year(), stamp.first());
                            case MONTH -> Period.month(stamp.year(), stamp.first());
                            case SEASON ->
                                quarters
                                        ? Period.quarter(stamp.year(), stamp.first())
                                        : Period.month(stamp.year(), stamp.first());
                            case DAY, DAY_OR_MONTH ->
                                Period.day(LocalDate.of(
                                        stamp.year(),
                                        swap ? stamp.second() : stamp.first(),
                                        swap ? stamp.first() : stamp.second()));
                        });
            } catch (DateTimeException noSuchDay) {
                break;
            }
        }
        return dates;
    }

    /** By ISO 8601, the first week of a year is the one with 4 January in it. */
    private static LocalDate monday(int year, int week) {
        LocalDate first = LocalDate.of(year, 1, 4);
        IsoFields.WEEK_OF_WEEK_BASED_YEAR
                .rangeRefinedBy(first)
                .checkValidValue(week, IsoFields.WEEK_OF_WEEK_BASED_YEAR);
        return first.with(DayOfWeek.MONDAY).plusWeeks(week - 1L);
    }
}
