package org.svarkit.api.run;

import java.nio.file.Path;

/** The Gogo shell on this process's standard streams. */
public interface Shell {

    /** Reads commands until the user leaves. */
    void interact(Path historyFile, Monitor monitor);

    /** Runs a script, and throws at its first error as {@link AnalysisRunner} would. */
    void run(Path script, Monitor monitor);
}
