package org.svarkit.engine.view;

import java.time.LocalDate;
import java.util.List;
import java.util.stream.Stream;
import org.svarkit.api.data.Frequency;
import org.svarkit.api.data.Period;
import org.svarkit.api.result.Axis;

/** Dates of any frequency on one scale of days, and the labels of a date axis. */
final class DayScale {

    private DayScale() {}

    static long start(Period date) {
        int seasons = date.frequency().seasons();
        return date.frequency() == Frequency.DAILY || date.frequency() == Frequency.UNDATED
                ? date.ordinal()
                : LocalDate.of(Math.floorDiv(date.ordinal(), seasons), 1 + date.season() * 12 / seasons, 1)
                        .toEpochDay();
    }

    static long end(Period date) {
        return start(date.plus(1)) - 1;
    }

    /** Empty if a label is no date. */
    static List<Period> of(Axis axis) {
        List<Period> dates = axis.labels().stream()
                .flatMap(label -> label instanceof Integer row
                        ? Stream.of(Period.row(row))
                        : Period.parse(label.toString()).stream())
                .toList();
        return axis.name().equals("date") && dates.size() == axis.size() ? dates : List.of();
    }

    static Axis axis(List<Period> dates) {
        return new Axis(
                "date",
                dates.stream()
                        .map(date -> date.frequency() == Frequency.UNDATED ? (Object) date.ordinal() : date.toString())
                        .toList());
    }
}
