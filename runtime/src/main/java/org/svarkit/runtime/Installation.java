package org.svarkit.runtime;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.svarkit.api.InputException;

/** The folder of an installed product: {@code lib/} for the class path, {@code bundles/} for the framework. */
public record Installation(Path folder) {

    /** The folder in the system property {@code svarkit.installation}, or else the one whose {@code lib/} holds this class. */
    public static Installation locate() {
        String named = System.getProperty("svarkit.installation");
        try {
            return new Installation(
                    named != null
                            ? Path.of(named)
                            : Path.of(Installation.class
                                            .getProtectionDomain()
                                            .getCodeSource()
                                            .getLocation()
                                            .toURI())
                                    .resolveSibling("..")
                                    .normalize());
        } catch (java.net.URISyntaxException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    /** The jars in one of its folders, by name. */
    public List<Path> jars(String subfolder) {
        try {
            return Folders.jars(folder.resolve(subfolder));
        } catch (IOException missing) {
            throw new InputException(
                    "There is no SvarKit in " + folder + ": its folder '" + subfolder + "' cannot be read.");
        }
    }
}
