package org.svarkit.api.run;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.osgi.annotation.versioning.ProviderType;
import org.svarkit.api.Names;

/**
 * Installs, replaces and removes plugins while analyses run. A run finishes on the versions that it started with.
 * Plugins run with the user's rights. Nothing here outlasts the runtime.
 */
@ProviderType
public interface Plugins {
    /** The framework property that, if set, lists the only SHA-256 checksums that may be installed, between commas. */
    String ALLOWED = "svarkit.plugins.allowed";

    /**
     * An installed plugin.
     *
     * @param symbolicName its {@code Bundle-SymbolicName}
     * @param version its {@code Bundle-Version}
     * @param methods the names of its methods
     * @param source the jar that it was read from
     * @param sha256 the checksum of its jar, in hexadecimal
     * @param bundleId its number in the framework
     */
    record Plugin(
            String symbolicName, String version, List<String> methods, Path source, String sha256, long bundleId) {
        /** A warning, if this version is lower than the one that it has replaced. */
        public Optional<String> downgradeFrom(Plugin replaced) {
            return Arrays.compare(numbers(version), numbers(replaced.version)) < 0
                    ? Optional.of(
                            "this is a downgrade of " + symbolicName + " from " + replaced.version + " to " + version
                                    + ". Analyses that were written for the later version may fail or give other results.")
                    : Optional.empty();
        }

        private static int[] numbers(String version) {
            return Arrays.stream(version.split("\\."))
                    .limit(3)
                    .mapToInt(Integer::parseInt)
                    .toArray();
        }

        @Override
        public String toString() {
            return symbolicName + " " + version + (methods.isEmpty() ? "" : " (" + Names.list(methods) + ")");
        }
    }

    /**
     * Installs a jar, in place of any plugin of the same symbolic name.
     *
     * @throws org.svarkit.api.InputException with the cause if it does not resolve or start; the earlier version then stays
     */
    Plugin install(Path jar);

    /** Withdraws a plugin from new runs, and unloads it when its last run has ended. */
    void remove(String symbolicName);

    /** The installed plugins, by symbolic name. */
    List<Plugin> list();

    /** Installs the jars in a folder; of two versions of one plugin, the higher. Returns why any were refused. */
    List<String> load(Path folder);

    /** Loads a folder, and from then on follows it as jars are added, replaced and deleted. */
    void watch(Path folder, Consumer<String> news);

    /** Brings the watched folders up to date now, without waiting for the next look at them. */
    void refresh();
}
