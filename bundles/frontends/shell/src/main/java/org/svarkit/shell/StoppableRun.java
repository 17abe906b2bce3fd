package org.svarkit.shell;

import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Monitor;

/** One run, on a thread of its own. The first Ctrl-C asks it to stop, and the second leaves it behind. */
final class StoppableRun implements Monitor {
    private static final long LOOK_EVERY_MILLISECONDS = 50;
    private static final int LOOKS_BEFORE_HINT = 20;

    private final Monitor progress;
    private final AtomicInteger stops = new AtomicInteger();
    private volatile boolean isAbandoned;

    StoppableRun(Monitor progress) {
        this.progress = progress;
    }

    void stop() {
        stops.incrementAndGet();
    }

    boolean isAbandoned() {
        return isAbandoned;
    }

    Results await(Callable<Results> work) {
        FutureTask<Results> task = new FutureTask<>(work);
        Thread thread = new Thread(task, "svarkit-shell-run");
        thread.setDaemon(true);
        thread.start();
        try {
            for (int looks = 0; stops.get() < 2 && thread.isAlive(); ) {
                thread.join(LOOK_EVERY_MILLISECONDS);
                if (stops.get() == 1 && ++looks == LOOKS_BEFORE_HINT) {
                    progress.note("The run has not stopped yet. Press Ctrl-C again to abandon it.");
                }
            }
            if (task.isDone()) {
                return task.get();
            }
        } catch (InterruptedException stop) {
            Thread.currentThread().interrupt();
        } catch (ExecutionException failed) {
            if (failed.getCause() instanceof Error error) {
                throw error;
            }
            throw (RuntimeException) Objects.requireNonNull(failed.getCause());
        }
        isAbandoned = true;
        thread.interrupt();
        progress.finish();
        throw new CancellationException("The run was abandoned. It may go on using a processor until the shell ends.");
    }

    @Override
    public void progress(String task, long done, long total) {
        if (!isAbandoned) {
            progress.progress(task, done, total);
        }
    }

    @Override
    public void step(String name) {
        if (!isAbandoned) {
            progress.step(name);
        }
    }

    @Override
    public void note(String sentence) {
        if (!isAbandoned) {
            progress.note(sentence);
        }
    }

    @Override
    public void finish() {
        if (!isAbandoned) {
            progress.finish();
        }
    }

    @Override
    public boolean isCancelled() {
        return isAbandoned || stops.get() > 0;
    }
}
