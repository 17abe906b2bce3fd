package org.svarkit.instruments;

import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.model.LinearModel;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;

/** Turns directions of impact into shocks of unit variance. */
final class Directions {
    private Directions() {}

    /** Γ·L'⁻¹ with LL' = Γ'Σ⁻¹Γ; for one column, Γ/√(Γ'Σ⁻¹Γ). */
    static Matrix unitVariance(LinearModel model, Matrix directions) {
        Matrix whitened = Cholesky.ofResiduals(model.covariance()).whiten(directions);
        return Cholesky.of(Algebra.crossProduct(whitened, whitened))
                .orElseThrow(() -> new NoSolutionException(
                        "The instruments are not correlated with the residuals, or not in separate ways."))
                .whiten(directions.transpose())
                .transpose();
    }
}
