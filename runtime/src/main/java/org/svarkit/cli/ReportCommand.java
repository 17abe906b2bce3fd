package org.svarkit.cli;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.svarkit.api.run.Root;
import org.svarkit.api.run.Step;
import org.svarkit.runtime.SvarKit;

/** {@code svar report}. */
final class ReportCommand implements Command {
    @Override
    public String name() {
        return "report";
    }

    @Override
    public String operands() {
        return "DIR";
    }

    @Override
    public String summary() {
        return "Writes the report, charts and tables of stored results again, without estimating.";
    }

    @Override
    public List<Flag> flags() {
        return List.of(
                Platform.PLUGINS,
                Requests.ROOT,
                new Flag(
                        "set",
                        "KEY=VALUE",
                        "Changes a figure, a table or the theme, as in figures.fan.from=2015Q1. May be repeated."),
                new Flag(
                        "export",
                        "METHOD",
                        "Also writes pdf, png, xlsx or latex. May be repeated, or a list with commas."),
                new Flag("out", "DIR", "Another folder to write to."));
    }

    @Override
    public void run(Arguments arguments, Console console) {
        Path stored = Path.of(arguments.operand());
        Path folder = arguments.value("out").map(Path::of).orElse(stored);
        List<Step> exports = arguments.values("export").stream()
                .flatMap(names -> Arrays.stream(names.split(",")))
                .map(String::strip)
                .distinct()
                .map(Step::of)
                .toList();
        Optional<Root> root = Requests.root(arguments);
        root.ifPresent(confined -> {
            confined.require("", stored.resolve("results.json"));
            confined.require("--out", folder);
        });
        try (SvarKit kit = Platform.startForAnalyses(arguments, console)) {
            if (root.isPresent()) {
                // Stored results may name a theme, a font or an overlay anywhere.
                kit.runner()
                        .present(
                                kit.runner().load(stored),
                                Requests.settings(arguments, kit.runner()),
                                List.of(Path.of("")),
                                root);
            }
            console.out()
                    .println(RunCommand.wrote(
                            kit.runner()
                                    .exportAgain(stored, Requests.settings(arguments, kit.runner()), exports, folder)
                                    .size(),
                            folder));
        }
    }
}
