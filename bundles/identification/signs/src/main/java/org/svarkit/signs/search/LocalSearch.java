package org.svarkit.signs.search;

import java.util.function.DoublePredicate;

/** A random local search for problems with kinks and constraints, where gradients do not serve. */
final class LocalSearch {
    private static final double FIRST_STEP = 0.3;
    private static final double LAST_STEP = 1e-6;
    private static final int MISSES_FOR_A_DIMENSION = 40;

    private LocalSearch() {}

    /** @param improves tries a neighbour of the best point at about this distance, and says whether it took its place */
    static void refine(int dimensions, DoublePredicate improves) {
        int patience = MISSES_FOR_A_DIMENSION * dimensions;
        for (double step = FIRST_STEP; step > LAST_STEP; step /= 2) {
            for (int misses = 0, tries = 0; misses < patience && tries < MISSES_FOR_A_DIMENSION * patience; tries++) {
                misses = improves.test(step) ? 0 : misses + 1;
            }
        }
    }
}
