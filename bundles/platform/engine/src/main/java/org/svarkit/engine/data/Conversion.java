package org.svarkit.engine.data;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashSet;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Frequency;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.api.data.Spacing;
import org.svarkit.api.data.Timeline;

/** Converts series to a lower frequency. A period that the data cover only in part gets no value. */
public final class Conversion {
    /** Days without trading at the edge of a period. */
    private static final int HOLIDAYS = 4;

    /** How the values inside a period become one. */
    public enum Rule {
        MEAN,
        SUM,
        LAST,
        /** The sum, with zero in each period between the first and the last value that has none. */
        EVENTS,
        /** For a file of a lower frequency: each value stands at the end of its period, and the other dates are missing. */
        KEEP
    }

    private final Timeline from;
    private final Frequency to;

    /** The longest run of days at the start or end of a period that daily or weekly data may leave out. */
    private final int slack;

    private Conversion(Timeline from, Frequency to) {
        this.from = from;
        this.to = to;
        this.slack = Math.max(
                HOLIDAYS,
                IntStream.range(1, from.size())
                                .map(row -> from.get(row).ordinal()
                                        - from.get(row - 1).ordinal())
                                .min()
                                .orElse(1)
                        - 1);
    }

    static Dataset of(String file, Dataset data, Frequency to, Function<String, Rule> rules) {
        Frequency from = data.dates().frequency();
        if (from == to && data.names().stream().noneMatch(name -> rules.apply(name) == Rule.EVENTS)) {
            return data;
        }
        if (from == to) {
            return Dataset.of(
                    data.dates(),
                    data.series().stream()
                            .map(series -> rules.apply(series.name()) == Rule.EVENTS
                                    ? eventsSummed(
                                                    series,
                                                    data.dates(),
                                                    IntStream.rangeClosed(0, series.size())
                                                            .toArray())
                                            .labelled(series.label().orElse(""))
                                    : series)
                            .toList());
        }
        boolean spread = from.compareTo(to) < 0 && from != Frequency.UNDATED;
        if (spread && data.names().stream().allMatch(name -> rules.apply(name) == Rule.KEEP)) {
            return atPeriodEnds(data, to);
        }
        if (!spread && data.names().stream().anyMatch(name -> rules.apply(name) == Rule.KEEP)) {
            throw new InputException(
                    "aggregate",
                    "keep is for files of a lower frequency than " + to + ", and " + file + " is " + from
                            + ". Give its series another rule.");
        }
        if (from.compareTo(to) < 0) {
            throw new InputException(
                    "frequency",
                    file + " is " + from + ", and cannot be made " + to + ". "
                            + (from == Frequency.UNDATED
                                    ? "Date it with \"start\"."
                                    : "Choose " + from
                                            + " or a lower frequency. For mixed-bvar, set \"aggregate\" to \"keep\"."));
        }
        Conversion conversion = new Conversion(data.dates(), to);
        Timeline dates = Timeline.covering(List.of(
                conversion.containing(0), conversion.containing(data.dates().size() - 1)));
        int[] starts = new int[dates.size() + 1];
        IntStream.range(0, data.dates().size()).forEach(row -> starts[dates.indexOf(conversion.containing(row)) + 1]++);
        Arrays.parallelPrefix(starts, Integer::sum);
        return Dataset.of(
                dates,
                data.series().stream()
                        .map(series -> conversion
                                .convert(series, rules.apply(series.name()), dates, starts)
                                .labelled(series.label().orElse(""))
                                .formerly(series.formerNames()))
                        .toList());
    }

    private static Dataset atPeriodEnds(Dataset data, Frequency to) {
        int ratio = to.seasons() / data.dates().frequency().seasons();
        Timeline dates = Timeline.from(
                new Period(to, data.dates().first().ordinal() * ratio),
                data.dates().size() * ratio);
        return Dataset.of(
                dates,
                data.series().stream()
                        .map(series -> Series.of(
                                series.name(),
                                dates,
                                row -> row % ratio == ratio - 1 ? series.get(row / ratio) : Double.NaN))
                        .toList());
    }

