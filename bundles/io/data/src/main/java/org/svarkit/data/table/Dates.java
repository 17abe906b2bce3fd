package org.svarkit.data.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Frequency;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Timeline;

/** The dates of a table's entries, which puts its values on one timeline. */
final class Dates {
    private static final int MOST_GAPS_LISTED = 3;

    private final Timeline timeline;

    /** @param series how many will be put on the timeline */
    Dates(List<Period> dates, long series) {
        if (dates.get(0).frequency() != Frequency.DAILY) {
            Limits.requireTable(
                    (long) Collections.max(dates).ordinal()
                            - Collections.min(dates).ordinal()
                            + 1,
                    series);
        }
        timeline = Timeline.covering(dates);
        Limits.requireTable(timeline.size(), series);
    }

    Timeline timeline() {
        return timeline;
    }

    /**
     * For each row of the timeline, which of these entries has its date, or -1.
     *
     * @param places each entry's line or column
     * @param unit "lines" or "columns"
     * @param owner " of 'gdp'" in a long table; else empty
     */
    int[] entries(List<Period> dates, int[] places, String unit, String owner) {
        int[] entries = new int[timeline.size()];
        Arrays.fill(entries, -1);
        for (int i = 0; i < places.length; i++) {
            int row = timeline.indexOf(dates.get(i));
            if (entries[row] >= 0) {
                throw new InputException("the date " + dates.get(i) + owner + " is on " + unit + " "
                        + places[entries[row]] + " and " + places[i] + ". Keep one value for each date"
                        + (owner.isEmpty() && unit.equals("lines")
                                ? "; if the rows belong to several units, name their column with "
                                        + Notes.option("unit_column", "…") + "."
                                        + (timeline.frequency() == Frequency.DAILY
                                                ? " To add up the events of a day, set "
                                                        + Notes.option("sum_repeats", "true") + "."
                                                : "")
                                : "."));
            }
            entries[row] = i;
        }
        return entries;
    }

    /** Warns of the dates that no entry has. */
    void reportGaps(List<Period> dates, IntFunction<String> places, Notes notes) {
        int[] order = IntStream.range(0, dates.size())
                .boxed()
                .sorted(Comparator.comparing(dates::get))
                .mapToInt(i -> i)
                .toArray();
        List<String> gaps = new ArrayList<>();
        for (int i = 1; i < order.length && timeline.frequency() != Frequency.DAILY; i++) {
            Period from = dates.get(order[i - 1]).plus(1);
            Period to = dates.get(order[i]).plus(-1);
            if (from.compareTo(to) <= 0) {
                gaps.add(from + (from.equals(to) ? "" : " to " + to) + " (next to " + places.apply(order[i]) + ")");
            }
        }
        if (!gaps.isEmpty()) {
            notes.warn(
                    "dates-skipped",
                    "it skips " + String.join(", ", gaps.subList(0, Math.min(gaps.size(), MOST_GAPS_LISTED)))
                            + (gaps.size() > MOST_GAPS_LISTED
                                    ? " and " + (gaps.size() - MOST_GAPS_LISTED) + " more spans"
                                    : "")
                            + ". Its series have no values there.");
        }
    }
}
