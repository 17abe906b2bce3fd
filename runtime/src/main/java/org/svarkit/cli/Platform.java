package org.svarkit.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.svarkit.api.InputException;
import org.svarkit.runtime.QuickStart;
import org.svarkit.runtime.SvarKit;

/** Starts the platform for a command. */
final class Platform {
    static final Command.Flag PLUGINS =
            new Command.Flag("plugins", "DIR", "A folder of plugins to use for this command only.");

    private Platform() {}

    /** For a command that only needs the runner. It starts in a fraction of the time if there is no plugin to load. */
    static SvarKit startForAnalyses(Arguments arguments, Console console) {
        String[] installed = Home.locate().plugins().toFile().list();
        boolean needsFramework =
                (installed != null && installed.length > 0) || arguments.has(PLUGINS.name()) || arguments.has("master");
        Optional<SvarKit> quick = needsFramework ? Optional.empty() : QuickStart.attempt();
        return quick.isPresent() ? quick.get() : start(arguments, console);
    }

    /** With the user's installed plugins, of which a broken one is only reported, and those of {@code --plugins}. */
    static SvarKit start(Arguments arguments, Console console) {
        SvarKit kit = SvarKit.start();
        try {
            Path installed = Home.locate().plugins();
            if (Files.isDirectory(installed)) {
                kit.plugins().load(installed).forEach(refusal -> console.err().println("Warning: " + refusal));
            }
            for (String folder : arguments.values(PLUGINS.name())) {
                List<String> refusals = kit.plugins().load(Path.of(folder));
                if (!refusals.isEmpty()) {
                    throw new InputException(refusals.get(0));
                }
            }
            return kit;
        } catch (RuntimeException | Error failure) {
            kit.close();
            throw failure;
        }
    }

    /** For a command that stays: follows the installed plugins and those of {@code --plugins} as they change. */
    static void watch(SvarKit kit, Arguments arguments, Console console) {
        Path installed = Home.locate().plugins();
        // In a home that cannot be written there is nothing to watch, and the command works without.
        if (installed.toFile().mkdirs() || Files.isDirectory(installed)) {
            kit.plugins().watch(installed, console.err()::println);
        }
        arguments
                .values(PLUGINS.name())
                .forEach(folder -> kit.plugins().watch(Path.of(folder), console.err()::println));
    }
}
