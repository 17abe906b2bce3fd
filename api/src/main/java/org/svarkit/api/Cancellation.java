package org.svarkit.api;

import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Lets a long loop that has no {@code RunContext} notice that its run was stopped. The linear algebra of {@code numerics} does so already.
 * Outside a run it does nothing.
 */
public final class Cancellation {
    /** Well under a millisecond of arithmetic. */
    private static final long OPERATIONS_BETWEEN_CHECKS = 100_000;

    private static final long OPERATIONS_OF_A_CALL = 200;
    private static final ThreadLocal<@Nullable Cancellation> CURRENT = new ThreadLocal<>();

    private final Runnable check;
    private long operations;

    private Cancellation(Runnable check) {
        this.check = check;
    }

    /**
     * Counts work, and now and then looks at the run. It is cheap enough to call in every pass of a loop.
     *
     * @param operations about how many arithmetic operations the pass takes
     * @throws CancellationException if the run of this thread was stopped
     */
    public static void count(long operations) {
        Cancellation own = CURRENT.get();
        if (own != null) {
            own.operations += operations + OPERATIONS_OF_A_CALL;
            if (own.operations >= OPERATIONS_BETWEEN_CHECKS) {
                own.operations = 0;
                own.look();
            }
        }
    }

    private void look() {
        try {
            check.run();
        } catch (CancellationException stopped) {
            // A class whose initialiser throws could never be used again.
            if (Arrays.stream(stopped.getStackTrace())
                    .noneMatch(frame -> frame.getMethodName().equals("<clinit>"))) {
                throw stopped;
            }
        }
    }

    /** For the engine: does work on this thread for a run whose check throws once it is stopped. */
    public static <T> T during(Runnable check, Supplier<T> work) {
        Cancellation outer = CURRENT.get();
        CURRENT.set(new Cancellation(check));
        try {
            return work.get();
        } finally {
            CURRENT.set(outer);
        }
    }
}
