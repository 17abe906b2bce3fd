package org.svarkit.shell;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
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
final class Workspace implements Monitor {
    private static final String VARIABLE = ".svar";

    private final CommandSession session;
    private final AnalysisRunner runner;
    private final Plugins plugins;
    private final Monitor progress;
    private final StepCache cache;
    private Analysis analysis = Analysis.EMPTY;
    private Optional<Path> analysisFolder = Optional.empty();
    private @Nullable Results last;
    private volatile boolean running;
    private volatile boolean cancelled;

    Workspace(CommandSession session, AnalysisRunner runner, Plugins plugins, Monitor progress) {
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
        cancelled = false;
        running = true;
        try {
            Results results = runner.run(request(analysis).withCache(cache).withMonitor(this));
            last = results;
            return results;
        } finally {
            running = false;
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
                .orElseThrow(() -> new InputException("there are no results yet. Use 'run' first."));
    }

    /** Stops the run in progress, and says whether there was one. */
    boolean cancel() {
        cancelled = true;
        return running;
    }

    @Override
    public void progress(String task, long done, long total) {
        progress.progress(task, done, total);
    }

    @Override
    public void finish() {
        progress.finish();
    }

    @Override
    public boolean isCancelled() {
        return cancelled;
    }
}
