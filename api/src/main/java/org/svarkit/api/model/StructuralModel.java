package org.svarkit.api.model;

import java.util.List;
import org.svarkit.api.Matrix;
import org.svarkit.api.result.Findings;

/**
 * A linear model with all or some of its unit-variance shocks: u_t = impact · w_t + the unidentified rest.
 *
 * @param model the reduced form; a scheme that estimates the coefficients anew hands on the new one
 * @param shocks their names, in the order of the impact's columns
 * @param impact [variable, shock], variables in model order
 * @param details what the scheme reports under {@code identification}, beside the impact
 */
public record StructuralModel(LinearModel model, List<String> shocks, Matrix impact, Findings details)
        implements Identified {

    /** Checks that the impact has a row for each variable and a column for each shock. */
    public StructuralModel {
        shocks = List.copyOf(shocks);
        if (impact.rows() != model.size()
                || impact.columns() != shocks.size()
                || shocks.isEmpty()
                || shocks.size() > model.size()) {
            throw new IllegalArgumentException("the impact matrix is " + impact.rows() + " by " + impact.columns()
                    + " for " + model.size() + " variables and " + shocks.size() + " shocks");
        }
    }

    /** For a scheme that reports nothing but the impact. */
    public StructuralModel(LinearModel model, List<String> shocks, Matrix impact) {
        this(model, shocks, impact, Findings.EMPTY);
    }

    /** Whether there are as many shocks as variables. */
    public boolean isComplete() {
        return shocks.size() == model.size();
    }
}
