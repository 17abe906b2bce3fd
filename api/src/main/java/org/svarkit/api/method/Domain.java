package org.svarkit.api.method;

import java.util.Optional;

/**
 * The models that an output or an inference method is defined for. The engine refuses any other before it estimates.
 * Each reason is a statistical one, and names what to use instead.
 *
 * @param notLinear why a linear model is refused, if it is
 * @param notNonlinear why a nonlinear model is refused, if it is
 * @param direct which models of directly estimated responses are admitted too
 */
public record Domain(Optional<String> notLinear, Optional<String> notNonlinear, Direct direct) {
    /** Any model with a law of motion, linear or not. */
    public static final Domain ANY = new Domain(Optional.empty(), Optional.empty());

    /** Sets of the models that a {@link DirectEstimator} fits. Each holds those before it. */
    public enum Direct {
        /** No model of directly estimated responses. */
        NONE,
        /** Those whose shocks the identification finds among one-step errors. */
        IDENTIFIED,
        /** Also those with unit-variance shocks of their own, which account for all variance. */
        COMPLETE,
        /** Every such model. */
        ALL
    }

    /** A domain without direct models. */
    public Domain(Optional<String> notLinear, Optional<String> notNonlinear) {
        this(notLinear, notNonlinear, Direct.NONE);
    }

    /** The same domain with these direct models. */
    public Domain and(Direct models) {
        return new Domain(notLinear, notNonlinear, models);
    }

    /**
     * Linear models only.
     *
     * @param reason completes "this is only for linear models: …"
     */
    public static Domain linear(String reason) {
        return new Domain(Optional.empty(), Optional.of(reason));
    }

    /**
     * Nonlinear models only.
     *
     * @param reason completes "this is only for nonlinear models: …"
     */
    public static Domain nonlinear(String reason) {
        return new Domain(Optional.of(reason), Optional.empty());
    }
}
