package org.svarkit.api.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.svarkit.api.InputException;

/**
 * The folder that holds every file which an analysis may name. Links that lead out of it count as outside.
 *
 * @param folder made absolute
 * @param isWritable whether the analysis may write files there, as to save its draws
 */
public record Root(Path folder, boolean isWritable) {

    /**
     * Checks the folder.
     *
     * @throws InputException if there is no such folder
     */
    public Root {
        if (!Files.isDirectory(folder)) {
            throw new InputException("root", folder + " is not a folder.");
        }
        folder = folder.toAbsolutePath().normalize();
    }

    /**
     * The real path of a file or folder inside the root, which need not exist yet. The answer for a path outside does not depend
     * on what is there.
     */
    public Optional<Path> confine(Path path) {
        try {
            Path real = folder.toRealPath();
            Path named = path.toAbsolutePath().normalize();
            if (!named.startsWith(folder) && !named.startsWith(real)) {
                return Optional.empty();
            }
            Path reached = real;
            // Step by step, so that no link is followed out of the root and back in.
            for (Path name : (named.startsWith(real) ? real : folder).relativize(named)) {
                reached = reached.resolve(name);
                if (Files.isSymbolicLink(reached)) {
                    reached = reached.toRealPath();
                    if (!reached.startsWith(real)) {
                        return Optional.empty();
                    }
                }
            }
            return Optional.of(reached);
        } catch (IOException leadsNowhere) {
            return Optional.empty();
        }
    }

    /**
     * As {@link #confine}, but refuses.
     *
     * @throws InputException under this key if the path is outside
     */
    public Path require(String key, Path path) {
        return confine(path)
                .orElseThrow(() -> new InputException(
                        key, "'" + path + "' is outside the folder that this run may use. Name a place inside it."));
    }
}
