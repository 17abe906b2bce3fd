package org.svarkit.api.model;

/** Continues a history along many paths at once. It may hold working storage, so each thread takes its own. */
@FunctionalInterface
public interface Simulator {
    /** The first step's regime follows from the history. */
    int OWN_REGIME = -1;

    /**
     * Where all paths of one run begin.
     *
     * @param origin the last row of the history that is known
     * @param regime that of the first step, or {@link #OWN_REGIME}
     * @param seed for whatever is random beside the shocks; runs that are compared share it
     */
    record Start(int origin, int regime, long seed) {}

    /**
     * Paths are the last index, so that loops over them use the processor's vector lanes.
     *
     * @param shocks [step][shock][path]; not to be changed
     * @param paths [step][variable][path], to be filled
     */
    void run(Start start, double[][][] shocks, double[][][] paths);
}
