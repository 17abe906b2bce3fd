package org.svarkit.bayes;

/** The options of a prior that may weigh some dates down. */
public interface ErrorScaling {
    boolean scalesErrors();
}
