package org.svarkit.cli;

import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import org.svarkit.api.run.Plugins;

/**
 * Where an installed plugin came from, kept beside its jar so that it can be updated.
 *
 * @param index the location of the index that listed it, or empty
 * @param isPinned whether the user gave its checksum
 */
record PluginSource(String source, List<String> repositories, String index, boolean isPinned) {

    static Path fileOf(String symbolicName) {
        return Home.locate().plugins().resolve(symbolicName + ".source");
    }

    /** Empty for a jar that was put there by hand or by release 0.1.0. */
    static Optional<PluginSource> of(Plugins.Plugin plugin) throws IOException {
        Properties keys = new Properties();
        if (Files.exists(fileOf(plugin.symbolicName()))) {
            try (Reader text = Files.newBufferedReader(fileOf(plugin.symbolicName()))) {
                keys.load(text);
            } catch (CharacterCodingException | IllegalArgumentException damaged) {
                return Optional.empty();
            }
        }
        return plugin.sha256().equals(keys.getProperty("sha256"))
                ? Optional.of(new PluginSource(
                        keys.getProperty("source", ""),
                        keys.getProperty("repositories", "").lines().toList(),
                        keys.getProperty("index", ""),
                        Boolean.parseBoolean(keys.getProperty("pinned"))))
                : Optional.empty();
    }

    void keep(Plugins.Plugin plugin) throws IOException {
        Properties keys = new Properties();
        keys.putAll(Map.of(
                "sha256",
                plugin.sha256(),
                "source",
                source,
                "repositories",
                String.join("\n", repositories),
                "index",
                index,
                "pinned",
                Boolean.toString(isPinned)));
        try (Writer text = Files.newBufferedWriter(fileOf(plugin.symbolicName()))) {
            keys.store(text, null);
        }
    }
}
