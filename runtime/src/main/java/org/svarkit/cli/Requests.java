package org.svarkit.cli;

import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.AnalysisRunner;
import org.svarkit.api.run.Root;
import org.svarkit.api.run.RunRequest;

/** Makes a run request from the flags that {@code run} and {@code check} share. */
final class Requests {
    static final Command.Flag DATA = new Command.Flag("data", "DIR", "Another folder to look for data files in.");
    static final Command.Flag SET =
            new Command.Flag("set", "KEY=VALUE", "Changes one key, as in inference.draws=500. May be repeated.");
    static final Command.Flag SEED = new Command.Flag("seed", "N", "Replaces the seed.");

    static final Command.Flag ROOT =
            new Command.Flag("root", "DIR", "Refuses any analysis, data or results outside this folder.");

    static final Command.Flag TIMEOUT =
            new Command.Flag("timeout", "SECONDS", "Stops a run that takes longer, with exit status 2.");
    static final Command.Flag MEMORY =
            new Command.Flag("memory", "MIB", "Refuses results that need more memory. Draws beyond it go to the disk.");

    private Requests() {}

    static Optional<Root> root(Arguments arguments) {
        return arguments.value(ROOT.name()).map(folder -> new Root(Path.of(folder), true));
    }

    static RunRequest of(Arguments arguments, AnalysisRunner runner) {
        Path file = Path.of(arguments.operand());
        Optional<Root> root = root(arguments);
        root.ifPresent(confined -> confined.require("", file));
        Analysis analysis = runner.read(file);
        for (Map.Entry<String, Object> setting : settings(arguments, runner).entrySet()) {
            analysis = analysis.with(setting.getKey(), setting.getValue());
        }
        Optional<Long> seed = arguments.number(SEED.name());
        RunRequest request = RunRequest.of(seed.isPresent() ? analysis.with("seed", seed.get()) : analysis)
                .withFolders(Stream.concat(
                                Stream.of(file.toAbsolutePath().getParent()),
                                arguments.values(DATA.name()).stream().map(Path::of))
                        .toList());
        request = arguments
                .number(TIMEOUT.name())
                .map(Duration::ofSeconds)
                .map(request::withTimeout)
                .orElse(request);
        request = arguments
                .number(MEMORY.name())
                .map(mebibytes -> Math.max(0, Math.min(mebibytes, Integer.MAX_VALUE)) << 20)
                .map(request::withMemory)
                .orElse(request);
        return root.map(request::withRoot).orElse(request);
    }

    /** The values of {@code --set} by key, in the order in which each was last given. */
    static Map<String, Object> settings(Arguments arguments, AnalysisRunner runner) {
        Map<String, Object> settings = new LinkedHashMap<>();
        for (String setting : arguments.values(SET.name())) {
            String[] parts = setting.split("=", 2);
            if (parts.length < 2) {
                throw new InputException("--set", "write KEY=VALUE, as in inference.draws=500, not '" + setting + "'.");
            }
            settings.remove(parts[0]);
            settings.put(parts[0], runner.parseValue(parts[1]));
        }
        return settings;
    }
}
