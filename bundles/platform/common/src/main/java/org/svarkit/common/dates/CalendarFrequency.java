package org.svarkit.common.dates;

import java.time.LocalDate;
import java.util.HashSet;
import java.util.List;
import org.svarkit.api.data.Frequency;
import org.svarkit.api.data.Period;

/** Tells the frequency of dates that are written as days or months. */
public final class CalendarFrequency {
    /** A period's first or last trading day is at most this many days from its edge. */
    private static final int HOLIDAYS = 4;

    private CalendarFrequency() {}

    /** Days that each stand for a month become months; months that each stand for a longer period, those. */
    public static List<Period> coarsened(List<Period> dates) {
        if (dates.size() < 2) {
            return dates;
        }
        List<Period> months = dates;
        if (dates.stream().allMatch(date -> date.frequency() == Frequency.DAILY)) {
            List<LocalDate> days = dates.stream()
                    .map(date -> LocalDate.ofEpochDay(date.ordinal()))
                    .toList();
            months = days.stream()
                    .map(day -> Period.month(day.getYear(), day.getMonthValue()))
                    .toList();
            boolean aligned = days.stream().allMatch(day -> day.getDayOfMonth() <= 1 + HOLIDAYS)
                    || days.stream().allMatch(day -> day.getDayOfMonth() >= day.lengthOfMonth() - HOLIDAYS)
                    || days.stream()
                            .allMatch(day ->
                                    Math.abs(day.getDayOfMonth() - days.get(0).getDayOfMonth()) <= 2);
            if (!aligned || new HashSet<>(months).size() < new HashSet<>(days).size()) {
                return dates;
            }
        } else if (dates.size() < 3 || !dates.stream().allMatch(date -> date.frequency() == Frequency.MONTHLY)) {
            return dates;
        }
        int first = months.get(0).ordinal();
        if (months.stream().allMatch(month -> (month.ordinal() - first) % 12 == 0)) {
            return months.stream()
                    .map(month -> Period.year(month.ordinal() / 12))
                    .toList();
        }
        if (months.size() > 2 && months.stream().allMatch(month -> (month.ordinal() - first) % 6 == 0)) {
            return months.stream()
                    .map(month -> new Period(Frequency.HALF_YEARLY, month.ordinal() / 6))
                    .toList();
        }
        return months.stream().allMatch(month -> (month.ordinal() - first) % 3 == 0)
                ? months.stream()
                        .map(month -> new Period(Frequency.QUARTERLY, month.ordinal() / 3))
                        .toList()
                : months;
    }
}
