package org.svarkit.engine.work;

import java.util.Locale;
import org.svarkit.api.InputException;
import org.svarkit.api.run.RunRequest;

/** One request's share of its budget. The cells of a sweep and the runs that a method starts draw on the same. */
public final class Allowance implements AutoCloseable {
    /** A number of the results, with its bands and the copies that summaries and exporters make. */
    private static final long BYTES_FOR_A_NUMBER = 64;

    /** What the report adds for a number that it draws. Ten arrays of 90,000 numbers were exported in 400 MiB, and not in 260. */
    private static final long BYTES_FOR_A_POINT = 224;

    private final Ledger ledger;
    private final long limit;
    private long draws;
    private long claimed;
    private long held;

    public Allowance(RunRequest request) {
        ledger = Ledger.of(request.budget());
        limit = Math.min(request.memory().orElse(Long.MAX_VALUE), ledger.memory());
        ledger.takeOwnThread();
    }

    public Ledger ledger() {
        return ledger;
    }

    /** In bytes. */
    public long limit() {
        return limit;
    }

    /** Ends a sentence on what something needs: "…, and Java has 512." */
    public String shortage() {
        return (isHeap() ? ", and Java has " : ", and this run may use ") + (limit >> 20) + ".";
    }

    /** How to get so many bytes, after "or". */
    public String remedy(double bytes) {
        return isHeap() ? "set JAVA_OPTS=-Xmx" + mebibytes(1.15 * bytes) + "m." : "allow more memory.";
    }

    private boolean isHeap() {
        return limit == Runtime.getRuntime().maxMemory();
    }

    public static long mebibytes(double bytes) {
        return (long) Math.ceil(bytes / (1 << 20));
    }

    /** Refuses results of so many numbers if they cannot fit. */
    public void require(double numbers) {
        require(numbers, 0);
    }

    /** @param points how many of them the report will draw */
    public void require(double numbers, double points) {
        double bytes = numbers * BYTES_FOR_A_NUMBER + points * BYTES_FOR_A_POINT;
        if (bytes > limit) {
            throw new LimitExceeded(new InputException(
                    "memory",
                    String.format(Locale.ROOT, "results of %,.0f numbers need about %d MiB", numbers, mebibytes(bytes))
                            + shortage() + " Use fewer outputs, shorter horizons or fewer variables, or "
                            + remedy(bytes)));
        }
    }

    /** Before the run starts: waits until other runs leave room for results of so many numbers. */
    public void admit(double numbers, Runnable checkCancelled) {
        require(numbers);
        long bytes = (long) numbers * BYTES_FOR_A_NUMBER;
        ledger.awaitResults(bytes, checkCancelled);
        synchronized (this) {
            claimed += bytes;
        }
    }

    /** Counts results as they are made, since not every output can tell its size beforehand. */
    public synchronized void hold(long numbers) {
        held += numbers;
        require(held);
        long more = Math.max(0, held * BYTES_FOR_A_NUMBER - claimed);
        claimed += more;
        ledger.changeResults(more);
    }

    synchronized long roomForDraws() {
        return Math.max(0, Math.min((long) (Ledger.SHARE_FOR_DRAWS * limit) - draws, ledger.roomForDraws()));
    }

    synchronized boolean takeForDraws(long bytes) {
        boolean fits = bytes <= roomForDraws() && ledger.takeForDraws(bytes);
        draws += fits ? bytes : 0;
        return fits;
    }

    synchronized void returnDraws(long bytes) {
        draws -= bytes;
        ledger.returnDraws(bytes);
    }

    @Override
    public synchronized void close() {
        returnDraws(draws);
        ledger.changeResults(-claimed);
        claimed = 0;
        ledger.returnThread();
    }
}
