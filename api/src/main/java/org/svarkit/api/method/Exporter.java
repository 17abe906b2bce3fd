package org.svarkit.api.method;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.svarkit.api.result.Results;

/**
 * Writes results as files.
 *
 * @param <O> the record of the method's options
 */
public interface Exporter<O extends Record> extends Method<O> {

    /**
     * Writes its files into the folder.
     *
     * @param folder a staging folder, shared by the exporters of one run, the default ones first and at once; the engine moves its files into place
     */
    void export(Results results, Path folder, O options) throws IOException;

    /**
     * The paths of the arrays whose {@link org.svarkit.api.result.LabelledArray#draws} it needs. Stored results have none, so it
     * is not run on them again; files with {@code .draws.} in their names are then kept as they are.
     */
    default List<String> draws(O options) {
        return List.of();
    }
}
