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
import org.svarkit.api.method.NoOptions;
import org.svarkit.api.method.RunContext;
import org.svarkit.data.table.Notes;

/** Reads gretl's XML files, packed or not. */
@Component(service = DataReader.class, property = Method.NAME + "=gretl")
public final class GretlDataReader implements DataReader<NoOptions> {
    @Override
    public Description<NoOptions> description() {
        return new Description<>(
                NoOptions.class,
                "Reads a gretl data file (.gdt) of time series.",
                "Cottrell and Lucchetti, Gretl User's Guide",
                "{\"method\": \"gretl\"}");
    }

    @Override
    public Recognition recognise(String fileName, byte[] head) {
        return fileName.toLowerCase(Locale.ROOT).endsWith(".gdt")
                        || new String(head, StandardCharsets.ISO_8859_1).contains("<gretldata")
                ? Recognition.CERTAIN
                : Recognition.NO;
    }

    @Override
    public Dataset read(Path file, NoOptions options, RunContext context) throws IOException {
        return GretlFile.read(file, Notes.of(file, context));
    }
}
