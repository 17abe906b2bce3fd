package org.svarkit.api.model;

import java.util.List;
import org.svarkit.api.Matrix;

/**
 * A facet of a linear model that stacks the equations of several units. Their own errors are e_t = G0·u_t, and every
 * scheme identifies a unit's shocks from those.
 *
 * @param units in the order in which they are stacked
 * @param current G0
 * @param areSeparate whether each unit is a VAR in its own series, fitted alone
 */
@Facet
public record UnitEquations(List<Unit> units, Matrix current, boolean areSeparate) {
    /** Copies the list. */
    public UnitEquations {
        units = List.copyOf(units);
    }
}
