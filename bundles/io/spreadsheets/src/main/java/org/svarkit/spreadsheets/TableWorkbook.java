package org.svarkit.spreadsheets;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.svarkit.common.table.ChosenTable;

/** The user's tables as a workbook: a contents sheet, then a sheet for each. Numbers keep all their digits, and show the chosen decimals. */
final class TableWorkbook {
    private static final int HEADER_ROW = 2;

    private TableWorkbook() {}

    static void write(List<ChosenTable> tables, Path file) throws IOException {
        try (OutputStream stream = Files.newOutputStream(file)) {
            Workbook workbook = new Workbook(stream, "SvarKit", null);
            Worksheet contents = workbook.newWorksheet("Contents");
            contents.value(0, 0, "sheet");
            contents.value(0, 1, "title");
            contents.range(0, 0, 0, 1).style().bold().set();
            contents.width(0, 32);
            contents.width(1, 70);
            for (int i = 0; i < tables.size(); i++) {
                // The library shortens a long name, and keeps it distinct.
                Worksheet sheet = workbook.newWorksheet(
                        tables.get(i).options().name().replaceFirst("(?i)^contents$", "$0 table"));
                contents.value(i + 1, 0, sheet.getName());
                contents.value(i + 1, 1, tables.get(i).title());
                fill(sheet, tables.get(i));
            }
            workbook.finish();
        }
    }

    private static void fill(Worksheet sheet, ChosenTable table) {
        List<List<Object>> grid = table.grid();
        int labels = (int) grid.get(1).stream().filter(String.class::isInstance).count();
        int last = grid.get(0).size() - 1;
        int decimals = table.options().decimals();
        sheet.value(0, 0, table.title());
        sheet.style(0, 0).bold().set();
        for (int column = 0; column <= last; column++) {
            int longest = 8 + decimals;
            for (int row = 0; row < grid.size(); row++) {
                Object cell = grid.get(row).get(column);
                put(sheet, HEADER_ROW + row, column, cell);
                longest = Math.max(longest, cell instanceof String text ? text.length() + 2 : 0);
            }
            sheet.width(column, Math.min(60, longest));
            sheet.style(HEADER_ROW, column)
                    .bold()
                    .horizontalAlignment(column < labels ? "left" : "right")
                    .set();
        }
        sheet.range(HEADER_ROW + 1, labels, HEADER_ROW + grid.size() - 1, last)
                .style()
                .format(decimals == 0 ? "0" : "0." + "0".repeat(decimals))
                .set();
        sheet.freezePane(labels, HEADER_ROW + 1);
        for (int i = 0; i < table.notes().size(); i++) {
            sheet.value(HEADER_ROW + grid.size() + 1 + i, 0, table.notes().get(i));
        }
    }

    /** Words go into cells as strings, so none can become a formula. A missing number leaves its cell empty. */
    static void put(Worksheet sheet, int row, int column, Object cell) {
        if (!(cell instanceof Number number)) {
            sheet.value(row, column, cell.toString());
        } else if (Double.isFinite(number.doubleValue())) {
            sheet.value(row, column, number);
        } else if (Double.isInfinite(number.doubleValue())) {
            sheet.value(row, column, number.doubleValue() > 0 ? "Inf" : "-Inf");
        }
    }
}
