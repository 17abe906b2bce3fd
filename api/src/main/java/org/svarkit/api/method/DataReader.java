package org.svarkit.api.method;

import java.io.IOException;
import java.nio.file.Path;
import org.svarkit.api.data.Dataset;

/**
 * Reads a file into dated series.
 *
 * @param <O> the record of the method's options
 */
public interface DataReader<O extends Record> extends Method<O> {

    /** How sure a reader is that a file is in its format. Unless the analysis names one, the surest reads it. */
    enum Recognition {
        /** It is not this format. */
        NO,
        /** The reader would try it if no other does. */
        FALLBACK,
        /** The name or the content suggests this format. */
        LIKELY,
        /** The file has this format's signature. */
        CERTAIN
    }

    /**
     * How sure the reader is that this file is its own.
     *
     * @param head the file's first bytes
     */
    Recognition recognise(String fileName, byte[] head);

    /**
     * All series of the file, with NaN for missing values.
     *
     * @throws org.svarkit.api.InputException naming the line and series; the engine adds the file
     */
    Dataset read(Path file, O options, RunContext context) throws IOException;
}
