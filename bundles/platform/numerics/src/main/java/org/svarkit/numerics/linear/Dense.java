package org.svarkit.numerics.linear;

import java.util.Arrays;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;

/** Factorisations and solutions in place, on arrays of rows, for the inner loops of samplers. */
public final class Dense {
    private Dense() {}

    /** A copy of a matrix as an array of rows. */
    public static double[][] rows(Matrix matrix) {
        double[][] rows = new double[matrix.rows()][];
        Arrays.setAll(rows, matrix::row);
        return rows;
    }

    /** The rows that stand one after the other from an offset on. */
    public static double[][] rows(double[] flat, int offset, int count, int width) {
        double[][] rows = new double[count][];
        Arrays.setAll(rows, i -> Arrays.copyOfRange(flat, offset + i * width, offset + (i + 1) * width));
        return rows;
    }

    /** Writes rows one after the other, and returns the offset after the last. */
    public static int store(double[][] rows, double[] flat, int offset) {
        int next = offset;
        for (double[] row : rows) {
            System.arraycopy(row, 0, flat, next, row.length);
            next += row.length;
        }
        return next;
    }

    /** A copy that shares no row. */
    public static double[][] copy(double[][] rows) {
        double[][] copy = new double[rows.length][];
        for (int i = 0; i < rows.length; i++) {
            copy[i] = rows[i].clone();
        }
        return copy;
    }

    /** target += factor · source, from one index up to another. */
    public static void add(double[] target, double factor, double[] source, int from, int to) {
        for (int j = from; j < to; j++) {
            target[j] += factor * source[j];
        }
    }

    /** target += Σ factors[r] · sources[r] over the first {@code count} sources, four at a time. */
    public static void addAll(double[] target, double[] factors, double[][] sources, int count, int from, int to) {
        int r = 0;
        for (; r + 3 < count; r += 4) {
            double a = factors[r];
            double b = factors[r + 1];
            double c = factors[r + 2];
            double d = factors[r + 3];
            double[] first = sources[r];
            double[] second = sources[r + 1];
            double[] third = sources[r + 2];
            double[] fourth = sources[r + 3];
            for (int j = from; j < to; j++) {
                target[j] += a * first[j] + b * second[j] + (c * third[j] + d * fourth[j]);
            }
        }
        for (; r < count; r++) {
            add(target, factors[r], sources[r], from, to);
        }
    }

    /**
     * Replaces the upper triangle of a symmetric matrix by R, with R'R equal to it. Columns beyond the square are
     * multiplied by R'⁻¹. The lower triangle is neither read nor written.
     *
     * @throws NoSolutionException if the matrix is not positive definite
     */
    public static void factor(double[][] matrix) {
        double[] factors = new double[matrix.length];
        for (int i = 0; i < matrix.length; i++) {
            double[] row = matrix[i];
            for (int r = 0; r < i; r++) {
                factors[r] = -matrix[r][i];
            }
            addAll(row, factors, matrix, i, i, row.length);
            if (!(row[i] > 0 && row[i] < Double.POSITIVE_INFINITY)) {
                throw new NoSolutionException(
                        "A posterior precision is singular. Tighten the prior, or drop a redundant series.");
            }
            double scale = 1 / Math.sqrt(row[i]);
            for (int j = i; j < row.length; j++) {
                row[j] *= scale;
            }
        }
    }

    /** Turns an upper triangular R into the factor of R'R + rows'rows, by Householder steps. The rows are destroyed. */
    public static void absorb(double[][] upper, double[][] rows) {
        int size = upper.length;
        if (size >= Blocked.LARGE) {
            Blocked.absorb(upper, rows);
            return;
        }
        double[][] active = new double[rows.length][];
        double[] weights = new double[rows.length];
        double[] sum = new double[size];
        for (int j = 0; j < size; j++) {
            int count = 0;
            double squares = 0;
            for (double[] row : rows) {
                if (row[j] != 0) {
                    squares += row[j] * row[j];
                    weights[count] = row[j];
                    active[count++] = row;
                }
            }
            if (squares == 0) {
                continue;
            }
            double[] pivot = upper[j];
            double length = Math.sqrt(pivot[j] * pivot[j] + squares);
            double head = pivot[j] + length;
            for (int k = j + 1; k < size; k++) {
                sum[k] = head * pivot[k];
            }
            addAll(sum, weights, active, count, j + 1, size);
            pivot[j] = length;
            double inverse = 1 / length;
            for (int k = j + 1; k < size; k++) {
                pivot[k] = inverse * sum[k] - pivot[k];
            }
            addToEach(active, weights, count, -inverse / head, sum, j + 1);
        }
    }

