package org.svarkit.numerics.regression;

import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Model;
import org.svarkit.api.model.Perturbation;

/** @deprecated it has moved to {@link org.svarkit.numerics.uncertainty.NormalPerturbation}. */
@Deprecated
public final class NormalPerturbation implements Perturbation {
    private final Perturbation moved;

    private NormalPerturbation(Perturbation moved) {
        this.moved = moved;
    }

    /** As in {@link org.svarkit.numerics.uncertainty.NormalPerturbation}. */
    public static Perturbation of(Model model) {
        return org.svarkit.numerics.uncertainty.NormalPerturbation.of(model);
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
