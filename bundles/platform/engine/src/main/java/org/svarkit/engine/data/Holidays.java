package org.svarkit.engine.data;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Frequency;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.api.data.Spacing;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.result.Warning;

/** Tells holidays from gaps in data dated by days: the first are passed over, and the second get rows of missing values. */
final class Holidays {

    private static final int WEEK = 7;
    private static final int MOST_LISTED = 3;
    private static final int MOST_VALUES = 25_000_000;

    private Holidays() {}

    /** Gives a table of days or weeks a row for each date that it skips, so that no lag reaches across a gap. */
    static Dataset withGapsShown(String file, Dataset table, Consumer<Warning> warnings) {
        Timeline dates = table.dates();
        if (dates.frequency() != Frequency.DAILY) {
            return table;
        }
        Spacing spacing = Spacing.of(Series.of("", dates, row -> 0));
        List<Period> all = new ArrayList<>(dates.toList());
        List<String> gaps = new ArrayList<>();
        List<String> closures = new ArrayList<>();
        for (int row = 1; row < dates.size(); row++) {
            Period before = dates.get(row - 1);
            Period after = dates.get(row);
            String span = "between " + before + " and " + after;
            if (spacing.isGap(before, after)) {
                gaps.add(span);
                int step = spacing == Spacing.WEEKS ? WEEK : 1;
                IntStream.iterate(before.ordinal() + step, day -> day + step / 2 < after.ordinal(), day -> day + step)
                        .filter(day -> spacing != Spacing.TRADING_DAYS
                                || LocalDate.ofEpochDay(day).getDayOfWeek().compareTo(DayOfWeek.FRIDAY) <= 0)
                        .forEach(day -> all.add(new Period(Frequency.DAILY, day)));
                if ((long) all.size() * table.names().size() > MOST_VALUES) {
                    throw new InputException(
                            file + " has no dates " + span
                                    + ", and with those days it would be past the limit of 25,000,000 values. Check these two dates.");
                }
            } else if (spacing == Spacing.TRADING_DAYS && after.ordinal() - before.ordinal() > WEEK) {
                closures.add(span);
            }
        }
        if (!closures.isEmpty()) {
            warnings.accept(new Warning(
                    "long-holiday",
                    file + ": it has no dates " + listed(closures)
                            + ". They were passed over as holidays; check that the market was closed."));
        }
        if (gaps.isEmpty()) {
            return table;
        }
        warnings.accept(new Warning(
                "dates-skipped", file + ": it skips the dates " + listed(gaps) + ". Its series have no values there."));
        return Dataset.of(Timeline.covering(all), table.series());
    }

    /** Drops the days on which a market in use was closed. If none is in use, it drops those on which all were. */
    static Dataset passedOver(Dataset data, Mentions used, Consumer<Warning> warnings) {
        Timeline dates = data.dates();
        if (dates.frequency() != Frequency.DAILY || data.sample().isPresent()) {
            return data;
        }
        List<Series> named =
                data.series().stream().filter(series -> used.has(series.name())).toList();
        List<Series> relevant = named.isEmpty() ? data.series() : named;
        boolean[] closed = new boolean[dates.size()];
        for (Series series : relevant) {
            if (Spacing.of(series) == Spacing.TRADING_DAYS) {
                markHolidays(series, closed);
            }
        }
        IntPredicate anyValue = row -> relevant.stream().anyMatch(series -> !Double.isNaN(series.get(row)));
        IntPredicate dropped = row -> closed[row] && (!named.isEmpty() || !anyValue.test(row));
        List<String> lost = IntStream.range(0, dates.size())
                .filter(dropped.and(anyValue))
                .mapToObj(row -> dates.get(row).toString())
                .toList();
        if (!lost.isEmpty()) {
            warnings.accept(new Warning(
                    "calendars-differ",
                    "Days on which only some of the model's series have a value were passed over as holidays: "
                            + listed(lost) + "."));
        }
        return IntStream.range(0, dates.size()).noneMatch(dropped)
                ? data
                : Dataset.of(
                        Timeline.covering(IntStream.range(0, dates.size())
                                .filter(dropped.negate())
                                .mapToObj(dates::get)
                                .toList()),
                        data.series());
    }

    private static void markHolidays(Series series, boolean[] closed) {
        int before = -1;
        for (int row = 0; row < series.size(); row++) {
            if (!Double.isNaN(series.get(row))) {
                if (before >= 0
                        && !Spacing.TRADING_DAYS.isGap(
                                series.dates().get(before), series.dates().get(row))) {
                    Arrays.fill(closed, before + 1, row, true);
                }
                before = row;
            }
        }
    }

    /** A sample may begin or end on a holiday, or on a weekend. */
    static Dataset withSample(Dataset data, Period first, Period last) {
        return data.withSample(nearest(data, first, 1), nearest(data, last, -1));
    }

    private static Period nearest(Dataset data, Period date, int direction) {
        return date.frequency() != Frequency.DAILY
                ? date
                : Stream.iterate(
                                date,
                                day -> !Spacing.TRADING_DAYS.isGap(
                                        Collections.min(List.of(date, day)), Collections.max(List.of(date, day))),
                                day -> day.plus(direction))
                        .filter(day -> data.dates().indexOf(day) >= 0)
                        .findFirst()
                        .orElse(date);
    }

    private static String listed(List<String> items) {
        return String.join(", ", items.subList(0, Math.min(items.size(), MOST_LISTED)))
                + (items.size() > MOST_LISTED ? " and " + (items.size() - MOST_LISTED) + " more" : "");
    }
}
