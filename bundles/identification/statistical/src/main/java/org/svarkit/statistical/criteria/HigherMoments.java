package org.svarkit.statistical.criteria;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.optimise.Objective;
import org.svarkit.numerics.optimise.Optimum;
import org.svarkit.numerics.optimise.QuasiNewton;
import org.svarkit.numerics.optimise.Starts;
import org.svarkit.numerics.statistics.TestStatistic;
import org.svarkit.statistical.labels.Separation;
import org.svarkit.statistical.likelihood.StartingRotations;

/**
 * Two-step GMM on the covariances, co-skewness and co-kurtosis of independent shocks (Lanne and Luoto 2021; Keweloh
 * 2021). The weights are those that independence implies, from each shock's own moments, and allow for the estimated
 * mean: the sample covariance of so many high powers would be too noisy. The first step takes Gaussian moments.
 */
public final class HigherMoments implements ShockCriterion {
    private static final double[] GAUSSIAN = {1, 0, 1, 0, 3, 0, 15};

    /** Each condition is a product of shocks, given as the power of each. */
    private final int[][] powers;

    private final int size;
    private final int starts;

    /** @param orders 3 for co-skewness, 4 for co-kurtosis */
    public HigherMoments(int size, List<Integer> orders, int starts) {
        this.size = size;
        this.starts = starts;
        this.powers = Stream.concat(
                        products(size, 2),
                        orders.stream()
                                .flatMap(order -> products(size, order)
                                        .filter(product ->
                                                Arrays.stream(product).allMatch(power -> power < order))))
                .toArray(int[][]::new);
    }

    /** Their number, without listing them: all products of each order, but for the pure third and fourth powers. */
    public static double conditions(int size, List<Integer> orders) {
        return productCount(size, 2)
                + orders.stream()
                        .mapToDouble(order -> productCount(size, order) - size)
                        .sum();
    }

    private static double productCount(int size, int order) {
        return order == 0 ? 1 : productCount(size, order - 1) * (size + order - 1) / order;
    }

    private static Stream<int[]> products(int size, int order) {
        return size == 1
                ? Stream.<int[]>of(new int[] {order})
                : IntStream.rangeClosed(0, order)
                        .boxed()
                        .flatMap(power -> products(size - 1, order - power)
                                .map(rest -> IntStream.concat(IntStream.of(power), Arrays.stream(rest))
                                        .toArray()));
    }

    /** The expected product of independent shocks with these moments [shock][power]. */
    private double expected(double[][] moments, IntUnaryOperator power) {
        double product = 1;
        for (int k = 0; k < size; k++) {
            product *= power.applyAsInt(k) < 0 ? 0 : moments[k][power.applyAsInt(k)];
        }
        return product;
    }

    /** The inverse covariance of the conditions f − Σ_k E[∂f/∂w_k]·w_k. */
    private Matrix weights(double[][] moments) {
        Matrix slopes = Matrix.of(
                powers.length, size, (a, j) -> powers[a][j] * expected(moments, k -> powers[a][k] - (k == j ? 1 : 0)));
        Matrix withShock =
                Matrix.of(powers.length, size, (a, j) -> expected(moments, k -> powers[a][k] + (k == j ? 1 : 0)));
        Matrix covariance = Matrix.of(
                powers.length,
                powers.length,
                (a, b) -> expected(moments, k -> powers[a][k] + powers[b][k])
                        - expected(moments, k -> powers[a][k]) * expected(moments, k -> powers[b][k])
                        + Subspaces.dot(slopes.row(a), slopes.row(b))
                        - Subspaces.dot(slopes.row(a), withShock.row(b))
                        - Subspaces.dot(withShock.row(a), slopes.row(b)));
        return Cholesky.of(covariance)
                .orElseThrow(() ->
                        new NoSolutionException("The moment conditions are linearly dependent. Use a longer sample."))
                .inverse();
    }

