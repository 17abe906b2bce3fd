package org.svarkit.common.chains;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Warning;
import org.svarkit.numerics.simulation.InnerContext;

/**
 * The context for a method that is called many times, with other options or data each time. It shares nothing with
 * other calls, and collects warnings for the caller to report once.
 */
public final class NestedContext implements InnerContext {
    private final RunContext outer;
    private final RandomGenerator random;
    private final long key;
    private final Map<Class<?>, Object> made = new HashMap<>();
    private final List<Warning> warnings = new CopyOnWriteArrayList<>();

    public NestedContext(RunContext outer, RandomGenerator random) {
        this.outer = outer;
        this.random = random;
        key = random.nextLong();
    }

    @Override
    public RunContext outer() {
        return outer;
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
        return States.random(key, index);
    }

    @Override
    public boolean isDraw() {
        return outer.isDraw();
    }

    @Override
    public Optional<StructuralModel> warmStart() {
        return outer.warmStart();
    }

    @Override
    public synchronized <T> T once(Class<T> type, Supplier<T> maker) {
        if (!made.containsKey(type)) {
            made.put(type, maker.get());
        }
        return type.cast(made.get(type));
    }

    @Override
    public void inParallel(int tasks, IntConsumer task) {
        outer.inParallel(tasks, task);
    }

    @Override
    public void warn(String code, String message) {
        warnings.add(new Warning(code, message));
    }
}
