package org.svarkit.itests.release;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.svarkit.itests.harness.Launch;
import org.svarkit.itests.harness.Places;

/**
 * What each method of a release gave, in {@code itests/releases/VERSION-methods}. Its archive has, for each case, the
 * analysis {@code CASE.json}, which names the provider of each step, and {@code CASE/results.json}. The data and the
 * saved draws lie beside them.
 */
record MethodsRecord(Path folder) {
    private static final String SUFFIX = "-methods";

    static MethodsRecord named(String version) {
        return new MethodsRecord(Release.ALL.resolve(version + SUFFIX));
    }

    static List<MethodsRecord> all() throws IOException {
        try (Stream<Path> folders = Files.list(Release.ALL)) {
            return folders.filter(folder -> folder.toString().endsWith(SUFFIX))
                    .sorted()
                    .map(MethodsRecord::new)
                    .toList();
        }
    }

    /** The list of results that have changed since. It stands outside the record, which is never edited. */
    Path corrections() {
        return folder.resolveSibling(toString().replace(SUFFIX, "-corrected.txt"));
    }

    private Path archive() {
        return folder.resolve("analyses.tar.xz");
    }

    /** The cases have their data and most models in common, which a solid archive stores once. */
    void pack(Path files) throws IOException {
        Files.createDirectories(folder);
        Launch.of(Launch.command(
                                "sh",
                                "-c",
                                "tar cJf \"$0\" --owner=0 --group=0 *.json *.csv *.draws */results.json",
                                archive())
                        .directory(files.toFile()))
                .assertDone();
    }

    /** Into a new folder. */
    Path unpack() {
        Path files = Places.scratch();
        Launch.of(Launch.command("tar", "xJf", archive(), "-C", files)).assertDone();
        return files;
    }

    @Override
    public String toString() {
        return folder.getFileName().toString();
    }
}
