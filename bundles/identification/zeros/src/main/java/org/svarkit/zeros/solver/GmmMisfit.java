package org.svarkit.zeros.solver;

import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/**
 * The GMM criterion on vech(Σ − BB') (Kilian and Lütkepohl 2017, section 9.2.3). It is the same in any basis of the
 * residuals, so it is computed for the whitened ones.
 *
 * @param target what QQ' should equal
 * @param covarianceFactor the factor of the moments' covariance, the inverse of the weighting matrix
 */
public record GmmMisfit(Matrix target, Cholesky covarianceFactor) implements CovarianceMisfit {
    /** @param centred whether the products of residuals are taken about their means */
    public static GmmMisfit of(LinearModel model, Cholesky factor, boolean centred) {
        int size = model.size();
        Matrix whitened = factor.whiten(model.regression().residuals().transpose());
        Matrix products = Stacks.rows(
                IntStream.range(0, whitened.columns())
                        .mapToObj(t ->
                                CovarianceMisfit.lowerTriangle(size, (i, j) -> whitened.get(i, t) * whitened.get(j, t)))
                        .toList(),
                size * (size + 1) / 2);
        Matrix moments = centred ? Algebra.centred(products) : products;
        return new GmmMisfit(
                Matrix.identity(size),
                Cholesky.of(Algebra.scaled(1.0 / moments.rows(), Algebra.crossProduct(moments, moments)))
                        .orElseThrow(() -> new NoSolutionException("There are too few observations to weight the "
                                + moments.columns() + " moments. Use the estimator 'ml'.")));
    }

    /**
     * The estimate leaves the moments c = Σ − BB' unmet, so in the bootstrap's world its restrictions are false unless
     * c is taken off (Hall and Horowitz 1996; Kilian and Lütkepohl 2017, section 12.13.3).
     */
    GmmMisfit recentred(StructuralModel estimate, Cholesky factor) {
        Matrix unmet = Algebra.minus(
                estimate.model().covariance(),
                Algebra.times(estimate.impact(), estimate.impact().transpose()));
        return new GmmMisfit(
                Algebra.minus(target, factor.whiten(factor.whiten(unmet).transpose())), covarianceFactor);
    }

    @Override
    public double value(Position<?> position) {
        double[] misfit = misfit(position);
        return Subspaces.dot(misfit, misfit) / 2;
    }

    @Override
    public double[] misfit(Position<?> position) {
        return weighted(Algebra.minus(
                target, Algebra.times(position.whitened(), position.whitened().transpose())));
    }

    @Override
    public double[] effect(Position<?> position, double[] tangent) {
        Matrix impact = position.whitened();
        Matrix half = Algebra.times(
                Algebra.times(impact, Matrix.rowMajor(impact.rows(), impact.rows(), tangent)), impact.transpose());
        return weighted(Algebra.plus(half, half.transpose()));
    }

    private double[] weighted(Matrix symmetric) {
        return covarianceFactor
                .whiten(Stacks.column(CovarianceMisfit.lowerTriangle(symmetric.rows(), symmetric::get)))
                .toArray();
    }
}
