package org.svarkit.factors.panel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Dense;

/** The loops over a panel's rows and columns. */
public final class Vectors {
    /** A regressor of whose sum of squares the earlier ones leave this share is their sum. */
    private static final double DEPENDENT = 1e-14;

    private Vectors() {}

    /** Over the length of the second. */
    public static double dot(double[] first, double[] second) {
        return Dense.dot(first, second, second.length);
    }

    /** The sum of the rows with these weights. */
    public static double[] weightedSum(double[][] rows, double[] weights) {
        double[] sum = new double[rows[0].length];
        Dense.addAll(sum, weights, rows, rows.length, 0, sum.length);
        return sum;
    }

    /** A complex vector, real parts first, times i. */
    public static double[] timesI(double[] vector) {
        int half = vector.length / 2;
        double[] turned = new double[vector.length];
        Arrays.setAll(turned, i -> i < half ? -vector[half + i] : vector[i - half]);
        return turned;
    }

    /** The first {@code count} columns, each as an array. */
    public static double[][] columns(double[][] rows, int count) {
        double[][] columns = new double[count][rows.length];
        for (int t = 0; t < rows.length; t++) {
            for (int i = 0; i < count; i++) {
                columns[i][t] = rows[t][i];
            }
        }
        return columns;
    }

    public static int[] gaps(double[] values) {
        return Double.isNaN(dot(values, values))
                ? IntStream.range(0, values.length)
                        .filter(t -> Double.isNaN(values[t]))
                        .toArray()
                : new int[0];
    }

    public static double[] zeroFilled(double[] values) {
        double[] filled = values.clone();
        for (int t = 0; t < filled.length; t++) {
            filled[t] = Double.isNaN(filled[t]) ? 0 : filled[t];
        }
        return filled;
    }

    /** Over the values present. */
    public static double meanSquare(double[] values) {
        return Arrays.stream(values)
                .filter(Double::isFinite)
                .map(value -> value * value)
                .average()
                .orElse(0);
    }

    /** Lags 1 to {@code count} of a centred series, which is zero before its start and in its gaps. */
    public static List<double[]> lags(double[] series, int count) {
        return IntStream.rangeClosed(1, count)
                .mapToObj(lag -> {
                    double[] delayed = new double[series.length];
                    System.arraycopy(series, 0, delayed, lag, series.length - lag);
                    return zeroFilled(delayed);
                })
                .toList();
    }

    /** The least-squares coefficients of a series on a few others, over the dates at which it has a value. */
    public static double[] regress(double[] target, List<double[]> regressors) {
        int count = regressors.size();
        if (count == 0) {
            return new double[0];
        }
        int[] gaps = gaps(target);
        List<double[]> columns = new ArrayList<>(regressors);
        columns.add(target);
        if (gaps.length > 0) {
            columns.replaceAll(column -> {
                double[] seen = column.clone();
                Arrays.stream(gaps).forEach(t -> seen[t] = 0);
                return seen;
            });
        }
        double[][] system = new double[count][count + 1];
        for (int i = 0; i < count; i++) {
            for (int j = i; j <= count; j++) {
                system[i][j] = dot(columns.get(i), columns.get(j));
            }
        }
        solveInPlace(system);
        double[] slopes = new double[count];
        Arrays.setAll(slopes, i -> system[i][count]);
        return slopes;
    }

    /** Solves normal equations in the factors. */
    public static Matrix solve(Matrix square, Matrix right) {
        return Algebra.solve(square, right).orElseThrow(Vectors::dependent);
    }

    /** Replaces B by A⁻¹B in the rows [A B], for cross products A of which the upper triangle is read. */
    public static void solveInPlace(double[][] system) {
        int size = system.length;
        double[] diagonal = new double[size];
        Arrays.setAll(diagonal, i -> system[i][i]);
        for (int i = 0; i < size; i++) {
            double[] row = system[i];
            if (!(row[i] > DEPENDENT * diagonal[i])) {
                throw dependent();
            }
            for (int later = i + 1; later < size; later++) {
                Dense.add(system[later], -row[later] / row[i], row, later, row.length);
            }
        }
        for (int i = size - 1; i >= 0; i--) {
            double[] row = system[i];
            for (int later = i + 1; later < size; later++) {
                Dense.add(row, -row[later], system[later], size, row.length);
            }
            double inverse = 1 / row[i];
            for (int j = size; j < row.length; j++) {
                row[j] *= inverse;
            }
        }
    }

    private static NoSolutionException dependent() {
        return new NoSolutionException(
                "The factors are linearly dependent, among themselves or with an observed series. Use fewer.");
    }

    /** Each column of a matrix less its mean, as [column][row]. */
    public static double[][] centredColumns(Matrix matrix) {
        double[][] columns = new double[matrix.columns()][];
        Arrays.setAll(columns, j -> centre(matrix.column(j)));
        return columns;
    }

    /** Takes the mean out, in place. */
    public static double[] centre(double[] values) {
        double mean = sum(values) / values.length;
        for (int t = 0; t < values.length; t++) {
            values[t] -= mean;
        }
        return values;
    }

    /** In four parts, as {@link #dot}. */
    public static double sum(double[] values) {
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        int i = 0;
        for (; i < values.length - 3; i += 4) {
            a += values[i];
            b += values[i + 1];
            c += values[i + 2];
            d += values[i + 3];
        }
        for (; i < values.length; i++) {
            a += values[i];
        }
        return a + b + (c + d);
    }

    /** The matrix [row, column] of these columns, each of this length. */
    public static Matrix ofColumns(double[][] columns, int length) {
        double[] cells = new double[length * columns.length];
        for (int j = 0; j < columns.length; j++) {
            double[] column = columns[j];
            for (int t = 0, cell = j; t < length; t++, cell += columns.length) {
                cells[cell] = column[t];
            }
        }
        return Matrix.adopt(length, columns.length, cells);
    }
}
