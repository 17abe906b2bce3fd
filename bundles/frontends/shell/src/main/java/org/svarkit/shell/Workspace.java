package org.svarkit.shell;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.felix.service.command.CommandSession;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.AnalysisRunner;
import org.svarkit.api.run.Monitor;
import org.svarkit.api.run.Plugins;
import org.svarkit.api.run.RunRequest;
import org.svarkit.api.run.StepCache;

/** What one shell session is working on. It holds names, options and results, never a service of a plugin. */
final class Workspace {
    private static final String VARIABLE = ".svar";

    private final CommandSession session;
    private final AnalysisRunner runner;
    private final Plugins plugins;
    private final Monitor progress;
    private final Installing installing;
    private StepCache cache;
    private Analysis analysis = Analysis.EMPTY;
    private Optional<Path> analysisFolder = Optional.empty();
    private @Nullable Results last;
    private volatile @Nullable StoppableRun running;

    Workspace(CommandSession session, AnalysisRunner runner, Plugins plugins, Installing installing, Monitor progress) {
        this.installing = installing;
        this.session = session;
        this.runner = runner;
        this.plugins = plugins;
        this.progress = progress;
        this.cache = runner.newCache();
        session.put(VARIABLE, this);
    }

    static Optional<Workspace> of(CommandSession session) {
        return session.get(VARIABLE) instanceof Workspace workspace ? Optional.of(workspace) : Optional.empty();
    }

    AnalysisRunner runner() {
        return runner;
    }

    Plugins plugins() {
        return plugins;
    }

    Installing installing() {
        return installing;
    }

    Analysis analysis() {
        return analysis;
    }

    void change(UnaryOperator<Analysis> change) {
        analysis = change.apply(analysis);
    }

    Path path(String name) {
        return session.currentDir().resolve(name).normalize();
    }

    void load(Path file) {
        analysis = runner.read(file);
        analysisFolder = Optional.ofNullable(file.getParent());
    }

    /** Stored results, from their folder or their file, become the last ones. */
    Results open(Path stored) {
        try {
            Results results =
                    Files.isRegularFile(stored) ? runner.parseResults(Files.readString(stored)) : runner.load(stored);
            last = results;
            return results;
        } catch (IOException unreadable) {
            throw new InputException(stored.toString(), "it cannot be read (" + unreadable + ").");
        }
    }

    /** The user's variables, by name. */
    Map<String, Object> variables() {
        Map<String, Object> variables = new TreeMap<>();
        // Gogo lists its names when asked for none.
        if (session.get(null) instanceof Collection<?> names) {
            names.stream()
                    .map(Object::toString)
                    .filter(name -> name.matches("[a-zA-Z]\\w*") && !name.equals("SCOPE"))
                    .forEach(name ->
                            Optional.ofNullable(session.get(name)).ifPresent(value -> variables.put(name, value)));
        }
        return variables;
    }

    /** The results given as the next operands, or else the last ones, each under the name of a variable that holds it. */
    Map<String, Results> runs(Words words) {
        List<Results> given = Stream.generate(() -> words.optional(Results.class))
                .takeWhile(Optional::isPresent)
                .map(Optional::get)
                .toList();
        Map<String, Results> runs = new LinkedHashMap<>();
        for (Results results : given.isEmpty() ? List.of(results(words)) : given) {
            runs.put(
                    variables().entrySet().stream()
                            .filter(variable -> variable.getValue() == results && !runs.containsKey(variable.getKey()))
                            .map(Map.Entry::getKey)
                            .findFirst()
                            .orElse("run " + (runs.size() + 1)),
                    results);
        }
        return runs;
    }

    RunRequest request(Analysis requested) {
        return RunRequest.of(requested)
                .withFolders(Stream.concat(analysisFolder.stream(), Stream.of(session.currentDir()))
                        .distinct()
                        .toList());
    }

    Dataset data() {
        return runner.data(request(analysis));
    }

    Results run() {
        plugins.refresh();
        StoppableRun run = new StoppableRun(progress);
        RunRequest request = request(analysis).withCache(cache).withMonitor(run);
        running = run;
        try {
            Results results = run.await(() -> runner.run(request));
            last = results;
            return results;
        } finally {
            running = null;
            if (run.isAbandoned()) {
                // It may hold a step of the cache for ever.
                cache = runner.newCache();
            }
        }
    }

    List<String> reused() {
        return cache.reused();
    }

    Optional<Results> last() {
        return Optional.ofNullable(last);
    }

    /** The results given as the next operand, or else those of the last run. */
    Results results(Words words) {
        return words.optional(Results.class)
                .or(this::last)
                .orElseThrow(() -> new InputException("there are no results yet. Use 'run' or 'open' first."));
    }

    /** Stops the run in progress, and says whether there was one. */
    boolean cancel() {
        StoppableRun run = running;
        if (run != null) {
            run.stop();
        }
        return run != null;
    }
}
