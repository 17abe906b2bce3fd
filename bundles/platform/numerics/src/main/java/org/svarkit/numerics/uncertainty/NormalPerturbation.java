package org.svarkit.numerics.uncertainty;

import java.util.Arrays;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.CoefficientCovariance;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Model;
import org.svarkit.api.model.Perturbation;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.regression.Coefficients;

/**
 * The limiting distribution of a model whose covariance is free: normal coefficients, and independently of them
 * vech Σ with covariance 2D⁺(Σ ⊗ Σ)D⁺'/T (Kilian and Lütkepohl 2017, section 12.1.1).
 */
public final class NormalPerturbation implements Perturbation {
    private final LinearModel model;
    private final CoefficientCovariance coefficients;
    private final Matrix factor;

    private NormalPerturbation(LinearModel model, CoefficientCovariance coefficients) {
        this.model = model;
        this.coefficients = coefficients;
        this.factor = Cholesky.ofResiduals(model.covariance()).lower();
    }

    /**
     * The model's own perturbation, or else the one that its coefficients' covariance implies.
     *
     * @throws InputException if it has neither
     */
    public static Perturbation of(Model model) {
        return model.facet(Perturbation.class)
                .or(() -> model.facet(CoefficientCovariance.class)
                        .map(covariance -> new NormalPerturbation((LinearModel) model, covariance)))
                .orElseThrow(() -> SamplingTheory.noNormalLimit(model));
    }

    @Override
    public int directions() {
        return coefficients.directions() + model.size() * (model.size() + 1) / 2;
    }

    @Override
    public LinearModel at(double[] z) {
        int first = coefficients.directions();
        Matrix upper = Algebra.times(factor, bartlett(model, z, first)).transpose();
        return Coefficients.replace(
                model,
                Algebra.plus(Coefficients.of(model), coefficients.deviation(Arrays.copyOf(z, first))),
                Algebra.crossProduct(upper, upper));
    }

    /** The limit of Bartlett's factor of a Wishart matrix, with a diagonal that stays positive, from z after the first. */
    static Matrix bartlett(LinearModel model, double[] z, int first) {
        double root = Math.sqrt(model.sample().includedObservations());
        return Matrix.of(model.size(), model.size(), (i, j) -> {
            double step = j > i ? 0 : z[first + i * (i + 1) / 2 + j] / root;
            return i == j ? Math.exp(step / Math.sqrt(2)) : step;
        });
    }
}
