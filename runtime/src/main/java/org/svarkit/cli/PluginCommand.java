package org.svarkit.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.run.Plugins;
import org.svarkit.runtime.Installation;
import org.svarkit.runtime.SvarKit;

/** {@code svar plugin}. */
final class PluginCommand implements Command {
    private static final List<String> VERBS = List.of("new", "install", "list", "remove");

    @Override
    public String name() {
        return "plugin";
    }

    @Override
    public String operands() {
        return "new NAME | install JAR | list | remove SYMBOLIC-NAME";
    }

    @Override
    public String summary() {
        return "Starts a plugin project, or manages the installed plugins.";
    }

    @Override
    public List<Flag> flags() {
        return List.of();
    }

    @Override
    public void run(Arguments arguments, Console console) {
        String verb = VERBS.get(
                Names.indexOf("", "plugin command", arguments.operands(1, 2).get(0), VERBS));
        int count = verb.equals("list") ? 1 : 2;
        String operand = arguments.operands(count, count).get(count - 1);
        try {
            if (verb.equals("new")) {
                new PluginProject(Installation.locate(), operand).write(Path.of(operand));
                console.out()
                        .println("Wrote the project " + operand
                                + ". Build it there with 'mvn package', then run 'svar plugin install " + operand
                                + "/target/" + operand + ".jar'.");
                return;
            }
            try (SvarKit kit = Platform.start(arguments, console)) {
                switch (verb) {
                    case "install" -> install(kit.plugins(), Path.of(operand), console);
                    case "remove" -> remove(kit.plugins(), operand, console);
                    default ->
                        console.out()
                                .println(
                                        kit.plugins().list().isEmpty()
                                                ? "No plugins are installed."
                                                : kit.plugins().list().stream()
                                                        .map(plugin -> plugin + "\n  SHA-256 " + plugin.sha256())
                                                        .collect(Collectors.joining("\n")));
                }
            }
        } catch (IOException failure) {
            throw new InputException(
                    "A file cannot be written (" + failure + "). Check the folder's permissions and free space.");
        }
    }

    private static void install(Plugins plugins, Path jar, Console console) throws IOException {
        List<Plugins.Plugin> before = plugins.list();
        Plugins.Plugin plugin = plugins.install(jar);
        Home home = Home.locate();
        home.keep(plugin);
        for (Plugins.Plugin old : before) {
            // One that was put into the folder by hand has another file name, and might win at the next start.
            if (old.symbolicName().equals(plugin.symbolicName())
                    && !old.source().equals(home.jarOf(old.symbolicName()))) {
                Files.deleteIfExists(old.source());
            }
        }
        console.out().println("Installed " + plugin + ". It runs with your rights.");
    }

    /** A plugin that no longer starts is not listed, but can be removed all the same. */
    private static void remove(Plugins plugins, String name, Console console) throws IOException {
        Path jar = plugins.list().stream()
                .filter(plugin -> plugin.symbolicName().equals(name))
                .findFirst()
                .map(Plugins.Plugin::source)
                .orElse(Home.locate().jarOf(name));
        if (!name.matches("\\w[\\w.-]*") || !Files.deleteIfExists(jar)) {
            throw new InputException(Names.unknown(
                    "installed plugin",
                    name,
                    plugins.list().stream().map(Plugins.Plugin::symbolicName).toList()));
        }
        console.out().println("Removed " + name + ".");
    }
}
