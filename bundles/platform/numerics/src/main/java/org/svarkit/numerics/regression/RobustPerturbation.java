package org.svarkit.numerics.regression;

import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Perturbation;

/** @deprecated it has moved to {@link org.svarkit.numerics.uncertainty.RobustPerturbation}. */
@Deprecated
public final class RobustPerturbation implements Perturbation {
    private final Perturbation moved;

    /** As in {@link org.svarkit.numerics.uncertainty.RobustPerturbation}. */
    public RobustPerturbation(LinearModel model, int hacLags) {
        moved = new org.svarkit.numerics.uncertainty.RobustPerturbation(model, hacLags);
    }

    @Override
    public int directions() {
        return moved.directions();
    }

    @Override
    public LinearModel at(double[] z) {
        return moved.at(z);
    }
}
