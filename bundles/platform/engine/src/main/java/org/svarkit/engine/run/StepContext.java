package org.svarkit.engine.run;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.Cancellation;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.ModelSource;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Savepoint;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.Results;
import org.svarkit.api.result.Warning;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.engine.plan.Binder;
import org.svarkit.engine.plan.BoundStep;
import org.svarkit.engine.registry.Offer;
import org.svarkit.engine.view.ViewedOutput;

/** The context of one step, for the estimate or for one draw. */
public final class StepContext implements RunContext {
    private final Run run;
    private final BoundStep<?> step;
    private final @Nullable Dataset data;
    private final Map<Class<?>, Object> shared;
    private final long key;
    private final boolean isDraw;
    private final Optional<StructuralModel> warmStart;
    private @Nullable RandomGenerator random;
    private final AtomicInteger distributed = new AtomicInteger();
    private boolean isQuiet;
    private boolean isLocal;

    StepContext(Run run, BoundStep<?> step, @Nullable Dataset data) {
        this.run = run;
        this.step = step;
        this.data = data;
        this.shared = new ConcurrentHashMap<>();
        this.key = RandomStreams.child(run.keys().seed(), step.path());
        this.isDraw = false;
        this.warmStart = Optional.empty();
    }

    private StepContext(StepContext point, long key, Optional<StructuralModel> warmStart) {
        this.run = point.run;
        this.step = point.step;
        this.data = point.data;
        this.shared = point.shared;
        this.key = key;
        this.isDraw = true;
        this.warmStart = warmStart;
    }

    /** Another context of the same step, for a trial whose warnings do not count. */
    public StepContext quiet() {
        StepContext trial = local();
        trial.isQuiet = true;
        return trial;
    }

    /** Another context of the same step, for a call that depends on the draws, so that no other process could repeat it. */
    public StepContext local() {
        StepContext other = new StepContext(run, step, data);
        other.isLocal = true;
        return other;
    }

    public StepContext forDraw(String stage, int stream, Optional<StructuralModel> estimate) {
        return new StepContext(this, RandomStreams.child(RandomStreams.child(key, stage), stream), estimate);
    }

    @Override
    public RandomGenerator random() {
        if (random == null) {
            random = RandomStreams.open(key);
        }
        return random;
    }

    @Override
    public RandomGenerator random(int index) {
        return RandomStreams.open(RandomStreams.child(key, index));
    }

    @Override
    public Dataset data() {
        if (data == null) {
            throw new IllegalStateException("a reader cannot ask for the data");
        }
        return data;
    }

    @Override
    public Analysis analysis() {
        return run.request().analysis();
    }

    @Override
    public boolean isDraw() {
        return isDraw;
    }

    @Override
    public Optional<StructuralModel> warmStart() {
        return warmStart;
    }

    @Override
    public <T> T once(Class<T> type, Supplier<T> maker) {
        Object known = shared.get(type);
        if (known != null) {
            return type.cast(known);
        }
        // Not computeIfAbsent: a maker may itself call once.
        synchronized (shared) {
            T made = shared.containsKey(type) ? type.cast(shared.get(type)) : maker.get();
            shared.put(type, made);
            return made;
        }
    }

    @Override
    public <S extends Method<?>> Configured<S> resolve(Class<S> kind, Step nested) {
        Outline outline = data == null ? null : new Outline(data, Optional.empty(), Optional.empty());
        Configured<?> found = new Binder(run.lease(), run.files(), outline, step.uses()).step(kind, nested.keys());
        return new Configured<>(found.method(), found.provider(), kind.cast(found.service()), found.options());
    }

    @Override
    public Optional<Configured<ModelSource<?>>> estimator() {
        return run.estimator();
    }

    @Override
    public Optional<List<String>> shownSeries() {
        return step.service() instanceof ViewedOutput viewed ? viewed.variables() : Optional.empty();
    }

    @Override
    public Dataset read(Map<String, Object> dataKeys) {
        return run.read(dataKeys);
    }

    @Override
    public Results rerun(Analysis analysis, Dataset other) {
        Run.Rerun rerun = run.rerun(analysis, other, threads());
        step.uses().addAll(rerun.uses());
        return rerun.results();
    }

    @Override
    public void inParallel(int tasks, IntConsumer task) {
        Parallel.run(threads(), run.allowance().ledger(), tasks, index -> {
            run.checkCancelled();
            Cancellation.during(run::checkCancelled, () -> {
                task.accept(index);
                return index;
            });
        });
    }

    @Override
    public List<Findings> distribute(int tasks, BiFunction<Integer, Savepoint, Findings> task) {
        if (isDraw || isLocal || tasks == 0) {
            return RunContext.super.distribute(tasks, task);
        }
        String name = "tasks " + distributed.incrementAndGet();
        IntFunction<Findings> saving = index -> task.apply(index, TaskJournal.of(run, step.path(), name, index));
        if (Parallel.isWorker() && run.order().isEmpty()) {
            return RunContext.super.distribute(tasks, (index, none) -> saving.apply(index));
        }
        // The methods that a task used come back with it, so that the results cite them wherever it ran.
        List<Findings> replies = Tasks.run(
                run,
                step.path(),
                name,
                tasks,
                index -> Findings.EMPTY
                        .with("found", saving.apply(index))
                        .with("uses", step.uses().stream().map(StepContext::key).collect(Collectors.joining("\n"))));
        Set<String> used =
                replies.stream().flatMap(reply -> reply.words("uses").lines()).collect(Collectors.toSet());
        run.lease().offers().stream().filter(offer -> used.contains(key(offer))).forEach(step.uses()::add);
        return replies.stream().map(reply -> reply.group("found")).toList();
    }

    private static String key(Offer offer) {
        return offer.provider() + " " + offer.kind() + " " + offer.method();
    }

    @Override
    public void progress(String task, long done, long total) {
        if (!isDraw) {
            run.request().monitor().progress(task, done, total);
        }
    }

    @Override
    public long memory() {
        return run.allowance().limit();
    }

    @Override
    public void checkCancelled() {
        run.checkCancelled();
    }

    @Override
    public void warn(String code, String message) {
        if (!isDraw && !isQuiet) {
            run.warn(step.path(), new Warning(code, message));
        }
    }

    @Override
    public void ignores(String option, String reason) {
        if (!isDraw && !isQuiet) {
            step.given().ignored(option, reason).forEach(message -> warn(Warning.NO_EFFECT, message));
        }
    }

    private int threads() {
        return isDraw || Parallel.isWorker() ? 1 : run.request().threads();
    }
}
