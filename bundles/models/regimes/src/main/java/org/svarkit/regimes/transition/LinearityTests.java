package org.svarkit.regimes.transition;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.Cube;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.common.algebra.Kronecker;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.Gaussian;
import org.svarkit.numerics.simulation.Lanes;
import org.svarkit.numerics.statistics.PValues;
import org.svarkit.numerics.statistics.RaoTest;
import org.svarkit.numerics.statistics.TestStatistic;

/** Tests of a linear model against one whose coefficients move with a transition variable. Each takes an orthonormal {@link RegimeRegression}. */
final class LinearityTests {
    static final String TITLE = "Tests that the model is linear";

    private static final int MOST_SCORES = 100;

    private LinearityTests() {}

    /**
     * Adds the regressors times the first three powers of the transition variable, or the first alone in a short sample
     * (Luukkonen, Saikkonen and Teräsvirta 1988), and tests them by Rao's F.
     */
    static Map<String, TestStatistic> polynomial(RegimeRegression form, double[] values) {
        int dates = values.length;
        int count = form.regressors().columns();
        int size = form.targets().columns();
        int order = 4 * count + size + 10 <= dates ? 3 : 1;
        if ((order + 1) * count + size >= dates) {
            return Map.of();
        }
        double[] standard = Subspaces.unitRows(
                        Algebra.centred(Stacks.column(values)).transpose())
                .toArray();
        List<double[]> basis = new ArrayList<>();
        for (int column = 0; column < (order + 1) * count; column++) {
            int power = column / count;
            double[] regressor = form.regressors().column(column % count);
            Arrays.setAll(regressor, t -> regressor[t] * Math.pow(standard[t], power));
            double length = Subspaces.length(regressor);
            basis.forEach(earlier -> Lanes.add(-Subspaces.dot(earlier, regressor), earlier, regressor));
            // A transition that is itself a regressor repeats some products.
            if (Subspaces.length(regressor) > 1e-7 * length) {
                basis.add(Subspaces.unitRows(Matrix.ofRows(regressor)).toArray());
            }
        }
        if (basis.size() == count) {
            return Map.of();
        }
        LeastSquares fit = LeastSquares.of(Stacks.rows(basis, dates).transpose(), form.targets());
        RaoTest test = RaoTest.of(
                Gaussian.logDeterminant(fit.residualCrossProduct(count), dates)
                        - Gaussian.logDeterminant(fit.residualCrossProduct(), dates),
                size,
                basis.size() - count,
                dates - basis.size());
        return Map.of("powers of the transition, F", test.test());
    }

    /**
     * The largest LR statistic over all single thresholds. The threshold does not exist under the null, so the p-value
     * comes from residuals with random signs on the same regressors (Hansen 1996).
     */
    static TestStatistic supRatio(RegimeRegression form, Splits.Order order, int draws, RunContext context) {
        Splits splits = new Splits(form.regressors(), order);
        double[] simulated = context.resampler().numbers(draws, random -> {
            double[] signs = signs(form.targets().rows(), random);
            return supRatio(
                    splits,
                    Matrix.of(
                            signs.length,
                            form.targets().columns(),
                            (t, i) -> signs[t] * form.targets().get(t, i)),
                    context);
        });
        double statistic = supRatio(splits, form.targets(), context);
        return new TestStatistic(
                statistic, Double.NaN, draws == 0 ? Double.NaN : PValues.simulated(statistic, simulated));
    }

    private static double[] signs(int count, RandomGenerator random) {
        return random.ints(count, 0, 2).mapToDouble(bit -> 2 * bit - 1).toArray();
    }

    private static double supRatio(Splits splits, Matrix targets, RunContext context) {
        return splits.loss(targets, new int[0], Splits.Loss.POOLED)
                - splits.search(targets, 2, Splits.Loss.POOLED, context).loss();
    }

    /** Hansen and Seo's (2002) largest heteroskedasticity-robust LM statistic, if the sample can estimate its covariance. */
    static Optional<TestStatistic> supLagrange(
            RegimeRegression form, Splits.Order order, int draws, RunContext context) {
        Matrix regressors = form.regressors().selectRows(order.rows());
        Matrix residuals = form.targets().selectRows(order.rows());
        int count = regressors.columns();
        int width = count * residuals.columns();
        if (width > Math.min(MOST_SCORES, regressors.rows() / 4)) {
            return Optional.empty();
        }
        Matrix scores = Cube.of(
                        regressors.rows(),
                        residuals.columns(),
                        count,
                        (t, i, j) -> residuals.get(t, i) * regressors.get(t, j))
                .unfolded();
        // Column 0 holds the data's own signs.
        Matrix signs = Matrix.ofRows(IntStream.rangeClosed(0, draws)
                        .mapToObj(draw -> draw == 0
                                ? Matrix.of(1, scores.rows(), (i, t) -> 1).toArray()
                                : signs(scores.rows(), context.random(draw)))
                        .toArray(double[][]::new))
                .transpose();
        Matrix allSums = Algebra.crossProduct(scores, signs);
        Matrix allSquares = Algebra.crossProduct(scores, scores);
        Matrix sums = Matrix.zeros(width, draws + 1);
        Matrix squares = Matrix.zeros(width, width);
        Matrix gram = Matrix.zeros(count, count);
        double[] largest = new double[draws + 1];
        int done = 0;
        for (int cut : order.cuts()) {
            int[] added = IntStream.range(done, cut).toArray();
            done = cut;
            sums = Algebra.plus(sums, Algebra.crossProduct(scores.selectRows(added), signs.selectRows(added)));
            squares = Algebra.plus(squares, Algebra.crossProduct(scores.selectRows(added), scores.selectRows(added)));
            Matrix low = Algebra.plus(
                    gram, Algebra.crossProduct(regressors.selectRows(added), regressors.selectRows(added)));
            gram = low;
            // What the linear model's own estimation takes out of the low regime's scores.
            Matrix explained = Kronecker.diagonal(residuals.columns(), low);
            Matrix cross = Algebra.times(explained, squares);
            Optional<Cholesky> factor = Cholesky.of(Algebra.plus(
                    Algebra.minus(squares, Algebra.plus(cross, cross.transpose())),
                    Algebra.times(Algebra.times(explained, allSquares), explained)));
            if (factor.isPresent()) {
                Matrix white = factor.get().whiten(Algebra.minus(sums, Algebra.times(explained, allSums)));
                Arrays.setAll(
                        largest, draw -> Math.max(largest[draw], Math.pow(Subspaces.length(white.column(draw)), 2)));
            }
        }
        return Optional.of(new TestStatistic(
                largest[0],
                Double.NaN,
                draws == 0
                        ? Double.NaN
                        : PValues.simulated(largest[0], Arrays.copyOfRange(largest, 1, largest.length))));
    }
}
