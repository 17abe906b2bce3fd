package org.svarkit.diagnostics.breaks;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.regression.Gaussian;
import org.svarkit.numerics.statistics.TestStatistic;

/**
 * Gaussian ML of a VAR whose dates fall into groups, such as regimes or seasons, when some coefficients and perhaps the
 * covariance differ between them.
 *
 * @param coefficients for each group, [regressor, equation]
 * @param covariances for each group, the ML estimate
 * @param regressors the coefficients of one equation, in all groups together
 */
record GroupedFit(
        List<Matrix> coefficients, List<Matrix> covariances, double logLikelihood, int parameters, int regressors) {
    private static final int MOST_ITERATIONS = 500;
    private static final double TOLERANCE = 1e-10;

    /** One group's data, as the triangular factor of [regressors, targets], which has the same cross products. */
    record Group(Matrix regressors, Matrix targets, int dates) {
        static Group of(Matrix regressors, Matrix targets, int[] rows) {
            Matrix factor = LeastSquares.of(regressors.selectRows(rows), targets.selectRows(rows))
                    .factor();
            int count = regressors.columns();
            return new Group(
                    factor.block(0, 0, factor.rows(), count),
                    factor.block(0, count, factor.rows(), targets.columns()),
                    rows.length);
        }
    }

    /** @param varying the regressors whose coefficients differ between the groups */
    static GroupedFit of(List<Group> groups, List<Integer> varying, boolean covarianceVaries) {
        int count = groups.get(0).regressors().columns();
        int size = groups.get(0).targets().columns();
        // The first group has the first columns; each later one has its own copy of those that vary.
        int[][] columns = new int[groups.size()][count];
        for (int g = 0; g < columns.length; g++) {
            for (int j = 0; j < count; j++) {
                columns[g][j] =
                        g > 0 && varying.contains(j) ? count + (g - 1) * varying.size() + varying.indexOf(j) : j;
            }
        }
        int width = count + (groups.size() - 1) * varying.size();
        int height = count + size;
        double[][] rows = new double[groups.size() * height][width];
        for (int row = 0; row < rows.length; row++) {
            for (int j = 0; j < count; j++) {
                rows[row][columns[row / height][j]] =
                        groups.get(row / height).regressors().get(row % height, j);
            }
        }
        Matrix regressors = Matrix.ofRows(rows);
        Matrix targets = Matrix.of(
                rows.length,
                size,
                (row, i) -> groups.get(row / height).targets().get(row % height, i));
        int parameters = size * width + size * (size + 1) / 2 * (covarianceVaries ? groups.size() : 1);
        Function<Matrix, GroupedFit> at = all -> given(
                groups, Arrays.stream(columns).map(all::selectRows).toList(), covarianceVaries, parameters, width);
        GroupedFit fit = at.apply(solve(regressors, targets));
        if (!covarianceVaries || varying.size() == count) {
            return fit;
        }
        for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
            GroupedFit next = at.apply(weighted(regressors, targets, fit.covariances));
            if (next.logLikelihood - fit.logLikelihood < TOLERANCE) {
                return next;
            }
            fit = next;
        }
        throw new NoSolutionException("Iterated GLS did not converge. Use longer periods or fewer lags.");
    }

    /** The LR test of a model that this one contains. */
    TestStatistic against(GroupedFit restricted) {
        return TestStatistic.chiSquare(
                2 * (logLikelihood - restricted.logLikelihood), parameters - restricted.parameters);
    }

    /** The F test of that model in one equation, where both have a common covariance. */
    TestStatistic against(GroupedFit restricted, int equation, int dates) {
        double ratio = restricted.covariances.get(0).get(equation, equation)
                / covariances.get(0).get(equation, equation);
        int added = regressors - restricted.regressors;
        return TestStatistic.fisher((ratio - 1) * (dates - regressors) / added, added, dates - regressors);
    }

    private static GroupedFit given(
            List<Group> groups, List<Matrix> coefficients, boolean covarianceVaries, int parameters, int width) {
        List<Matrix> products = IntStream.range(0, groups.size())
                .mapToObj(g -> Algebra.minus(
                        groups.get(g).targets(), Algebra.times(groups.get(g).regressors(), coefficients.get(g))))
                .map(residuals -> Algebra.crossProduct(residuals, residuals))
                .toList();
        Matrix pooled = Algebra.scaled(
                1.0 / groups.stream().mapToInt(Group::dates).sum(),
                products.stream().reduce(Algebra::plus).orElseThrow());
        List<Matrix> covariances = IntStream.range(0, groups.size())
                .mapToObj(g ->
                        covarianceVaries ? Algebra.scaled(1.0 / groups.get(g).dates(), products.get(g)) : pooled)
                .toList();
        double likelihood = IntStream.range(0, groups.size())
                .mapToDouble(g -> Gaussian.logLikelihood(
                        Algebra.scaled(groups.get(g).dates(), covariances.get(g)),
                        groups.get(g).dates()))
                .sum();
        return new GroupedFit(coefficients, covariances, likelihood, parameters, width);
    }

    /** One step of GLS, as least squares on all equations stacked and whitened. */
    private static Matrix weighted(Matrix regressors, Matrix targets, List<Matrix> covariances) {
        int size = targets.columns();
        int height = regressors.rows() / covariances.size();
        List<Matrix> whitening = covariances.stream()
                .map(sigma -> Cholesky.ofResiduals(sigma).whiten(Matrix.identity(size)))
                .toList();
        Matrix solution = solve(
                Matrix.of(
                        regressors.rows() * size,
                        regressors.columns() * size,
                        (a, b) -> regressors.get(a / size, b / size)
                                * whitening.get(a / size / height).get(a % size, b % size)),
                Matrix.of(
                        regressors.rows() * size,
                        1,
                        (a, b) -> IntStream.range(0, size)
                                .mapToDouble(i ->
                                        whitening.get(a / size / height).get(a % size, i) * targets.get(a / size, i))
                                .sum()));
        return Matrix.adopt(regressors.columns(), size, solution.toArray());
    }

    private static Matrix solve(Matrix regressors, Matrix targets) {
        LeastSquares fit = LeastSquares.of(regressors, targets);
        if (!fit.hasFullRank()) {
            throw new NoSolutionException(
                    "A regressor, such as a dummy, does not vary within one of the periods. Drop it, or keep its coefficients fixed.");
        }
        return fit.coefficients();
    }
}
