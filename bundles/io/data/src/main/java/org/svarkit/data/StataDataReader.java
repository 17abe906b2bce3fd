package org.svarkit.data;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Frequency;
import org.svarkit.api.method.DataReader;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.RunContext;
import org.svarkit.data.stata.StataFile;
import org.svarkit.data.table.Notes;
import org.svarkit.data.table.TableOptions;
import org.svarkit.data.table.Tables;

/** Reads Stata's binary files. */
@Component(service = DataReader.class, property = Method.NAME + "=stata")
public final class StataDataReader implements DataReader<TableOptions> {
    @Override
    public Description<TableOptions> description() {
        return new Description<>(
                TableOptions.class,
                "Reads a Stata data file (.dta) of Stata 8 or later.",
                "Stata manual, [P] File formats .dta",
                "{\"method\": \"stata\", \"date_column\": \"qdate\"}");
    }

    @Override
    public Recognition recognise(String fileName, byte[] head) {
        boolean old =
                head.length > 3 && head[0] >= 102 && head[0] <= 115 && (head[1] == 1 || head[1] == 2) && head[2] == 1;
        return old || new String(head, StandardCharsets.ISO_8859_1).startsWith("<stata_dta>")
                ? Recognition.CERTAIN
                : Recognition.NO;
    }

    @Override
    public Dataset read(Path file, TableOptions options, RunContext context) throws IOException {
        StataFile stata = StataFile.open(file);
        Notes notes = Notes.of(file, context);
        Dataset data = Tables.read(stata, options, notes);
        if (data.dates().frequency() == Frequency.UNDATED
                && options.dateColumn().isEmpty()) {
            stata.businessDates()
                    .ifPresent(
                            name -> notes.warn(
                                    "business-calendar",
                                    Notes.quoted(name)
                                            + " counts the days of a business calendar (%tb), which is not in the file, so the rows are numbered. For dates, add a %td variable with Stata's dofb()."));
        }
        return data;
    }
}