    /** −J/2, in the matrix W of w = W·white by rows. */
    private Objective objective(Matrix white, double[][] moments) {
        Matrix weights = weights(moments);
        int dates = white.columns();
        int[][] factors = Arrays.stream(powers)
                .map(product -> IntStream.range(0, size)
                        .flatMap(k -> IntStream.range(0, product[k]).map(i -> k))
                        .toArray())
                .toArray(int[][]::new);
        return (point, gradient) -> {
            double[][] shocks = Dense.rows(Algebra.times(Matrix.rowMajor(size, size, point), white));
            double[] gaps = IntStream.range(0, powers.length)
                    .mapToDouble(a ->
                            Arrays.stream(product(shocks, factors[a], -1)).sum() / dates
                                    - expected(moments, k -> powers[a][k]))
                    .toArray();
            double[] weighted = Algebra.times(weights, Stacks.column(gaps)).toArray();
            double[][] byShock = new double[size][dates];
            for (int a = 0; a < powers.length; a++) {
                for (int place = 0; place < factors[a].length; place++) {
                    double[] rest = product(shocks, factors[a], place);
                    double[] target = byShock[factors[a][place]];
                    for (int t = 0; t < dates; t++) {
                        target[t] -= weighted[a] * rest[t];
                    }
                }
            }
            System.arraycopy(
                    Algebra.times(Matrix.ofRows(byShock), white.transpose()).toArray(),
                    0,
                    gradient,
                    0,
                    gradient.length);
            return -dates * Subspaces.dot(gaps, weighted) / 2;
        };
    }

    private static double[] product(double[][] shocks, int[] factors, int without) {
        double[] product = new double[shocks[0].length];
        Arrays.fill(product, 1);
        for (int place = 0; place < factors.length; place++) {
            double[] shock = shocks[factors[place]];
            for (int t = 0; place != without && t < product.length; t++) {
                product[t] *= shock[t];
            }
        }
        return product;
    }

    private static Matrix white(LinearModel model) {
        return Cholesky.ofResiduals(model.covariance())
                .whiten(Algebra.centred(model.regression().residuals()).transpose());
    }

    private Optimum firstStep(Matrix white, Matrix start, double tolerance) {
        return QuasiNewton.maximise(
                objective(white, Collections.nCopies(size, GAUSSIAN).toArray(double[][]::new)),
                start.toArray(),
                tolerance);
    }

    private Found secondStep(LinearModel model, Matrix white, double[] first, double tolerance) {
        LocalCriterion local = weightedAt(model, white, first);
        return local.found().apply(ShockCriterion.converged(QuasiNewton.maximise(local.objective(), first, tolerance)));
    }

    @Override
    public LocalCriterion around(LinearModel model, Matrix impact) {
        return weightedAt(
                model,
                white(model),
                inverse(Cholesky.ofResiduals(model.covariance()).whiten(impact)).toArray());
    }

    /** With the weights that these shocks' own moments imply. */
    private LocalCriterion weightedAt(LinearModel model, Matrix white, double[] first) {
        double[][] moments = Arrays.stream(Dense.rows(Algebra.times(Matrix.rowMajor(size, size, first), white)))
                .map(shock -> IntStream.range(0, GAUSSIAN.length)
                        .mapToDouble(power -> Separation.centralMoment(shock, power)
                                / Math.pow(Separation.centralMoment(shock, 2), power / 2.0))
                        .toArray())
                .toArray(double[][]::new);
        Matrix lower = Cholesky.ofResiduals(model.covariance()).lower();
        Function<double[], Matrix> impactAt =
                point -> Algebra.times(lower, inverse(Matrix.rowMajor(size, size, point)));
        return new LocalCriterion(LocalCriterion.Kind.GMM, first, impactAt, objective(white, moments), end -> {
            Matrix impact = impactAt.apply(end.point());
            return Found.independent(Found.fitting(model, impact), impact, -2 * end.value());
        });
    }

    private static Matrix inverse(Matrix square) {
        return Algebra.inverse(square).orElseThrow(() -> new NoSolutionException("The shocks are linearly dependent."));
    }

    @Override
    public Best search(LinearModel model, RunContext context) {
        Matrix white = white(model);
        Starts first = Starts.run(
                starts,
                context,
                "Raise 'starts'.",
                (start, random) -> firstStep(white, StartingRotations.random(size, random), QuasiNewton.PRECISE));
        return new Best(secondStep(model, white, first.best().point(), QuasiNewton.PRECISE), first);
    }

    @Override
    public Found refine(LinearModel model, Matrix impact) {
        Matrix white = white(model);
        Optimum first = firstStep(
                white, inverse(Cholesky.ofResiduals(model.covariance()).whiten(impact)), QuasiNewton.ROUGH);
        return secondStep(model, white, ShockCriterion.converged(first).point(), QuasiNewton.ROUGH);
    }

    @Override
    public Findings report(Found found, List<String> shocks, RunContext context) {
        return ShockCriterion.independence(found, shocks, context)
                .with(
                        "overidentification_test",
                        TestStatistic.table(
                                "Test of the moment conditions",
                                Map.of("J", TestStatistic.chiSquare(found.value(), powers.length - size * size))));
    }
}
