package org.svarkit.numerics.linear;

import java.util.Arrays;
import java.util.List;
import org.svarkit.api.Matrix;

/** Builds matrices from others. */
public final class Stacks {
    private Stacks() {}

    /** Side by side. */
    public static Matrix beside(Matrix... parts) {
        int rows = parts[0].rows();
        int width = 0;
        for (Matrix part : parts) {
            width += part.columns();
        }
        double[] values = new double[rows * width];
        int first = 0;
        for (Matrix part : parts) {
            double[] source = part.toArray();
            for (int i = 0; i < rows; i++) {
                System.arraycopy(source, i * part.columns(), values, i * width + first, part.columns());
            }
            first += part.columns();
        }
        return Matrix.adopt(rows, width, values);
    }

    /** One over the other. */
    public static Matrix above(Matrix top, Matrix bottom) {
        double[] values = Arrays.copyOf(top.toArray(), (top.rows() + bottom.rows()) * top.columns());
        System.arraycopy(bottom.toArray(), 0, values, top.rows() * top.columns(), bottom.rows() * top.columns());
        return Matrix.adopt(top.rows() + bottom.rows(), top.columns(), values);
    }

    /** A matrix of one column. */
    public static Matrix column(double... values) {
        return Matrix.rowMajor(values.length, 1, values);
    }

    /** The given columns in the given order. */
    public static Matrix columns(Matrix matrix, int... indices) {
        return Matrix.of(matrix.rows(), indices.length, (i, j) -> matrix.get(i, indices[j]));
    }

    /** Rows of this width; there may be none. */
    public static Matrix rows(List<double[]> rows, int width) {
        double[] values = new double[Math.multiplyExact(rows.size(), width)];
        int first = 0;
        for (double[] row : rows) {
            System.arraycopy(row, 0, values, first, width);
            first += width;
        }
        return Matrix.adopt(rows.size(), width, values);
    }

    /** X + iY as the real matrix [X −Y; Y X], which adds and multiplies alike. */
    public static Matrix complex(Matrix real, Matrix imaginary) {
        return above(beside(real, Algebra.scaled(-1, imaginary)), beside(imaginary, real));
    }
}
