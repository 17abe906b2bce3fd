package org.svarkit.numerics.lanes;

import java.util.concurrent.atomic.AtomicLong;
import org.svarkit.numerics.linear.Fused;

/**
 * Chooses the kernels. Vector code is several times faster once compiled but very slow until then, so a process starts
 * on the plain loops, and changes over when these have cost about as much as the change will. The system property
 * {@code svarkit.vector}, true or false, fixes the choice.
 */
final class Kernels {
    private static final long PLAIN_OPERATIONS = 2_000_000_000L;
    private static final LaneKernels PLAIN = new PlainKernels();
    private static final AtomicLong BUDGET = new AtomicLong(
            switch (System.getProperty("svarkit.vector", "")) {
                case "true" -> 0;
                case "false" -> Long.MAX_VALUE;
                default -> PLAIN_OPERATIONS;
            });

    private Kernels() {}

    /** @param operations about how many multiplications the caller is going to ask for */
    static LaneKernels forWork(long operations) {
        return BUDGET.get() > 0 && BUDGET.addAndGet(-operations) > 0 ? PLAIN : Fastest.KERNELS;
    }

    /** The same choice, for kernels that are not {@link LaneKernels}. */
    static boolean onVectors(long operations) {
        return forWork(operations) != PLAIN;
    }

    /** Loaded on first use. */
    private static final class Fastest {
        static final LaneKernels KERNELS = load();

        private static LaneKernels load() {
            try {
                return Fused.IS_NATIVE ? new VectorKernels() : PLAIN;
            } catch (LinkageError noVectorModule) {
                return PLAIN;
            }
        }
    }
}
