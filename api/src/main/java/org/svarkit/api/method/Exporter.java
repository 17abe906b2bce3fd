package org.svarkit.api.method;

import java.io.IOException;
import java.nio.file.Path;
import org.svarkit.api.result.Results;

/** Writes results as files. */
public interface Exporter<O extends Record> extends Method<O> {

    /** @param folder a staging folder, shared by the exporters of one run, the default ones first and at once; the engine moves its files into place */
    void export(Results results, Path folder, O options) throws IOException;
}
