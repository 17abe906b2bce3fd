package org.svarkit.cli;

import java.util.List;
import org.svarkit.runtime.SvarKit;

/** {@code svar describe}. */
final class DescribeCommand implements Command {
    @Override
    public String name() {
        return "describe";
    }

    @Override
    public String operands() {
        return "METHOD";
    }

    @Override
    public String summary() {
        return "Shows a method's options, defaults, source and an example.";
    }

    @Override
    public List<Flag> flags() {
        return List.of(Platform.PLUGINS);
    }

    @Override
    public void run(Arguments arguments, Console console) {
        String method = arguments.operand();
        try (SvarKit kit = Platform.startForAnalyses(arguments, console)) {
            console.out().print(kit.runner().describe(method));
        }
    }
}
