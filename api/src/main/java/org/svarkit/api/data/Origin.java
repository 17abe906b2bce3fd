package org.svarkit.api.data;

import org.jspecify.annotations.Nullable;

/** Where in a file the values of a series stand, so that a message can point there. */
public final class Origin {
    private final String file;
    private final @Nullable Timeline dates;
    private final int[] lines;

    /**
     * A series that runs down a file; without dates, one that runs along the only line given.
     *
     * @param lines the line of each date, from 1; 0 where the file has no row for it
     */
    public Origin(String file, @Nullable Timeline dates, int[] lines) {
        if (lines.length != (dates == null ? 1 : dates.size())) {
            throw new IllegalArgumentException("each date needs a line");
        }
        this.file = file;
        this.dates = dates;
        this.lines = lines.clone();
    }

    /** A series that runs along one line. */
    public static Origin ofRow(String file, int line) {
        return new Origin(file, null, new int[] {line});
    }

    /** The same rows under other dates. */
    Origin redated(Timeline newDates) {
        return dates == null || dates.size() != newDates.size() ? this : new Origin(file, newDates, lines);
    }

    /** Such as "us.csv, line 12". */
    public String of(Period date) {
        int row = dates == null ? 0 : dates.indexOf(date);
        return row >= 0 && lines[row] > 0 ? file + ", line " + lines[row] : file + " has no row for that date";
    }
}
