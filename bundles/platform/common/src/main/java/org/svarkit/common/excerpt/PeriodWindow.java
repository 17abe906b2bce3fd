package org.svarkit.common.excerpt;

import java.time.LocalDate;
import java.util.Optional;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Frequency;
import org.svarkit.api.data.Period;

/** A window of dates or horizons. Its ends may have another frequency than an axis: 2020 takes in all of that year's quarters. */
public record PeriodWindow(Optional<Period> from, Optional<Period> to) {
    private static final int DAYS = 31;

    public void requireOrder() {
        if (from.isPresent() && to.isPresent() && start(from.get()) > end(to.get())) {
            throw new InputException("to", to.get() + " is before " + from.get() + ". Swap 'from' and 'to'.");
        }
    }

    /** Whether the label's period overlaps the window. */
    public boolean holds(Object label) {
        return (from.isEmpty() && to.isEmpty())
                || period(label)
                        .filter(date -> from.map(first -> end(date) >= start(first))
                                        .orElse(true)
                                && to.map(last -> start(date) <= end(last)).orElse(true))
                        .isPresent();
    }

    /** Whether both are periods of one frequency, and the first is the earlier. */
    static boolean precedes(Object first, Object second) {
        return period(first)
                .flatMap(a -> period(second).filter(b -> a.frequency() == b.frequency() && a.ordinal() < b.ordinal()))
                .isPresent();
    }

    /** Whether the label's period is over when the other is. */
    static boolean endsBy(Object label, Period other) {
        return period(label).filter(date -> end(date) <= end(other)).isPresent();
    }

    static Optional<Period> period(Object label) {
        return label instanceof Integer number ? Optional.of(Period.year(number)) : Period.parse(label.toString());
    }

    /** On a calendar whose months all have 31 days, which keeps the order of dates. */
    private static long start(Period date) {
        if (date.frequency() == Frequency.DAILY) {
            LocalDate day = LocalDate.ofEpochDay(date.ordinal());
            return (12L * day.getYear() + day.getMonthValue() - 1) * DAYS + day.getDayOfMonth() - 1;
        }
        return 12L * DAYS * date.ordinal() / date.frequency().seasons();
    }

    private static long end(Period date) {
        return date.frequency() == Frequency.DAILY ? start(date) : start(date.plus(1)) - 1;
    }
}
