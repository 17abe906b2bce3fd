package org.svarkit.engine.run;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.run.Budget;
import org.svarkit.engine.work.Ledger;

/** Runs numbered tasks on threads that end with the call, so a runtime never has threads to leave behind. */
public final class Parallel {
    private static final long LOOK_EVERY_NANOSECONDS = 10_000_000;

    private final int tasks;
    private final IntConsumer task;
    private final AtomicInteger next = new AtomicInteger();
    private int firstFailed = Integer.MAX_VALUE;
    private @Nullable Throwable failure;

    private static final class Worker extends Thread {
        Worker(Runnable work) {
            super(work, "svarkit-worker");
            setDaemon(true);
        }
    }

    private Parallel(int tasks, IntConsumer task) {
        this.tasks = tasks;
        this.task = task;
    }

    static boolean isWorker() {
        return Thread.currentThread() instanceof Worker;
    }

    /** Throws the failure of the lowest-numbered task that failed, as a single thread would. */
    public static void run(int threads, int tasks, IntConsumer task) {
        run(threads, Ledger.of(Budget.PROCESS), tasks, task);
    }

    /** The first thread stands in for the caller. The others take a task only while the budget has a thread to spare. */
    static void run(int threads, Ledger ledger, int tasks, IntConsumer task) {
        if (threads == 1 || tasks <= 1) {
            IntStream.range(0, tasks).forEach(task);
            return;
        }
        Parallel job = new Parallel(tasks, task);
        List<Worker> workers = IntStream.range(0, Math.min(threads, tasks))
                .mapToObj(i -> new Worker(i == 0 ? job::work : () -> job.help(ledger)))
                .toList();
        workers.forEach(Thread::start);
        job.await(workers.get(0));
        workers.forEach(LockSupport::unpark);
        workers.forEach(job::await);
        if (job.failure instanceof Error error) {
            throw error;
        } else if (job.failure instanceof RuntimeException exception) {
            throw exception;
        }
    }

    private void work() {
        while (next.get() < tasks) {
            runNext();
        }
    }

    private void help(Ledger ledger) {
        while (next.get() < tasks) {
            if (ledger.takeSpareThread()) {
                runNext();
                ledger.returnThread();
            } else {
                LockSupport.parkNanos(LOOK_EVERY_NANOSECONDS);
            }
        }
    }

    private void runNext() {
        int index = next.getAndIncrement();
        try {
            if (index < tasks) {
                task.accept(index);
            }
        } catch (RuntimeException | Error thrown) {
            fail(index, thrown);
        }
    }

    private synchronized void fail(int index, Throwable thrown) {
        next.set(tasks);
        if (index < firstFailed) {
            firstFailed = index;
            failure = thrown;
        }
    }

    private void await(Worker worker) {
        boolean interrupted = Thread.interrupted();
        while (worker.isAlive()) {
            if (interrupted) {
                fail(-1, new CancellationException("The run was stopped."));
            }
            try {
                worker.join();
            } catch (InterruptedException stop) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
