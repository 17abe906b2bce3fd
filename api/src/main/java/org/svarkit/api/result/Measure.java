package org.svarkit.api.result;

/** What the numbers of an array are, whose first axis is {@code variable}. It decides which derived series the array takes. */
public enum Measure {
    /** Values of the series at dates. They continue the data, and take every formula. */
    LEVEL,
    /** Changes that start from zero at the first horizon or date, such as responses. They take the linear formulas. */
    EFFECT,
    /** As effects, along a second axis whose last part is the baseline; all parts add up to the level. */
    CONTRIBUTION,
    /** Parts of a whole along the second axis. They can be summed into groups, but take no formula. */
    SHARE,
    /** Anything else, such as standard errors. */
    OTHER
}
