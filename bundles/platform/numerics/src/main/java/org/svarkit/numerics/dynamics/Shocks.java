package org.svarkit.numerics.dynamics;

import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.ShockCovariance;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.LeastSquares;

/** Recovers structural shocks from residuals. */
public final class Shocks {
    private Shocks() {}

    /** The shocks in the sample, [fitted date, shock]. */
    public static Matrix of(StructuralModel structure) {
        return Algebra.times(
                structure.model().rawResiduals(), weights(structure).transpose());
    }

    /**
     * W with w_t = W u_t, [shock, variable]: W = (B'Σ⁻¹B)⁻¹B'Σ⁻¹ for the impact B. It is B⁻¹ if all shocks are
     * identified, and otherwise leaves a remainder that is uncorrelated with them.
     */
    public static Matrix weights(StructuralModel structure) {
        return weights(covariance(structure.model()), structure.impact());
    }

    /** The covariance that the shocks would give if they were uncorrelated: Σ, unless they are identified within units. */
    public static Matrix covariance(LinearModel model) {
        return model.facet(ShockCovariance.class).map(ShockCovariance::matrix).orElseGet(model::covariance);
    }

    /** As {@link #weights(StructuralModel)}, for any impact [variable, shock]. */
    public static Matrix weights(Matrix covariance, Matrix impact) {
        Cholesky factor = Cholesky.ofResiduals(covariance);
        LeastSquares projection = LeastSquares.of(factor.whiten(impact), factor.whiten(Matrix.identity(impact.rows())));
        if (!projection.hasFullRank()) {
            throw new NoSolutionException(
                    "The impacts of the shocks are linearly dependent, so the shocks cannot be told apart.");
        }
        return projection.coefficients();
    }

    /** Whether B'Σ⁻¹B = I, which over-identifying restrictions prevent. */
    public static boolean fitCovariance(Matrix impact, Matrix covariance) {
        Matrix whitened = Cholesky.ofResiduals(covariance).whiten(impact);
        return Algebra.maxAbs(
                        Algebra.minus(Algebra.crossProduct(whitened, whitened), Matrix.identity(impact.columns())))
                < 1e-5;
    }
}
