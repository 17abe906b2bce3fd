package org.svarkit.engine.options;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.svarkit.api.data.Series;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.Option;

/** What the names in a step's options can refer to. */
public interface Scope {

    /** The known names of this kind; empty if they cannot be told yet. */
    Optional<List<String>> names(Option.Refers kind);

    Series series(String name);

    Path file(String name);

    /** Where a file of this name is to be written. */
    Path target(String name);

    Configured<?> step(Class<?> kind, Map<?, ?> keys);
}
