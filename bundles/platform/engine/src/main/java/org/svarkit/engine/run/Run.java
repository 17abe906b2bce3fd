package org.svarkit.engine.run;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.Cancellation;
import org.svarkit.api.SvarException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.draws.Job;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.ModelSource;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.result.Warning;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Monitor;
import org.svarkit.api.run.RunRequest;
import org.svarkit.engine.plan.AnalysisKeys;
import org.svarkit.engine.plan.Binder;
import org.svarkit.engine.plan.BoundStep;
import org.svarkit.engine.plan.FileFinder;
import org.svarkit.engine.plan.Located;
import org.svarkit.engine.registry.Lease;
import org.svarkit.engine.registry.Offer;
import org.svarkit.engine.work.Allowance;
import org.svarkit.engine.work.LimitExceeded;
import org.svarkit.engine.work.Order;
import org.svarkit.engine.work.Storage;

/** What all the steps of one run share. */
public final class Run {
    private final Lease lease;
    private final RunRequest request;
    private final Warnings warnings = new Warnings();
    private final FileFinder files;
    private final Set<Offer> dataMethods = ConcurrentHashMap.newKeySet();
    private final AnalysisKeys keys;
    private final long started = System.nanoTime();
    private final Thread caller = Thread.currentThread();
    private final Function<Run, Rerun> reruns;
    private final Optional<Order> order;
    private final Map<String, Path> shipped;
    private final Storage storage;
    private final Allowance allowance;

    /** Whether its results stay to the end of the request, as those of a run that a method starts do not. */
    private final boolean isKept;

    private final Map<String, String> bundles = Collections.synchronizedMap(new TreeMap<>());
    private volatile Optional<Configured<ModelSource<?>>> estimator = Optional.empty();
    private volatile Optional<Function<Map<String, Object>, Dataset>> reader = Optional.empty();
    private volatile List<String> drawnOutputs = List.of();

    /** The results of an analysis that a method ran, and the methods behind them. */
    public record Rerun(Results results, Set<Offer> uses) {}

    /** @param order the work to do, if the run only serves another process */
    public Run(
            Lease lease, RunRequest request, Allowance allowance, Optional<Order> order, Function<Run, Rerun> reruns) {
        this(lease, request, order, order.map(given -> given.job().files()).orElse(Map.of()), reruns, allowance, true);
    }

