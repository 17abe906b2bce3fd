package org.svarkit.spreadsheets;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.InputException;

/** The cells of a sheet as they are read, up to a limit. */
final class SheetCells {
    private static final int MOST_CELLS = 5_000_000;
    private static final int MOST_ROWS = 1 << 20;

    private final List<List<Object>> rows = new ArrayList<>();
    private long cells;

    /** Rows and columns count from 0. */
    void put(int row, int column, Object value) {
        if ("".equals(value)) {
            return;
        }
        cells += Math.max(0, column + 1 - (row < rows.size() ? rows.get(row).size() : 0));
        if (cells > MOST_CELLS || row >= MOST_ROWS) {
            throw new InputException(
                    "the sheet has more than 5,000,000 cells, the limit for a workbook. Save it as CSV.");
        }
        while (rows.size() <= row) {
            rows.add(new ArrayList<>());
        }
        List<Object> line = rows.get(row);
        while (line.size() <= column) {
            line.add("");
        }
        line.set(column, value);
    }

    List<List<Object>> rows() {
        return rows;
    }

    /** The day that Excel shows for a serial number. It counts a 29 February 1900, and some workbooks start in 1904. */
    static String day(double serial, boolean from1904) {
        LocalDate epoch =
                from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, serial > 0 && serial < 61 ? 31 : 30);
        return epoch.plusDays((long) Math.floor(serial + 1e-6)).toString();
    }

    /** Whether a number format shows a date: one of those built in, or one with a day or year outside quotes and brackets. */
    static boolean showsDate(int id, @Nullable String format) {
        return (id >= 14 && id <= 17)
                || id == 22
                || (id >= 27 && id <= 31)
                || (id >= 50 && id <= 58)
                || (format != null
                        && format.replaceAll("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].", "")
                                .matches("(?is).*([dy]|mmm).*"));
    }
}
