package org.svarkit.api.data;

import java.util.Locale;

/** How often a series is observed, from the lowest frequency up. Store one by its name, not by its position. */
public enum Frequency {
    /** Rows numbered from 1. */
    UNDATED(1),
    /** Written 1979. */
    ANNUAL(1),
    /** Written 1979H2. */
    HALF_YEARLY(2),
    /** Written 1979Q3. */
    QUARTERLY(4),
    /** Written 1979-10. */
    MONTHLY(12),
    /** Calendar days, not necessarily consecutive: trading days, weeks, events. */
    DAILY(1);

    private final int seasons;

    Frequency(int seasons) {
        this.seasons = seasons;
    }

    /** Seasons in a year; 1 where there is no seasonal calendar. */
    public int seasons() {
        return seasons;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
