package org.svarkit.api.draws;

import java.util.function.Supplier;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.RunContext;

/**
 * The one rule for draws that have no solution, in bands and tests alike. Each is replaced by a further draw. More than
 * 1% of them is a warning, and if fewer than a quarter succeed there is no result.
 */
public final class FailedDraws {
    /** Where most draws fail, the rest say little about the estimate. */
    private static final int TRIES_FOR_A_DRAW = 4;

    /** No verdict rests on fewer tries. */
    private static final int FEWEST_TRIES = 128;

    private static final double NOTABLE_SHARE = 0.01;

    private FailedDraws() {}

    /**
     * Ends a simulation in which most draws fail, quoting one failure.
     *
     * @throws NoSolutionException if it is no use to try further draws
     */
    public static void requireHope(int wanted, int tried, int succeeded, Supplier<String> failure) {
        if (tried >= FEWEST_TRIES
                && (succeeded == 0
                        || (tried >= (long) TRIES_FOR_A_DRAW * wanted
                                && (long) TRIES_FOR_A_DRAW * succeeded < tried))) {
            throw new NoSolutionException("Only " + succeeded + " of " + tried
                    + " draws succeeded, too few for bands or p-values. One failure: " + failure.get());
        }
    }

    /** Warns if so many failed that those kept are a selection. */
    public static void report(int kept, int failed, Supplier<String> commonest, RunContext context) {
        if (failed > NOTABLE_SHARE * kept) {
            context.warn(
                    "failed-draws",
                    failed + " draws failed and were replaced by others, so bands may be too narrow and p-values off."
                            + " Most often: " + commonest.get() + " Try a smaller model or a longer sample.");
        }
    }
}
