package org.svarkit.vecm;

import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.model.Cointegration;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Reweighting;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.uncertainty.Reweightings;

/** The Granger representation (Kilian and Lütkepohl 2017, equations 3.1.6 and 3.1.7). */
final class Granger {
    /** A standardised long-run effect below this is the exact zero of a stationary variable. */
    private static final double ROUNDING = 1e-11;

    private Granger() {}

    /**
     * Adds the facet to a VAR in levels whose A(1) is a multiple of β'.
     *
     * @throws NoSolutionException if it has more than K − r unit roots
     */
    static LinearModel cointegrated(LinearModel model, Matrix beta, Matrix termBeta) {
        // β converges faster than the rest, so it stays when they are perturbed; α and the long run follow them.
        LinearModel cointegrated = model.deriving(Cointegration.class, moved -> parts(moved, beta, termBeta));
        require(cointegrated);
        return cointegrated;
    }

    private static Cointegration parts(LinearModel model, Matrix beta, Matrix termBeta) {
        int size = model.size();
        int rank = beta.columns();
        double[] deviations = deviations(model);
        Matrix alpha = LeastSquares.of(
                        Matrix.of(size, rank, (i, j) -> beta.get(i, j) * deviations[i]),
                        Algebra.times(
                                        Companion.atOne(model.slopes()),
                                        Matrix.of(size, size, (i, j) -> i == j ? -deviations[i] : 0))
                                .transpose())
                .coefficients()
                .transpose();
        // Ξ = β⊥(α⊥'Γβ⊥)⁻¹α⊥' is the leading block of the inverse of [Γ α; β' 0].
        Matrix inverse = Algebra.inverse(Stacks.above(
                        Stacks.beside(shortRunAtOne(model.slopes()), alpha),
                        Stacks.beside(beta.transpose(), Matrix.zeros(rank, rank))))
                .filter(Matrix::isFinite)
                .orElseThrow(() -> new NoSolutionException(
                        "The model has more unit roots than its rank allows. Lower the rank, or difference a series."));
        Matrix longRun = Matrix.of(
                size,
                size,
                (i, j) ->
                        Math.abs(inverse.get(i, j)) * deviations[j] < ROUNDING * deviations[i] ? 0 : inverse.get(i, j));
        return new Cointegration(alpha, beta, termBeta, longRun);
    }

    /** As {@link #cointegrated}, for a model that has a {@link CoefficientCovariance}. */
    static LinearModel withErrors(LinearModel levels, Matrix beta, Matrix termBeta) {
        return cointegrated(levels, beta, termBeta).deriving(Reweighting.class, Reweightings::efficient);
    }

    /** I − Γ_1 − … − Γ_(p-1), where Γ_i = −(A_(i+1) + … + A_p). */
    static Matrix shortRunAtOne(Matrix slopes) {
        int size = slopes.rows();
        return Matrix.of(size, size, (i, j) -> {
            double sum = i == j ? 1 : 0;
            for (int later = 1; later * size < slopes.columns(); later++) {
                sum += later * slopes.get(i, later * size + j);
            }
            return sum;
        });
    }

    /** That of α⊥'Γβ⊥, with the variables in units of their residuals; 1 if there is no trend. */
    static double condition(LinearModel model) {
        Cointegration parts = model.facet(Cointegration.class).orElseThrow();
        int size = model.size();
        double[] deviations = deviations(model);
        Matrix alpha = Subspaces.complement(
                Matrix.of(size, parts.rank(), (i, j) -> parts.alpha().get(i, j) / deviations[i]));
        Matrix beta = Subspaces.complement(
                Matrix.of(size, parts.rank(), (i, j) -> parts.beta().get(i, j) * deviations[i]));
        return parts.rank() == size
                ? 1
                : Subspaces.of(Algebra.crossProduct(
                                alpha, Algebra.times(shortRunAtOne(Companion.standardSlopes(model)), beta)))
                        .condition();
    }

    private static double[] deviations(LinearModel model) {
        return IntStream.range(0, model.size())
                .mapToDouble(i -> Math.sqrt(model.covariance().get(i, i)))
                .toArray();
    }

    /** @throws InputException if the model has no cointegrating rank */
    static Cointegration require(LinearModel model) {
        return model.facet(Cointegration.class)
                .orElseThrow(
                        () -> new InputException(
                                "common trends exist where a model imposes unit roots, at frequency zero alone. Use a cointegrated model, such as 'vecm'."));
    }
}
