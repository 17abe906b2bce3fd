package org.svarkit.nonlinear.noncausal;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.special.Gamma;
import org.svarkit.api.Cube;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.common.algebra.Kronecker;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.optimise.Optimum;
import org.svarkit.numerics.optimise.QuasiNewton;
import org.svarkit.numerics.optimise.Range;
import org.svarkit.numerics.optimise.Starts;

/**
 * Σ log f(u_t) over the dates that have all lags and leads, for data that are centred and whitened by the Gaussian
 * VAR's covariance. A point holds [A_1 … A_p], [C_1 … C_q], the mean, the lower triangle of the scale's inverse factor
 * with logs on its diagonal, and an unconstrained parameter for 1/ν.
 */
final class LeadLagLikelihood {
    private static final Range INVERSE_DEGREES = new Range(1 / 1000.0, 1 / 2.02);

    private final int size;
    private final int lags;
    private final int leads;
    private final int dates;
    private final Cholesky unit;
    private final double[] centre;

    /** [variable, date]. */
    private final Matrix values;

    private final int meanAt;

    LeadLagLikelihood(LinearModel linear, int leads) {
        this.size = linear.size();
        this.lags = linear.lags() - leads;
        this.leads = leads;
        this.dates = linear.sample().fittedRows();
        this.unit = Cholesky.ofResiduals(linear.covariance());
        this.centre = Algebra.columnMeans(linear.sample().values());
        this.values = unit.whiten(Algebra.centred(linear.sample().values()).transpose());
        this.meanAt = size * size * linear.lags();
    }

    int count() {
        return meanAt + size + size * (size + 1) / 2 + 1;
    }

    /** The whitened data at some lags, the nearest first, [lag and variable, fitted date]; for a model without leads. */
    Matrix whitened(int nearest, int count) {
        return shifted(values, count, -1, lags + 1 - nearest, dates);
    }

