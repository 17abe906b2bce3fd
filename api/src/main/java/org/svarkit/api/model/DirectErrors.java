package org.svarkit.api.model;

import java.util.function.Function;

/** A facet of a {@link DirectModel}: the joint normal approximation to its responses. The delta method needs it. */
@Facet
public interface DirectErrors {

    /**
     * A normal distribution of the model's responses.
     *
     * @param directions how many numbers {@code at} takes
     * @param at the estimate for zeros; for standard normal numbers, a draw from its asymptotic distribution
     */
    record Distribution(int directions, Function<double[], DirectModel> at) {}

    /** With the standard errors that the model's own options ask for. */
    Distribution own();

    /** With Newey-West errors of this many lags at every horizon; 0 gives White's. */
    Distribution robust(int hacLags);
}
