package org.svarkit.data;

import java.io.IOException;
import java.nio.file.Path;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.DataReader;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.RunContext;
import org.svarkit.data.table.Notes;
import org.svarkit.data.table.TableOptions;
import org.svarkit.data.table.Tables;
import org.svarkit.data.text.DelimitedRows;
import org.svarkit.data.text.TextFile;

/** Reads tables in text files. */
@Component(service = DataReader.class, property = Method.NAME + "=csv")
public final class CsvDataReader implements DataReader<TableOptions> {
    @Override
    public Description<TableOptions> description() {
        return new Description<>(
                TableOptions.class,
                "Reads a table in a text file, with any usual separator, encoding and spelling of dates: wide, transposed or long, as from FRED, FRED-MD, FRED-QD and SDMX.",
                "RFC 4180; SDMX-CSV; McCracken and Ng (2016)",
                "{\"method\": \"csv\", \"decimal\": \"comma\", \"date_order\": \"day-first\"}");
    }

    @Override
    public Recognition recognise(String fileName, byte[] head) {
        return Recognition.FALLBACK;
    }

    @Override
    public Dataset read(Path file, TableOptions options, RunContext context) throws IOException {
        if (options.sheet().isPresent()) {
            throw new InputException("it is text, and has no sheets. Remove the reader's option \"sheet\".");
        }
        Notes notes = Notes.of(file, context);
        TextFile text = TextFile.of(file, options.encoding());
        Dataset data = Tables.read(DelimitedRows.of(text, options.delimiter()), options, notes);
        text.reportGuess(data, notes);
        return data;
    }
}
