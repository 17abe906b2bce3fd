package org.svarkit.runtime;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.svarkit.api.InputException;

/**
 * The folder of an installed product: {@code lib/} for the class path, {@code bundles/} for the framework.
 *
 * @param folder the one that holds {@code bundles/}
 */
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

    /** The checksums in {@code allowed-plugins.txt}, as {@code sha256sum} writes them; empty if there is no such list. */
    Optional<Set<String>> allowedPlugins() {
        Path list = folder.resolve("allowed-plugins.txt");
        try {
            return Files.notExists(list)
                    ? Optional.empty()
                    : Optional.of(Files.readAllLines(list).stream()
                            .map(line -> line.strip().split("\\s", 2)[0])
                            .collect(Collectors.toSet()));
        } catch (IOException unreadable) {
            throw new InputException(list + " cannot be read (" + unreadable + ").");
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
