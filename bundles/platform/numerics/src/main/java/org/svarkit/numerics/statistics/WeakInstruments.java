package org.svarkit.numerics.statistics;

/** Staiger and Stock's (1997) rule of thumb for a first-stage F statistic. */
public final class WeakInstruments {
    /** The least F of an instrument that is not weak. */
    public static final int THRESHOLD = 10;

    /** The code of the warning. */
    public static final String WARNING = "weak-instrument";

    private WeakInstruments() {}

    /** Whether F is below the {@link #THRESHOLD}. */
    public static boolean areWeak(double firstStageF) {
        return firstStageF < THRESHOLD;
    }
}
