package org.svarkit.factors.panel;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.eig.symm.SymmetricQREigenHelper_DDRM;
import org.ejml.dense.row.decomposition.eig.symm.SymmetricQrAlgorithm_DDRM;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.NoSolutionException;
import org.svarkit.numerics.linear.Subspaces;

/**
 * The small matrix to which the Lanczos method reduces a large one.
 *
 * @param beside element k stands between rows k and k + 1
 */
record Tridiagonal(double[] diagonal, double[] beside) {
    /** Vectors that are found one by one are orthogonal only to the rounding error over the gap between their eigenvalues. */
    private static final double APART = 1e-4;

    Eigenpairs leading(int count) {
        int size = diagonal.length;
        double[] all = eigenvalues(null);
        Arrays.sort(all);
        double[] values = new double[count];
        boolean apart = true;
        for (int k = 0; k < count; k++) {
            values[k] = all[size - 1 - k];
            apart &= k + 1 == size || values[k] - all[size - 2 - k] > APART * values[0];
        }
        if (apart) {
            return new Eigenpairs(
                    values, Arrays.stream(values).mapToObj(this::vector).toArray(double[][]::new));
        }
        DMatrixRMaj rows = CommonOps_DDRM.identity(size);
        double[] unsorted = eigenvalues(rows);
        return new Eigenpairs(
                values,
                IntStream.range(0, size)
                        .boxed()
                        .sorted(Comparator.comparingDouble(k -> -unsorted[k]))
                        .limit(count)
                        .map(k -> Arrays.copyOfRange(rows.data, k * size, (k + 1) * size))
                        .toArray(double[][]::new));
    }

    /** @param rows if given, the identity, which becomes the eigenvectors at many times the cost */
    private double[] eigenvalues(@Nullable DMatrixRMaj rows) {
        int size = diagonal.length;
        SymmetricQREigenHelper_DDRM rotations = new SymmetricQREigenHelper_DDRM();
        rotations.init(diagonal.clone(), beside.clone(), size);
        if (rows != null) {
            rotations.setQ(rows);
        }
        SymmetricQrAlgorithm_DDRM algorithm = new SymmetricQrAlgorithm_DDRM(rotations);
        algorithm.setFastEigenvalues(rows == null);
        if (!Double.isFinite(diagonal[size - 1]) || !algorithm.process(size, null, null)) {
            throw new NoSolutionException("The panel has no principal components, as happens when a sample explodes.");
        }
        double[] values = new double[size];
        Arrays.setAll(values, algorithm::getEigenvalue);
        return values;
    }

    /** By a twisted factorisation (Parlett and Dhillon 1997): elimination from both ends, meeting where the vector is largest. */
    private double[] vector(double value) {
        int size = diagonal.length;
        double[] down = new double[size];
        double[] up = new double[size];
        for (int i = 0, j = size - 1; i < size; i++, j--) {
            down[i] = pivot(diagonal[i] - value - (i == 0 ? 0 : beside[i - 1] * beside[i - 1] / down[i - 1]), value);
            up[j] = pivot(diagonal[j] - value - (i == 0 ? 0 : beside[j] * beside[j] / up[j + 1]), value);
        }
        int twist = 0;
        for (int i = 1; i < size; i++) {
            if (Math.abs(down[i] + up[i] - diagonal[i] + value)
                    < Math.abs(down[twist] + up[twist] - diagonal[twist] + value)) {
                twist = i;
            }
        }
        double[] vector = new double[size];
        vector[twist] = 1;
        for (int i = twist - 1; i >= 0; i--) {
            vector[i] = -beside[i] / down[i] * vector[i + 1];
        }
        for (int i = twist + 1; i < size; i++) {
            vector[i] = -beside[i - 1] / up[i] * vector[i - 1];
        }
        double length = Subspaces.length(vector);
        Arrays.setAll(vector, i -> vector[i] / length);
        return vector;
    }

    private static double pivot(double pivot, double scale) {
        return pivot == 0 ? 1e-30 * Math.abs(scale) + Double.MIN_NORMAL : pivot;
    }
}
