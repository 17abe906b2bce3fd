package org.svarkit.data;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.osgi.service.component.ComponentServiceObjects;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Frequency;
import org.svarkit.api.data.WorkbookDecoder;
import org.svarkit.api.method.DataReader;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.RunContext;
import org.svarkit.data.table.Cells;
import org.svarkit.data.table.Declared;
import org.svarkit.data.table.Declared.DayCount;
import org.svarkit.data.table.Notes;
import org.svarkit.data.table.RowSource;
import org.svarkit.data.table.Stamp;
import org.svarkit.data.table.TableOptions;
import org.svarkit.data.table.Tables;

/** Reads a sheet of an Excel workbook. */
@Component(service = DataReader.class, property = Method.NAME + "=excel")
public final class ExcelDataReader implements DataReader<TableOptions> {
    private static final Pattern NOTES =
            Pattern.compile("(?i)read ?me|notes?|meta ?data|about|info|contents|sources?|summary|description");
    private static final Pattern INDEX =
            Pattern.compile("(?i)index|structure|(table of )?contents?|toc|inhalt.*|cover.*|overview");
    private static final int ZIP = 0x504B0304;
    private static final int COMPOUND_FILE = 0xD0CF11E0;

    /** Not the service itself, whose libraries would then be loaded by every run. */
    private final ComponentServiceObjects<WorkbookDecoder> decoders;

    @Activate
    public ExcelDataReader(@Reference ComponentServiceObjects<WorkbookDecoder> decoders) {
        this.decoders = decoders;
    }

    @Override
    public Description<TableOptions> description() {
        return new Description<>(
                TableOptions.class,
                "Reads a table in one sheet of an Excel workbook, xlsx or xls.",
                "ECMA-376; [MS-XLS]",
                "{\"method\": \"excel\", \"sheet\": \"Quarterly\"}");
    }

    @Override
    public Recognition recognise(String fileName, byte[] head) {
        int magic = head.length < 4 ? 0 : ByteBuffer.wrap(head).getInt();
        return magic == ZIP || magic == COMPOUND_FILE ? Recognition.LIKELY : Recognition.NO;
    }

    @Override
    public Dataset read(Path file, TableOptions options, RunContext context) throws IOException {
        WorkbookDecoder decoder = decoders.getService();
        try {
            List<String> sheets = decoder.sheets(file);
            Declared declared = Declared.counting(decoder.countsFrom1904(file) ? DayCount.EXCEL_1904 : DayCount.EXCEL);
            if (options.sheet().isPresent()) {
                int sheet = options.sheetAmong(sheets, "sheet");
                return read(
                        RowSource.of(decoder.rows(file, sheet), declared),
                        sheets.get(sheet),
                        "",
                        options,
                        Notes.of(file, context));
            }
            List<String> tables =
                    sheets.stream().filter(NOTES.asMatchPredicate().negate()).toList();
            for (String sheet : tables.isEmpty() ? sheets : tables) {
                List<List<Object>> rows = decoder.rows(file, sheets.indexOf(sheet));
                if (rows.stream()
                                        .filter(row -> row.stream().anyMatch(Cells::isNumber))
                                        .limit(2)
                                        .count()
                                == 2
                        && !isIndex(rows, sheet, tables, options)) {
                    Notes notes = Notes.of(file, context);
                    if (tables.stream()
                                    .filter(other -> other.equals(sheet)
                                            || !INDEX.matcher(other).matches())
                                    .count()
                            > 1) {
                        notes.warn(
                                "sheet-assumed",
                                "the sheet '" + sheet + "' was read, of " + Names.list(sheets) + ". Choose one with "
                                        + Notes.option("sheet", "\"" + sheet + "\"") + ".");
                    }
                    String others = sheets.size() < 2
                            ? ""
                            : " For another of the sheets " + Names.list(sheets) + ", set " + Notes.option("sheet", "…")
                                    + " or --sheet.";
                    return read(RowSource.of(rows, declared), sheet, others, options, notes);
                }
            }
            throw new InputException("it has no data in the sheets " + Names.list(tables.isEmpty() ? sheets : tables)
                    + ". Choose a sheet with " + Notes.option("sheet", "1") + ".");
        } finally {
            decoders.ungetService(decoder);
        }
    }

    /** A list of the other sheets, by its name or its cells, which has more words than numbers and is no dated table. */
    private static boolean isIndex(List<List<Object>> rows, String sheet, List<String> sheets, TableOptions options)
            throws IOException {
        List<String> later = sheets.subList(sheets.indexOf(sheet) + 1, sheets.size());
        if (later.isEmpty()
                || !(INDEX.matcher(sheet).matches()
                        || rows.stream().flatMap(List::stream).anyMatch(later::contains))) {
            return false;
        }
        long numbers =
                rows.stream().flatMap(List::stream).filter(Cells::isNumber).count();
        if (2 * numbers
                > rows.stream()
                        .flatMap(List::stream)
                        .filter(cell -> !Cells.isMissing(cell) && !Stamp.isDate(cell))
                        .count()) {
            return false;
        }
        try {
            return Tables.read(RowSource.of(rows), options, new Notes("", (code, message) -> {}))
                                    .dates()
                                    .frequency()
                            == Frequency.UNDATED
                    || rows.stream().anyMatch(row -> row.containsAll(List.of("Series Start", "Series End")));
        } catch (InputException noTable) {
            return true;
        }
    }

    private static Dataset read(RowSource rows, String sheet, String advice, TableOptions options, Notes notes)
            throws IOException {
        try {
            return Tables.read(rows, options, notes);
        } catch (InputException refusal) {
            throw new InputException("sheet '" + sheet + "': " + refusal.getMessage() + advice);
        }
    }
}
