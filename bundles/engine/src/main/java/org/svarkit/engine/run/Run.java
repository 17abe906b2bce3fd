package org.svarkit.engine.run;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Results;
import org.svarkit.api.result.Warning;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Monitor;
import org.svarkit.api.run.RunRequest;
import org.svarkit.engine.plan.AnalysisKeys;
import org.svarkit.engine.plan.Binder;
import org.svarkit.engine.plan.BoundStep;
import org.svarkit.engine.plan.FileFinder;
import org.svarkit.engine.registry.Lease;
import org.svarkit.engine.registry.Offer;

/** What all the steps of one run share. */
public final class Run {
    private final Lease lease;
    private final RunRequest request;
    private final Set<Warning> warnings = Collections.synchronizedSet(new LinkedHashSet<>());
    private final FileFinder files;
    private final Set<Offer> dataMethods = ConcurrentHashMap.newKeySet();
    private final AnalysisKeys keys;
    private final Thread caller = Thread.currentThread();
    private final Function<RunRequest, Rerun> reruns;

    /** The results of an analysis that a method ran, and the methods behind them. */
    public record Rerun(Results results, Set<Offer> uses) {}

    public Run(Lease lease, RunRequest request, Function<RunRequest, Rerun> reruns) {
        this.lease = lease;
        this.request = request;
        this.reruns = reruns;
        this.files = new FileFinder(request.folders(), warnings::add);
        this.keys = AnalysisKeys.of(request.analysis(), new Binder(lease, files, null));
    }

    public Lease lease() {
        return lease;
    }

    public RunRequest request() {
        return request;
    }

    public AnalysisKeys keys() {
        return keys;
    }

    public FileFinder files() {
        return files;
    }

    /** The readers and transforms that made the data. */
    public Set<Offer> dataMethods() {
        return dataMethods;
    }

    public List<Warning> warnings() {
        return List.copyOf(warnings);
    }

    public void warn(Warning warning) {
        warnings.add(warning);
    }

    /** @param data absent for a reader */
    public StepContext context(BoundStep<?> step, @Nullable Dataset data) {
        return new StepContext(this, step, data);
    }

    public void checkCancelled() {
        if (request.monitor().isCancelled() || caller.isInterrupted()) {
            throw new CancellationException("The run was stopped.");
        }
    }

    Rerun rerun(Analysis analysis, Dataset data, int threads) {
        return reruns.apply(RunRequest.of(analysis.without("data"))
                .withData(data)
                .withFolders(request.folders())
                .withThreads(threads)
                .withMonitor(new Monitor() {
                    @Override
                    public void progress(String task, long done, long total) {}

                    @Override
                    public boolean isCancelled() {
                        return request.monitor().isCancelled() || caller.isInterrupted();
                    }
                }));
    }
}
