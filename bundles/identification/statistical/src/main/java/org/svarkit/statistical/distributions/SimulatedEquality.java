package org.svarkit.statistical.distributions;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.svarkit.api.Cancellation;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.sampling.Variates;
import org.svarkit.numerics.statistics.PValues;
import org.svarkit.numerics.statistics.TestStatistic;

/**
 * Tests that two shocks' variances change alike over M regimes. If they do, any rotation of the two fits, and the estimate is the one
 * that makes them differ most. The statistic is therefore a largest eigenvalue, and its distribution is simulated.
 */
final class SimulatedEquality {
    private static final int PERMUTATIONS = 399;
    private static final int ROOTS = 9999;

    /** The same numbers serve every analysis, so that a verdict does not depend on the seed. */
    private static final long SEED = 1;

    private SimulatedEquality() {}

    /** For Gaussian shocks, the Wald statistic tends to the largest root of a 2 × 2 Wishart matrix with M − 1 degrees of freedom. */
    static TestStatistic ofWald(double statistic, int regimes) {
        RandomGenerator random = new SplittableRandom(SEED);
        double[] roots = new double[ROOTS];
        Arrays.setAll(roots, draw -> {
            double[] first = Variates.normals(regimes - 1, random);
            double[] second = Variates.normals(regimes - 1, random);
            return largestRoot(
                    Subspaces.dot(first, first), Subspaces.dot(first, second), Subspaces.dot(second, second));
        });
        return new TestStatistic(statistic, Double.NaN, PValues.simulated(statistic, roots));
    }

    /** Known regimes need no normality: over their common scale in each regime, the pairs of shocks can be shuffled across dates. */
    static TestStatistic byPermutation(double[] first, double[] second, RegimeSamples regimes) {
        List<double[]> pairs = new ArrayList<>();
        for (int[] rows : regimes.rows()) {
            Matrix own = Matrix.of(rows.length, 2, (t, k) -> (k == 0 ? first : second)[rows[t]]);
            double scale = Math.sqrt(rows.length) / Subspaces.length(own.toArray());
            pairs.addAll(Arrays.asList(Dense.rows(Algebra.scaled(scale, own))));
        }
        Matrix pooled = Stacks.rows(pairs, 2);
        Matrix white =
                Cholesky.ofResiduals(Algebra.crossProduct(pooled, pooled)).whiten(pooled.transpose());
        double[][] products = new double[pairs.size()][];
        Arrays.setAll(products, t -> {
            double a = white.get(0, t);
            double b = white.get(1, t);
            return new double[] {a * a + b * b, a * a - b * b, 2 * a * b};
        });
        double statistic = anisotropy(products, regimes);
        RandomGenerator random = new SplittableRandom(SEED);
        double[] shuffled = new double[PERMUTATIONS];
        for (int draw = 0; draw < PERMUTATIONS; draw++) {
            Cancellation.count(products.length);
            for (int t = products.length - 1; t > 0; t--) {
                int other = random.nextInt(t + 1);
                double[] held = products[t];
                products[t] = products[other];
                products[other] = held;
            }
            shuffled[draw] = anisotropy(products, regimes);
        }
        return new TestStatistic(statistic, Double.NaN, PValues.simulated(statistic, shuffled));
    }

    /** The largest root of Σ_m T_m·z_m·z_m', where z_m is the mean of (a² − b², 2ab) in regime m over that of a² + b². */
    private static double anisotropy(double[][] products, RegimeSamples regimes) {
        double[] moments = new double[3];
        int next = 0;
        for (int[] rows : regimes.rows()) {
            double scale = 0;
            double gap = 0;
            double cross = 0;
            for (int end = next + rows.length; next < end; next++) {
                scale += products[next][0];
                gap += products[next][1];
                cross += products[next][2];
            }
            double weight = rows.length / (scale * scale);
            moments[0] += weight * gap * gap;
            moments[1] += weight * gap * cross;
            moments[2] += weight * cross * cross;
        }
        return largestRoot(moments[0], moments[1], moments[2]);
    }

    private static double largestRoot(double first, double between, double second) {
        return (first + second) / 2 + Math.hypot((first - second) / 2, between);
    }
}
