package org.svarkit.data.table;

import org.svarkit.api.InputException;

/** The sizes past which a data file is refused. A table at the limits fits a heap of 512 MiB. */
public final class Limits {
    public static final int MOST_DATES = 1_000_000;
    public static final int MOST_SERIES = 100_000;
    public static final int MOST_CELLS = 25_000_000;

    private Limits() {}

    public static void requireTable(long dates, long series) {
        if (dates > MOST_DATES || series > MOST_SERIES || dates * series > MOST_CELLS) {
            throw new InputException(
                    "it is past the limits of a table, which are 1,000,000 rows or dates, 100,000 series and 25,000,000 values. Check its dates, or split it.");
        }
    }
}
