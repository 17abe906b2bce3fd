package org.svarkit.engine.export;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Replaces the results in a folder. Everything is written to a staging folder first, and only then renamed into place.
 * A list of our own files lets the next run remove those that it no longer writes, and no others.
 */
final class OutputFolder implements AutoCloseable {
    private static final String LIST = ".svarkit-files";

    private final Path folder;
    private final Path staging;

    OutputFolder(Path folder) throws IOException {
        this.folder = Files.isDirectory(folder) ? folder : Files.createDirectories(folder);
        this.staging = Files.createDirectory(
                folder.resolve(".svarkit-staging-" + ProcessHandle.current().pid() + "-" + System.nanoTime()));
    }

    Path staging() {
        return staging;
    }

    List<Path> commit() throws IOException {
        List<String> written;
        try (Stream<Path> files = Files.walk(staging)) {
            written = files.filter(Files::isRegularFile)
                    .map(file -> staging.relativize(file).toString().replace(File.separatorChar, '/'))
                    .sorted()
                    .toList();
        }
        Path list = folder.resolve(LIST);
        List<String> earlier = Files.isRegularFile(list) ? Files.readAllLines(list) : List.of();
        for (String name : written) {
            Files.createDirectories(folder.toRealPath().resolve(name).getParent());
        }
        Files.write(staging.resolve(LIST), written);
        for (String name : Stream.concat(written.stream(), Stream.of(LIST)).toList()) {
            Files.move(staging.resolve(name), folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
        }
        for (String name : earlier) {
            Path file = folder.resolve(name);
            if (!written.contains(name)
                    && Files.isRegularFile(file)
                    && file.toRealPath().startsWith(folder.toRealPath())) {
                Files.delete(file);
            }
        }
        return written.stream().map(folder::resolve).toList();
    }

    @Override
    public void close() throws IOException {
        try (Stream<Path> left = Files.walk(staging)) {
            for (Path path : left.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(path);
            }
        }
    }
}
