package org.svarkit.api.model;

import java.util.Optional;
import org.svarkit.api.result.Warning;

/** A facet of a linear model whose restrictions go with assumptions on the shocks, which a scheme may not make. */
@FunctionalInterface
@Facet
public interface ShockCheck {
    /** A warning if these shocks undo what the model imposes. */
    Optional<Warning> check(StructuralModel structure);
}
