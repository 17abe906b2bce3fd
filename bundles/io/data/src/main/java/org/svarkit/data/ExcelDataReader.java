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
import org.svarkit.api.data.WorkbookDecoder;
import org.svarkit.api.method.DataReader;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.RunContext;
import org.svarkit.data.table.Cells;
import org.svarkit.data.table.Notes;
import org.svarkit.data.table.RowSource;
import org.svarkit.data.table.TableOptions;
import org.svarkit.data.table.Tables;

/** Reads a sheet of an Excel workbook. */
@Component(service = DataReader.class, property = Method.NAME + "=excel")
public final class ExcelDataReader implements DataReader<TableOptions> {
    private static final Pattern NOTES =
            Pattern.compile("(?i)read ?me|notes?|meta ?data|about|info|contents|sources?|summary|description");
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
            if (options.sheet().isPresent()) {
                int sheet = options.sheet()
                        .get()
                        .map(position -> position - 1, name -> Names.indexOf("", "sheet", name, sheets));
                if (sheet < 0 || sheet >= sheets.size()) {
                    throw new InputException(
                            "it has no sheet " + (sheet + 1) + ". Choose from: " + Names.list(sheets) + ".");
                }
                return read(decoder.rows(file, sheet), sheets.get(sheet), options, Notes.of(file, context));
            }
            List<String> tables =
                    sheets.stream().filter(NOTES.asMatchPredicate().negate()).toList();
            for (String sheet : tables.isEmpty() ? sheets : tables) {
                List<List<Object>> rows = decoder.rows(file, sheets.indexOf(sheet));
                if (rows.stream()
                                .filter(row -> row.stream().anyMatch(Cells::isNumber))
                                .limit(2)
                                .count()
                        == 2) {
                    Notes notes = Notes.of(file, context);
                    if (tables.size() > 1) {
                        notes.warn(
                                "sheet-assumed",
                                "the sheet '" + sheet + "' was read, of " + Names.list(sheets) + ". Choose one with "
                                        + Notes.option("sheet", "\"" + sheet + "\"") + ".");
                    }
                    return read(rows, sheet, options, notes);
                }
            }
            throw new InputException("it has no data in the sheets " + Names.list(tables.isEmpty() ? sheets : tables)
                    + ". Choose a sheet with " + Notes.option("sheet", "1") + ".");
        } finally {
            decoders.ungetService(decoder);
        }
    }

    private static Dataset read(List<List<Object>> rows, String sheet, TableOptions options, Notes notes)
            throws IOException {
        try {
            return Tables.read(RowSource.of(rows), options, notes);
        } catch (InputException refusal) {
            throw new InputException("sheet '" + sheet + "': " + refusal.getMessage());
        }
    }
}
