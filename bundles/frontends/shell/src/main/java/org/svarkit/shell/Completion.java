package org.svarkit.shell;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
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
            Set.of("data", "load", "open", "save", "export", "install", "update", "watch", "cd", "cat");

    static boolean wantsFile(List<String> before) {
        return !statement(before).isEmpty()
                && TAKE_FILES.contains(statement(before).get(0));
    }

    /** @param typed what there is of the word itself */
    List<String> candidates(List<String> before, String typed) {
        if (typed.startsWith("$")) {
            return space.variables().keySet().stream().map(name -> "$" + name).toList();
        }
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
                case "help" -> commands.stream().map(GogoCommand::name).toList();
                case "sample" ->
                    space.data().dates().toList().stream().map(Object::toString).toList();
                case "unset" ->
                    words.size() == 1 ? paths("", space.analysis().keys()).toList() : List.of();
                case "set" ->
                    words.size() == 1
                            ? Stream.concat(paths("", space.analysis().keys()), settings().keySet().stream())
                                    .distinct()
                                    .toList()
                            : valuesAt(words.get(1));
                case "update", "uninstall" ->
                    space.plugins().list().stream()
                            .map(Plugins.Plugin::symbolicName)
                            .toList();
                case "show", "plot", "value", "compare" ->
                    words.stream()
                            .filter(word -> word.startsWith("$"))
                            .map(word ->
                                    Objects.requireNonNullElse(space.variables().get(word.substring(1)), word))
                            .filter(Results.class::isInstance)
                            .map(Results.class::cast)
                            .findFirst()
                            .or(space::last)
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
            case NOTHING ->
                option.key().equals("prior")
                        ? methods("prior")
                        : option.type().equals("true or false") ? List.of("true", "false") : option.choices();
            case SERIES -> space.data().names();
            case VARIABLE, OBSERVED, SHOWN -> names("model.variables");
            case SHOCK ->
                names("identification.shocks").isEmpty() ? names("model.variables") : names("identification.shocks");
        };
    }

    private List<String> methods(String kind) {
        return space.runner().methods().stream()
                .filter(method -> method.kind().equals(kind))
                .map(MethodInfo::method)
                .toList();
    }

    private List<String> valuesAt(String path) {
        String step = path.replaceFirst("\\.method$", "");
        if (AnalysisCommands.KINDS.containsKey(step)) {
            return AnalysisCommands.methods(space, step).stream()
                    .map(MethodInfo::method)
                    .toList();
        }
        return Optional.ofNullable(settings().get(path)).map(this::values).orElse(List.of());
    }

    /** The options of the analysis's steps by path, whether they are set or not. */
    private Map<String, MethodInfo.OptionInfo> settings() {
        Map<String, MethodInfo.OptionInfo> settings = new LinkedHashMap<>();
        for (String step : List.of("model", "identification", "inference")) {
            addOptions(step, step, settings);
        }
        if (space.analysis().get("outputs").orElse(null) instanceof List<?> outputs) {
            outputs.forEach(output -> addOptions(
                    "output",
                    "outputs."
                            + (output instanceof Map<?, ?> keys
                                    ? keys.get(keys.containsKey("name") ? "name" : "method")
                                    : output),
                    settings));
        }
        return settings;
    }

    private void addOptions(String command, String path, Map<String, MethodInfo.OptionInfo> settings) {
        Optional<Object> name =
                space.analysis().get(path + ".method").or(() -> space.analysis().get(path));
        AnalysisCommands.methods(space, command).stream()
                .filter(method -> name.equals(Optional.of(method.method())))
                .flatMap(method -> method.options().stream())
                .forEach(option -> {
                    settings.put(path + "." + option.key(), option);
                    option.parts().forEach(part -> settings.put(path + "." + option.key() + "." + part.key(), part));
                });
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
