package org.svarkit.api;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An immutable dense matrix. Algebra on it is in {@code org.svarkit.numerics.linear}. */
public final class Matrix {
    /** From so many elements on, filling a matrix may be a long loop. */
    private static final int LARGE = 1024;

    private static final int ROWS_AT_ONCE = 16;

    private final int rows;
    private final int columns;
    private final double[] values;

    /** The value at a row and a column, both counted from 0. */
    @FunctionalInterface
    public interface Element {
        /** The value at this place. */
        double at(int row, int column);
    }

    private Matrix(int rows, int columns, double[] values) {
        if (rows < 0 || columns < 0 || (long) rows * columns != values.length) {
            throw new IllegalArgumentException(values.length + " values do not fill " + rows + " by " + columns);
        }
        this.rows = rows;
        this.columns = columns;
        this.values = values;
    }

    /** Asks for the elements row by row. */
    public static Matrix of(int rows, int columns, Element element) {
        double[] values = new double[Math.multiplyExact(rows, columns)];

        for (int i = 0; i < rows; i++) {
            if (values.length >= LARGE && (columns >= LARGE || i % ROWS_AT_ONCE == 0)) {
                Cancellation.count((long) ROWS_AT_ONCE * columns);
            }
            for (int j = 0; j < columns; j++) {
                values[i * columns + j] = element.at(i, j);
            }
        }
        return new Matrix(rows, columns, values);
    }

    /** Copies rows of equal length. */
    public static Matrix ofRows(double[]... rows) {
        int columns = rows.length == 0 ? 0 : rows[0].length;
        if (Arrays.stream(rows).anyMatch(row -> row.length != columns)) {
            throw new IllegalArgumentException("the rows differ in length");
        }
        Matrix matrix = zeros(rows.length, columns);
        for (int i = 0; i < rows.length; i++) {
            System.arraycopy(rows[i], 0, matrix.values, i * columns, columns);
        }
        return matrix;
    }

    /** Copies values that are stored row by row. */
    public static Matrix rowMajor(int rows, int columns, double[] values) {
        return new Matrix(rows, columns, values.clone());
    }

    /** Takes over an array that is stored row by row, without a copy. The caller must not write to it again. */
    public static Matrix adopt(int rows, int columns, double[] values) {
        return new Matrix(rows, columns, values);
    }

    /** A matrix of zeros. */
    public static Matrix zeros(int rows, int columns) {
        return new Matrix(rows, columns, new double[Math.multiplyExact(rows, columns)]);
    }

    /** The identity matrix with so many rows. */
    public static Matrix identity(int size) {
        Matrix identity = zeros(size, size);
        for (int i = 0; i < size; i++) {
            identity.values[i * size + i] = 1;
        }
        return identity;
    }

    /** The number of rows. */
    public int rows() {
        return rows;
    }

    /** The number of columns. */
    public int columns() {
        return columns;
    }

    /** One element; positions count from 0. */
    public double get(int row, int column) {
        return values[row * columns + Objects.checkIndex(column, columns)];
    }

    /** A copy of one row, counted from 0. */
    public double[] row(int row) {
        return Arrays.copyOfRange(values, Objects.checkIndex(row, rows) * columns, (row + 1) * columns);
    }

    /** A copy of one column, counted from 0. */
    public double[] column(int column) {
        double[] copy = new double[rows];
        for (int i = 0; i < rows; i++) {
            copy[i] = get(i, column);
        }
        return copy;
    }

    /** A copy of the values, row by row. */
    public double[] toArray() {
        return values.clone();
    }

    /** The matrix with rows and columns exchanged. */
    public Matrix transpose() {
        double[] turned = new double[values.length];
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                turned[j * rows + i] = values[i * columns + j];
            }
        }
        return new Matrix(columns, rows, turned);
    }

    /** The block of the given size whose top left element is at {@code (row, column)}. */
    public Matrix block(int row, int column, int height, int width) {
        Objects.checkFromIndexSize(row, height, rows);
        Objects.checkFromIndexSize(column, width, columns);
        double[] block = new double[height * width];
        for (int i = 0; i < height; i++) {
            System.arraycopy(values, (row + i) * columns + column, block, i * width, width);
        }
        return new Matrix(height, width, block);
    }

    /** The given rows in the given order; a row may be taken more than once. */
    public Matrix selectRows(int[] indices) {
        double[] selected = new double[indices.length * columns];
        for (int i = 0; i < indices.length; i++) {
            System.arraycopy(values, indices[i] * columns, selected, i * columns, columns);
        }
        return new Matrix(indices.length, columns, selected);
    }

    /** Whether no element is NaN or infinite. */
    public boolean isFinite() {
        for (double value : values) {
            if (!Double.isFinite(value)) {
                return false;
            }
        }
        return true;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Matrix that
                && rows == that.rows
                && columns == that.columns
                && Arrays.equals(values, that.values);
    }

    @Override
    public int hashCode() {
        return 31 * columns + Arrays.hashCode(values);
    }

    @Override
    public String toString() {
        return IntStream.range(0, rows)
                .mapToObj(i -> Arrays.toString(row(i)))
                .toList()
                .toString();
    }
}
