package org.svarkit.cli;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.svarkit.api.InputException;
import org.svarkit.api.run.Downloads;
import org.svarkit.runtime.SvarKit;

/** Brings files into a temporary folder of this command, from wherever its flags say. */
final class Fetcher implements AutoCloseable {
    private static final String INDEX_VARIABLE = "SVARKIT_INDEX";
    static final Command.Flag INDEX =
            new Command.Flag("index", "URL", "An index of plugins, or its file. Default: " + INDEX_VARIABLE + ".");
    static final Command.Flag REPOSITORY = new Command.Flag(
            "repository", "[ID::]URL", "A Maven repository beside those of your settings. May be repeated.");
    static final Command.Flag SETTINGS =
            new Command.Flag("maven-settings", "FILE", "In place of .m2/settings.xml in your home folder.");
    static final Command.Flag SIZE = new Command.Flag("max-size", "MIB", "The largest download. Default: 200.");
    static final Command.Flag TIMEOUT = new Command.Flag("timeout", "SECONDS", "The longest download. Default: 300.");

    private final SvarKit kit;
    private final Arguments arguments;
    private final List<Path> files = new ArrayList<>();

    /** @param source as it is remembered: a full path, a URL, or coordinates with their version */
    record Fetched(Path file, String source) {}

    Fetcher(SvarKit kit, Arguments arguments) {
        this.kit = kit;
        this.arguments = arguments;
    }

    static boolean isRemote(String source) {
        return Downloads.isUrl(source) || (Downloads.isCoordinates(source) && !new File(source).exists());
    }

    List<String> repositories() {
        return arguments.values(REPOSITORY.name());
    }

    /** Always a copy, so that what is checked is what is kept. */
    Fetched fetch(String source, List<String> repositories) throws IOException {
        Path file = Files.createTempFile("svarkit-", ".download");
        files.add(file);
        if (isRemote(source)) {
            Downloads.Settings settings = new Downloads.Settings(
                    arguments.value(SETTINGS.name()).map(Path::of),
                    repositories,
                    positive(SIZE).map(mebibytes -> mebibytes << 20).orElse(Downloads.Settings.USUAL.mostBytes()),
                    positive(TIMEOUT).map(Duration::ofSeconds).orElse(Downloads.Settings.USUAL.longest()));
            return new Fetched(file, kit.downloads().fetch(source, settings, file));
        }
        if (!Files.isRegularFile(Path.of(source))) {
            throw new InputException(source, "there is no such file.");
        }
        try (OutputStream copy = Files.newOutputStream(file)) {
            Files.copy(Path.of(source), copy);
        }
        return new Fetched(file, Path.of(source).toAbsolutePath().normalize().toString());
    }

    private Optional<Long> positive(Command.Flag flag) {
        Optional<Long> number = arguments.number(flag.name());
        if (number.filter(given -> given < 1 || given > 1_000_000).isPresent()) {
            throw new InputException("--" + flag.name(), "give a number from 1 to 1000000.");
        }
        return number;
    }

    Optional<String> indexLocation() {
        return arguments
                .value(INDEX.name())
                .or(() -> Optional.ofNullable(System.getenv(INDEX_VARIABLE)))
                .filter(location -> !location.isEmpty());
    }

    PluginIndex requiredIndex() throws IOException {
        return index(indexLocation()
                .orElseThrow(() -> new InputException(
                        "there is no index of plugins to look in. Give its URL or file with --index, or set "
                                + INDEX_VARIABLE + ".")));
    }

    PluginIndex index(String location) throws IOException {
        Fetched fetched = fetch(location, repositories());
        return PluginIndex.read(kit.runner(), fetched.file(), fetched.source());
    }

    @Override
    public void close() {
        files.forEach(file -> file.toFile().delete());
    }
}
