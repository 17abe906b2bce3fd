package org.svarkit.workbench;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.osgi.framework.Bundle;

/** The page, the questions and the examples, as this bundle holds them. */
record BundledFiles(Bundle bundle) {
    private static final String ROOT = "org/svarkit/workbench/";

    Optional<byte[]> find(String path) {
        URL entry = bundle.getEntry(ROOT + path);
        if (entry == null || path.endsWith("/")) {
            return Optional.empty();
        }
        try (InputStream stream = entry.openStream()) {
            return Optional.of(stream.readAllBytes());
        } catch (IOException damaged) {
            throw new UncheckedIOException(damaged);
        }
    }

    String text(String path) {
        return new String(find(path).orElseThrow(), StandardCharsets.UTF_8);
    }

    /** The names of a folder's JSON files, in order. */
    List<String> jsonFiles(String folder) {
        return Collections.list(bundle.getEntryPaths(ROOT + folder + "/")).stream()
                .filter(path -> path.endsWith(".json"))
                .map(path -> path.substring(path.lastIndexOf('/') + 1))
                .sorted()
                .toList();
    }
}
