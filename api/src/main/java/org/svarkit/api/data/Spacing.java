package org.svarkit.api.data;

import java.util.Arrays;
import java.util.stream.IntStream;

/** How the values of a series dated by days follow one another, which tells a holiday from a gap. */
public enum Spacing {
    /** Every day, weekends included. */
    CALENDAR_DAYS(1),
    /** Markets close for up to ten days in a row, as for the Chinese New Year. */
    TRADING_DAYS(11),
    /** A holiday may move a week's date by three days. */
    WEEKS(10),
    /** Another steady step, such as ten days or a fortnight. */
    STEADY(Integer.MAX_VALUE),
    /** No steady step, as for announcements. */
    EVENTS(Integer.MAX_VALUE);

    private static final int FEWEST_CALENDAR_DAYS = 28;
    private static final int LONGEST_STEADY_STEP = 16;

    private final int longestStep;

    Spacing(int longestStep) {
        this.longestStep = longestStep;
    }

    /** Judged by the days on which the series has a value. */
    public static Spacing of(Series series) {
        int[] days = IntStream.range(0, series.size())
                .filter(row -> !Double.isNaN(series.get(row)))
                .map(row -> series.dates().get(row).ordinal())
                .toArray();
        int[] steps = IntStream.range(1, days.length)
                .map(i -> days[i] - days[i - 1])
                .sorted()
                .toArray();
        if (steps.length == 0) {
            return EVENTS;
        }
        int median = steps[steps.length / 2];
        if (median == 1) {
            // Five days in a row give four steps of one day in five.
            return steps.length >= FEWEST_CALENDAR_DAYS && steps[steps.length * 9 / 10] == 1
                    ? CALENDAR_DAYS
                    : TRADING_DAYS;
        }
        long steady = Arrays.stream(steps)
                .filter(step -> Math.abs(step - median) <= 3)
                .count();
        return median > LONGEST_STEADY_STEP || steady < 0.8 * steps.length ? EVENTS : median == 7 ? WEEKS : STEADY;
    }

    /** Whether values are lacking between these two days with values, beyond what holidays explain. */
    public boolean isGap(Period before, Period after) {
        return after.ordinal() - before.ordinal() > longestStep;
    }
}
