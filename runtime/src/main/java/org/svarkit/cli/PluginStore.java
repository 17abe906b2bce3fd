package org.svarkit.cli;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import org.osgi.framework.Constants;
import org.osgi.framework.Version;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Downloads;
import org.svarkit.api.run.Plugins;
import org.svarkit.runtime.SvarKit;

/** The user's installed plugins. No code of a download runs before its checksum and name are checked. */
record PluginStore(SvarKit kit, Fetcher fetcher, Arguments arguments, Console console) {
    static final Command.Flag SHA256 = new Command.Flag("sha256", "CHECKSUM", "Refuses a jar with another SHA-256.");

    /** A jar that has been fetched and not yet started. Its name is empty if it is no bundle. */
    private record Candidate(Path file, String name, Version version, String sha256, PluginSource origin) {}

    void install(String source) throws IOException {
        boolean isName = source.matches("\\w[\\w.-]*")
                && !source.endsWith(".jar")
                && !Files.isRegularFile(Path.of(source))
                && fetcher.indexLocation().isPresent();
        keep(
                isName
                        ? listed(fetcher.requiredIndex(), source, fetcher.repositories())
                        : fetch(source, fetcher.repositories(), ""));
    }

    /** One plugin's failure does not hold up the others. */
    void update(List<String> names) throws IOException {
        if (arguments.has(SHA256.name()) && names.size() != 1) {
            throw new InputException("--sha256", "name the one plugin that it is for.");
        }
        List<Plugins.Plugin> plugins = names.isEmpty()
                ? kit.plugins().list()
                : names.stream()
                        .map(name -> installed(name).orElseThrow(() -> unknown(name)))
                        .toList();
        List<String> refusals = new ArrayList<>();
        for (Plugins.Plugin plugin : plugins) {
            try {
                update(plugin);
            } catch (InputException refusal) {
                refusals.add(plugin.symbolicName() + " stays at " + plugin.version() + ". " + refusal.getMessage());
            }
        }
        if (!refusals.isEmpty()) {
            throw new InputException(String.join("\n", refusals));
        } else if (plugins.isEmpty()) {
            console.out().println(list());
        }
    }

    private void update(Plugins.Plugin plugin) throws IOException {
        Optional<PluginSource> origin = PluginSource.of(plugin);
        String name = plugin.symbolicName();
        if (origin.isEmpty() || (origin.get().isPinned() && !arguments.has(SHA256.name()))) {
            console.out()
                    .println(name + " stays at " + plugin.version()
                            + (origin.isEmpty()
                                    ? ": its source is not known. Install it once more from there."
                                    : ": it was installed by its checksum. Give the new one with --sha256."));
            return;
        }
        List<String> repositories =
                fetcher.repositories().isEmpty() ? origin.get().repositories() : fetcher.repositories();
        String source = origin.get().source();
        Candidate newest = origin.get().index().isEmpty()
                ? fetch(
                        Downloads.isCoordinates(source) ? source.substring(0, source.lastIndexOf(':')) : source,
                        repositories,
                        "")
                : listed(
                        fetcher.index(arguments
                                .value(Fetcher.INDEX.name())
                                .orElse(origin.get().index())),
                        name,
                        repositories);
        requireName(newest, name);
        if (newest.sha256().equals(plugin.sha256())
                || newest.version().compareTo(Version.parseVersion(plugin.version())) < 0) {
            console.out().println(name + " " + plugin.version() + " is up to date.");
        } else {
            keep(newest);
        }
    }

    private Candidate listed(PluginIndex index, String name, List<String> repositories) throws IOException {
        PluginIndex.Listing listing = index.require(name);
        Candidate candidate = fetch(listing.source(), repositories, index.location());
        requireChecksum(candidate, listing.sha256());
        requireName(candidate, name);
        return candidate;
    }

    private Candidate fetch(String source, List<String> repositories, String index) throws IOException {
        Fetcher.Fetched fetched = fetcher.fetch(source, repositories);
        PluginSource origin = new PluginSource(fetched.source(), repositories, index, arguments.has(SHA256.name()));
        String name = "";
        Version version = Version.emptyVersion;
        try (JarFile jar = new JarFile(fetched.file().toFile())) {
            Attributes headers = Objects.requireNonNullElse(jar.getManifest(), new Manifest())
                    .getMainAttributes();
            name = Objects.requireNonNullElse(headers.getValue(Constants.BUNDLE_SYMBOLICNAME), "")
                    .split(";", 2)[0]
                    .strip();
            version = Version.parseVersion(headers.getValue(Constants.BUNDLE_VERSION));
        } catch (IOException | IllegalArgumentException malformed) {
            // The installer refuses it with the cause.
        }
        Candidate candidate = new Candidate(fetched.file(), name, version, sha256(fetched.file()), origin);
        arguments.value(SHA256.name()).ifPresent(expected -> requireChecksum(candidate, expected));
        return candidate;
    }

