package org.svarkit.numerics.linear;

import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;

/** Checks matrices that a user wrote as options. */
public final class Matrices {
    private Matrices() {}

    /**
     * Checks the numbers of rows and columns.
     *
     * @throws InputException under {@code key} if the matrix has another shape
     */
    public static void requireShape(String key, Matrix matrix, int rows, int columns) {
        if (matrix.rows() != rows || matrix.columns() != columns) {
            throw new InputException(
                    key,
                    "give " + rows + " rows of " + columns + " numbers, not " + matrix.rows() + " rows of "
                            + matrix.columns() + ".");
        }
    }

    /** As {@link #requireFilled}, for a covariance. */
    public static void requireCovariance(String key, Matrix matrix, int size) {
        requireFilled(key, matrix, size, size);
        if (!matrix.equals(matrix.transpose()) || Cholesky.of(matrix).isEmpty()) {
            throw new InputException(key, "it must be symmetric and positive definite. Check its entries.");
        }
    }

    /** As {@link #requireShape}, and no element may be left free. */
    public static void requireFilled(String key, Matrix matrix, int rows, int columns) {
        requireShape(key, matrix, rows, columns);
        if (!matrix.isFinite()) {
            throw new InputException(key, "every element must be a number. Replace each null.");
        }
    }
}
