package org.svarkit.api.draws;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Resample;
import org.svarkit.api.model.Sample;

/**
 * The bootstrap that a method runs inside itself, for a p-value, an estimate of bias or bands of its own. Draws run in
 * parallel, each on its own random stream, and failures follow the rule of {@link FailedDraws}.
 */
public final class Resampler {
    private final RunContext context;

    /** A way to draw the start and the errors of an artificial sample. */
    @FunctionalInterface
    public interface Scheme {
        /** The inputs of one sample, from this generator alone. */
        Resample draw(RandomGenerator random);
    }

    /** Methods get one from {@link RunContext#resampler}. */
    public Resampler(RunContext context) {
        this.context = context;
    }

    /**
     * Exactly {@code count} results, in the order of their streams. A second call sees the same streams.
     *
     * @param draw throws {@link NoSolutionException} if its sample has no estimate
     * @throws NoSolutionException if most draws fail
     */
    public <T> List<T> draws(int count, Function<RandomGenerator, T> draw) {
        List<T> kept = new ArrayList<>(count);
        Map<String, Integer> failures = new LinkedHashMap<>();
        int tried = 0;
        while (kept.size() < count) {
            FailedDraws.requireHope(count, tried, kept.size(), () -> commonest(failures));
            int first = tried;
            int missing = count - kept.size();
            AtomicReferenceArray<T> results = new AtomicReferenceArray<>(missing);
            String[] problems = new String[missing];
            AtomicInteger done = new AtomicInteger(kept.size());
            context.inParallel(missing, index -> {
                try {
                    // Negative, so that they differ from the streams that the method uses for itself.
                    results.set(index, draw.apply(context.random(-1 - first - index)));
                } catch (NoSolutionException failure) {
                    problems[index] = String.valueOf(failure.getMessage());
                }
                if (!context.isDraw()) {
                    context.progress("artificial samples", done.incrementAndGet(), count);
                }
            });
            for (int index = 0; index < missing; index++) {
                if (problems[index] == null) {
                    kept.add(results.get(index));
                } else {
                    failures.merge(problems[index], 1, Integer::sum);
                }
            }
            tried += missing;
        }
        FailedDraws.report(count, tried - count, () -> commonest(failures), context);
        return kept;
    }

    /** As {@link #draws}, for one statistic. */
    public double[] numbers(int count, ToDoubleFunction<RandomGenerator> draw) {
        return draws(count, draw::applyAsDouble).stream()
                .mapToDouble(Double::doubleValue)
                .toArray();
    }

    /** A statistic of each of {@code count} artificial samples that the generator makes from the scheme's errors. */
    public <T> List<T> samples(LinearModel generator, Scheme scheme, int count, Function<Sample, T> statistic) {
        return draws(count, random -> statistic.apply(generator.simulate(scheme.draw(random))));
    }

    private static String commonest(Map<String, Integer> failures) {
        return Collections.max(failures.entrySet(), Map.Entry.comparingByValue())
                .getKey();
    }
}
