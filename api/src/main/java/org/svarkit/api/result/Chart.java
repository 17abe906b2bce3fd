package org.svarkit.api.result;

/** How a labelled array is best shown. Charts run along the last axis. */
public enum Chart {
    /** A table of numbers. */
    TABLE,
    /** A line with its bands, in one panel for each combination of the leading axes. */
    LINES,
    /** One panel for each label of the first axis, with the second axis stacked as shares of a whole. */
    STACKED_SHARES,
    /** One panel for each label of the first axis, with the second axis as bars stacked around zero. */
    STACKED_BARS,
    /** A forecast with its bands, continuing the array named as its overlay. */
    FAN,
    /** Stored and exported, but not shown by itself. */
    NONE
}
