package org.svarkit.data.table;

import java.time.LocalDate;
import java.util.Map;
import java.util.Optional;

/**
 * What a format itself says of a table, which is then not guessed.
 *
 * @param headed whether the first row holds the names
 * @param time the heading of the time variable
 * @param unit the heading of a panel's column of units
 * @param labels the titles of series, by heading
 */
public record Declared(
        boolean headed, Optional<String> time, Optional<String> unit, DayCount days, Map<String, String> labels) {

    public static final Declared NOTHING = counting(DayCount.EXCEL);

    public static Declared counting(DayCount days) {
        return new Declared(false, Optional.empty(), Optional.empty(), days, Map.of());
    }

    /** What a plain number in a column of dates counts, if it is no year. */
    public enum DayCount {
        EXCEL(LocalDate.of(1899, 12, 30)),
        EXCEL_1904(LocalDate.of(1904, 1, 1)),
        STATA(LocalDate.of(1960, 1, 1)),
        R(LocalDate.of(1970, 1, 1)),
        /** Steps of a calendar that is not known, which can only number the rows. */
        STEPS(LocalDate.EPOCH);

        private final LocalDate epoch;

        DayCount(LocalDate epoch) {
            this.epoch = epoch;
        }

        public LocalDate day(long count) {
            return epoch.plusDays(count);
        }
    }
}
