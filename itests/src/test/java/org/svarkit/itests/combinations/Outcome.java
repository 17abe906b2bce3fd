package org.svarkit.itests.combinations;

/** How one combination ended. */
record Outcome(Kind kind, String message) {
    static final Outcome WORKS = new Outcome(Kind.WORKS, "");

    enum Kind {
        WORKS,
        /** The methods do not go together, whatever the numbers. */
        REFUSED,
        /** They do, but none of the small samples had a solution. */
        UNSOLVED,
        /** A crash, a hang, ill-formed results, or a refusal that gives no reason. */
        FAULT
    }

    /** Whether the combination is allowed, which does not depend on the luck of a sample. */
    boolean isAdmitted() {
        return kind == Kind.WORKS || kind == Kind.UNSOLVED;
    }
}
