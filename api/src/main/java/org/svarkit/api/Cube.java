package org.svarkit.api;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An immutable array with three axes, such as responses by variable, shock and horizon. It is stored with the last
 * axis running fastest, as a {@link org.svarkit.api.result.LabelledArray} is.
 */
public final class Cube {
    private final int rows;
    private final int columns;
    private final int layers;
    private final double[] values;

    /** The value at a row, a column and a layer, all counted from 0. */
    @FunctionalInterface
    public interface Element {
        /** The value at this place. */
        double at(int row, int column, int layer);
    }

    private Cube(int rows, int columns, int layers, double[] values) {
        if (rows < 0 || columns < 0 || layers < 0 || (long) rows * columns * layers != values.length) {
            throw new IllegalArgumentException(
                    values.length + " values do not fill " + rows + " by " + columns + " by " + layers);
        }
        this.rows = rows;
        this.columns = columns;
        this.layers = layers;
        this.values = values;
    }

    /** Asks for the elements in the order in which they are stored. */
    public static Cube of(int rows, int columns, int layers, Element element) {
        double[] values = new double[Math.multiplyExact(Math.multiplyExact(rows, columns), layers)];
        int cell = 0;
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                for (int h = 0; h < layers; h++) {
                    values[cell++] = element.at(i, j, h);
                }
            }
        }
        return new Cube(rows, columns, layers, values);
    }

    /** Stacks one or more matrices of the same shape, such as those of the responses at each horizon. */
    public static Cube ofLayers(List<Matrix> layers) {
        int rows = layers.get(0).rows();
        int columns = layers.get(0).columns();
        if (layers.stream().anyMatch(layer -> layer.rows() != rows || layer.columns() != columns)) {
            throw new IllegalArgumentException("the layers differ in shape");
        }
        return of(rows, columns, layers.size(), (i, j, h) -> layers.get(h).get(i, j));
    }

    /** Takes over an array whose last axis runs fastest, without a copy. The caller must not write to it again. */
    public static Cube adopt(int rows, int columns, int layers, double[] values) {
        return new Cube(rows, columns, layers, values);
    }

    /** The length of the first axis. */
    public int rows() {
        return rows;
    }

    /** The length of the second axis. */
    public int columns() {
        return columns;
    }

    /** The length of the third axis. */
    public int layers() {
        return layers;
    }

    /** One element; positions count from 0. */
    public double get(int row, int column, int layer) {
        return values[start(row, column) + Objects.checkIndex(layer, layers)];
    }

    /** One row, as columns by layers. */
    public Matrix row(int row) {
        int from = Objects.checkIndex(row, rows) * columns * layers;
        return Matrix.adopt(columns, layers, Arrays.copyOfRange(values, from, from + columns * layers));
    }

    /** One column, as rows by layers. */
    public Matrix column(int column) {
        return Matrix.of(rows, layers, (i, h) -> get(i, column, h));
    }

    /** One layer, as rows by columns. */
    public Matrix layer(int layer) {
        return Matrix.of(rows, columns, (i, j) -> get(i, j, layer));
    }

    /** A copy of one element of every layer, such as the path of one response. */
    public double[] path(int row, int column) {
        int from = start(row, column);
        return Arrays.copyOfRange(values, from, from + layers);
    }

    /**
     * The same rows, with a column for each pair of a column and a layer. From [date, lag, variable] this gives the
     * regressors of a VAR.
     */
    public Matrix unfolded() {
        return Matrix.adopt(rows, columns * layers, values);
    }

    /** A copy of the values, with the last axis running fastest. */
    public double[] toArray() {
        return values.clone();
    }

    private int start(int row, int column) {
        return (Objects.checkIndex(row, rows) * columns + Objects.checkIndex(column, columns)) * layers;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Cube that
                && rows == that.rows
                && columns == that.columns
                && layers == that.layers
                && Arrays.equals(values, that.values);
    }

    @Override
    public int hashCode() {
        return Objects.hash(columns, layers, Arrays.hashCode(values));
    }

    @Override
    public String toString() {
        return rows + " by " + columns + " by " + layers + " " + Arrays.toString(values);
    }
}
