package org.svarkit.itests.release;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.svarkit.fixtures.Places;

/** The jars of the built product. */
final class Jars {
    private Jars() {}

    static List<Path> all() {
        try (Stream<Path> files = Files.walk(Places.installation(), 2)) {
            return files.filter(file -> file.toString().endsWith(".jar"))
                    .sorted()
                    .toList();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    static List<Path> ours() {
        return all().stream().filter(jar -> name(jar).startsWith("svarkit-")).toList();
    }

    static Path named(String name) {
        return all().stream().filter(jar -> name(jar).equals(name)).findFirst().orElseThrow();
    }

    /** The file's name without its version and ending. */
    static String name(Path jar) {
        return jar.getFileName().toString().replaceFirst("(-\\d[\\d.]*)?\\.jar$", "");
    }
}
