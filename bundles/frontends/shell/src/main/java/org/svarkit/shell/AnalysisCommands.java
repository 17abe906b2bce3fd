package org.svarkit.shell;

import static org.svarkit.shell.GogoCommand.doing;
import static org.svarkit.shell.GogoCommand.printing;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.MethodInfo;
import org.svarkit.api.run.Step;

/** The commands that build an analysis. */
final class AnalysisCommands {
    /** The kinds of method that each step command takes. */
    static final Map<String, List<String>> KINDS = Map.of(
            "model",
            List.of("estimator", "factor-estimator", "nonlinear-estimator", "direct-estimator"),
            "identification",
            List.of("identification"),
            "inference",
            List.of("inference"),
            "output",
            List.of("output"));

    private AnalysisCommands() {}

    static List<GogoCommand> all() {
        return List.of(
                new GogoCommand(
                        "data [FILE…] [--KEY VALUE…]", "Reads the data, or shows them.", AnalysisCommands::data),
                new GogoCommand(
                        "series NAME FORMULA", "Defines a series. Put the formula in quotes.", (space, words) -> {
                            String name = words.text();
                            String formula = words.text();
                            return changingData(
                                    space,
                                    analysis -> analysis.with(
                                            "data.series", withEntry(analysis.get("data.series"), name, formula)));
                        }),
                new GogoCommand("sample FIRST LAST", "Sets the sample, initial lags included.", (space, words) -> {
                    List<String> dates = List.of(words.text(), words.text());
                    return changingData(space, analysis -> analysis.with("data.sample", dates));
                }),
                step("model", "Sets the model."),
                step("identification", "Sets the identification."),
                step("inference", "Sets the inference method."),
                new GogoCommand(
                        "output METHOD [--KEY VALUE…]",
                        "Adds an output, or replaces the one of that name.",
                        AnalysisCommands::output),
                new GogoCommand(
                        "set PATH VALUE", "Changes one key, as in: set inference.draws 500.", (space, words) -> {
                            String path = words.text();
                            Object value = value(space, words.next(Object.class));
                            return doing(() -> space.change(analysis -> analysis.with(path, value)));
                        }),
                new GogoCommand(
                        "unset PATH", "Removes a key or a step, as in: unset outputs.forecast.", (space, words) -> {
                            String path = words.text();
                            return doing(() -> {
                                if (space.analysis().get(path).isEmpty()) {
                                    throw new InputException(
                                            path, "the analysis has no such key. See it with 'analysis'.");
                                }
                                space.change(analysis -> analysis.without(path));
                            });
                        }),
                new GogoCommand(
                        "analysis",
                        "Shows the analysis.",
                        (space, words) -> printing(() -> space.runner().format(space.analysis()))),
                new GogoCommand(
                        "reset",
                        "Starts a new analysis.",
                        (space, words) -> doing(() -> space.change(analysis -> Analysis.EMPTY))),
                new GogoCommand(
                        "load FILE", "Reads an analysis file. Given stored results, it opens them.", (space, words) -> {
                            Path file = space.path(words.text());
                            return holdsResults(file)
                                    ? printing(() -> "Opened " + space.open(file) + ". The analysis is as it was.")
                                    : doing(() -> space.load(file));
                        }),
                new GogoCommand("save FILE", "Writes the analysis file.", (space, words) -> {
                    Path file = space.path(words.text());
                    return doing(() -> save(space, file));
                }),
                new GogoCommand(
                        "check",
                        "Finds the faults that can be found without estimating.",
                        (space, words) -> printing(() -> {
                            space.runner().check(space.request(space.analysis()));
                            return "No fault found.";
                        })));
    }

    /** Results begin with their format and the analysis as run, which is no key of an analysis. */
    private static boolean holdsResults(Path file) {
        try (InputStream bytes = Files.newInputStream(Files.isDirectory(file) ? file.resolve("results.json") : file)) {
            return new String(bytes.readNBytes(200), StandardCharsets.UTF_8)
                    .matches("(?s)\\s*\\{\\s*(\"format\"\\s*:\\s*\\d+\\s*,\\s*)?\"analysis\"\\s*:.*");
        } catch (IOException refusedWhenRead) {
            return false;
        }
    }

    private static GogoCommand step(String key, String summary) {
        return new GogoCommand(key + " METHOD [--KEY VALUE…]", summary, (space, words) -> {
            Step step = step(space, key, words);
            return doing(() -> space.change(analysis -> analysis.with(key, step)));
        });
    }

