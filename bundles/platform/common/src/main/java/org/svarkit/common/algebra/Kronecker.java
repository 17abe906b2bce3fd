package org.svarkit.common.algebra;

import org.svarkit.api.Matrix;

/** Kronecker products. */
public final class Kronecker {
    private Kronecker() {}
    /** left ⊗ right: a block left_ij · right for each element of the left. */
    public static Matrix product(Matrix left, Matrix right) {
        int rows = right.rows();
        int columns = right.columns();
        return Matrix.of(
                left.rows() * rows,
                left.columns() * columns,
                (i, j) -> left.get(i / rows, j / columns) * right.get(i % rows, j % columns));
    }

    /** I ⊗ block, with so many blocks on the diagonal. */
    public static Matrix diagonal(int copies, Matrix block) {
        return product(Matrix.identity(copies), block);
    }
}
