package org.svarkit.factors.panel;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;

/**
 * The largest eigenvalues of a symmetric or Hermitian matrix, by the Lanczos method with full reorthogonalisation. For
 * a few of many it costs a small part of a whole decomposition.
 *
 * @param values descending
 * @param vectors [eigenvalue][element], of unit length
 */
public record Eigenpairs(double[] values, double[][] vectors) {
    /** The residual of each pair, relative to the largest eigenvalue. */
    private static final double TOLERANCE = 1e-9;

    /** Each vector's first element that is not negligible is positive. */
    public static Eigenpairs leading(double[][] matrix, int count) {
        return leading(vector -> Vectors.weightedSum(matrix, vector), matrix.length, count);
    }

    /** As above, for a matrix of this size that is known by its products with vectors. */
    static Eigenpairs leading(UnaryOperator<double[]> product, int size, int count) {
        Eigenpairs pairs = search(product, size, count, false);
        for (double[] vector : pairs.vectors) {
            int first = 0;
            while (Math.abs(vector[first]) < 1e-8) {
                first++;
            }
            Dense.add(vector, vector[first] < 0 ? -2 : 0, vector.clone(), 0, vector.length);
        }
        return pairs;
    }

    /** Of X + iY. A vector holds its real parts and then its imaginary ones. */
    public static Eigenpairs leading(Matrix real, Matrix imaginary, int count) {
        double[][] matrix = Dense.rows(Stacks.complex(real, imaginary));
        return search(vector -> Vectors.weightedSum(matrix, vector), matrix.length, count, true);
    }

    /** The vectors as columns. */
    public Matrix columns(int length) {
        return Matrix.of(length, vectors.length, (i, k) -> vectors[k][i]);
    }

    private static Eigenpairs search(UnaryOperator<double[]> product, int length, int count, boolean complex) {
        if (count == 0) {
            return new Eigenpairs(new double[0], new double[0][]);
        }
        int dimension = complex ? length / 2 : length;
        double[][] basis = new double[dimension][];
        double[] diagonal = new double[dimension];
        double[] beside = new double[dimension];
        RandomGenerator random = new SplittableRandom(1);
        double[] next = new double[length];
        double size = 0;
        for (int steps = 0, check = 2 * count + 14; ; ) {
            if (steps == 0 || beside[steps - 1] == 0) {
                // The space so far is closed under the matrix, so the search goes on from a new direction.
                Arrays.setAll(next, i -> random.nextDouble() - 0.5);
                clear(next, basis, steps, complex);
                clear(next, basis, steps, complex);
            }
            double[] unit = new double[length];
            Dense.add(unit, 1 / Math.sqrt(Vectors.dot(next, next)), next, 0, length);
            basis[steps] = unit;
            next = product.apply(unit);
            diagonal[steps] = Vectors.dot(next, unit);
            size = Math.max(size, Math.abs(diagonal[steps]));
            Dense.add(next, -diagonal[steps], unit, 0, length);
            if (steps > 0) {
                Dense.add(next, -beside[steps - 1], basis[steps - 1], 0, length);
            }
            clear(next, basis, steps + 1, complex);
            double norm = Math.sqrt(Vectors.dot(next, next));
            beside[steps++] = norm <= 1e-13 * size ? 0 : norm;
            if (steps == Math.min(check, dimension)) {
                Eigenpairs small =
                        new Tridiagonal(Arrays.copyOf(diagonal, steps), Arrays.copyOf(beside, steps)).leading(count);
                int last = steps - 1;
                if (steps == dimension
                        || Arrays.stream(small.vectors)
                                .allMatch(vector ->
                                        Math.abs(beside[last] * vector[last]) <= TOLERANCE * small.values[0])) {
                    double[][] vectors = new double[count][length];
                    for (int k = 0; k < count; k++) {
                        Dense.addAll(vectors[k], small.vectors[k], basis, steps, 0, length);
                    }
                    return new Eigenpairs(small.values, vectors);
                }
                check += Math.max(6, check / 4);
            }
        }
    }

    /** Takes the first basis vectors out of a vector; in the complex case also their multiples by i. */
    private static void clear(double[] vector, double[][] basis, int count, boolean complex) {
        double[] parts = new double[count];
        for (int k = 0; k < count; k++) {
            parts[k] = -Vectors.dot(vector, basis[k]);
        }
        Dense.addAll(vector, parts, basis, count, 0, vector.length);
        if (complex) {
            double[] turned = Vectors.timesI(vector);
            clear(turned, basis, count, false);
            double[] back = Vectors.timesI(turned);
            Arrays.setAll(vector, i -> -back[i]);
        }
    }
}
