package org.svarkit.statistical.likelihood;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.model.Cointegration;
import org.svarkit.api.model.LinearModel;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.ErrorCorrection;
import org.svarkit.numerics.regression.LagRegression;

/**
 * The directions in which a least-squares model's coefficients are free: all for a VAR, and those that keep β for a
 * VECM.
 *
 * @param basis [regressor of the VAR, direction]
 * @param regressors [observation, direction], orthogonal with mean square 1
 */
public record CoefficientSpace(Matrix basis, Matrix regressors) {

    /** Empty if the model has no coefficients. */
    static Optional<CoefficientSpace> of(LinearModel model) {
        Matrix all = LagRegression.rawRegressors(model.sample(), model.lags());
        Optional<Matrix> form = model.facet(Cointegration.class)
                .map(relations -> errorCorrection(model, relations))
                .or(() -> keepingExcluded(model, all));
        Matrix used = model.regression()
                .weighted(form.map(free -> Algebra.times(all, free)).orElse(all));
        if (used.columns() == 0) {
            return Optional.empty();
        }
        Matrix root = LeastSquares.orthonormalising(used);
        return Optional.of(new CoefficientSpace(
                form.map(free -> Algebra.times(free, root)).orElse(root), Algebra.times(used, root)));
    }

    /** Each other regressor, with the change in the dummies that keeps the residuals of excluded dates at zero. */
    private static Optional<Matrix> keepingExcluded(LinearModel model, Matrix all) {
        if (model.sample().excluded() == 0) {
            return Optional.empty();
        }
        int[] free = model.regression().columns();
        Matrix products = Algebra.crossProduct(all, all);
        return Optional.of(Matrix.of(
                all.columns(),
                free.length,
                (row, j) -> Arrays.binarySearch(free, row) < 0 ? -products.get(row, free[j]) : row == free[j] ? 1 : 0));
    }

    /** The relations, the unrestricted terms and the lagged differences, as combinations of the VAR's regressors. */
    private static Matrix errorCorrection(LinearModel model, Cointegration relations) {
        int terms = model.sample().terms().size();
        int size = model.size();
        int rows = terms + size * model.lags();
        return Stacks.beside(
                Matrix.of(
                        rows,
                        relations.rank(),
                        (row, j) -> row < terms
                                ? relations.termBeta().get(row, j)
                                : row < terms + size ? relations.beta().get(row - terms, j) : 0),
                Stacks.columns(
                        Matrix.identity(rows),
                        IntStream.range(0, terms)
                                .filter(term ->
                                        Subspaces.length(relations.termBeta().row(term)) == 0)
                                .toArray()),
                ErrorCorrection.differences(size, model.lags(), terms, 1));
    }

    /** Whether the model is the least-squares fit in this space, which a restricted, shrunk or corrected one is not. */
    boolean isFittedBy(LinearModel model) {
        return Algebra.maxAbs(Cholesky.ofResiduals(model.covariance())
                        .whiten(Algebra.crossProduct(model.regression().residuals(), regressors)))
                < 1e-6 * regressors.rows();
    }

    /** @param change [equation, direction] */
    LinearModel moved(LinearModel model, Matrix change, Matrix covariance) {
        Matrix shift = Algebra.times(change, basis.transpose());
        LinearModel moved = Coefficients.replace(model, Algebra.plus(Coefficients.of(model), shift), covariance);
        return model.facet(Cointegration.class)
                .map(relations -> moved.with(Cointegration.class, relations(moved, relations)))
                .orElse(moved);
    }

    /** Ξ = β⊥(α⊥'Γβ⊥)⁻¹α⊥' is the leading block of the inverse of [Γ α; β' 0], with Γ = I + Σ (j − 1)A_j. */
    private static Cointegration relations(LinearModel model, Cointegration old) {
        int size = model.size();
        Matrix alpha = LeastSquares.of(
                        old.beta(),
                        Algebra.scaled(-1, Companion.atOne(model.slopes())).transpose())
                .coefficients()
                .transpose();
        Matrix gamma = Matrix.of(
                size,
                size,
                (i, j) -> (i == j ? 1 : 0)
                        + IntStream.range(1, model.lags())
                                .mapToDouble(lag -> lag * model.slopes().get(i, lag * size + j))
                                .sum());
        Matrix inverse = Algebra.inverse(Stacks.above(
                        Stacks.beside(gamma, alpha),
                        Stacks.beside(old.beta().transpose(), Matrix.zeros(old.rank(), old.rank()))))
                .orElseThrow(() -> new NoSolutionException(
                        "The new coefficients imply more unit roots than the model's rank allows."));
        return new Cointegration(alpha, old.beta(), old.termBeta(), inverse.block(0, 0, size, size));
    }
}
