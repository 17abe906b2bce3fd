package org.svarkit.numerics.linear;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.svarkit.api.Cancellation;
import org.svarkit.api.Matrix;

/** Copies between the API's immutable matrices and EJML's mutable ones. */
public final class Ejml {
    private Ejml() {}

    /** A copy that EJML may overwrite. */
    public static DMatrixRMaj from(Matrix matrix) {
        Cancellation.count((long) matrix.rows() * matrix.columns());
        return DMatrixRMaj.wrap(matrix.rows(), matrix.columns(), matrix.toArray());
    }

    /** May take over the matrix's storage, so it must not be used afterwards. */
    static Matrix toMatrix(DMatrixRMaj matrix) {
        int size = matrix.getNumElements();
        return Matrix.adopt(
                matrix.numRows,
                matrix.numCols,
                matrix.data.length == size ? matrix.data : Arrays.copyOf(matrix.data, size));
    }
}