    private static GogoCommand.Action output(Workspace space, Words words) {
        Step step = step(space, "output", words);
        String path = "outputs."
                + step.keys()
                        .getOrDefault("name", Objects.requireNonNull(step.keys().get("method")));
        return doing(() -> space.change(analysis -> analysis.get(path).isPresent()
                ? analysis.with(path, step)
                : analysis.with(
                        "outputs",
                        Stream.concat(
                                        analysis.get("outputs").stream()
                                                .flatMap(list -> list instanceof List<?> steps
                                                        ? steps.stream()
                                                        : Stream.empty()),
                                        Stream.of(step))
                                .toList())));
    }

    /** Slips in a method's name and keys are caught as they are typed; the values are checked by {@code check} or {@code run}. */
    private static Step step(Workspace space, String command, Words words) {
        space.plugins().refresh();
        List<MethodInfo> methods = methods(space, command);
        MethodInfo method = methods.get(Names.indexOf(
                command,
                "method",
                words.text(),
                methods.stream().map(MethodInfo::method).toList()));
        List<String> keys = Stream.concat(
                        method.options().stream().map(MethodInfo.OptionInfo::key),
                        command.equals("output") ? Stream.of("provider", "name") : Stream.of("provider"))
                .toList();
        Analysis step = new Analysis(Map.of("method", method.method()));
        for (Map.Entry<String, Object> option : words.options().entrySet()) {
            int index = Names.indexOf(command, "option", option.getKey().split("\\.", 2)[0], keys);
            Object value = value(space, option.getValue());
            boolean isList = index < method.options().size()
                    && !option.getKey().contains(".")
                    && method.options().get(index).type().startsWith("a list");
            step = step.with(option.getKey(), isList && !(value instanceof List) ? list(space, value) : value);
        }
        return new Step(step.keys());
    }

    static List<MethodInfo> methods(Workspace space, String command) {
        return space.runner().methods().stream()
                .filter(method -> KINDS.getOrDefault(command, List.of()).contains(method.kind()))
                .toList();
    }

    private static Object value(Workspace space, Object word) {
        return word instanceof String text ? space.runner().parseValue(text) : word;
    }

    /** One word where a list is wanted: a,b,c is three entries, but a restriction with its commas is one. */
    private static List<Object> list(Workspace space, Object value) {
        return value instanceof String text && !text.contains("(")
                ? Arrays.stream(text.split(",")).map(word -> value(space, word)).toList()
                : List.of(value);
    }

    private static GogoCommand.Action data(Workspace space, Words words) {
        List<Path> files = words.rest().stream().map(space::path).toList();
        Map<String, Object> options = words.options();
        GogoCommand.Action change = changingData(space, analysis -> {
            Analysis changed = files.isEmpty()
                    ? analysis
                    : analysis.with("data", Map.of("file", files.size() == 1 ? files.get(0) : files));
            for (Map.Entry<String, Object> option : options.entrySet()) {
                changed = changed.with("data." + option.getKey(), value(space, option.getValue()));
            }
            return changed;
        });
        return printing(() -> {
            change.run();
            return space.data().toString();
        });
    }

    /** The change is kept only if the data can then be read. */
    private static GogoCommand.Action changingData(Workspace space, UnaryOperator<Analysis> change) {
        return doing(() -> space.change(analysis -> {
            Analysis changed = change.apply(analysis);
            space.runner().data(space.request(changed));
            return changed;
        }));
    }

    private static Map<Object, Object> withEntry(Optional<Object> map, String key, Object value) {
        Map<Object, Object> entries =
                new LinkedHashMap<>(map.orElse(null) instanceof Map<?, ?> given ? given : Map.of());
        entries.put(key, value);
        return entries;
    }

    /** Data files are named relative to the new file if they lie beside or below it, and otherwise in full. */
    private static void save(Workspace space, Path file) {
        Path folder = Objects.requireNonNull(file.getParent());
        UnaryOperator<Object> relocated = name -> !(name instanceof String text)
                ? name
                : space.request(space.analysis()).folders().stream()
                        .map(base -> base.resolve(text).normalize())
                        .filter(Files::exists)
                        .findFirst()
                        .<Object>map(found -> found.startsWith(folder) ? folder.relativize(found) : found)
                        .orElse(name);
        Analysis analysis = space.analysis()
                .get("data.file")
                .map(names -> space.analysis()
                        .with(
                                "data.file",
                                names instanceof List<?> list
                                        ? list.stream().map(relocated).toList()
                                        : relocated.apply(names)))
                .orElse(space.analysis());
        try {
            Path draft = Files.writeString(
                    file.resolveSibling("." + file.getFileName() + ".saving"),
                    space.runner().format(analysis));
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException failure) {
            throw new InputException(file + " cannot be written (" + failure + ").");
        }
    }
}
