package org.svarkit.engine.plan;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.result.Warning;
import org.svarkit.api.run.Root;
import org.svarkit.engine.registry.Checksums;

/** Finds the files that an analysis names, and remembers their checksums for the provenance. */
public final class FileFinder {
    private static final long LARGEST = 1L << 30;

    private final List<Path> folders;
    private final Optional<Root> root;
    private final Consumer<Warning> warnings;
    private final Map<String, String> checksums = Collections.synchronizedMap(new LinkedHashMap<>());

    private final Map<String, Path> shipped;
    private final Map<String, Path> found = new ConcurrentHashMap<>();

    public FileFinder(List<Path> folders, Consumer<Warning> warnings) {
        this(folders, Optional.empty(), Map.of(), warnings);
    }

    /** @param shipped the files that came with work from another process, by name */
    public FileFinder(List<Path> folders, Optional<Root> root, Map<String, Path> shipped, Consumer<Warning> warnings) {
        this.root = root;
        this.shipped = shipped;
        this.folders = folders;
        this.warnings = warnings;
    }

    /** @return an absolute path, so that the analysis as run can be run again from anywhere */
    public Path find(String name) {
        try {
            Path given = Path.of(name);
            Path file = Optional.ofNullable(shipped.get(name))
                    .or(() -> first(given))
                    .or(() -> moved(given))
                    .orElseThrow(() -> root.isPresent()
                            ? new InputException("there is no file '" + name
                                    + "' in the folder that this run may use. Check its name, or put it there.")
                            : new InputException("there is no file '" + name + "'"
                                    + (given.isAbsolute()
                                            ? ""
                                            : " in "
                                                    + Names.list(folders.stream()
                                                            .map(folder -> folder.toAbsolutePath()
                                                                    .normalize()
                                                                    .toString())
                                                            .toList()))
                                    + ". Check its name, or give its folder with --data."));
            if (Files.size(file) > LARGEST) {
                throw new InputException(
                        name + " is larger than 1 GiB, the limit for a file. Keep only the series that you need.");
            }
            checksums.put(name, Checksums.sha256(file));
            found.put(name, file);
            return file;
        } catch (InvalidPathException | IOException unreadable) {
            throw new InputException("the file '" + name + "' cannot be read (" + unreadable.getMessage() + ").");
        }
    }

    /** The absolute path of a file to write, in the first of the folders. */
    public Path place(String name) {
        try {
            if (!shipped.isEmpty()) {
                // Only the process that handed out the work writes, and its folders need not exist here.
                return Path.of(System.getProperty("java.io.tmpdir"), "svarkit-unwritten");
            }
            if (root.filter(given -> !given.isWritable()).isPresent()) {
                throw new InputException("this run may write no files. Remove this key.");
            }
            Path file = (folders.isEmpty() ? Path.of(name) : folders.get(0).resolve(name))
                    .toAbsolutePath()
                    .normalize();
            return root.map(given -> given.require("", file)).orElse(file);
        } catch (InvalidPathException invalid) {
            throw new InputException("'" + name + "' cannot name a file (" + invalid.getMessage() + ").");
        }
    }

    /** The files found so far, by name. */
    public Map<String, Path> found() {
        return found;
    }

    public Map<String, String> checksums() {
        return checksums;
    }

    private Optional<Path> first(Path given) {
        return folders.stream()
                .map(folder -> folder.resolve(given).toAbsolutePath())
                .flatMap(file ->
                        root.map(confined -> confined.confine(file).stream()).orElse(Stream.of(file)))
                .filter(Files::isRegularFile)
                .map(file -> Files.isRegularFile(file.normalize()) ? file.normalize() : file)
                .findFirst();
    }

    /** An analysis from another machine has absolute paths that lead nowhere here. */
    private Optional<Path> moved(Path given) {
        Optional<Path> found =
                given.isAbsolute() && given.getFileName() != null ? first(given.getFileName()) : Optional.empty();
        found.ifPresent(file -> warnings.accept(new Warning(
                "file-moved",
                "There is no file " + given + (root.isPresent() ? " for this run" : "") + ", so " + file
                        + " was read in its place.")));
        return found;
    }
}
