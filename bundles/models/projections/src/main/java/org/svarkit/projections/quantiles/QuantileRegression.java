package org.svarkit.projections.quantiles;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.SingleEquation;
import org.svarkit.numerics.statistics.PValues;
import org.svarkit.numerics.statistics.Quantiles;
import org.svarkit.projections.core.Projection;

/**
 * Minimises Σ r·(τ − 1[r < 0]) exactly. A solution fits as many observations as it has coefficients. Each step frees the one of those whose
 * release lowers the sum fastest, and moves along that edge as long as the sum falls (Barrodale and Roberts 1973).
 */
final class QuantileRegression {
    private final double[][] rows;
    private final Matrix regressors;
    private final double[] target;
    /** The target with ties broken far below its precision, so that no step stalls. */
    private final double[] untied;
    /** That of the last solution, from which the next starts. */
    private final int[] basis;

    /** @throws NoSolutionException if the regressors are collinear */
    QuantileRegression(double[] target, Matrix regressors) {
        double[] residuals = SingleEquation.leastSquares(target, regressors).residuals();
        double size = 1e-10 * Subspaces.length(residuals) / Math.sqrt(target.length);
        this.regressors = regressors;
        this.rows = Dense.rows(regressors);
        this.target = target;
        untied = IntStream.range(0, target.length)
                .mapToDouble(t -> target[t] + size * Math.sin(1.0 + (double) t * t))
                .toArray();
        basis = independentRows();
    }

    /** By Gram and Schmidt's method, taking the longest remainder each time. */
    private int[] independentRows() {
        double[][] rest = Dense.rows(Algebra.times(regressors, LeastSquares.orthonormalising(regressors)));
        int[] chosen = new int[regressors.columns()];
        for (int k = 0; k < chosen.length; k++) {
            chosen[k] = IntStream.range(0, rest.length)
                    .boxed()
                    .max(Comparator.comparingDouble(t -> Subspaces.length(rest[t])))
                    .orElseThrow();
            double[] pivot = rest[chosen[k]].clone();
            for (double[] row : rest) {
                Dense.add(row, -Subspaces.dot(row, pivot) / Subspaces.dot(pivot, pivot), pivot, 0, pivot.length);
            }
        }
        return chosen;
    }

    double[] slopes(double quantile) {
        for (int step = 0; step < 100 * rows.length; step++) {
            Matrix inverse = Algebra.inverse(regressors.selectRows(basis)).orElseThrow(QuantileRegression::unsolved);
            if (!improve(inverse, quantile)) {
                return through(inverse, target);
            }
        }
        throw unsolved();
    }

    private static NoSolutionException unsolved() {
        return new NoSolutionException(
                "The quantile regression has no clear solution. Drop a predictor that hardly varies.");
    }

    private double[] through(Matrix inverse, double[] values) {
        return Algebra.times(
                        inverse,
                        Stacks.column(
                                Arrays.stream(basis).mapToDouble(t -> values[t]).toArray()))
                .toArray();
    }

    private boolean improve(Matrix inverse, double quantile) {
        double[] slopes = through(inverse, untied);
        double[] residuals = new double[rows.length];
        Arrays.setAll(residuals, t -> untied[t] - Subspaces.dot(rows[t], slopes));
        Arrays.stream(basis).forEach(t -> residuals[t] = 0);
        double[] gradient = new double[basis.length];
        for (int t = 0; t < rows.length; t++) {
            Dense.add(
                    gradient,
                    residuals[t] > 0 ? quantile : residuals[t] < 0 ? quantile - 1 : 0,
                    rows[t],
                    0,
                    gradient.length);
        }
        int freed = -1;
        double sign = 0;
        double rate = -1e-10;
        for (int k = 0; k < basis.length; k++) {
            double pull = Subspaces.dot(gradient, inverse.column(k));
            double own = Math.min(1 - quantile - pull, quantile + pull);
            if (own < rate) {
                rate = own;
                freed = k;
                sign = 1 - quantile - pull < quantile + pull ? 1 : -1;
            }
        }
        if (freed >= 0) {
            basis[freed] = entering(
                    residuals,
                    Algebra.times(regressors, Algebra.scaled(sign, Stacks.columns(inverse, freed)))
                            .toArray(),
                    rate);
        }
        return freed >= 0;
    }

    /** Each residual that crosses zero raises the sum's rate of change by its own speed. The one that ends the fall enters. */
    private static int entering(double[] residuals, double[] speeds, double rate) {
        double left = rate;
        for (int t : IntStream.range(0, residuals.length)
                .filter(row -> residuals[row] * speeds[row] > 0)
                .boxed()
                .sorted(Comparator.comparingDouble(row -> residuals[row] / speeds[row]))
                .toList()) {
            left += Math.abs(speeds[t]);
            if (left >= 0) {
                return t;
            }
        }
        throw unsolved();
    }

    /** Powell's sandwich, with a normal kernel and Hall and Sheather's bandwidth. Overlapping targets add Bartlett's lags to its middle. */
    double[] standardErrors(double[] slopes, double quantile, int hacLags) {
        int count = rows.length;
        double[] residuals = IntStream.range(0, count)
                .mapToDouble(t -> target[t] - Subspaces.dot(rows[t], slopes))
                .toArray();
        NormalDistribution normal = new NormalDistribution();
        double point = normal.inverseCumulativeProbability(quantile);
        double reach = Math.cbrt(
                Math.pow(PValues.normalWidth(0.95) * normal.density(point), 2) * 1.5 / (2 * point * point + 1) / count);
        while (quantile - reach <= 0 || quantile + reach >= 1) {
            reach /= 2;
        }
        double[] quartiles = new Quantiles(count, 0.25, 0.75).of(residuals.clone());
        double deviation =
                Subspaces.length(Algebra.centred(Stacks.column(residuals)).toArray()) / Math.sqrt(count - 1.0);
        double width = (normal.inverseCumulativeProbability(quantile + reach)
                        - normal.inverseCumulativeProbability(quantile - reach))
                * (quartiles[1] > quartiles[0] ? Math.min(deviation, (quartiles[1] - quartiles[0]) / 1.34) : deviation);
        Matrix weighted =
                Matrix.of(count, basis.length, (t, j) -> rows[t][j] * normal.density(residuals[t] / width) / width);
        Matrix hat = Algebra.times(
                regressors,
                Algebra.inverse(Algebra.crossProduct(regressors, weighted)).orElseThrow(QuantileRegression::unsolved));
        double tie = 1e-9 * deviation;
        Matrix covariance = hacLags == 0
                ? Algebra.scaled(quantile * (1 - quantile), Algebra.crossProduct(hat, hat))
                : Projection.neweyWest(
                        Matrix.of(
                                count,
                                basis.length,
                                (t, j) -> hat.get(t, j) * (residuals[t] < tie ? quantile - 1 : quantile)),
                        hacLags);
        return IntStream.range(0, basis.length)
                .mapToDouble(j -> Math.sqrt(covariance.get(j, j)))
                .toArray();
    }
}
