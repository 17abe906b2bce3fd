package org.svarkit.shell;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.svarkit.api.Names;
import org.svarkit.api.run.MethodInfo;

/** What {@code help} prints. */
record ShellHelp(Workspace space, List<GogoCommand> commands) {
    private static final String ARRAYS =
            "An array goes by its output's name, its key or its path. The labels after it pick along its axes, and 'all' passes over one.";
    private static final Map<String, String> EXAMPLES = Map.ofEntries(
            Map.entry("data", "data examples/us-macro.csv"),
            Map.entry("series", "series growth '100 * dlog(realgdp)'"),
            Map.entry("sample", "sample 1965Q1 2007Q4"),
            Map.entry("model", "model var --variables [growth inflation rate] --lags 4"),
            Map.entry("identification", "identification recursive --shocks demand,cost,monetary"),
            Map.entry("inference", "inference residual-bootstrap --draws 1000"),
            Map.entry("output", "output responses --horizon 12"),
            Map.entry("open", "earlier = open out"),
            Map.entry("show", "show responses growth monetary"),
            Map.entry("plot", "plot $a $b $c responses growth monetary"),
            Map.entry("compare", "compare $a $b $c responses growth monetary"),
            Map.entry("export", "export $a out"),
            Map.entry("install", "install org.example:my-scheme:1.0.0"));
    private static final Set<String> OF_GOGO = Set.of(
            "cat", "cd", "echo", "grep", "head", "ls", "pwd", "sleep", "sort", "tail", "wc", "each", "if", "not", "try",
            "until", "while");

    String overview() {
        return commands.stream()
                        .map(command -> String.format(Locale.ROOT, "%-42s %s%n", command.usage(), command.summary()))
                        .collect(Collectors.joining())
                + "\nWrite lists as [a b c] or a,b,c and objects as [key=value]. Quote formulas and restrictions.\n'help COMMAND' explains one. 'felix:help' lists Gogo's and Felix's own commands, such as lb, echo and each.";
    }

    /** On a command, or else a method. */
    String on(String topic) {
        List<String> names = commands.stream().map(GogoCommand::name).toList();
        if (!names.contains(topic)
                && space.runner().methods().stream()
                        .anyMatch(method -> method.method().equals(topic))) {
            return space.runner().describe(topic);
        } else if (OF_GOGO.contains(topic)) {
            return "'" + topic + "' is one of Gogo's commands. '" + topic + " --help' explains it.";
        }
        GogoCommand command = commands.get(Names.indexOf("", "command", topic.replaceFirst("^svar:", ""), names));
        List<String> methods = AnalysisCommands.methods(space, command.name()).stream()
                .map(MethodInfo::method)
                .toList();
        return command.usage() + "\n" + command.summary() + "\n"
                + (command.usage().contains("LABEL") ? ARRAYS + "\n" : "")
                + (methods.isEmpty()
                        ? ""
                        : "Methods: " + String.join(", ", methods) + ".\n'describe METHOD' lists a method's keys.\n")
                + (EXAMPLES.containsKey(command.name()) ? "Example: " + EXAMPLES.get(command.name()) : "");
    }
}
