package org.svarkit.engine.run;

import java.time.Duration;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.svarkit.api.InputException;
import org.svarkit.engine.registry.Log;

/** Holds a time limit even against a method that never looks at it, by leaving that method's thread behind. */
public final class Deadline {
    /** How long a run has to notice its limit by itself. */
    private static final Duration GRACE = Duration.ofMillis(1500);

    private static final Duration LONGEST = Duration.ofDays(36_500);

    private Deadline() {}

    static InputException refusal(Duration limit) {
        return new InputException(
                "timeout",
                "the run took longer than its limit of " + limit.toMillis() / 1000.0
                        + " seconds, and was stopped. Use fewer draws or a smaller model, or allow more time.");
    }

    public static <T> T within(Optional<Duration> limit, Supplier<T> work) {
        if (limit.isEmpty() || limit.get().compareTo(LONGEST) > 0) {
            return work.get();
        }
        FutureTask<T> task = new FutureTask<>(work::get);
        Thread thread = new Thread(task, "svarkit-run");
        thread.setDaemon(true);
        thread.start();
        try {
            return task.get(limit.get().plus(GRACE).toNanos(), TimeUnit.NANOSECONDS);
        } catch (TimeoutException overdue) {
            thread.interrupt();
            Log.debug(() ->
                    "A run did not stop at its time limit, and was left at " + Arrays.toString(thread.getStackTrace()));
            throw refusal(limit.get());
        } catch (InterruptedException stop) {
            thread.interrupt();
            Thread.currentThread().interrupt();
            throw new CancellationException("The run was stopped.");
        } catch (ExecutionException failed) {
            if (failed.getCause() instanceof Error error) {
                throw error;
            }
            throw (RuntimeException) Objects.requireNonNull(failed.getCause());
        }
    }
}
