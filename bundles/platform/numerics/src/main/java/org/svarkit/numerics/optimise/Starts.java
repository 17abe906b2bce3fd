package org.svarkit.numerics.optimise;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.svarkit.api.Cancellation;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.result.Findings;

/**
 * The best of many searches for a function with several modes.
 *
 * @param best the highest optimum
 * @param tried the number of searches
 * @param converged how many of them converged
 * @param atBest the searches that ended at the best value
 */
public record Starts(Optimum best, int tried, int converged, int atBest) {
    /** The help of an option {@code starts}. */
    public static final String OPTION = "The searches from seeded starting values; the best one is kept.";

    /** Log-likelihoods this close belong to one mode. */
    private static final double SAME = 1e-3;

    private static final long QUIET_NANOSECONDS = 500_000_000;

    /** One search. It may throw {@link NoSolutionException}, which counts as a failure to converge. */
    @FunctionalInterface
    public interface Search {
        /** One search, from the starting value of this number. */
        Optimum from(int start, RandomGenerator random);
    }

    /**
     * Runs the searches in parallel, each on its own random stream.
     *
     * @param advice what to try if none converges
     * @throws NoSolutionException if none does
     */
    public static Starts run(int count, RunContext context, String advice, Search search) {
        Optimum[] ends = new Optimum[count];
        String[] reasons = new String[count];
        AtomicInteger done = new AtomicInteger();
        if (!context.isDraw()) {
            context.progress("searches", 0, count);
        }
        context.inParallel(count, start -> {
            try {
                Supplier<Optimum> one = () -> search.from(start, context.random(start));
                ends[start] = context.isDraw() ? one.get() : Cancellation.during(reporting(context, done, count), one);
            } catch (NoSolutionException failure) {
                ends[start] = Optimum.failed(new double[0]);
                reasons[start] = failure.getMessage() + " ";
            }
            if (!context.isDraw()) {
                context.progress("searches", done.incrementAndGet(), count);
            }
        });
        List<Optimum> converged = Arrays.stream(ends).filter(Optimum::converged).toList();
        // The first of equal values wins, so that rounding does not choose among mirror images.
        double top = converged.stream()
                .mapToDouble(Optimum::value)
                .max()
                .orElseThrow(() -> new NoSolutionException(
                        (count == 1 ? "The search did not converge. " : "None of " + count + " searches converged. ")
                                + Arrays.stream(reasons)
                                        .filter(Objects::nonNull)
                                        .findFirst()
                                        .orElse("")
                                + advice));
        return new Starts(
                converged.stream()
                        .filter(end -> end.value() >= top - 1e-8)
                        .findFirst()
                        .orElseThrow(),
                count,
                converged.size(),
                (int) converged.stream()
                        .filter(end -> end.value() >= top - SAME)
                        .count());
    }

    /** One search in many variables can take long, so the count is repeated while it runs. */
    private static Runnable reporting(RunContext context, AtomicInteger done, int count) {
        long[] last = {System.nanoTime()};
        return () -> {
            context.checkCancelled();
            if (System.nanoTime() - last[0] > QUIET_NANOSECONDS) {
                last[0] = System.nanoTime();
                context.progress("searches", done.get(), count);
            }
        };
    }

    /** The entries to report, with a warning if the best value was found only once. */
    public Findings report(RunContext context) {
        if (atBest == 1 && tried > 1) {
            context.warn(
                    "best-found-once",
                    "Only one of " + tried
                            + " starts reached the best fit, so a better one may exist. Raise 'starts', and see whether the result stays.");
        }
        return Findings.EMPTY
                .with("starts", tried)
                .with("starts_converged", converged)
                .with("starts_at_best", atBest);
    }
}
