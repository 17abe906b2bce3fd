package org.svarkit.data;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.CrossTableReader;
import org.svarkit.data.table.CrossTable;
import org.svarkit.data.text.DelimitedRows;
import org.svarkit.data.text.TextFile;

/** Reads cross tables with the encodings, separators and numbers that data files may have. */
@Component(service = CrossTableReader.class)
public final class CsvCrossTableReader implements CrossTableReader {
    @Override
    public Matrix read(Path file, List<String> names) throws IOException {
        if (file.toString().toLowerCase(Locale.ROOT).matches(".*\\.(xlsx?|ods)")) {
            throw new InputException("it is a workbook. Save the table as CSV.");
        }
        return CrossTable.read(DelimitedRows.of(TextFile.of(file, Optional.empty()), Optional.empty()), names);
    }
}
