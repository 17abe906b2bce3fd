package org.svarkit.api.run;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Dataset;

/** An analysis and how to run it. Immutable; none of the settings changes the numbers. */
public final class RunRequest {
    private final Analysis analysis;
    private List<Path> folders = List.of(Path.of(""));
    private Optional<Dataset> data = Optional.empty();
    private int threads = Runtime.getRuntime().availableProcessors();
    private Optional<Step> executor = Optional.empty();
    private Monitor monitor = Monitor.SILENT;
    private Optional<StepCache> cache = Optional.empty();
    private Optional<Checkpoints> checkpoints = Optional.empty();

    private Optional<Root> root = Optional.empty();
    private Optional<Duration> timeout = Optional.empty();

    private Optional<Long> memory = Optional.empty();
    private Budget budget = Budget.PROCESS;
    private boolean isExported;

    private RunRequest(Analysis analysis) {
        this.analysis = analysis;
    }

    /** A request with all settings at their defaults. */
    public static RunRequest of(Analysis analysis) {
        return new RunRequest(analysis);
    }

    /** Where to look for the files that the analysis names, in order. By default, the working directory. */
    public RunRequest withFolders(List<Path> newFolders) {
        return changed(copy -> copy.folders = List.copyOf(newFolders));
    }

    /** Data from memory, in place of {@code data.file}; {@code series} and {@code sample} still apply. */
    public RunRequest withData(Dataset newData) {
        return changed(copy -> copy.data = Optional.of(newData));
    }

    /** By default, one for each processor. */
    public RunRequest withThreads(int newThreads) {
        if (newThreads < 1 || newThreads > 1024) {
            throw new InputException("threads", "give a number from 1 to 1024, not " + newThreads + ".");
        }
        return changed(copy -> copy.threads = newThreads);
    }

    /** Names the {@code DrawExecutor} that runs the draws. By default they run on this machine's threads. */
    public RunRequest withExecutor(Step newExecutor) {
        return changed(copy -> copy.executor = Optional.of(newExecutor));
    }

    /** Tells this monitor the progress, and lets it stop the run. */
    public RunRequest withMonitor(Monitor newMonitor) {
        return changed(copy -> copy.monitor = newMonitor);
    }

    /** Reuses the steps that the last run with this cache has in common with this one. */
    public RunRequest withCache(StepCache newCache) {
        return changed(copy -> copy.cache = Optional.of(newCache));
    }

    /** By default a run saves nothing, and starts anew if it was stopped. */
    public RunRequest withCheckpoints(Checkpoints newCheckpoints) {
        return changed(copy -> copy.checkpoints = Optional.of(newCheckpoints));
    }

    /** Confines the files that the analysis names. By default it may name any that the process can reach. */
    public RunRequest withRoot(Root newRoot) {
        return changed(copy -> copy.root = Optional.of(newRoot));
    }

    /** A run that takes longer is stopped, and refused under the key {@code timeout}. By default there is no limit. */
    public RunRequest withTimeout(Duration newTimeout) {
        if (newTimeout.isNegative() || newTimeout.isZero()) {
            throw new InputException("timeout", "give a time above 0.");
        }
        return changed(copy -> copy.timeout = Optional.of(newTimeout));
    }

    /**
     * Limits the bytes that the run's results and draws take. Draws beyond it go to the disk; results beyond it are refused under the
     * key {@code memory}. By default a run may use its whole budget.
     */
    public RunRequest withMemory(long bytes) {
        if (bytes < 1) {
            throw new InputException("memory", "give a size above 0.");
        }
        return changed(copy -> copy.memory = Optional.of(bytes));
    }

    /** Shares threads and memory with the other runs of this budget. By default, {@link Budget#PROCESS}. */
    public RunRequest withBudget(Budget newBudget) {
        return changed(copy -> copy.budget = newBudget);
    }

    /** Says that the results will go to {@link AnalysisRunner#export}, so that the estimate of memory includes the report. */
    public RunRequest forExport() {
        return changed(copy -> copy.isExported = true);
    }

    /** Whether {@link #forExport} was called. */
    public boolean isExported() {
        return isExported;
    }

    /** The run's own limit in bytes, if it has one. */
    public Optional<Long> memory() {
        return memory;
    }

    /** What the run shares with others. */
    public Budget budget() {
        return budget;
    }

    /** The folder that confines its files, if any. */
    public Optional<Root> root() {
        return root;
    }

    /** Its limit on time, if any. */
    public Optional<Duration> timeout() {
        return timeout;
    }

    /** Where it saves its work, if anywhere. */
    public Optional<Checkpoints> checkpoints() {
        return checkpoints;
    }

    /** The steps that it may reuse, if any. */
    public Optional<StepCache> cache() {
        return cache;
    }

    /** What to run. */
    public Analysis analysis() {
        return analysis;
    }

    /** Where it looks for files, in order. */
    public List<Path> folders() {
        return folders;
    }

    /** The data from memory, if any. */
    public Optional<Dataset> data() {
        return data;
    }

    /** The most threads that it uses. */
    public int threads() {
        return threads;
    }

    /** The executor, unless it is the default one. */
    public Optional<Step> executor() {
        return executor;
    }

    /** What watches it. */
    public Monitor monitor() {
        return monitor;
    }

    private RunRequest changed(Consumer<RunRequest> change) {
        RunRequest copy = new RunRequest(analysis);
        copy.folders = folders;
        copy.data = data;
        copy.threads = threads;
        copy.executor = executor;
        copy.monitor = monitor;
        copy.cache = cache;
        copy.root = root;
        copy.timeout = timeout;
        copy.memory = memory;
        copy.budget = budget;
        copy.isExported = isExported;
        copy.checkpoints = checkpoints;
        change.accept(copy);
        return copy;
    }
}
