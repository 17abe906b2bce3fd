package org.svarkit.api.model;

import java.util.OptionalDouble;

/**
 * A facet of a Bayesian nonlinear model whose regimes or dates have sets of shocks. Restrictions cut the joint prior of
 * parameters and rotations, so parameters count in proportion to the share of the rotations that they admit.
 */
@FunctionalInterface
@Facet
public interface Admissibility {

    /**
     * The log of an unbiased estimate of that share, up to a constant that all draws have in common. Empty, in the estimate and in
     * all draws, if no restriction weighs on the parameters.
     */
    OptionalDouble logShare();
}
