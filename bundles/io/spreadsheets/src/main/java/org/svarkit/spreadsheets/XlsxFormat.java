package org.svarkit.spreadsheets;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.svarkit.api.InputException;
import org.svarkit.api.data.WorkbookDecoder;

/** Office Open XML workbooks, through fastexcel. */
final class XlsxFormat implements WorkbookDecoder {
    private static final long MOST_UNPACKED = 256 << 20;
    private static final long MOST_OUTSIDE_SHEETS = 64 << 20;

    @Override
    public List<String> sheets(Path file) throws IOException {
        try (ReadableWorkbook workbook = open(file)) {
            return workbook.getSheets().map(Sheet::getName).toList();
        }
    }

    @Override
    public List<List<Object>> rows(Path file, int sheet) throws IOException {
        SheetCells grid = new SheetCells();
        Map<Integer, Boolean> dateFormats = new HashMap<>();
        try (ReadableWorkbook workbook = open(file);
                Stream<Row> rows = workbook.getSheet(sheet).orElseThrow().openStream()) {
            rows.forEach(row -> row.stream()
                    .filter(Objects::nonNull)
                    .forEach(cell -> grid.put(
                            row.getRowNum() - 1,
                            cell.getColumnIndex(),
                            value(cell, dateFormats, workbook.isDate1904()))));
        }
        return grid.rows();
    }

    /** A formula counts with the value that was saved with it. */
    private static Object value(Cell cell, Map<Integer, Boolean> dateFormats, boolean from1904) {
        Object value = cell.getValue();
        if (value instanceof BigDecimal number) {
            int format = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
            return dateFormats.computeIfAbsent(format, id -> SheetCells.showsDate(id, cell.getDataFormatString()))
                    ? SheetCells.day(number.doubleValue(), from1904)
                    : (Object) number.doubleValue();
        } else if (value instanceof Boolean truth) {
            return truth ? 1.0 : 0.0;
        }
        String text = Objects.requireNonNullElse(value == null ? cell.getRawValue() : value.toString(), "");
        return value == null && text.isEmpty() && cell.getFormula() != null ? "=" + cell.getFormula() : text;
    }

    /** Counts what the parts really unpack to, since the sizes that an archive declares may be false. */
    private static ReadableWorkbook open(Path file) throws IOException {
        long total = 0;
        byte[] buffer = new byte[1 << 16];
        try (ZipFile zip = new ZipFile(file.toFile())) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                long most = Math.min(
                        MOST_UNPACKED,
                        total + (entry.getName().contains("sheets/") ? MOST_UNPACKED : MOST_OUTSIDE_SHEETS));
                try (InputStream part = zip.getInputStream(entry)) {
                    for (int count = 0; count >= 0; count = part.read(buffer)) {
                        total += count;
                        if (total > most) {
                            throw new InputException(
                                    "it unpacks to more than the limit for a workbook: 256 MiB in all, and 64 MiB for a part that is not a sheet. Save the sheet as CSV.");
                        }
                    }
                }
            }
        }
        return new ReadableWorkbook(file.toFile(), new ReadingOptions(true, true));
    }
}
