package org.svarkit.api.run;

import java.nio.file.Path;
import org.osgi.annotation.versioning.ProviderType;

/** The Gogo shell on this process's standard streams. */
@ProviderType
public interface Shell {

    /** Reads commands until the user leaves. */
    void interact(Path historyFile, Monitor monitor);

    /** Runs a script, and throws at its first error as {@link AnalysisRunner} would. */
    void run(Path script, Monitor monitor);
}