    private static Series eventsSummed(Series series, Timeline dates, int[] starts) {
        IntSummaryStatistics present = IntStream.range(0, series.size())
                .filter(row -> !Double.isNaN(series.get(row)))
                .summaryStatistics();
        return Series.of(
                series.name(),
                dates,
                period -> starts[period + 1] <= present.getMin() || starts[period] > present.getMax()
                        ? Double.NaN
                        : IntStream.range(starts[period], starts[period + 1])
                                .mapToDouble(series::get)
                                .filter(value -> !Double.isNaN(value))
                                .sum());
    }

    /** The periods of which a gap in daily or weekly data takes more days than holidays would. */
    private Set<Period> broken(Spacing spacing, int[] present) {
        Set<Period> broken = new HashSet<>();
        for (int i = 1; i < present.length; i++) {
            Period before = from.get(present[i - 1]);
            Period after = from.get(present[i]);
            for (Period period : spacing.isGap(before, after)
                    ? List.of(containing(present[i - 1]), containing(present[i]))
                    : List.<Period>of()) {
                if (Math.min(after.ordinal(), firstDay(period.plus(1)))
                                - Math.max(before.ordinal() + 1L, firstDay(period))
                        > slack) {
                    broken.add(period);
                }
            }
        }
        return broken;
    }

    private Series convert(Series series, Rule rule, Timeline dates, int[] starts) {
        boolean daily = from.frequency() == Frequency.DAILY;
        Spacing spacing = daily ? Spacing.of(series) : Spacing.STEADY;
        if (rule == Rule.EVENTS || (rule == Rule.SUM && spacing == Spacing.EVENTS)) {
            return eventsSummed(series, dates, starts);
        }
        int[] present = IntStream.range(0, series.size())
                .filter(row -> !Double.isNaN(series.get(row)))
                .toArray();
        Set<Period> broken = broken(spacing, present);
        return Series.of(series.name(), dates, period -> {
            int[] rows = IntStream.range(starts[period], starts[period + 1])
                    .filter(row -> !Double.isNaN(series.get(row)))
                    .toArray();
            if (rows.length == 0) {
                return Double.NaN;
            }
            int last = rows[rows.length - 1];
            int inPeriod = from.frequency().seasons() / to.seasons();
            // Days without a value are holidays, unless the series has not begun or has ended.
            boolean reachesEnd = daily
                    ? (last < present[present.length - 1]
                                    && !spacing.isGap(
                                            from.get(last), from.get(present[Arrays.binarySearch(present, last) + 1])))
                            || firstDay(dates.get(period).plus(1))
                                            - 1
                                            - from.get(last).ordinal()
                                    <= slack
                    : from.get(last).season() % inPeriod == inPeriod - 1;
            boolean complete = reachesEnd
                    && !broken.contains(dates.get(period))
                    && (daily
                            ? rows[0] > present[0] || from.get(rows[0]).ordinal() - firstDay(dates.get(period)) <= slack
                            : rows.length == inPeriod);
            if (rule == Rule.LAST) {
                return reachesEnd ? series.get(last) : Double.NaN;
            }
            return complete
                    ? Arrays.stream(rows).mapToDouble(series::get).sum() / (rule == Rule.MEAN ? rows.length : 1)
                    : Double.NaN;
        });
    }

    private Period containing(int row) {
        Period date = from.get(row);
        if (date.frequency() == Frequency.DAILY) {
            LocalDate day = LocalDate.ofEpochDay(date.ordinal());
            date = Period.month(day.getYear(), day.getMonthValue());
        }
        return new Period(to, Math.floorDiv(date.ordinal(), date.frequency().seasons() / to.seasons()));
    }

    private long firstDay(Period period) {
        return LocalDate.of(Math.floorDiv(period.ordinal(), to.seasons()), 1 + period.season() * 12 / to.seasons(), 1)
                .toEpochDay();
    }
}
