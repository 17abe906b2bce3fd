package org.svarkit.panels;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.common.algebra.Kronecker;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.statistics.TestStatistic;

/**
 * b = (X'ZWZ'X)⁻¹X'ZWZ'y for all equations at once.
 *
 * @param hansen of the second step, if there are more moments than slopes
 */
record GmmFit(Matrix slopes, Matrix covariance, int observations, Optional<TestStatistic> hansen) {
    static GmmFit of(List<UnitMoments> units, boolean twoStep) {
        Matrix cross = sum(units, UnitMoments::cross);
        int size = cross.columns() - units.get(0).lagged();
        int width = units.get(0).lagged();
        int instruments = cross.rows();
        Matrix white = root(sum(units, UnitMoments::weight)).whiten(cross);
        Matrix slopes = solved(white.block(0, 0, instruments, width), white.block(0, width, instruments, size))
                .coefficients()
                .transpose();
        Optional<TestStatistic> hansen = Optional.empty();
        if (twoStep) {
            Matrix first = errors(slopes);
            Matrix scores = Stacks.rows(
                    units.stream()
                            .map(unit -> Algebra.times(first, unit.cross().transpose())
                                    .toArray())
                            .toList(),
                    size * instruments);
            Cholesky root = root(Algebra.crossProduct(scores, scores));
            LeastSquares second = solved(
                    root.whiten(Kronecker.diagonal(size, cross.block(0, 0, instruments, width))),
                    root.whiten(Stacks.column(
                            cross.block(0, width, instruments, size).transpose().toArray())));
            slopes = Matrix.adopt(size, width, second.coefficients().toArray());
            hansen = instruments == width
                    ? hansen
                    : Optional.of(TestStatistic.chiSquare(
                            second.residualCrossProduct().get(0, 0), size * (instruments - width)));
        }
        int observations = units.stream().mapToInt(UnitMoments::observations).sum();
        Matrix squares = Algebra.times(
                Algebra.times(errors(slopes), sum(units, UnitMoments::squares)),
                errors(slopes).transpose());
        return new GmmFit(
                slopes,
                Algebra.scaled(0.5 / observations, Algebra.plus(squares, squares.transpose())),
                observations,
                hansen);
    }

    private static Matrix errors(Matrix slopes) {
        return Stacks.beside(Algebra.scaled(-1, slopes), Matrix.identity(slopes.rows()));
    }

    private static Matrix sum(List<UnitMoments> units, Function<UnitMoments, Matrix> part) {
        return units.stream().map(part).reduce(Algebra::plus).orElseThrow();
    }

    private static NoSolutionException dependent() {
        return new NoSolutionException(
                "The instruments are linearly dependent, or too few. Use \"collapse\": true, fewer instrument_lags, or more units.");
    }

    private static Cholesky root(Matrix weight) {
        return Cholesky.of(weight).orElseThrow(GmmFit::dependent);
    }

    private static LeastSquares solved(Matrix regressors, Matrix targets) {
        return Optional.of(regressors)
                .filter(given -> given.rows() >= given.columns())
                .map(given -> LeastSquares.of(given, targets))
                .filter(LeastSquares::hasFullRank)
                .orElseThrow(GmmFit::dependent);
    }

    LinearModel model(Sample sample) {
        return new LinearModel(
                sample,
                slopes,
                Matrix.zeros(slopes.rows(), 0),
                new LinearModel.Covariance(covariance, observations, slopes.columns()));
    }
}
