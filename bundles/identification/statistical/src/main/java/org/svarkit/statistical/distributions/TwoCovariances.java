package org.svarkit.statistical.distributions;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Subspaces;

/** Σ1 = BB' and Σ2 = BΛB', by the generalised eigenproblem (Kilian and Lütkepohl 2017, equation 14.2.2). Λ descends. */
public record TwoCovariances(Matrix impact, double[] relativeVariances) {

    public static TwoCovariances of(Matrix first, Matrix second) {
        Cholesky factor = Cholesky.of(first)
                .orElseThrow(
                        () -> new NoSolutionException(
                                "The residuals of a regime are linearly dependent. Give it more dates, or keep the model's coefficients."));
        Subspaces.Directions eigen =
                Subspaces.of(factor.whiten(factor.whiten(second).transpose()));
        return new TwoCovariances(Algebra.times(factor.lower(), eigen.vectors()), eigen.values());
    }

    double[] logs() {
        return Arrays.stream(relativeVariances).map(Math::log).toArray();
    }

    /** The weighted mean of uu', for residuals [variable, date]. */
    public static Matrix weighted(Matrix residuals, IntToDoubleFunction weight) {
        double[] weights =
                IntStream.range(0, residuals.columns()).mapToDouble(weight).toArray();
        double total = Arrays.stream(weights).sum();
        return Algebra.times(
                Matrix.of(residuals.rows(), weights.length, (i, t) -> residuals.get(i, t) * weights[t] / total),
                residuals.transpose());
    }
}
