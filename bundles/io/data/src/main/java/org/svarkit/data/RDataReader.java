package org.svarkit.data;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.DataReader;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.RunContext;
import org.svarkit.data.table.Declared.DayCount;
import org.svarkit.data.table.Notes;
import org.svarkit.data.table.TableOptions;
import org.svarkit.data.workspace.Frame;
import org.svarkit.data.workspace.RFile;

/** Reads the variables that R saved. */
@Component(service = DataReader.class, property = Method.NAME + "=r")
public final class RDataReader implements DataReader<TableOptions> {

    @Override
    public Description<TableOptions> description() {
        return new Description<>(
                TableOptions.class,
                "Reads a data frame, time series or matrix in a file of R (.rds or .RData). It runs no code.",
                "R Core Team, R Internals, section 1.8",
                "{\"method\": \"r\", \"sheet\": \"Canada\"}");
    }

    @Override
    public Recognition recognise(String fileName, byte[] head) {
        return fileName.matches("(?is).*\\.(rds|rda|rdata)")
                        || new String(head, StandardCharsets.ISO_8859_1).matches("(?s)RDX[23]\nX\n.*")
                ? Recognition.CERTAIN
                : Recognition.NO;
    }

    @Override
    public Dataset read(Path file, TableOptions options, RunContext context) throws IOException {
        Notes notes = Notes.of(file, context);
        return Frame.read(RFile.frames(file), DayCount.R, options, notes);
    }
}
