package org.svarkit.common.groups;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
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
public record GroupedFit(
        List<Matrix> coefficients, List<Matrix> covariances, double logLikelihood, int parameters, int regressors) {
    private static final int MOST_ITERATIONS = 500;
    private static final double TOLERANCE = 1e-10;
    private static final double SINGULAR = 1e-11;

    /** One regression of all equations grows with the cube of their coefficients, so beyond this many it is solved iteratively. */
    private static final int MOST_STACKED = 100;

    /** One group's data, as the triangular factor of [regressors, targets], which has the same cross products. */
    public record Group(Matrix regressors, Matrix targets, int dates) {
        public static Group of(Matrix regressors, Matrix targets, int[] rows) {
            return of(
                    LeastSquares.of(regressors.selectRows(rows), targets.selectRows(rows))
                            .factor(),
                    regressors.columns(),
                    rows.length);
        }

        /** @param count of the regressors */
        public static Group of(Matrix factor, int count, int dates) {
            return new Group(
                    factor.block(0, 0, factor.rows(), count),
                    factor.block(0, count, factor.rows(), factor.columns() - count),
                    dates);
        }

        /** By least squares on this group alone. */
        private Matrix coefficients() {
            int count = regressors.columns();
            for (int j = 0; j < count; j++) {
                if (!(Math.abs(regressors.get(j, j))
                        > Math.max(1e-140, SINGULAR * Subspaces.length(regressors.column(j))))) {
                    throw constantRegressor();
                }
            }
            return LeastSquares.solveUpper(
                    regressors.block(0, 0, count, count), targets.block(0, 0, count, targets.columns()));
        }
    }

    /** @param varying the regressors whose coefficients differ between the groups */
    public static GroupedFit of(List<Group> groups, List<Integer> varying, boolean covarianceVaries) {
        int count = groups.get(0).regressors().columns();
        int size = groups.get(0).targets().columns();
        int width = count + (groups.size() - 1) * varying.size();
        int parameters = size * width + size * (size + 1) / 2 * (covarianceVaries ? groups.size() : 1);
        if (varying.size() == count) {
            return given(
                    groups, groups.stream().map(Group::coefficients).toList(), covarianceVaries, parameters, width);
        }
        // The first group has the first columns; each later one has its own copy of those that vary.
        int[][] columns = new int[groups.size()][count];
        for (int g = 0; g < columns.length; g++) {
            for (int j = 0; j < count; j++) {
                columns[g][j] =
                        g > 0 && varying.contains(j) ? count + (g - 1) * varying.size() + varying.indexOf(j) : j;
            }
        }
        int height = count + size;
        double[][] rows = new double[groups.size() * height][width];
        for (int g = 0; g < groups.size(); g++) {
            for (int row = 0; row < height; row++) {
                for (int j = 0; j < count; j++) {
                    rows[g * height + row][columns[g][j]] =
                            groups.get(g).regressors().get(row, j);
                }
            }
        }
        Matrix regressors = Matrix.ofRows(rows);
        Matrix targets =
                groups.stream().map(Group::targets).reduce(Stacks::above).orElseThrow();
        Function<Matrix, GroupedFit> at = stacked -> given(
                groups, Arrays.stream(columns).map(stacked::selectRows).toList(), covarianceVaries, parameters, width);
        Matrix all = solve(regressors, targets);
        GroupedFit fit = at.apply(all);
        if (!covarianceVaries) {
            return fit;
        }
        IterativeGls large = size * width > MOST_STACKED ? new IterativeGls(regressors, targets, groups.size()) : null;
        for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
            all = large == null ? weighted(regressors, targets, fit.covariances) : large.solve(fit.covariances, all);
            GroupedFit next = at.apply(all);
            if (next.logLikelihood - fit.logLikelihood < TOLERANCE) {
                return next;
            }
            fit = next;
        }
        throw new NoSolutionException("Iterated GLS did not converge. Use longer periods or fewer lags.");
    }

    /** The LR test of a model that this one contains. */
    public TestStatistic against(GroupedFit restricted) {
        return TestStatistic.chiSquare(likelihoodRatio(restricted), parameters - restricted.parameters);
    }

    /** The statistic of that test alone. */
    public double likelihoodRatio(GroupedFit restricted) {
        return 2 * (logLikelihood - restricted.logLikelihood);
    }

    /** The F test of that model in one equation, where both have a common covariance. */
    public TestStatistic against(GroupedFit restricted, int equation, int dates) {
        return TestStatistic.fisher(
                fisherRatio(restricted, equation, dates), regressors - restricted.regressors, dates - regressors);
    }

    /** The statistic of that test alone. */
    public double fisherRatio(GroupedFit restricted, int equation, int dates) {
        double ratio = restricted.covariances.get(0).get(equation, equation)
                / covariances.get(0).get(equation, equation);
        return (ratio - 1) * (dates - regressors) / (regressors - restricted.regressors);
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
        int width = regressors.columns();
        double[][] design = new double[regressors.rows() * size][];
        double[] whitened = new double[design.length];
        for (int row = 0, stacked = 0; row < regressors.rows(); row++) {
            double[] x = regressors.row(row);
            double[] y = targets.row(row);
            for (int equation = 0; equation < size; equation++, stacked++) {
                double[] weights = whitening.get(row / height).row(equation);
                design[stacked] =
                        Matrix.of(width, size, (j, i) -> x[j] * weights[i]).toArray();
                whitened[stacked] = IntStream.range(0, size)
                        .mapToDouble(i -> weights[i] * y[i])
                        .sum();
            }
        }
        Matrix solution = solve(Matrix.ofRows(design), Stacks.column(whitened));
        return Matrix.adopt(regressors.columns(), size, solution.toArray());
    }

    private static Matrix solve(Matrix regressors, Matrix targets) {
        LeastSquares fit = LeastSquares.of(regressors, targets);
        if (!fit.hasFullRank()) {
            throw constantRegressor();
        }
        return fit.coefficients();
    }

    private static NoSolutionException constantRegressor() {
        return new NoSolutionException(
                "A regressor, such as a dummy, does not vary within one of the periods. Drop it, or keep its coefficients fixed.");
    }
}
