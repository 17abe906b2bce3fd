package org.svarkit.runtime;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/** The bundles as the artifact {@code svarkit-embedded} carries them. */
final class PackedInstallation {
    private static final String RESOURCE = "/META-INF/svarkit/installation.zip";

    private PackedInstallation() {}

    /** An installation that the host names goes first. */
    static boolean isWanted() {
        return System.getProperty("svarkit.installation") == null
                && PackedInstallation.class.getResource(RESOURCE) != null;
    }

    static Installation unpack(Path folder) throws IOException {
        try (ZipInputStream zip = new ZipInputStream(new BufferedInputStream(
                Objects.requireNonNull(PackedInstallation.class.getResourceAsStream(RESOURCE)), 1 << 16))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                Path file = folder.resolve(entry.getName()).normalize();
                if (!entry.isDirectory() && file.startsWith(folder)) {
                    Files.createDirectories(file.getParent());
                    Files.copy(zip, file);
                }
            }
        }
        return new Installation(folder);
    }
}
