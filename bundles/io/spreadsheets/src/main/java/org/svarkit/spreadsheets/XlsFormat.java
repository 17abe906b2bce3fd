package org.svarkit.spreadsheets;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.poi.hssf.usermodel.HSSFWorkbook;
import org.apache.poi.ss.usermodel.Cell;
import org.apache.poi.ss.usermodel.CellType;
import org.apache.poi.ss.usermodel.FormulaError;
import org.apache.poi.ss.usermodel.Row;
import org.svarkit.api.InputException;
import org.svarkit.api.data.WorkbookDecoder;

/** Workbooks of Excel 97 to 2003, through Apache POI. */
final class XlsFormat implements WorkbookDecoder {
    private static final long LARGEST = 24 << 20;

    @Override
    public List<String> sheets(Path file) throws IOException {
        try (HSSFWorkbook workbook = open(file)) {
            return IntStream.range(0, workbook.getNumberOfSheets())
                    .mapToObj(workbook::getSheetName)
                    .toList();
        }
    }

    @Override
    public List<List<Object>> rows(Path file, int sheet) throws IOException {
        SheetCells grid = new SheetCells();
        Map<Short, Boolean> dateFormats = new HashMap<>();
        try (HSSFWorkbook workbook = open(file)) {
            boolean from1904 = workbook.getInternalWorkbook().isUsing1904DateWindowing();
            for (Row row : workbook.getSheetAt(sheet)) {
                for (Cell cell : row) {
                    grid.put(cell.getRowIndex(), cell.getColumnIndex(), value(cell, dateFormats, from1904));
                }
            }
        }
        return grid.rows();
    }

    @Override
    public boolean countsFrom1904(Path file) throws IOException {
        try (HSSFWorkbook workbook = open(file)) {
            return workbook.getInternalWorkbook().isUsing1904DateWindowing();
        }
    }

    private static Object value(Cell cell, Map<Short, Boolean> dateFormats, boolean from1904) {
        return switch (cell.getCellType() == CellType.FORMULA
                ? cell.getCachedFormulaResultType()
                : cell.getCellType()) {
            case NUMERIC ->
                dateFormats.computeIfAbsent(
                                cell.getCellStyle().getDataFormat(),
                                id -> SheetCells.showsDate(
                                        id, cell.getCellStyle().getDataFormatString()))
                        ? SheetCells.day(cell.getNumericCellValue(), from1904)
                        : (Object) cell.getNumericCellValue();
            case STRING -> cell.getStringCellValue();
            case BOOLEAN -> cell.getBooleanCellValue() ? 1.0 : 0.0;
            case ERROR -> FormulaError.forInt(cell.getErrorCellValue()).getString();
            default -> "";
        };
    }

    private static HSSFWorkbook open(Path file) throws IOException {
        if (Files.size(file) > LARGEST) {
            throw new InputException(
                    "it is larger than 24 MiB, the limit for an xls workbook. Save it as xlsx or CSV.");
        }
        try (InputStream stream = Files.newInputStream(file)) {
            return new HSSFWorkbook(stream, false);
        }
    }
}
