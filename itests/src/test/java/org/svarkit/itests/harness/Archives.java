package org.svarkit.itests.harness;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.svarkit.fixtures.Places;

/** The archives that users download. Tests that need one are skipped in a quick build, which makes none. */
public final class Archives {
    private Archives() {}

    public static Path find(String ending) throws IOException {
        try (Stream<Path> files = Files.list(Places.installation().getParent())) {
            Optional<Path> found =
                    files.filter(file -> file.toString().endsWith(ending)).findFirst();
            Assumptions.assumeTrue(found.isPresent(), "a quick build makes no archives");
            return found.orElseThrow();
        }
    }

    /** Returns the folder, which then holds {@code bin/svar}. */
    public static Path unpack(Path folder) throws IOException {
        Launch.of(Launch.command(
                        "tar", "xzf", find(".tar.gz"), "--strip-components=1", "-C", Files.createDirectories(folder)))
                .assertDone();
        return folder;
    }
}