    private Run(
            Lease lease,
            RunRequest request,
            Optional<Order> order,
            Map<String, Path> shipped,
            Function<Run, Rerun> reruns,
            Allowance allowance,
            boolean isKept) {
        this.allowance = allowance;
        this.isKept = isKept;
        this.lease = lease;
        this.request = request;
        this.order = order;
        this.shipped = shipped;
        this.reruns = reruns;
        this.files = new FileFinder(request.folders(), request.root(), shipped, warning -> warn("", warning));
        this.keys = AnalysisKeys.of(request.analysis(), new Binder(lease, files, null));
        this.storage = new Storage(request.checkpoints(), lease::checksum, allowance);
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

    public Optional<Order> order() {
        return order;
    }

    public Allowance allowance() {
        return allowance;
    }

    /** Counts an output's findings against the limit on memory. */
    public void holds(Findings findings) {
        if (isKept) {
            allowance.hold(findings.arrays().values().stream()
                    .mapToLong(LabelledArray::size)
                    .sum());
        }
    }

    public Storage storage() {
        return storage;
    }

    /** The readers and transforms that made the data. */
    public Set<Offer> dataMethods() {
        return dataMethods;
    }

    public Warnings warnings() {
        return warnings;
    }

    public void warn(String step, Warning warning) {
        warnings.add(new Warnings.Raised(step, warning));
    }

    /**
     * The context of a step that is about to run, with warnings for its idle options.
     *
     * @param data absent for a reader or an executor
     */
    public StepContext context(BoundStep<?> step, @Nullable Dataset data) {
        step.given().idle().forEach(message -> warn(step.path(), new Warning(Warning.NO_EFFECT, message)));
        return new StepContext(this, step, data);
    }

    public void checkCancelled() {
        if (isCancelled()) {
            throw new CancellationException("The run was stopped.");
        }
    }

    private boolean isCancelled() {
        return request.monitor().isCancelled()
                || caller.isInterrupted()
                || isOverdue()
                || order.filter(Order::isServed).isPresent();
    }

    public void estimates(BoundStep<ModelSource<Record>> step) {
        estimator = Optional.of(step.configured());
    }

    public void readsWith(Function<Map<String, Object>, Dataset> loader) {
        reader = Optional.of(loader);
    }

    Dataset read(Map<String, Object> dataKeys) {
        return reader.orElseThrow().apply(dataKeys);
    }

    Optional<Configured<ModelSource<?>>> estimator() {
        return estimator;
    }

    private boolean isOverdue() {
        return request.timeout()
                .filter(limit -> Duration.ofNanos(System.nanoTime() - started).compareTo(limit) > 0)
                .isPresent();
    }

    /** Does work that may take long. A limit stops it as a user would, since a refusal could pass for a failed draw. */
    public <T> T withinLimits(Supplier<T> work) {
        try {
            return Cancellation.during(this::checkCancelled, () -> unlessStopped(work));
        } catch (LimitExceeded exceeded) {
            throw exceeded.refusal();
        } catch (CancellationException stopped) {
            if (!isOverdue()) {
                throw stopped;
            }
            throw Deadline.refusal(request.timeout().orElseThrow());
        }
    }

    /** A method may take the stop for a fault, as a reader does for a damaged file. */
    private <T> T unlessStopped(Supplier<T> work) {
        try {
            return work.get();
        } catch (SvarException | Located refusal) {
            checkCancelled();
            throw refusal;
        }
    }

    /** Notes methods that a worker will need. */
    public void uses(Set<Offer> offers) {
        offers.forEach(offer -> bundles.put(offer.provider(), offer.version()));
    }

    /** Notes the files and methods of a run within this one. */
    public void adopt(Run inner) {
        bundles.putAll(inner.bundles);
        files.found().putAll(inner.files.found());
    }

    /** Notes the outputs that have bands, and so are part of each draw. */
    public void draws(List<String> outputs) {
        drawnOutputs = outputs;
    }

    /** @param step whose tasks are handed out; empty for the draws */
    public Job job(String step) {
        String outputs = "outputs.";
        return new Job(
                request.analysis(),
                request.data(),
                Map.copyOf(files.found()),
                new TreeMap<>(bundles),
                step.startsWith(outputs) ? List.of(step.substring(outputs.length())) : drawnOutputs,
                step);
    }

    /** Does the run's work and closes its files. Checkpoints stay unless it ends with results. */
    public Results closing(Supplier<Results> work) {
        boolean finished = false;
        try {
            Results results = work.get();
            finished = true;
            return results;
        } finally {
            storage.close(finished);
        }
    }

    /** A cell of a sweep. */
    public Run inner(Analysis analysis) {
        RunRequest cell = request.data().map(RunRequest.of(analysis)::withData).orElse(RunRequest.of(analysis));
        return inner(request.checkpoints().map(cell::withCheckpoints).orElse(cell), request.threads(), true);
    }

    Rerun rerun(Analysis analysis, Dataset data, int threads) {
        return reruns.apply(inner(RunRequest.of(analysis.without("data")).withData(data), threads, false));
    }

    private Run inner(RunRequest nested, int threads, boolean isCell) {
        Monitor quiet = new Monitor() {
            @Override
            public void progress(String task, long done, long total) {}

            @Override
            public boolean isCancelled() {
                return Run.this.isCancelled();
            }
        };
        return new Run(
                lease,
                request.root()
                        .map(nested::withRoot)
                        .orElse(nested)
                        .withFolders(request.folders())
                        .withThreads(threads)
                        .withMonitor(quiet),
                Optional.empty(),
                shipped,
                reruns,
                allowance,
                isKept && isCell);
    }
}
