package org.svarkit.data;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Locale;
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
import org.svarkit.data.workspace.MatlabFile;

/** Reads the variables that MATLAB saved. */
@Component(service = DataReader.class, property = Method.NAME + "=matlab")
public final class MatlabDataReader implements DataReader<TableOptions> {

    @Override
    public Description<TableOptions> description() {
        return new Description<>(
                TableOptions.class,
                "Reads the matrices, vectors, names and dates in a MATLAB file (.mat) of versions 5 to 7.",
                "MathWorks, MAT-File Format",
                "{\"method\": \"matlab\", \"sheet\": \"data\"}");
    }

    @Override
    public Recognition recognise(String fileName, byte[] head) {
        String start = new String(head, StandardCharsets.ISO_8859_1);
        // A .mat file may also be plain text, from save -ascii.
        return start.matches("(?s)MATLAB \\d\\.\\d MAT-file.*")
                ? Recognition.CERTAIN
                : fileName.toLowerCase(Locale.ROOT).endsWith(".mat")
                                && (start.contains("\0") || start.startsWith("# Created by Octave"))
                        ? Recognition.LIKELY
                        : Recognition.NO;
    }

    @Override
    public Dataset read(Path file, TableOptions options, RunContext context) throws IOException {
        Notes notes = Notes.of(file, context);
        return Frame.read(MatlabFile.frames(file, notes), DayCount.EXCEL, options, notes);
    }
}
