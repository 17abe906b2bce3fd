package org.svarkit.statistical.distributions;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.statistical.likelihood.ShockLikelihood;

/**
 * Iterated GLS for two regimes (Kilian and Lütkepohl 2017, equations 14.3.5 and 14.3.6). The regressors are turned so
 * that their cross product is diagonal in both regimes. In the shocks' own equations GLS is then one division for
 * each coefficient, and no round touches the data.
 */
final class TwoRegimeGls {
    private static final int ROUNDS = 500;
    private static final double SETTLED = 1e-10;

    private TwoRegimeGls() {}

    /** One regime's sums: U'U, U'Z and the diagonal of Z'Z. */
    private record Sums(int dates, Matrix squares, Matrix cross, double[] diagonal) {

        Matrix covariance(Matrix change) {
            Matrix half = Matrix.of(
                    change.rows(), diagonal.length, (i, j) -> change.get(i, j) * diagonal[j] / 2 - cross.get(i, j));
            Matrix product = Algebra.times(half, change.transpose());
            return Matrix.of(
                    change.rows(),
                    change.rows(),
                    (i, j) -> (squares.get(i, j) + product.get(i, j) + product.get(j, i)) / dates);
        }
    }

    static double[] solve(ShockLikelihood likelihood, RegimeSamples regimes) {
        Matrix residuals = likelihood.residuals().transpose();
        List<Matrix> covariances = regimes.covariances(residuals);
        TwoCovariances fit = TwoCovariances.of(covariances.get(0), covariances.get(1));
        if (likelihood.regressors().isEmpty()) {
            return ShockLikelihood.point(fit.impact().toArray(), fit.logs());
        }
        Matrix regressors = likelihood.regressors().get();
        Matrix early = regressors.selectRows(regimes.rows()[0]);
        Subspaces.Directions turn = Subspaces.of(Algebra.crossProduct(early, early));
        List<Sums> sums = IntStream.range(0, 2)
                .mapToObj(m -> {
                    int[] rows = regimes.rows()[m];
                    return new Sums(
                            rows.length,
                            Algebra.scaled(rows.length, covariances.get(m)),
                            Algebra.times(
                                    Algebra.crossProduct(residuals.selectRows(rows), regressors.selectRows(rows)),
                                    turn.vectors()),
                            Arrays.stream(turn.values())
                                    .map(value -> m == 0 ? value : regressors.rows() - value)
                                    .toArray());
                })
                .toList();
        Matrix change = Matrix.zeros(likelihood.size(), regressors.columns());
        double moved = 1;
        for (int round = 0; round < ROUNDS && moved > SETTLED; round++) {
            Matrix next = step(fit, sums.get(0), sums.get(1));
            moved = Algebra.maxAbs(Algebra.minus(next, change));
            change = next;
            fit = TwoCovariances.of(sums.get(0).covariance(change), sums.get(1).covariance(change));
        }
        return ShockLikelihood.point(
                fit.impact().toArray(),
                fit.logs(),
                Algebra.times(change, turn.vectors().transpose()).toArray());
    }

    private static Matrix step(TwoCovariances fit, Sums first, Sums second) {
        int count = first.diagonal().length;
        double[] variances = fit.relativeVariances();
        Matrix both = Algebra.solve(fit.impact(), Stacks.beside(first.cross(), second.cross()))
                .orElseThrow(() -> new NoSolutionException("The variance of a shock vanishes in the first regime."));
        return Algebra.times(
                fit.impact(),
                Matrix.of(
                        variances.length,
                        count,
                        (k, j) -> (variances[k] * both.get(k, j) + both.get(k, count + j))
                                / (variances[k] * first.diagonal()[j] + second.diagonal()[j])));
    }
}
