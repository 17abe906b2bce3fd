package org.svarkit.cli;

import java.nio.file.Path;
import java.util.List;
import org.svarkit.api.run.Monitor;
import org.svarkit.runtime.SvarKit;

/** {@code svar shell}. */
final class ShellCommand implements Command {
    @Override
    public String name() {
        return "shell";
    }

    @Override
    public String operands() {
        return "[SCRIPT [ARGUMENT...]]";
    }

    @Override
    public String summary() {
        return "Opens the Gogo shell, or runs a script up to its first error.";
    }

    @Override
    public List<Flag> flags() {
        return List.of(
                new Flag(Platform.PLUGINS.name(), "DIR", "A folder of plugins to watch, beside the installed ones."));
    }

    @Override
    public void run(Arguments arguments, Console console) {
        List<String> script = arguments.operands(0, Integer.MAX_VALUE);
        Home home = Home.locate();
        try (SvarKit kit = SvarKit.start()) {
            Platform.watch(kit, arguments, console);
            Monitor monitor = new ProgressOfRuns(console.err(), console.isTerminal());
            if (script.isEmpty()) {
                kit.shell().interact(home.history(), monitor);
            } else {
                kit.shell().run(Path.of(script.get(0)), script.subList(1, script.size()), monitor);
            }
        }
    }
}