    /** For a model without leads, in whitened units; the mean is the sample's, and ν is about 4. */
    double[] point(Matrix slopes, Cholesky scale) {
        double[] point = Arrays.copyOf(slopes.toArray(), count());
        Matrix root = scale.whiten(Matrix.identity(size));
        for (int i = 0, place = meanAt + size; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                point[place++] = i == j ? Math.log(root.get(i, i)) : root.get(i, j);
            }
        }
        return point;
    }

    Matrix lagsAt(double[] point) {
        return Matrix.adopt(size, size * lags, Arrays.copyOf(point, size * size * lags));
    }

    private Matrix leadsAt(double[] point) {
        return Matrix.adopt(size, size * leads, Arrays.copyOfRange(point, size * size * lags, meanAt));
    }

    private Matrix root(double[] point) {
        return Matrix.of(
                size,
                size,
                (i, j) -> j > i
                        ? 0
                        : i == j
                                ? Math.exp(point[meanAt + size + i * (i + 3) / 2])
                                : point[meanAt + size + i * (i + 1) / 2 + j]);
    }

    /** A series [variable, date] at shifts 1 to {@code count} in a direction, stacked, for some of its dates. */
    private Matrix shifted(Matrix series, int count, int direction, int first, int length) {
        return Matrix.adopt(
                size * count,
                length,
                Cube.of(count, size, length, (shift, i, t) -> series.get(i, first + t + direction * (1 + shift)))
                        .toArray());
    }

    static Matrix regression(Matrix inputs, Matrix outputs) {
        return LeastSquares.of(inputs.transpose(), outputs.transpose())
                .coefficients()
                .transpose();
    }

    /** The leads start from a random share of their own regression, and the lags from the regression of what those leave. */
    Starts search(int starts, RunContext context) {
        return Starts.run(
                leads == 0 ? 1 : starts,
                context,
                "The series may not be stationary. Difference them, or raise 'starts'.",
                (start, random) -> {
                    Matrix ahead = shifted(values, leads, 1, 0, dates + lags);
                    Matrix now = values.block(0, 0, size, dates + lags);
                    Matrix fitted = regression(ahead, now);
                    double share = start == 0 ? 1 : random.nextDouble();
                    Matrix forward = Matrix.of(
                            size,
                            size * leads,
                            (i, j) -> share * fitted.get(i, j)
                                    + (start == 0 ? 0 : 0.3 / size / leads * random.nextGaussian()));
                    Matrix rest = Algebra.minus(now, Algebra.times(forward, ahead));
                    double[] point = Arrays.copyOf(
                            regression(shifted(rest, lags, -1, lags, dates), rest.block(0, lags, size, dates))
                                    .toArray(),
                            count());
                    System.arraycopy(forward.toArray(), 0, point, size * size * lags, size * size * leads);
                    Optimum end = QuasiNewton.maximise(this::at, point, QuasiNewton.PRECISE);
                    if (end.converged() && !(isStable(lagsAt(end.point())) && isStable(leadsAt(end.point())))) {
                        throw new NoSolutionException("A search ended at lags or leads that explode.");
                    }
                    return end;
                });
    }

    private static boolean isStable(Matrix slopes) {
        return Companion.eigenvalues(Companion.matrix(slopes)).stream().allMatch(root -> root.modulus() < 1);
    }

    double at(double[] point, double[] gradient) {
        Matrix centred = Matrix.of(size, values.columns(), (i, t) -> values.get(i, t) - point[meanAt + i]);
        Matrix ahead = shifted(centred, leads, 1, 0, dates + lags);
        Matrix rest = Algebra.minus(centred.block(0, 0, size, dates + lags), Algebra.times(leadsAt(point), ahead));
        Matrix behind = shifted(rest, lags, -1, lags, dates);
        Matrix errors = Algebra.minus(rest.block(0, lags, size, dates), Algebra.times(lagsAt(point), behind));
        Matrix root = root(point);
        Matrix white = Algebra.times(root, errors);
        double degrees = 1 / INVERSE_DEGREES.at(point[count() - 1]);
        double[] squares = IntStream.range(0, dates)
                .mapToDouble(t -> Math.pow(Subspaces.length(white.column(t)), 2))
                .toArray();
        double logs = Arrays.stream(squares)
                .map(square -> Math.log1p(square / degrees))
                .sum();
        Matrix byWhite = Matrix.of(size, dates, (i, t) -> -(degrees + size) / (degrees + squares[t]) * white.get(i, t));
        Matrix byError = Algebra.crossProduct(root, byWhite);
        Matrix carried = Algebra.crossProduct(lagsAt(point), byError);
        Matrix byRest = Matrix.of(size, dates + lags, (i, t) -> {
            double sum = t < lags ? 0 : byError.get(i, t - lags);
            for (int lag = Math.max(1, lags - t); lag <= Math.min(lags, dates + lags - 1 - t); lag++) {
                sum -= carried.get((lag - 1) * size + i, t - lags + lag);
            }
            return sum;
        });
        Matrix byMean = Algebra.crossProduct(
                Companion.atOne(leadsAt(point)), Stacks.column(Algebra.columnMeans(byRest.transpose())));
        int place =
                Dense.store(Dense.rows(Algebra.scaled(-1, Algebra.times(byError, behind.transpose()))), gradient, 0);
        place = Dense.store(Dense.rows(Algebra.scaled(-1, Algebra.times(byRest, ahead.transpose()))), gradient, place);
        place = Dense.store(Dense.rows(Algebra.scaled(-dates - lags, byMean)), gradient, place);
        Matrix byRoot = Algebra.times(byWhite, errors.transpose());
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                gradient[place++] = i == j ? dates + byRoot.get(i, i) * root.get(i, i) : byRoot.get(i, j);
            }
        }
        double byDegrees = (dates * (Gamma.digamma((degrees + size) / 2) - Gamma.digamma(degrees / 2) - size / degrees)
                        - logs
                        + (degrees + size)
                                / degrees
                                * Arrays.stream(squares)
                                        .map(square -> square / (degrees + square))
                                        .sum())
                / 2;
        gradient[place] = -byDegrees * degrees * degrees * INVERSE_DEGREES.slope(point[place]);
        return dates
                        * (Gamma.logGamma((degrees + size) / 2)
                                - Gamma.logGamma(degrees / 2)
                                - (size * Math.log(Math.PI * degrees) + unit.logDeterminant()) / 2
                                + Dense.logDiagonal(Dense.rows(root), 0, size))
                - (degrees + size) / 2 * logs;
    }

    LeadsAndLags inDataUnits(double[] point) {
        Matrix inverse = unit.whiten(Matrix.identity(size));
        UnaryOperator<Matrix> rescaled = slopes -> Algebra.times(
                Algebra.times(unit.lower(), slopes), Kronecker.diagonal(slopes.columns() / size, inverse));
        return new LeadsAndLags(
                Algebra.plus(
                                Stacks.column(centre),
                                Algebra.times(
                                        unit.lower(), Stacks.column(Arrays.copyOfRange(point, meanAt, meanAt + size))))
                        .toArray(),
                rescaled.apply(lagsAt(point)),
                rescaled.apply(leadsAt(point)),
                new Cholesky(LeastSquares.solveUpper(
                                root(point).transpose(), unit.lower().transpose())
                        .transpose()),
                1 / INVERSE_DEGREES.at(point[count() - 1]));
    }
}
