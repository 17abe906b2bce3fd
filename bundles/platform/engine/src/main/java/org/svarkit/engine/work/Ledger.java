package org.svarkit.engine.work;

import java.util.Map;
import java.util.WeakHashMap;
import org.svarkit.api.run.Budget;

/** What the runs of one {@link Budget} are using. */
public final class Ledger {
    /** The rest of the memory is for the steps, and for summarising the draws. */
    static final double SHARE_FOR_DRAWS = 0.3;

    private static final Map<Budget, Ledger> OPEN = new WeakHashMap<>();
    private static final long LOOK_EVERY_MILLISECONDS = 50;

    private final int threads;
    private final long memory;
    private int busy;
    private long draws;
    private long results;

    private Ledger(Budget budget) {
        threads = budget.threads();
        memory = Math.min(budget.memory(), Runtime.getRuntime().maxMemory());
    }

    public static synchronized Ledger of(Budget budget) {
        return OPEN.computeIfAbsent(budget, Ledger::new);
    }

    long memory() {
        return memory;
    }

    /** Counts a run's own thread, which never waits. */
    synchronized void takeOwnThread() {
        busy++;
    }

    public synchronized boolean takeSpareThread() {
        boolean isFree = busy < threads;
        busy += isFree ? 1 : 0;
        return isFree;
    }

    public synchronized void returnThread() {
        busy--;
    }

    synchronized long roomForDraws() {
        return (long) (SHARE_FOR_DRAWS * memory) - draws;
    }

    synchronized boolean takeForDraws(long bytes) {
        boolean fits = bytes <= roomForDraws();
        draws += fits ? bytes : 0;
        return fits;
    }

    synchronized void returnDraws(long bytes) {
        draws -= bytes;
    }

    /** Only for a run that holds nothing yet, so that no two wait for each other. */
    synchronized void awaitResults(long bytes, Runnable checkCancelled) {
        while (bytes > 0 && results > 0 && results + bytes > memory) {
            checkCancelled.run();
            try {
                wait(LOOK_EVERY_MILLISECONDS);
            } catch (InterruptedException stop) {
                Thread.currentThread().interrupt();
            }
        }
        results += bytes;
    }

    synchronized void changeResults(long bytes) {
        results += bytes;
        notifyAll();
    }
}
