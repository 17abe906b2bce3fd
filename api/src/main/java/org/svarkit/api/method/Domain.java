package org.svarkit.api.method;

import java.util.Optional;

/**
 * The models that an output or an inference method is defined for. The engine refuses any other before it estimates.
 * Each reason is a statistical one, and names what to use instead.
 *
 * @param notLinear why a linear model is refused, if it is
 * @param notNonlinear why a nonlinear model is refused, if it is
 */
public record Domain(Optional<String> notLinear, Optional<String> notNonlinear) {
    public static final Domain ANY = new Domain(Optional.empty(), Optional.empty());

    /** @param reason completes "this is only for linear models: …" */
    public static Domain linear(String reason) {
        return new Domain(Optional.empty(), Optional.of(reason));
    }

    /** @param reason completes "this is only for nonlinear models: …" */
    public static Domain nonlinear(String reason) {
        return new Domain(Optional.of(reason), Optional.empty());
    }
}
