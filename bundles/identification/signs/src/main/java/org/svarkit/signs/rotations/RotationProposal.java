package org.svarkit.signs.rotations;

import org.svarkit.api.result.Findings;

/** Proposes orthogonal matrices column by column, so that a candidate can be given up at its first failing column. */
public interface RotationProposal {
    /** Turns to the next candidate. */
    void next();

    /** The candidate's column for a shock, asked for once. The caller may negate it, and must copy it to keep it. */
    double[] column(int shock);

    /** Whether a column and its negative are equally likely, so that either may stand for the other. */
    default boolean isSymmetric() {
        return true;
    }

    /** What is reported of the current candidate. */
    default Findings details() {
        return Findings.EMPTY;
    }
}
