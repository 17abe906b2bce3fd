package org.svarkit.api.run;

import org.svarkit.api.InputException;

/**
 * Threads and memory that concurrent runs share: give the same object to each {@link RunRequest#withBudget request}. Draws that
 * exceed it go to the disk, and a run whose results would exceed it waits for others to end.
 */
public final class Budget {
    /** What requests share by default: the whole heap, and as many threads as they ask for. */
    public static final Budget PROCESS =
            new Budget(Integer.MAX_VALUE, Runtime.getRuntime().maxMemory());

    private final int threads;
    private final long memory;

    /**
     * A budget that no run uses yet.
     *
     * @param threads how many may compute at once. Every run has one, even if there are more runs than this
     * @param memory in bytes
     */
    public Budget(int threads, long memory) {
        if (threads < 1) {
            throw new InputException("threads", "give a number above 0, not " + threads + ".");
        }
        if (memory < 1) {
            throw new InputException("memory", "give a size above 0.");
        }
        this.threads = threads;
        this.memory = memory;
    }

    /** How many threads may compute at once. */
    public int threads() {
        return threads;
    }

    /** The bytes that the runs may hold together. */
    public long memory() {
        return memory;
    }
}
