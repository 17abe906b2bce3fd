package org.svarkit.numerics.regression;

import org.svarkit.api.Matrix;
import org.svarkit.api.model.CoefficientCovariance;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Perturbation;

/** @deprecated it has moved to {@link org.svarkit.numerics.uncertainty.RowPerturbation}. */
@Deprecated
public final class RowPerturbation implements Perturbation, CoefficientCovariance {
    private final org.svarkit.numerics.uncertainty.RowPerturbation moved;

    private RowPerturbation(org.svarkit.numerics.uncertainty.RowPerturbation moved) {
        this.moved = moved;
    }

    /** As in {@link org.svarkit.numerics.uncertainty.RowPerturbation}. */
    public static LinearModel added(LinearModel model) {
        return org.svarkit.numerics.uncertainty.RowPerturbation.added(model);
    }

    @Override
    public int directions() {
        return moved.directions();
    }

    @Override
    public LinearModel at(double[] z) {
        return moved.at(z);
    }

    @Override
    public Matrix among(int[] cells) {
        return moved.among(cells);
    }

    @Override
    public Matrix deviation(double[] z) {
        return moved.deviation(z);
    }

    @Override
    public int restrictionsOnLags() {
        return moved.restrictionsOnLags();
    }
}
