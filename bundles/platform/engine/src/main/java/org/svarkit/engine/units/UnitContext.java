package org.svarkit.engine.units;

import java.util.Map;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.ModelSource;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;

/** What a scheme is lent for one unit. All units get the same random streams, so that equal units get equal rotations. */
final class UnitContext implements RunContext {
    /** Room for the streams that one attempt asks for. */
    private static final int STREAMS = 1 << 20;

    private final RunContext step;
    private final WithinUnits.Part part;
    private final Map<Class<?>, Object> shared;
    private final Optional<StructuralModel> warmStart;
    private final int attempt;
    private final RandomGenerator random;

    /** @param shared what {@link #once} has made for this unit */
    UnitContext(
            RunContext step,
            WithinUnits.Part part,
            Map<Class<?>, Object> shared,
            Optional<StructuralModel> warmStart,
            int attempt) {
        this.step = step;
        this.part = part;
        this.shared = shared;
        this.warmStart = warmStart;
        this.attempt = attempt;
        random = step.random(attempt * STREAMS + STREAMS / 2);
    }

    @Override
    public RandomGenerator random() {
        return random;
    }

    @Override
    public RandomGenerator random(int index) {
        return step.random(attempt * STREAMS + index);
    }

    @Override
    public Dataset data() {
        return part.data();
    }

    @Override
    public Analysis analysis() {
        return step.analysis();
    }

    @Override
    public boolean isDraw() {
        return step.isDraw();
    }

    @Override
    public Optional<StructuralModel> warmStart() {
        return warmStart;
    }

    @Override
    public <T> T once(Class<T> type, Supplier<T> maker) {
        synchronized (shared) {
            T made = shared.containsKey(type) ? type.cast(shared.get(type)) : maker.get();
            shared.put(type, made);
            return made;
        }
    }

    @Override
    public <S extends Method<?>> Configured<S> resolve(Class<S> kind, Step nested) {
        return step.resolve(kind, nested);
    }

    @Override
    public Optional<Configured<ModelSource<?>>> estimator() {
        return step.estimator();
    }

    @Override
    public Results rerun(Analysis analysis, Dataset data) {
        return step.rerun(analysis, data);
    }

    @Override
    public void inParallel(int tasks, IntConsumer task) {
        step.inParallel(tasks, task);
    }

    @Override
    public void progress(String task, long done, long total) {
        step.progress(task, done, total);
    }

    @Override
    public long memory() {
        return step.memory();
    }

    @Override
    public void checkCancelled() {
        step.checkCancelled();
    }

    @Override
    public void warn(String code, String message) {
        step.warn(code, "In " + part.unit().name() + ": " + message);
    }

    @Override
    public void ignores(String option, String reason) {
        step.ignores(option, reason);
    }
}
