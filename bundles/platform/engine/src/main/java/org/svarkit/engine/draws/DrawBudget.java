package org.svarkit.engine.draws;

import java.nio.file.Files;
import java.nio.file.Path;
import org.svarkit.api.InputException;
import org.svarkit.engine.run.Run;
import org.svarkit.engine.work.Allowance;

/** Refuses draws that would fit neither in memory nor on the disk, before any is made. */
public final class DrawBudget {
    /** What stays in memory of a draw on the disk: its place and weight, and working storage for quantiles. */
    private static final double BYTES_FOR_A_DRAW = 80;

    private static final double BYTES_FOR_A_DRAW_AND_THREAD = 32;
    private static final double USABLE_MEMORY = 0.5;

    private DrawBudget() {}

    public static void requireMemory(int count, Run run) {
        Allowance allowance = run.allowance();
        double needed = count
                * (BYTES_FOR_A_DRAW
                        + BYTES_FOR_A_DRAW_AND_THREAD * run.request().threads())
                / USABLE_MEMORY;
        if (needed > allowance.limit()) {
            throw new InputException(
                    "draws",
                    count + " draws need about " + Allowance.mebibytes(needed) + " MiB of memory" + allowance.shortage()
                            + " Use fewer draws, or " + allowance.remedy(needed));
        }
    }

    static void require(int count, int width, Run run) {
        requireMemory(count, run);
        double bytes = (double) Double.BYTES * count * width;
        if (bytes > run.storage().room()) {
            Path folder = run.storage().folder().toAbsolutePath();
            while (!Files.exists(folder) && folder.getParent() != null) {
                folder = folder.getParent();
            }
            long free = folder.toFile().getUsableSpace() + run.storage().savedBytes();
            if (bytes > free) {
                throw new InputException(
                        "draws",
                        count + " draws of " + width + " numbers each need about " + ((long) bytes >> 20)
                                + " MiB on the disk, and " + folder + " has " + (free >> 20)
                                + ". Use fewer draws or shorter horizons.");
            }
        }
    }
}
