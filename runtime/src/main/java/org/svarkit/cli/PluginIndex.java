package org.svarkit.cli;

import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.osgi.framework.Version;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.AnalysisRunner;
import org.svarkit.api.run.Downloads;
import org.svarkit.api.run.MethodInfo;
import org.svarkit.api.run.Plugins;
import org.svarkit.runtime.SvarKit;

/**
 * A static file that lists plugins.
 *
 * @param location its URL or full path
 */
record PluginIndex(String location, List<Listing> plugins) {
    private static final long FORMAT = 1;
    private static final long LARGEST = 16 << 20;

    /** @param source a URL, a full path or Maven coordinates */
    record Listing(String name, Version version, String summary, List<String> methods, String source, String sha256) {
        String text() {
            return name + " " + version + (methods.isEmpty() ? "" : " (" + Names.list(methods) + ")") + "\n"
                    + (summary.isEmpty() ? "" : "  " + summary + "\n");
        }
    }

    static PluginIndex read(AnalysisRunner runner, Path file, String location) throws IOException {
        try {
            if (Files.size(file) > LARGEST) {
                throw new InputException("it is larger than 16 MiB.");
            }
            Object tree = runner.parseValue(new String(Files.readAllBytes(file), StandardCharsets.UTF_8)
                    .replace("\uFEFF", "")
                    .strip());
            if (!(tree instanceof Map<?, ?> keys
                    && keys.get("format") instanceof Long format
                    && keys.get("plugins") instanceof List<?> entries)) {
                throw new InputException(
                        "it must be a JSON object with \"format\" and \"plugins\". 'svar plugin index DIR' writes one.");
            }
            if (format > FORMAT) {
                throw new InputException(
                        "it has format " + format + ", and this version reads " + FORMAT + ". Use a later SvarKit.");
            }
            return new PluginIndex(
                    location,
                    entries.stream()
                            .map(entry -> listing(entry instanceof Map<?, ?> given ? given : Map.of(), location))
                            .toList());
        } catch (InputException | IllegalArgumentException malformed) {
            throw new InputException("the index " + location + " cannot be used: " + malformed.getMessage());
        }
    }

    private static Listing listing(Map<?, ?> keys, String location) {
        String source = text(keys, "source");
        if (!Downloads.isUrl(source) && !Downloads.isCoordinates(source)) {
            source = Downloads.isUrl(location)
                    ? URI.create(location).resolve(source.replace(" ", "%20")).toString()
                    : Path.of(location).resolveSibling(source).toString();
        }
        return new Listing(
                text(keys, "name"),
                Version.parseVersion(text(keys, "version")),
                keys.containsKey("summary") ? text(keys, "summary") : "",
                keys.get("methods") instanceof List<?> methods
                        ? methods.stream().map(PluginIndex::printable).toList()
                        : List.of(),
                source,
                text(keys, "sha256"));
    }

    private static String text(Map<?, ?> keys, String key) {
        if (keys.get(key) instanceof String text) {
            return printable(text);
        }
        throw new InputException("a plugin lacks the text \"" + key + "\".");
    }

    /** Someone else wrote it, and it goes to a terminal. */
    private static String printable(Object text) {
        return text.toString().replaceAll("\\p{Cc}", " ");
    }

    /** The highest version. */
    Optional<Listing> find(String name) {
        return plugins.stream()
                .filter(plugin -> plugin.name().equals(name))
                .max(Comparator.comparing(Listing::version));
    }

    Listing require(String name) {
        return find(name).orElseThrow(() -> new InputException(location, Names.unknown("plugin", name, names())));
    }

    private List<String> names() {
        return plugins.stream().map(Listing::name).distinct().sorted().toList();
    }

    /** The plugins that have all the words in their name, methods or summary. */
    String search(List<String> words) {
        String found = names().stream()
                .map(name -> require(name).text())
                .filter(text -> words.stream()
                        .allMatch(word -> text.toLowerCase(Locale.ROOT).contains(word.toLowerCase(Locale.ROOT))))
                .collect(Collectors.joining());
        return found.isEmpty() ? "No plugin in " + location + " matches.\n" : found;
    }

    /** The index of a folder's jars, to be published beside them. */
    static String write(SvarKit kit, Path folder) throws IOException {
        List<Map<String, Object>> entries = new ArrayList<>();
        // Libraries first get their turn, so that the plugins which need them start.
        kit.plugins().load(folder);
        try (Stream<Path> files = Files.list(folder)) {
            for (Path jar : files.filter(file -> file.toString().endsWith(".jar"))
                    .sorted()
                    .toList()) {
                Plugins.Plugin plugin = kit.plugins().install(jar);
                Map<String, Object> entry = new LinkedHashMap<>();
                entry.put("name", plugin.symbolicName());
                entry.put("version", plugin.version());
                entry.put(
                        "summary",
                        kit.runner().methods().stream()
                                .filter(method -> method.provider().equals(plugin.symbolicName()))
                                .map(MethodInfo::summary)
                                .collect(Collectors.joining(" ")));
                entry.put("methods", plugin.methods());
                entry.put("source", String.valueOf(jar.getFileName()));
                entry.put("sha256", plugin.sha256());
                entries.add(entry);
            }
        }
        return kit.runner().format(Analysis.EMPTY.with("format", FORMAT).with("plugins", entries));
    }
}
