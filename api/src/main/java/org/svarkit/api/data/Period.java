package org.svarkit.api.data;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.svarkit.api.InputException;

/**
 * A date at some frequency.
 *
 * @param frequency decides what the ordinal counts
 * @param ordinal the row number, the year, half-years, quarters or months since year 0, or the epoch day
 */
public record Period(Frequency frequency, int ordinal) implements Comparable<Period> {
    private static final Pattern NUMBER = Pattern.compile("\\d{1,9}");
    private static final Pattern HALF = Pattern.compile("(\\d{4})[HhSs]([12])");
    private static final Pattern QUARTER = Pattern.compile("(\\d{4})[Qq]([1-4])");
    private static final Pattern MONTH = Pattern.compile("(\\d{4})-(0[1-9]|1[0-2])");
    private static final Pattern DAY = Pattern.compile("\\d{4}-\\d\\d-\\d\\d");

    /** A row of undated data, from 1. */
    public static Period row(int number) {
        return new Period(Frequency.UNDATED, number);
    }

    /** A calendar year. */
    public static Period year(int year) {
        return new Period(Frequency.ANNUAL, year);
    }

    /** The half 1 or 2 of a year. */
    public static Period half(int year, int half) {
        return new Period(Frequency.HALF_YEARLY, 2 * year + half - 1);
    }

    /** A quarter from 1 to 4. */
    public static Period quarter(int year, int quarter) {
        return new Period(Frequency.QUARTERLY, 4 * year + quarter - 1);
    }

    /** A month from 1 to 12. */
    public static Period month(int year, int month) {
        return new Period(Frequency.MONTHLY, 12 * year + month - 1);
    }

    /** A calendar day. */
    public static Period day(LocalDate day) {
        return new Period(Frequency.DAILY, Math.toIntExact(day.toEpochDay()));
    }

    /** Reads 1979, 1979H2, 1979Q3, 1979-10 or 1979-10-06. A bare number is a year; undated data take it for a row. */
    public static Optional<Period> parse(String text) {
        if (NUMBER.matcher(text).matches()) {
            return Optional.of(year(Integer.parseInt(text)));
        }
        Matcher half = HALF.matcher(text);
        if (half.matches()) {
            return Optional.of(half(Integer.parseInt(half.group(1)), Integer.parseInt(half.group(2))));
        }
        Matcher quarter = QUARTER.matcher(text);
        if (quarter.matches()) {
            return Optional.of(quarter(Integer.parseInt(quarter.group(1)), Integer.parseInt(quarter.group(2))));
        }
        Matcher month = MONTH.matcher(text);
        if (month.matches()) {
            return Optional.of(month(Integer.parseInt(month.group(1)), Integer.parseInt(month.group(2))));
        }
        try {
            return DAY.matcher(text).matches() ? Optional.of(day(LocalDate.parse(text))) : Optional.empty();
        } catch (DateTimeException noSuchDay) {
            return Optional.empty();
        }
    }

    /** As {@link #parse}, but refuses what is not a date. */
    public static Period of(String text) {
        return parse(text)
                .orElseThrow(() -> new InputException(
                        "'" + text + "' is not a date. Write dates as 1979, 1979Q3, 1979-10 or 1979-10-06."));
    }

    /** So many periods later, or earlier if negative. For daily dates these are calendar days. */
    public Period plus(int periods) {
        return new Period(frequency, ordinal + periods);
    }

    /** The season by the calendar, from 0. */
    public int season() {
        return Math.floorMod(ordinal, frequency.seasons());
    }

    @Override
    public int compareTo(Period other) {
        return frequency == other.frequency
                ? Integer.compare(ordinal, other.ordinal)
                : frequency.compareTo(other.frequency);
    }

    @Override
    public String toString() {
        int year = Math.floorDiv(ordinal, frequency.seasons());
        return switch (frequency) {
            case UNDATED, ANNUAL -> Integer.toString(ordinal);
            case HALF_YEARLY -> year + "H" + (season() + 1);
            case QUARTERLY -> year + "Q" + (season() + 1);
            case MONTHLY -> year + (season() < 9 ? "-0" : "-") + (season() + 1);
            case DAILY -> LocalDate.ofEpochDay(ordinal).toString();
        };
    }
}
