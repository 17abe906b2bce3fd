package org.svarkit.testkit;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Results;
import org.svarkit.api.result.Warning;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;

/** A run context for calling a method in a unit test, without the engine. */
final class StandaloneContext implements RunContext {
    private final Dataset data;
    private final Optional<StructuralModel> warmStart;
    private final RandomGenerator random = new SplittableRandom(0);
    private final Map<Class<?>, Object> shared;
    private final List<Warning> warnings = new ArrayList<>();

    public StandaloneContext(Dataset data) {
        this(data, Optional.empty(), new HashMap<>());
    }

    private StandaloneContext(Dataset data, Optional<StructuralModel> warmStart, Map<Class<?>, Object> shared) {
        this.data = data;
        this.warmStart = warmStart;
        this.shared = shared;
    }

    /** The context of a draw that follows this estimate. */
    public StandaloneContext forDraw(StructuralModel estimate) {
        return new StandaloneContext(data, Optional.of(estimate), shared);
    }

    public List<Warning> warnings() {
        return List.copyOf(warnings);
    }

    @Override
    public RandomGenerator random() {
        return random;
    }

    @Override
    public RandomGenerator random(int index) {
        return new SplittableRandom(index + 1L).split();
    }

    @Override
    public Dataset data() {
        return data;
    }

    @Override
    public Analysis analysis() {
        return Analysis.EMPTY;
    }

    @Override
    public boolean isDraw() {
        return warmStart.isPresent();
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
    public <S extends Method<?>> Configured<S> resolve(Class<S> kind, Step step) {
        throw needsRuntime();
    }

    @Override
    public Results rerun(Analysis analysis, Dataset other) {
        throw needsRuntime();
    }

    @Override
    public void inParallel(int tasks, IntConsumer task) {
        IntStream.range(0, tasks).forEach(task);
    }

    @Override
    public void progress(String task, long done, long total) {}

    @Override
    public void checkCancelled() {}

    @Override
    public void warn(String code, String message) {
        warnings.add(new Warning(code, message));
    }

    private static UnsupportedOperationException needsRuntime() {
        return new UnsupportedOperationException("other methods are found only in a running SvarKit");
    }
}
