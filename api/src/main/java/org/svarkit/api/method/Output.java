package org.svarkit.api.method;

import org.svarkit.api.result.Findings;

/**
 * Computes something to report. It is called for the estimate and, if it marked an array as
 * {@link LabelledArray#uncertain}, again for every draw, where that array must have the same shape.
 */
public interface Output<O extends Record> extends Method<O> {

    /** How much of an analysis an output needs. */
    enum Needs {
        DATA,
        MODEL,
        SHOCKS
    }

    Needs needs(O options);

    default Domain domain(O options) {
        return Domain.ANY;
    }

    Findings compute(Subject subject, O options, RunContext context);
}
