package org.svarkit.api.run;

import java.nio.file.Path;
import java.util.List;
import org.osgi.annotation.versioning.ProviderType;

/** The Gogo shell on this process's standard streams. */
@ProviderType
public interface Shell {

    /** Reads commands until the user leaves. */
    void interact(Path historyFile, Monitor monitor);

    /** Runs a script, and throws at its first error as {@link AnalysisRunner} would. */
    void run(Path script, Monitor monitor);

    /** Runs a script whose arguments are {@code $1}, {@code $2} and so on, and together {@code $args}. */
    void run(Path script, List<String> arguments, Monitor monitor);
}
