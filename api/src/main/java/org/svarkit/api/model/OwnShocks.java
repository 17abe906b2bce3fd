package org.svarkit.api.model;

import java.util.List;
import org.svarkit.api.Matrix;
import org.svarkit.api.result.Findings;

/**
 * A facet of a linear model that was estimated in structural form, as under a prior on B0.
 *
 * @param shocks their names, in the order of the impact's columns
 * @param impact [variable, shock], for shocks of unit variance
 * @param details reported under {@code identification}
 */
@Facet
public record OwnShocks(List<String> shocks, Matrix impact, Findings details) {
    /** Copies the list. */
    public OwnShocks {
        shocks = List.copyOf(shocks);
    }
}
