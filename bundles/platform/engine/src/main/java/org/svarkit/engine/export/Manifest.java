package org.svarkit.engine.export;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;

/** The files that we wrote into a folder, each with a fingerprint. One that was changed since is the user's. */
record Manifest(Map<String, String> fingerprints) {
    static final String NAME = ".svarkit/files";

    /** Of all files under a folder. */
    static Manifest of(Path folder) throws IOException {
        Map<String, String> fingerprints = new TreeMap<>();
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                fingerprints.put(
                        folder.relativize(file).toString().replace(File.separatorChar, '/'), fingerprint(file));
            }
        }
        return new Manifest(fingerprints);
    }

    /** The files that the folder's list names, as far as they are inside it and still as we left them. */
    static Manifest read(Path folder) throws IOException {
        Map<String, String> fingerprints = new TreeMap<>();
        for (String line : lines(folder.resolve(NAME))) {
            String[] parts = line.split(" ", 2);
            if (parts.length == 2 && isInside(folder, parts[1]) && matches(folder.resolve(parts[1]), parts[0])) {
                fingerprints.put(parts[1], parts[0]);
            }
        }
        return new Manifest(fingerprints);
    }

    void write(Path folder) throws IOException {
        Files.createDirectories(folder.resolve(NAME).getParent());
        Files.write(
                folder.resolve(NAME),
                fingerprints.entrySet().stream()
                        .map(file -> file.getValue() + " " + file.getKey())
                        .toList());
    }

    Set<String> names() {
        return fingerprints.keySet();
    }

    static boolean matches(Path file, String fingerprint) throws IOException {
        return Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)
                && fingerprint(file).equals(fingerprint);
    }

    /** A list may come with a folder from elsewhere, so its names are not trusted. */
    static boolean isInside(Path folder, String name) throws IOException {
        try {
            Path file = folder.resolve(name);
            Path parent = file.getParent();
            return !name.isEmpty()
                    && file.equals(file.normalize())
                    && parent != null
                    && Files.isDirectory(parent)
                    && parent.toRealPath().startsWith(folder);
        } catch (InvalidPathException odd) {
            return false;
        }
    }

    static List<String> lines(Path file) throws IOException {
        return Files.isRegularFile(file)
                ? new String(Files.readAllBytes(file), StandardCharsets.UTF_8)
                        .lines()
                        .toList()
                : List.of();
    }

    private static String fingerprint(Path file) throws IOException {
        try (CheckedInputStream stream = new CheckedInputStream(Files.newInputStream(file), new CRC32C())) {
            return stream.transferTo(OutputStream.nullOutputStream()) + ":"
                    + Long.toHexString(stream.getChecksum().getValue());
        }
    }
}
