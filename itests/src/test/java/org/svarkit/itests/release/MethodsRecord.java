package org.svarkit.itests.release;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.svarkit.fixtures.Places;
import org.svarkit.itests.harness.Launch;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZInputStream;
import org.tukaani.xz.XZOutputStream;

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
        Path tar = Places.scratch().resolve("analyses.tar");
        Launch.of(Launch.command(
                                "sh",
                                "-c",
                                "tar cf \"$0\" --owner=0 --group=0 *.json *.csv *.draws */results.json",
                                tar)
                        .directory(files.toFile()))
                .assertDone();
        try (OutputStream packed = new XZOutputStream(Files.newOutputStream(archive()), new LZMA2Options())) {
            Files.copy(tar, packed);
        }
    }

    /** Into a new folder. */
    Path unpack() {
        Path files = Places.scratch();
        Path tar = Places.scratch().resolve("analyses.tar");
        try (InputStream packed = new XZInputStream(new BufferedInputStream(Files.newInputStream(archive())))) {
            Files.copy(packed, tar);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        Launch.of(Launch.command("tar", "xf", tar, "-C", files)).assertDone();
        return files;
    }

    @Override
    public String toString() {
        return folder.getFileName().toString();
    }
}
