package org.svarkit.api.draws;

import org.osgi.annotation.versioning.ProviderType;
import org.svarkit.api.result.Findings;

/** The kept draws of a stage, in the order of their streams. All weigh the same: weighted ones have been resampled. Safe to read from many threads. */
@ProviderType
public interface Draws {

    /** The number of draws. */
    int count();

    /** The numbers in each draw. */
    int width();

    /** One whole draw. */
    double[] row(int draw);

    /** The stream that a draw came from. Admissible models of the same reduced form share theirs. */
    int stream(int draw);

    /** Fills {@code cells[j][draw]} with cell {@code first + j} of every draw. Reading neighbours together is faster. */
    void copyCells(int first, double[][] cells);

    /** The entries that every simulation reports under {@code inference}: draws, tried, failed and so on. */
    Findings summary();
}
