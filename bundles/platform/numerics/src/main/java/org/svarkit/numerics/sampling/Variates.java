package org.svarkit.numerics.sampling;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Dense;

/** Random numbers from the distributions that conjugate priors lead to. */
public final class Variates {
    private Variates() {}

    /** So many independent standard normal numbers. */
    public static double[] normals(int count, RandomGenerator random) {
        double[] values = new double[count];
        for (int i = 0; i < count; i++) {
            values[i] = random.nextGaussian();
        }
        return values;
    }

    /** With scale 1 (Marsaglia and Tsang 2000). */
    public static double gamma(double shape, RandomGenerator random) {
        if (!(shape > 0)) {
            throw new IllegalArgumentException("a gamma distribution has no shape " + shape);
        }
        if (shape < 1) {
            return gamma(shape + 1, random) * Math.pow(1 - random.nextDouble(), 1 / shape);
        }
        double centre = shape - 1.0 / 3;
        double step = 1 / Math.sqrt(9 * centre);
        while (true) {
            double z = random.nextGaussian();
            double root = 1 + step * z;
            double cube = root * root * root;
            double u = random.nextDouble();
            if (root > 0
                    && (u < 1 - 0.0331 * z * z * z * z
                            || Math.log(u) < z * z / 2 + centre * (1 - cube + Math.log(cube)))) {
                return centre * cube;
            }
        }
    }

    /** One χ² number. */
    public static double chiSquare(double degreesOfFreedom, RandomGenerator random) {
        return 2 * gamma(degreesOfFreedom / 2, random);
    }

    /** A standard normal between two bounds, which may be infinite or far out (Robert 1995). */
    public static double truncatedNormal(double lower, double upper, RandomGenerator random) {
        if (upper < 0) {
            return -truncatedNormal(-upper, -lower, random);
        }
        if (!(lower < upper)) {
            return lower;
        }
        double nearest = Math.max(0, lower);
        double rate = (nearest + Math.sqrt(nearest * nearest + 4)) / 2;
        while (true) {
            double x;
            double logAcceptance = 0;
            if ((upper - lower) * rate < 2) {
                x = lower + (upper - lower) * random.nextDouble();
                logAcceptance = (nearest * nearest - x * x) / 2;
            } else if (lower < 0) {
                x = random.nextGaussian();
            } else {
                x = lower + random.nextExponential() / rate;
                logAcceptance = -(x - rate) * (x - rate) / 2;
            }
            if (x >= lower && x <= upper && -random.nextExponential() <= logAcceptance) {
                return x;
            }
        }
    }

    /** Shares that sum to 1, from the Dirichlet distribution with these parameters. */
    public static double[] dirichlet(double[] weights, RandomGenerator random) {
        double[] shares =
                Arrays.stream(weights).map(weight -> gamma(weight, random)).toArray();
        double total = Arrays.stream(shares).sum();
        Arrays.setAll(shares, i -> shares[i] / total);
        return shares;
    }

    /**
     * The upper triangular factor F of Σ = F'F, for Σ inverse Wishart with mean S/(n − K − 1). By Bartlett's
     * decomposition F = U⁻¹C, where UU' is Wishart with identity scale.
     *
     * @param scaleFactor C, upper triangular, with S = C'C; its lower triangle is not read
     */
    public static double[][] inverseWishartFactor(
            double[][] scaleFactor, double degreesOfFreedom, RandomGenerator random) {
        int size = scaleFactor.length;
        double[][] factor = new double[size][size];
        for (int i = size - 1; i >= 0; i--) {
            double[] row = factor[i];
            System.arraycopy(scaleFactor[i], i, row, i, size - i);
            for (int k = i + 1; k < size; k++) {
                Dense.add(row, random.nextGaussian(), factor[k], k, size);
            }
            double scale = 1 / Math.sqrt(chiSquare(degreesOfFreedom - size + i + 1, random));
            for (int j = i; j < size; j++) {
                row[j] *= scale;
            }
        }
        return factor;
    }

    /** A draw with mean scale/(degreesOfFreedom − K − 1). */
    public static Matrix inverseWishart(Matrix scale, double degreesOfFreedom, RandomGenerator random) {
        double[][] factor = Dense.rows(scale);
        Dense.factor(factor);
        return Dense.square(inverseWishartFactor(factor, degreesOfFreedom, random));
    }

    /**
     * A normal vector with precision P and mean P⁻¹b.
     *
     * @param system [P b], of which the upper triangle is read; it is overwritten
     */
    public static double[] normal(double[][] system, RandomGenerator random) {
        Dense.factor(system);
        double[] draw = new double[system.length];
        for (int i = 0; i < draw.length; i++) {
            draw[i] = system[i][draw.length] + random.nextGaussian();
        }
        Dense.solve(system, draw);
        return draw;
    }
}
