package org.svarkit.api.data;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/**
 * A service that opens Excel workbooks, old and new, for readers. It is apart from them so that its libraries load
 * only when a workbook is read. Its methods throw {@link org.svarkit.api.InputException} for a damaged or oversized file.
 */
public interface WorkbookDecoder {
    /** The names of the sheets, in order. */
    List<String> sheets(Path file) throws IOException;

    /**
     * The rows of a sheet, empty ones included. A cell is a {@code Double} or a {@code String}; an empty cell is the
     * empty string, and a date is written 1979-10-06.
     */
    List<List<Object>> rows(Path file, int sheet) throws IOException;

    /** Whether the workbook counts its days from 1904 instead of 1900. */
    default boolean countsFrom1904(Path file) throws IOException {
        return false;
    }
}
