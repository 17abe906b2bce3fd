package org.svarkit.nonlinear.flexible;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.numerics.linear.Subspaces;

/**
 * A polynomial ψ in orthonormal Hermite products. Its first coefficient, of the constant, is 1, and Eψ² is the sum of
 * all their squares; that gives the same densities as fixing ψ(0).
 *
 * @param powers of each shock in each term
 */
record Hermite(List<int[]> powers, int degree) {

    static Hermite of(int size, int degree, int interactions) {
        return new Hermite(
                IntStream.rangeClosed(0, degree)
                        .boxed()
                        .flatMap(total -> Features.products(size, total)
                                .filter(factors -> total <= interactions
                                        || Arrays.stream(factors).distinct().count() <= 1))
                        .map(factors -> IntStream.range(0, size)
                                .map(k -> (int) Arrays.stream(factors)
                                        .filter(factor -> factor == k)
                                        .count())
                                .toArray())
                        .toList(),
                degree);
    }

    /**
     * @param terms takes the value of each term
     * @param slopes takes the derivatives of ψ in z
     */
    double at(double[] coefficients, double[] z, double[] terms, double[] slopes) {
        double[][] values = new double[z.length][degree + 1];
        for (int k = 0; k < z.length; k++) {
            values[k][0] = 1;
            for (int n = 1; n <= degree; n++) {
                values[k][n] =
                        (z[k] * values[k][n - 1] - (n < 2 ? 0 : Math.sqrt(n - 1.0) * values[k][n - 2])) / Math.sqrt(n);
            }
        }
        Arrays.fill(slopes, 0);
        for (int term = 0; term < terms.length; term++) {
            int[] own = powers.get(term);
            terms[term] = 1;
            for (int k = 0; k < z.length; k++) {
                terms[term] *= values[k][own[k]];
                double slope = own[k] == 0 ? 0 : coefficients[term] * Math.sqrt(own[k]) * values[k][own[k] - 1];
                for (int other = 0; slope != 0 && other < z.length; other++) {
                    slope *= other == k ? 1 : values[other][own[other]];
                }
                slopes[k] += slope;
            }
        }
        return Subspaces.dot(coefficients, terms);
    }

    /** ψ(z)² / Eψ². */
    double ratio(double[] coefficients, double[] z) {
        return Math.pow(at(coefficients, z, new double[coefficients.length], new double[z.length]), 2)
                / Subspaces.dot(coefficients, coefficients);
    }
}
