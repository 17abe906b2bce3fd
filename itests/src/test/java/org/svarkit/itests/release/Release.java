package org.svarkit.itests.release;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.svarkit.fixtures.Places;
import org.svarkit.itests.harness.Launch;

/** The record of one release in {@code itests/releases}: its public code and names, and what a user stored with it. */
record Release(Path folder) {
    /** The jars that programs compile against, and the package of each that is public although it is no bundle. */
    static final Map<String, String> PUBLIC_JARS = Map.of(
            "svarkit-api", "",
            "svarkit-numerics", "",
            "svarkit-expressions", "",
            "svarkit-runtime", "org.svarkit.runtime",
            "svarkit-testkit", "org.svarkit.testkit");

    static final String SCHEME = "released-scheme";
    static final Path ALL = Places.root().resolve("itests/releases");

    static Release named(String version) {
        return new Release(ALL.resolve(version));
    }

    static List<Release> all() throws IOException {
        try (Stream<Path> folders = Files.list(ALL)) {
            return folders.map(Release::new)
                    .filter(release -> Files.exists(release.names()))
                    .sorted(Comparator.comparing(Release::folder))
                    .toList();
        }
    }

    Path jar(String name) {
        return folder.resolve("jars").resolve(name + ".jar");
    }

    Path names() {
        return folder.resolve("names.txt");
    }

    Path analysis() {
        return folder.resolve("analysis.json");
    }

    Path results() {
        return folder.resolve("results");
    }

    Path draws() {
        return folder.resolve("posterior.draws");
    }

    /** The state under SVARKIT_HOME, with the compiled plugin installed. */
    Path home() {
        return folder.resolve("home");
    }

    ProcessBuilder svar(Path home, Object... arguments) {
        ProcessBuilder command = Launch.launcher(arguments);
        command.environment().put("SVARKIT_HOME", home.toString());
        return command;
    }

    @Override
    public String toString() {
        return folder.getFileName().toString();
    }
}
