package org.svarkit.shell;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.SvarException;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.MethodInfo;
import org.svarkit.api.run.Plugins;

/** What may follow the words typed so far. It asks the registry each time, so a new plugin is completed at once. */
record Completion(Workspace space, List<GogoCommand> commands) {
    private static final Set<String> TAKE_FILES =
            Set.of("data", "load", "save", "export", "install", "update", "watch", "cd", "cat");

    static boolean wantsFile(List<String> before) {
        return !statement(before).isEmpty()
                && TAKE_FILES.contains(statement(before).get(0));
    }

    List<String> candidates(List<String> before) {
        List<String> words = statement(before);
        try {
            if (words.isEmpty()) {
                return Stream.concat(commands.stream().map(GogoCommand::name), Stream.of("lb", "echo", "cd", "exit"))
                        .toList();
            }
            return switch (words.get(0)) {
                case "describe" ->
                    space.runner().methods().stream()
                            .map(MethodInfo::method)
                            .distinct()
                            .toList();
                case "series" -> space.data().names();
                case "set", "unset" ->
                    words.size() == 1 ? paths("", space.analysis().keys()).toList() : List.of();
                case "update", "uninstall" ->
                    space.plugins().list().stream()
                            .map(Plugins.Plugin::symbolicName)
                            .toList();
                case "show", "plot", "value", "compare" ->
                    space.last()
                            .map(results -> arrays(
                                    results,
                                    words.stream()
                                            .skip(1)
                                            .filter(word -> !word.startsWith("$"))
                                            .toList()))
                            .orElse(List.of());
                default -> step(words);
            };
        } catch (SvarException nothingToOfferYet) {
            return List.of();
        }
    }

    /** The words of the current command, without an assignment or a scope before it. */
    private static List<String> statement(List<String> before) {
        int start = Stream.of("=", ";", "|").mapToInt(before::lastIndexOf).max().orElseThrow() + 1;
        return before.stream()
                .skip(start)
                .map(word -> word.replaceFirst("^svar:", ""))
                .toList();
    }

    private List<String> step(List<String> words) {
        List<MethodInfo> methods = AnalysisCommands.methods(space, words.get(0));
        if (words.size() == 1) {
            return methods.stream().map(MethodInfo::method).toList();
        }
        List<MethodInfo.OptionInfo> options = methods.stream()
                .filter(method -> method.method().equals(words.get(1)))
                .flatMap(method -> method.options().stream())
                .toList();
        int flag = IntStream.range(2, words.size())
                .filter(i -> words.get(i).startsWith("--"))
                .max()
                .orElse(-1);
        boolean inValue = flag > 0
                && (flag == words.size() - 1
                        || (words.get(flag + 1).startsWith("[")
                                && !words.get(words.size() - 1).endsWith("]")));
        if (!inValue) {
            return options.stream()
                    .map(option -> "--" + option.key())
                    .filter(key -> !words.contains(key))
                    .toList();
        }
        return options.stream()
                .filter(option ->
                        option.key().equals(words.get(flag).substring(2).replace('-', '_')))
                .flatMap(option -> values(option).stream())
                .toList();
    }

    private List<String> values(MethodInfo.OptionInfo option) {
        return switch (option.refers()) {
            case NOTHING -> option.choices();
            case SERIES -> space.data().names();
            case VARIABLE, OBSERVED, SHOWN -> names("model.variables");
            case SHOCK -> names("identification.shocks");
        };
    }

    private List<String> names(String path) {
        return space.analysis().get(path).orElse(null) instanceof List<?> names
                ? names.stream().map(Object::toString).toList()
                : List.of();
    }

    private static List<String> arrays(Results results, List<String> words) {
        if (words.isEmpty()) {
            return results.findings().arrays().keySet().stream()
                    .map(path -> path.replaceFirst("^(outputs|model|identification)/", "")
                            .replaceFirst("/estimate$", ""))
                    .toList();
        }
        return results.array(Selection.path(results, words.get(0))).axes().stream()
                .skip(words.size() - 1)
                .limit(1)
                .flatMap(axis -> axis.labels().stream().map(Object::toString))
                .toList();
    }

    private static Stream<String> paths(String prefix, Map<?, ?> keys) {
        return keys.entrySet().stream()
                .flatMap(entry -> Stream.concat(
                        Stream.of(prefix + entry.getKey()),
                        entry.getValue() instanceof Map<?, ?> inner
                                ? paths(prefix + entry.getKey() + ".", inner)
                                : Stream.empty()));
    }
}
