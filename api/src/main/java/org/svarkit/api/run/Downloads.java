package org.svarkit.api.run;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;

/** Fetches a plugin or an index of plugins. Nothing that it fetches is installed or run. */
@ProviderType
public interface Downloads {

    /**
     * Where to look, and for how long.
     *
     * @param mavenSettings in place of the user's {@code .m2/settings.xml}, whose mirrors, proxies, servers and profiles apply
     * @param repositories each {@code URL} or {@code ID::URL}, searched before those of the settings
     * @param mostBytes of all that one call downloads
     * @param longest the time for one call
     */
    record Settings(Optional<Path> mavenSettings, List<String> repositories, long mostBytes, Duration longest) {
        /** The user's Maven settings, 200 MiB and five minutes. */
        public static final Settings USUAL =
                new Settings(Optional.empty(), List.of(), 200L << 20, Duration.ofMinutes(5));
    }

    /** Whether this is a URL of the scheme http, https or file. */
    static boolean isUrl(String source) {
        return source.matches("(?i)(https?://|file:/).*");
    }

    /** Whether this is {@code GROUP:ARTIFACT}, with or without {@code :VERSION}. */
    static boolean isCoordinates(String source) {
        return !source.endsWith(".jar") && source.matches("\\w[\\w.-]+:\\w[\\w.-]*(:[\\w\\[(][\\w.+,\\[\\]()-]*)?");
    }

    /**
     * Writes what a URL or Maven coordinates name to a file. Without a version, or with a range, it takes the highest release.
     *
     * @return the source, with the version that was chosen
     * @throws org.svarkit.api.InputException if it cannot be had within the limits
     */
    String fetch(String source, Settings settings, Path file);
}
