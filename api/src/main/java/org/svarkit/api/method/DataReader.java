package org.svarkit.api.method;

import java.io.IOException;
import java.nio.file.Path;
import org.svarkit.api.data.Dataset;

/** Reads a file into dated series. */
public interface DataReader<O extends Record> extends Method<O> {

    /** How sure a reader is that a file is in its format. Unless the analysis names one, the surest reads it. */
    enum Recognition {
        NO,
        FALLBACK,
        LIKELY,
        CERTAIN
    }

    /** @param head the file's first bytes */
    Recognition recognise(String fileName, byte[] head);

    /** @throws InputException naming the line and series; the engine adds the file */
    Dataset read(Path file, O options, RunContext context) throws IOException;
}
