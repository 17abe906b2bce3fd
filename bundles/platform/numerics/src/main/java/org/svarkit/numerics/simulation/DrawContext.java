package org.svarkit.numerics.simulation;

import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.StructuralModel;

/**
 * A step's context, made into that of a draw for a method that the step calls itself: warnings are dropped, and tasks
 * run one after the other.
 *
 * @param outer the step's own context
 * @param seed of the streams by index
 * @param random the draw's own generator
 * @param warmStart the estimate to start from, if any
 */
public record DrawContext(RunContext outer, long seed, RandomGenerator random, Optional<StructuralModel> warmStart)
        implements InnerContext {

    /** The context of a draw that takes its numbers from this generator. */
    public static DrawContext of(RunContext outer, RandomGenerator random) {
        return new DrawContext(outer, random.nextLong(), random, Optional.empty());
    }

    /** A draw for the {@link RunContext#resampler resampler}, of work that needs a context of its own. */
    public static <T> Function<RandomGenerator, T> each(
            RunContext outer, BiFunction<RandomGenerator, RunContext, T> draw) {
        return random -> draw.apply(random, of(outer, random));
    }

    /** The same context with an estimate to start from. */
    public DrawContext from(StructuralModel estimate) {
        return new DrawContext(outer, seed, random, Optional.of(estimate));
    }

    @Override
    public RandomGenerator random(int index) {
        return new SplittableRandom(new SplittableRandom(seed + index).nextLong());
    }

    @Override
    public boolean isDraw() {
        return true;
    }

    @Override
    public <T> T once(Class<T> type, Supplier<T> maker) {
        return outer.once(type, maker);
    }

    @Override
    public void inParallel(int tasks, IntConsumer task) {
        IntStream.range(0, tasks).forEach(task);
    }

    @Override
    public void warn(String code, String message) {}
}