    /** targets[r] += scale · factors[r] · source, from an index to the end, three at a time. */
    private static void addToEach(
            double[][] targets, double[] factors, int count, double scale, double[] source, int from) {
        int r = 0;
        for (; r + 2 < count; r += 3) {
            double a = scale * factors[r];
            double b = scale * factors[r + 1];
            double c = scale * factors[r + 2];
            double[] first = targets[r];
            double[] second = targets[r + 1];
            double[] third = targets[r + 2];
            for (int j = from; j < source.length; j++) {
                double value = source[j];
                first[j] += a * value;
                second[j] += b * value;
                third[j] += c * value;
            }
        }
        for (; r < count; r++) {
            add(targets[r], scale * factors[r], source, from, source.length);
        }
    }

    /** x ← R⁻¹x, with the leading block of R that is as large as x. */
    public static void solve(double[][] upper, double[] x) {
        for (int i = x.length - 1; i >= 0; i--) {
            double[] row = upper[i];
            double sum = x[i];
            for (int k = i + 1; k < x.length; k++) {
                sum -= row[k] * x[k];
            }
            x[i] = sum / row[i];
        }
    }

    /** x ← R'⁻¹x. */
    public static void solveTransposed(double[][] upper, double[] x) {
        for (int i = 0; i < x.length; i++) {
            x[i] /= upper[i][i];
            add(x, -x[i], upper[i], i + 1, x.length);
        }
    }

    /** As {@link #solve} for each vector. Three vectors share each pass over two rows, which keeps the processor busy. */
    public static void solveAll(double[][] upper, double[][] vectors) {
        if (vectors.length > 3 && vectors[0].length >= Blocked.LARGE) {
            Blocked.solveAll(upper, vectors);
            return;
        }
        int v = 0;
        for (; v + 2 < vectors.length; v += 3) {
            solveThree(upper, vectors[v], vectors[v + 1], vectors[v + 2]);
        }
        for (; v < vectors.length; v++) {
            solve(upper, vectors[v]);
        }
    }

    private static void solveThree(double[][] upper, double[] x, double[] y, double[] z) {
        int size = x.length;
        int i = size - 1;
        if (size % 2 == 1) {
            x[i] /= upper[i][i];
            y[i] /= upper[i][i];
            z[i] /= upper[i][i];
            i--;
        }
        for (; i > 0; i -= 2) {
            double[] low = upper[i];
            double[] high = upper[i - 1];
            double lowX = x[i];
            double lowY = y[i];
            double lowZ = z[i];
            double highX = x[i - 1];
            double highY = y[i - 1];
            double highZ = z[i - 1];
            for (int k = i + 1; k < size; k++) {
                lowX -= low[k] * x[k];
                lowY -= low[k] * y[k];
                lowZ -= low[k] * z[k];
                highX -= high[k] * x[k];
                highY -= high[k] * y[k];
                highZ -= high[k] * z[k];
            }
            double lowInverse = 1 / low[i];
            double highInverse = 1 / high[i - 1];
            x[i] = lowX * lowInverse;
            y[i] = lowY * lowInverse;
            z[i] = lowZ * lowInverse;
            x[i - 1] = (highX - high[i] * x[i]) * highInverse;
            y[i - 1] = (highY - high[i] * y[i]) * highInverse;
            z[i - 1] = (highZ - high[i] * z[i]) * highInverse;
        }
    }

    /** The diagonal of (R'R)⁻¹, for the leading block of R of this size. */
    public static double[] inverseDiagonal(double[][] upper, int size) {
        double[] diagonal = new double[size];
        for (int j = 0; j < size; j++) {
            double[] unit = new double[size];
            unit[j] = 1;
            for (int i = j; i < size; i++) {
                unit[i] /= upper[i][i];
                diagonal[j] += unit[i] * unit[i];
                add(unit, -unit[i], upper[i], i + 1, size);
            }
        }
        return diagonal;
    }

    /** The sum of the logs of diagonal elements, from one index up to another. */
    public static double logDiagonal(double[][] matrix, int from, int to) {
        double sum = 0;
        for (int i = from; i < to; i++) {
            sum += Math.log(matrix[i][i]);
        }
        return sum;
    }

    /** R'R, for a square matrix of which only the upper triangle is read. */
    public static Matrix square(double[][] upper) {
        int size = upper.length;
        double[] product = new double[size * size];
        double[] row = new double[size];
        double[] factors = new double[size];
        for (int i = 0; i < size; i++) {
            for (int r = 0; r <= i; r++) {
                factors[r] = upper[r][i];
            }
            Arrays.fill(row, 0);
            addAll(row, factors, upper, i + 1, i, size);
            for (int j = i; j < size; j++) {
                product[i * size + j] = row[j];
                product[j * size + i] = row[j];
            }
        }
        return Matrix.adopt(size, size, product);
    }

    /** The inner product of the first elements, in four sums that do not wait for each other. */
    public static double dot(double[] first, double[] second, int length) {
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        int i = 0;
        for (; i < length - 3; i += 4) {
            a += first[i] * second[i];
            b += first[i + 1] * second[i + 1];
            c += first[i + 2] * second[i + 2];
            d += first[i + 3] * second[i + 3];
        }
        for (; i < length; i++) {
            a += first[i] * second[i];
        }
        return a + b + (c + d);
    }
}
