package org.svarkit.shell;

import static org.svarkit.shell.GogoCommand.doing;
import static org.svarkit.shell.GogoCommand.printing;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.run.Plugins;

/** The commands about methods and plugins. Those named like Felix's own take the safe way of replacing a bundle. */
final class PlatformCommands {
    private PlatformCommands() {}

    static List<GogoCommand> all() {
        return List.of(
                new GogoCommand(
                        "methods",
                        "Lists the installed methods.",
                        (space, words) -> printing(() -> {
                            space.plugins().refresh();
                            return space.runner().methods().stream()
                                    .map(method -> String.format(
                                            Locale.ROOT,
                                            "%-16s %-28s %s",
                                            method.kind(),
                                            method.method(),
                                            method.summary()))
                                    .collect(Collectors.joining("\n"));
                        })),
                new GogoCommand(
                        "describe METHOD", "Shows a method's options, source and an example.", (space, words) -> {
                            String method = words.text();
                            return printing(() -> space.runner().describe(method));
                        }),
                new GogoCommand(
                        "plugins",
                        "Lists the plugins.",
                        (space, words) -> printing(() -> {
                            space.plugins().refresh();
                            return space.plugins().list().stream()
                                    .map(plugin -> plugin.bundleId() + "  " + plugin + "  " + plugin.source())
                                    .collect(Collectors.joining("\n"));
                        })),
                new GogoCommand(
                        "install JAR",
                        "Installs a plugin from a file, a URL or Maven coordinates, until the shell ends.",
                        (space, words) -> installing(space, space.installing().jar(space, words.text()))),
                new GogoCommand(
                        "update PLUGIN [JAR]",
                        "Replaces a plugin, named or numbered, by a jar or by its own file as it is now.",
                        (space, words) -> {
                            Plugins.Plugin plugin = plugin(space, words.text());
                            return installing(
                                    space,
                                    words.optional(String.class)
                                            .map(name -> space.installing().jar(space, name))
                                            .orElse(plugin.source()));
                        }),
                new GogoCommand("uninstall PLUGIN", "Removes a plugin until the shell ends.", (space, words) -> {
                    Plugins.Plugin plugin = plugin(space, words.text());
                    return doing(() -> space.plugins().remove(plugin.symbolicName()));
                }),
                new GogoCommand(
                        "watch DIR", "Follows a folder of plugins as jars come, change and go.", (space, words) -> {
                            Path folder = space.path(words.text());
                            return doing(() -> space.plugins().watch(folder, System.err::println));
                        }));
    }

    private static GogoCommand.Action installing(Workspace space, Path jar) {
        return printing(() -> space.installing().install(jar));
    }

    private static Plugins.Plugin plugin(Workspace space, String name) {
        List<Plugins.Plugin> plugins = space.plugins().list();
        return plugins.stream()
                .filter(plugin -> plugin.symbolicName().equals(name)
                        || Long.toString(plugin.bundleId()).equals(name))
                .findFirst()
                .orElseThrow(() -> new InputException(Names.unknown(
                        "plugin",
                        name,
                        plugins.stream().map(Plugins.Plugin::symbolicName).toList())));
    }
}
