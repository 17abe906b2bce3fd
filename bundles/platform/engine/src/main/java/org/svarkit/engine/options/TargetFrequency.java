package org.svarkit.engine.options;

/** The frequencies that others can be converted to. */
public enum TargetFrequency {
    ANNUAL,
    HALF_YEARLY,
    QUARTERLY,
    MONTHLY
}
