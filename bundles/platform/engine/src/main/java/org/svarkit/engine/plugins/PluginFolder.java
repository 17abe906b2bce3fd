package org.svarkit.engine.plugins;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.osgi.framework.Version;
import org.svarkit.api.InputException;
import org.svarkit.api.run.Plugins;

/** Follows the jars in one folder. */
final class PluginFolder {
    private final Path folder;
    private final Installer installer;
    private final Consumer<String> news;
    private final Map<Path, Seen> handled = new HashMap<>();
    private Map<Path, String> lastLook = Map.of();

    /** @param symbolicName empty if the jar was refused */
    private record Seen(String stamp, String symbolicName) {}

    PluginFolder(Path folder, Installer installer, Consumer<String> news) {
        if (!Files.isDirectory(folder)) {
            throw new InputException("There is no folder of plugins " + folder + ".");
        }
        this.folder = folder.toAbsolutePath();
        this.installer = installer;
        this.news = news;
    }

    /**
     * Installs the jars that are new or changed, and returns why any were refused.
     *
     * @param settledOnly passes over jars that have changed since the last look, as they may still be being copied
     */
    List<String> installChanges(boolean settledOnly) {
        Map<Path, String> before = lastLook;
        Map<Path, String> stamps = look();
        lastLook = stamps;
        handled.keySet().retainAll(stamps.keySet());
        List<Path> pending = new ArrayList<>();
        stamps.forEach((jar, stamp) -> {
            Seen seen = handled.get(jar);
            if ((seen == null || !seen.stamp().equals(stamp)) && (!settledOnly || stamp.equals(before.get(jar)))) {
                pending.add(jar);
            }
        });
        pending.sort(Comparator.comparing(PluginFolder::version));
        Map<Path, String> refusals = new LinkedHashMap<>();
        // One jar may need another, so the refused ones are tried again for as long as any other succeeds.
        for (int left = Integer.MAX_VALUE; pending.size() < left; ) {
            left = pending.size();
            refusals.clear();
            pending.removeIf(jar -> install(jar, stamps.getOrDefault(jar, ""), refusals));
        }
        refusals.values().forEach(news);
        return List.copyOf(refusals.values());
    }

    /** The plugins from this folder whose jar is gone. */
    List<Plugins.Plugin> orphans() {
        return installer.list().stream()
                .filter(plugin -> folder.equals(plugin.source().getParent()) && !Files.exists(plugin.source()))
                .toList();
    }

    /** Has the next look install this folder's jars of a plugin again. */
    void forget(String symbolicName) {
        handled.values().removeIf(seen -> seen.symbolicName().equals(symbolicName));
    }

    void tell(String message) {
        news.accept(message);
    }

    private boolean install(Path jar, String stamp, Map<Path, String> refusals) {
        try {
            Plugins.Plugin plugin = installer.install(jar);
            handled.put(jar, new Seen(stamp, plugin.symbolicName()));
            news.accept("Installed " + plugin + ".");
            return true;
        } catch (InputException refusal) {
            handled.put(jar, new Seen(stamp, ""));
            refusals.put(jar, refusal.getMessage());
            return false;
        }
    }

    private Map<Path, String> look() {
        Map<Path, String> stamps = new TreeMap<>();
        File[] jars = folder.toFile().listFiles((parent, name) -> name.endsWith(".jar") && !name.startsWith("."));
        for (File jar : jars == null ? new File[0] : jars) {
            stamp(jar.toPath()).ifPresent(stamp -> stamps.put(jar.toPath(), stamp));
        }
        return stamps;
    }

    private static Optional<String> stamp(Path jar) {
        try {
            BasicFileAttributes file = Files.readAttributes(jar, BasicFileAttributes.class);
            return Optional.of(
                    file.size() + " " + file.lastModifiedTime().to(TimeUnit.NANOSECONDS) + " " + file.fileKey());
        } catch (IOException justDeleted) {
            return Optional.empty();
        }
    }

    private static Version version(Path jar) {
        try {
            return PluginJar.of(jar).version();
        } catch (IOException | InputException refusedWhenInstalled) {
            return Version.emptyVersion;
        }
    }
}
