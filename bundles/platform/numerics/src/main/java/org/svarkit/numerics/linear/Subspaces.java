package org.svarkit.numerics.linear;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.SingularOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.SingularValueDecomposition_F64;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;

/** Ranks, null spaces and principal directions, from the singular value decomposition. Callers scale their matrices. */
public final class Subspaces {
    private Subspaces() {}

    /**
     * The singular values and right singular vectors of a matrix.
     *
     * @param values the singular values, descending, one for each column of the matrix
     * @param vectors the right singular vectors, as columns
     */
    public record Directions(double[] values, Matrix vectors) {
        /** The number of singular values above a threshold. */
        public int rank(double threshold) {
            int rank = 0;
            while (rank < values.length && values[rank] > threshold) {
                rank++;
            }
            return rank;
        }

        /** An orthonormal basis of the directions after the first {@code rank}. */
        public Matrix after(int rank) {
            return vectors.block(0, rank, vectors.rows(), values.length - rank);
        }

        /** The largest singular value over the smallest. */
        public double condition() {
            return values[0] / values[values.length - 1];
        }
    }

    /** For a positive semidefinite matrix these are its eigenvalues and eigenvectors. */
    public static Directions of(Matrix matrix) {
        int width = matrix.columns();
        if (matrix.rows() == 0 || width == 0) {
            return new Directions(new double[width], Matrix.identity(width));
        }
        Matrix tall = matrix.rows() < width ? Stacks.above(matrix, Matrix.zeros(width - matrix.rows(), width)) : matrix;
        SingularValueDecomposition_F64<DMatrixRMaj> svd =
                DecompositionFactory_DDRM.svd(tall.rows(), width, false, true, true);
        if (!matrix.isFinite() || !svd.decompose(Ejml.from(tall))) {
            throw new NoSolutionException("The numbers overflow, as happens when a model explodes.");
        }
        double[] values = Arrays.copyOf(svd.getSingularValues(), width);
        DMatrixRMaj vectors = svd.getV(null, false);
        SingularOps_DDRM.descendingOrder(null, false, values, width, vectors, false);
        return new Directions(values, Ejml.toMatrix(vectors));
    }

    /** An orthonormal basis of the vectors x with matrix · x = 0, where singular values below the threshold are zero. */
    public static Matrix nullSpace(Matrix matrix, double threshold) {
        Directions directions = of(matrix);
        return directions.after(directions.rank(threshold));
    }

    /** An orthonormal basis of all that is orthogonal to the columns, which must be independent. */
    public static Matrix complement(Matrix columns) {
        return of(unitRows(columns.transpose())).after(columns.columns());
    }

    /** Each row over its length; a row of zeros stays. */
    public static Matrix unitRows(Matrix matrix) {
        double[] lengths = new double[matrix.rows()];
        Arrays.setAll(lengths, i -> length(matrix.row(i)));
        return Matrix.of(matrix.rows(), matrix.columns(), (i, j) -> lengths[i] > 0 ? matrix.get(i, j) / lengths[i] : 0);
    }

    /** The Euclidean norm. */
    public static double length(double[] vector) {
        return Math.sqrt(dot(vector, vector));
    }

    /** The inner product, over the length of the first vector. */
    public static double dot(double[] first, double[] second) {
        double sum = 0;
        for (int i = 0; i < first.length; i++) {
            sum += first[i] * second[i];
        }
        return sum;
    }
}