    private static String sha256(Path file) throws IOException {
        try (DigestInputStream bytes =
                new DigestInputStream(Files.newInputStream(file), MessageDigest.getInstance("SHA-256"))) {
            bytes.transferTo(OutputStream.nullOutputStream());
            return HexFormat.of().formatHex(bytes.getMessageDigest().digest());
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    private static void requireChecksum(Candidate candidate, String expected) {
        if (!candidate.sha256().equalsIgnoreCase(expected.strip())) {
            throw new InputException("The plugin " + candidate.origin().source() + " is refused: its SHA-256 is "
                    + candidate.sha256() + ", not " + expected + ". It is damaged, or is not the jar that was meant.");
        }
    }

    private static void requireName(Candidate candidate, String expected) {
        if (!candidate.name().equals(expected)) {
            throw new InputException("The plugin " + candidate.origin().source() + " is refused: it is "
                    + (candidate.name().isEmpty() ? "no bundle" : candidate.name()) + ", not " + expected + ".");
        }
    }

    private void keep(Candidate candidate) throws IOException {
        Optional<Plugins.Plugin> old = installed(candidate.name());
        Plugins.Plugin plugin;
        try {
            plugin = kit.plugins().install(candidate.file());
        } catch (InputException refusal) {
            throw new InputException(refusal.getMessage()
                    .replace(candidate.file().toString(), candidate.origin().source()));
        }
        Home home = Home.locate();
        home.keep(plugin);
        candidate.origin().keep(plugin);
        if (old.isPresent()) {
            // One that was put into the folder by hand has another file name, and might win at the next start.
            if (!old.get().source().equals(home.jarOf(plugin.symbolicName()))) {
                Files.deleteIfExists(old.get().source());
            }
            plugin.downgradeFrom(old.get()).ifPresent(warning -> console.err().println("Warning: " + warning));
        }
        if (!candidate.origin().isPinned()
                && (candidate.origin().index().isEmpty()
                                ? candidate.origin().source()
                                : candidate.origin().index())
                        .matches("(?i)http://(?!(127\\.0\\.0\\.1|localhost)[:/]).*")) {
            console.err()
                    .println(
                            "Warning: it came over plain http, where it can be changed on the way. Use https, or give --sha256.");
        }
        console.out().println("Installed " + plugin + ". It runs with your rights.");
    }

    /** A plugin that no longer starts is not listed, but can be removed all the same. */
    void remove(String name) throws IOException {
        Path jar =
                installed(name).map(Plugins.Plugin::source).orElse(Home.locate().jarOf(name));
        if (!name.matches("\\w[\\w.-]*") || !Files.deleteIfExists(jar)) {
            throw unknown(name);
        }
        Files.deleteIfExists(PluginSource.fileOf(name));
        console.out().println("Removed " + name + ".");
    }

    String list() {
        return kit.plugins().list().isEmpty()
                ? "No plugins are installed."
                : kit.plugins().list().stream()
                        .map(plugin -> plugin + "\n  SHA-256 " + plugin.sha256())
                        .collect(Collectors.joining("\n"));
    }

    /** Of an installed plugin, or else of one in the index. */
    String info(String name) throws IOException {
        if (installed(name).isEmpty() && fetcher.indexLocation().isPresent()) {
            PluginIndex.Listing listing = fetcher.requiredIndex().require(name);
            return listing.text() + "  Source   " + listing.source() + "\n  SHA-256  " + listing.sha256()
                    + "\nIt is not installed.\n";
        }
        Plugins.Plugin plugin = installed(name).orElseThrow(() -> unknown(name));
        Optional<String> source = PluginSource.of(plugin).map(PluginSource::source);
        Map<String, Object> required = new LinkedHashMap<>(Map.of("plugin", name));
        required.put("version", plugin.version());
        source.filter(Fetcher::isRemote).ifPresent(from -> required.put("source", from));
        return name + " " + plugin.version() + "\n  Source   " + source.orElse("not known") + "\n  SHA-256  "
                + plugin.sha256() + "\n  File     " + plugin.source() + "\n"
                + kit.runner().methods().stream()
                        .filter(method -> method.provider().equals(name))
                        .map(method -> "  " + method.kind() + " " + method.method() + ": " + method.summary() + "\n")
                        .collect(Collectors.joining())
                + "An analysis that uses it can say: \"requires\": ["
                + kit.runner()
                        .format(new Analysis(required))
                        .replaceAll("(?<=,)\\n +", " ")
                        .replaceAll("\\n *", "") + "]\n";
    }

    private Optional<Plugins.Plugin> installed(String name) {
        return kit.plugins().list().stream()
                .filter(plugin -> plugin.symbolicName().equals(name))
                .findFirst();
    }

    private InputException unknown(String name) {
        return new InputException(Names.unknown(
                "installed plugin",
                name,
                kit.plugins().list().stream().map(Plugins.Plugin::symbolicName).toList()));
    }
}
