package org.svarkit.numerics.linear;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.lu.LUDecompositionAlt_DDRM;
import org.ejml.dense.row.linsol.lu.LinearSolverLu_DDRM;
import org.svarkit.api.Matrix;

/** Sums, products and solutions. */
public final class Algebra {
    private static final double SINGULAR_PIVOT = 1e-14;

    private Algebra() {}

    /** The matrix product. */
    public static Matrix times(Matrix left, Matrix right) {
        if (isLarge(left.rows(), left.columns(), right.columns())) {
            double[][] rows = new double[left.rows()][right.columns()];
            Products.add(
                    rows,
                    Dense.rows(left),
                    Dense.rows(right),
                    new Products.Span(0, rows.length),
                    new Products.Span(0, right.rows()),
                    new Products.Span(0, right.columns()));
            double[] values = new double[rows.length * right.columns()];
            Dense.store(rows, values, 0);
            return Matrix.adopt(rows.length, right.columns(), values);
        }
        DMatrixRMaj product = new DMatrixRMaj(left.rows(), right.columns());
        CommonOps_DDRM.mult(Ejml.from(left), Ejml.from(right), product);
        return Ejml.toMatrix(product);
    }

    /** left' · right. */
    public static Matrix crossProduct(Matrix left, Matrix right) {
        if (isLarge(left.columns(), left.rows(), right.columns())) {
            return times(left.transpose(), right);
        }
        DMatrixRMaj product = new DMatrixRMaj(left.columns(), right.columns());
        CommonOps_DDRM.multTransA(Ejml.from(left), Ejml.from(right), product);
        return Ejml.toMatrix(product);
    }

    /** Vector code is slow until it is compiled, which only a product of this many multiplications repays. */
    private static boolean isLarge(int rows, int depth, int columns) {
        return Math.min(rows, columns) >= 32 && (long) rows * depth * columns >= 50_000_000;
    }

    /** The sum of two matrices of one shape. */
    public static Matrix plus(Matrix left, Matrix right) {
        return Ejml.toMatrix(CommonOps_DDRM.add(Ejml.from(left), Ejml.from(right), null));
    }

    /** The difference of two matrices of one shape. */
    public static Matrix minus(Matrix left, Matrix right) {
        return Ejml.toMatrix(CommonOps_DDRM.subtract(Ejml.from(left), Ejml.from(right), null));
    }

    /** Every element times a factor. */
    public static Matrix scaled(double factor, Matrix matrix) {
        double[] values = matrix.toArray();
        for (int cell = 0; cell < values.length; cell++) {
            values[cell] *= factor;
        }
        return Matrix.adopt(matrix.rows(), matrix.columns(), values);
    }

    /** Each column less its mean. */
    public static Matrix centred(Matrix matrix) {
        double[] means = columnMeans(matrix);
        double[] values = matrix.toArray();
        for (int j = 0; j < means.length; j++) {
            for (int cell = j; cell < values.length; cell += means.length) {
                values[cell] -= means[j];
            }
        }
        return Matrix.adopt(matrix.rows(), matrix.columns(), values);
    }

    /** The mean of each column. */
    public static double[] columnMeans(Matrix matrix) {
        double[] means = new double[matrix.columns()];
        for (int j = 0; j < means.length; j++) {
            for (int i = 0; i < matrix.rows(); i++) {
                means[j] += matrix.get(i, j);
            }
            means[j] /= matrix.rows();
        }
        return means;
    }

    /** The largest absolute element. */
    public static double maxAbs(Matrix matrix) {
        return CommonOps_DDRM.elementMaxAbs(Ejml.from(matrix));
    }

    /** X with square · X = right, or empty if the square matrix is singular once its rows and columns are equilibrated. */
    public static Optional<Matrix> solve(Matrix square, Matrix right) {
        int size = square.rows();
        double[] rowScale = new double[size];
        double[] columnScale = new double[size];
        Arrays.setAll(rowScale, i -> maxAbs(square.block(i, 0, 1, size)));
        Matrix rowsScaled = Matrix.of(size, size, (i, j) -> square.get(i, j) / rowScale[i]);
        Arrays.setAll(columnScale, j -> maxAbs(rowsScaled.block(0, j, size, 1)));
        LUDecompositionAlt_DDRM lu = new LUDecompositionAlt_DDRM();
        LinearSolverLu_DDRM solver = new LinearSolverLu_DDRM(lu);
        solver.setA(Ejml.from(Matrix.of(size, size, (i, j) -> rowsScaled.get(i, j) / columnScale[j])));
        if (!IntStream.range(0, size).allMatch(i -> Math.abs(lu.getLU().get(i, i)) > SINGULAR_PIVOT)) {
            return Optional.empty();
        }
        DMatrixRMaj solution = new DMatrixRMaj(size, right.columns());
        solver.solve(Ejml.from(Matrix.of(size, right.columns(), (i, j) -> right.get(i, j) / rowScale[i])), solution);
        return Optional.of(Matrix.of(size, right.columns(), (i, j) -> solution.get(i, j) / columnScale[i]));
    }

    /** Empty if the matrix is singular. */
    public static Optional<Matrix> inverse(Matrix square) {
        return solve(square, Matrix.identity(square.rows()));
    }
}
