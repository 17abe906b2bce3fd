package org.svarkit.cli;

import java.util.List;
import org.svarkit.runtime.SvarKit;

/** {@code svar schema}. */
final class SchemaCommand implements Command {
    @Override
    public String name() {
        return "schema";
    }

    @Override
    public String operands() {
        return "";
    }

    @Override
    public String summary() {
        return "Prints the JSON Schema of analysis files, for completion in editors.";
    }

    @Override
    public List<Flag> flags() {
        return List.of(Platform.PLUGINS);
    }

    @Override
    public void run(Arguments arguments, Console console) {
        arguments.operands(0, 0);
        try (SvarKit kit = Platform.startForAnalyses(arguments, console)) {
            console.out().print(kit.runner().schema());
        }
    }
}
