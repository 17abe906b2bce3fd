package org.svarkit.data.table;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.svarkit.api.data.Frequency;
import org.svarkit.api.data.Period;
import org.svarkit.common.dates.CalendarFrequency;
import org.svarkit.data.table.Declared.DayCount;

/** Dates written as plain numbers. Only the whole column tells 1979.1, the first quarter, from October. */
final class NumericDates {
    private static final Pattern NUMBER = Pattern.compile("\\d{1,8}([.,]\\d{1,20})?");

    /** The serial of the last day of 2199. */
    private static final int LAST_SERIAL = 109_574;

    private NumericDates() {}

    static boolean isNumber(String text) {
        return NUMBER.matcher(text).matches();
    }

    static boolean isYear(String text) {
        return isNumber(text) && isYear(value(text)) && value(text) == Math.rint(value(text));
    }

    /** Whether numbers under no telling heading step through the calendar, and so cannot be mere data. */
    static boolean areRegular(List<String> texts) {
        if (texts.size() < 3 || !texts.stream().allMatch(NumericDates::isNumber)) {
            return false;
        }
        List<Period> dates =
                CalendarFrequency.coarsened(read(texts, DayCount.EXCEL).orElse(List.of()));
        if (dates.isEmpty()
                || dates.get(0).frequency() == Frequency.UNDATED
                || dates.get(0).frequency() == Frequency.DAILY) {
            return false;
        }
        long steps = IntStream.range(1, dates.size())
                .filter(i -> Math.abs(dates.get(i).ordinal() - dates.get(i - 1).ordinal()) == 1)
                .count();
        return steps >= 0.9 * (dates.size() - 1);
    }

    /** Empty if no one rule reads them all. */
    static Optional<List<Period>> read(List<String> texts, DayCount days) {
        double[] values = texts.stream().mapToDouble(NumericDates::value).toArray();
        double least = Arrays.stream(values).min().orElse(0);
        double most = Arrays.stream(values).max().orElse(0);
        boolean whole = Arrays.stream(values).allMatch(value -> value == Math.rint(value));
        try {
            if (whole && (least < 1000 || days == DayCount.STEPS)) {
                return each(values, value -> Period.row((int) value));
            } else if (isYear(least) && isYear(most)) {
                return whole ? each(values, value -> Period.year((int) value)) : decimalYears(texts, values);
            } else if (whole && endInSeasons(values, 10, 4) && values.length > 1) {
                return each(values, value -> Period.quarter((int) value / 10, (int) value % 10));
            } else if (least >= 1000 && most <= LAST_SERIAL) {
                return each(values, value -> Period.day(days.day((long) value)));
            } else if (whole && endInSeasons(values, 100, 12)) {
                return seasons(
                        values,
                        Arrays.stream(values)
                                .mapToInt(value -> (int) value % 100)
                                .toArray(),
                        100);
            } else if (whole && isYear(least / 10_000) && isYear(most / 10_000)) {
                return each(
                        values,
                        value -> Period.day(
                                LocalDate.of((int) value / 10_000, (int) value / 100 % 100, (int) value % 100)));
            }
            return Optional.empty();
        } catch (DateTimeException noSuchDay) {
            return Optional.empty();
        }
    }

    private static Optional<List<Period>> decimalYears(List<String> texts, double[] values) {
        // A fraction of the year, at the start or in the middle of the period; twelfths may be rounded to two places.
        if (values.length > 2 && fit(values, 2, 0, 1e-6)) {
            return Arrays.stream(values).allMatch(value -> value % 1 == 0.5)
                    ? each(values, value -> Period.year((int) value))
                    : each(values, value -> new Period(Frequency.HALF_YEARLY, (int) Math.round(2 * value)));
        }
        for (double offset : new double[] {0, 0.5}) {
            if (fit(values, 4, offset, 1e-6)) {
                return each(values, value -> new Period(Frequency.QUARTERLY, (int) Math.round(4 * value - offset)));
            } else if (fit(values, 12, offset, 0.085)) {
                return each(values, value -> new Period(Frequency.MONTHLY, (int) Math.round(12 * value - offset)));
            }
        }
        // The season's number after the point. A spreadsheet turns 1979.10 into 1979.1, but keeps 1979.01.
        boolean padded = texts.stream().anyMatch(text -> text.matches(".*[.,]0\\d+"));
        int[] numbers = IntStream.range(0, values.length)
                .map(i -> padded || texts.get(i).length() > 7 || texts.get(i).length() < 6
                        ? (int) Math.round(values[i] % 1 * 100)
                        : Integer.parseInt(texts.get(i).substring(5)))
                .toArray();
        return fit(values, 100, 0, 1e-6) && Arrays.stream(numbers).allMatch(number -> number >= 1 && number <= 12)
                ? seasons(values, numbers, 1)
                : Optional.empty();
    }

    private static Optional<List<Period>> seasons(double[] values, int[] numbers, int divisor) {
        boolean quarters = Arrays.stream(numbers).allMatch(number -> number <= 4);
        return Optional.of(IntStream.range(0, values.length)
                .mapToObj(i -> quarters
                        ? Period.quarter((int) values[i] / divisor, numbers[i])
                        : Period.month((int) values[i] / divisor, numbers[i]))
                .toList());
    }

    private static boolean endInSeasons(double[] values, int divisor, int seasons) {
        return Arrays.stream(values)
                .allMatch(value -> isYear(value / divisor) && value % divisor >= 1 && value % divisor <= seasons);
    }

    private static boolean fit(double[] values, int seasons, double offset, double tolerance) {
        return Arrays.stream(values)
                .map(value -> value * seasons - offset)
                .allMatch(count -> Math.abs(count - Math.rint(count)) < tolerance);
    }

    private static Optional<List<Period>> each(double[] values, DoubleFunction<Period> date) {
        return Optional.of(Arrays.stream(values).mapToObj(date).toList());
    }

    private static boolean isYear(double value) {
        return value >= 1000 && value < 2500;
    }

    private static double value(String text) {
        return Double.parseDouble(text.replace(',', '.'));
    }
}
