package org.svarkit.factors.model;

/** How a FAVAR's factors are cleared of the observed series. */
public enum Purge {
    NONE,
    /** Bernanke, Boivin and Eliasz (2005): takes off their part in a regression on them and the slow series' components. */
    SLOW,
    /** Boivin and Giannoni (2009). */
    ITERATED
}
