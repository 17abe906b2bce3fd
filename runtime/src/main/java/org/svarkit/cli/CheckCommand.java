package org.svarkit.cli;

import java.util.List;
import org.svarkit.api.run.Analysis;
import org.svarkit.runtime.SvarKit;

/** {@code svar check}. */
final class CheckCommand implements Command {
    @Override
    public String name() {
        return "check";
    }

    @Override
    public String operands() {
        return "FILE";
    }

    @Override
    public String summary() {
        return "Finds the faults that can be found without estimating.";
    }

    @Override
    public List<Flag> flags() {
        return List.of(
                Requests.DATA,
                Requests.SET,
                Requests.SEED,
                Requests.ROOT,
                Requests.TIMEOUT,
                Requests.MEMORY,
                Platform.PLUGINS,
                new Flag("show", "", "Prints the analysis with every default filled in."));
    }

    @Override
    public void run(Arguments arguments, Console console) {
        try (SvarKit kit = Platform.startForAnalyses(arguments, console)) {
            Analysis checked =
                    kit.runner().check(Requests.of(arguments, kit.runner()).forExport());
            console.out()
                    .print(
                            arguments.has("show")
                                    ? kit.runner().format(checked)
                                    : "No fault found in " + arguments.operand() + ".\n");
        }
    }
}
