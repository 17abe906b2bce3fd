package org.svarkit.itests.harness;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Assumptions;

/** The folders that the tests use. */
public final class Places {
    private Places() {}

    /** The checkout. */
    public static Path root() {
        return Path.of(System.getProperty("svarkit.root"));
    }

    /** The built product. */
    public static Path installation() {
        return Path.of(System.getProperty("svarkit.installation"));
    }

    /** A file of the reference material. Where that is absent the test is skipped, or fails if it is required. */
    public static Path shared(String name) {
        Path folder =
                Path.of(System.getProperty("shared.folder")).toAbsolutePath().normalize();
        if (!Boolean.getBoolean("shared.required")) {
            Assumptions.assumeTrue(Files.isDirectory(folder), "no reference material in " + folder);
        }
        if (!Files.exists(folder.resolve(name))) {
            throw new AssertionError("missing reference file " + folder.resolve(name));
        }
        return folder.resolve(name);
    }

    public static Path example(String name) {
        return installation().resolve("examples").resolve(name);
    }

    /** A new empty folder under the build directory. */
    public static Path scratch() {
        try {
            return Files.createTempDirectory(
                    Files.createDirectories(Path.of(System.getProperty("svarkit.scratch"))), "test");
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    public static Path write(Path file, String text) {
        try {
            Files.createDirectories(file.getParent());
            return Files.writeString(file, text);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    public static String read(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
