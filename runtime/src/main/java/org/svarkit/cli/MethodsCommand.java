package org.svarkit.cli;

import java.util.List;
import java.util.stream.Collectors;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.MethodInfo;
import org.svarkit.api.run.Step;
import org.svarkit.runtime.SvarKit;

/** {@code svar methods}. */
final class MethodsCommand implements Command {
    @Override
    public String name() {
        return "methods";
    }

    @Override
    public String operands() {
        return "";
    }

    @Override
    public String summary() {
        return "Lists the installed methods.";
    }

    @Override
    public List<Flag> flags() {
        return List.of(new Flag("json", "", "Prints the list as JSON."), Platform.PLUGINS);
    }

    @Override
    public void run(Arguments arguments, Console console) {
        arguments.operands(0, 0);
        try (SvarKit kit = Platform.start(arguments, console)) {
            List<MethodInfo> methods = kit.runner().methods();
            if (arguments.has("json")) {
                console.out()
                        .println(methods.stream()
                                .map(info -> Step.of(info.method())
                                        .with("kind", info.kind())
                                        .with("provider", info.provider())
                                        .with("summary", info.summary()))
                                .map(entry -> kit.runner()
                                        .format(new Analysis(entry.keys()))
                                        .strip())
                                .collect(Collectors.joining(",\n", "[", "]")));
                return;
            }
            int width = methods.stream()
                    .mapToInt(info -> info.method().length())
                    .max()
                    .orElse(1);
            String kind = "";
            for (MethodInfo info : methods) {
                if (!info.kind().equals(kind)) {
                    console.out().println((kind.isEmpty() ? "" : "\n") + info.kind());
                    kind = info.kind();
                }
                console.out().printf("  %-" + width + "s  %s%n", info.method(), info.summary());
            }
        }
    }
}
