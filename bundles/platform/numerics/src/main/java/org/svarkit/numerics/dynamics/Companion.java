package org.svarkit.numerics.dynamics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.hipparchus.complex.Complex;
import org.hipparchus.linear.EigenDecompositionNonSymmetric;
import org.hipparchus.linear.MatrixUtils;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.model.Cointegration;
import org.svarkit.api.model.ExtraLags;
import org.svarkit.api.model.LinearModel;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Ejml;

/** The VAR(1) form of a linear model (Kilian and Lütkepohl 2017, equation 2.2.4), and its long run. */
public final class Companion {
    private static final Comparator<Root> LARGEST_FIRST =
            Comparator.comparingDouble(Root::modulus).reversed().thenComparingDouble(Root::imaginary);

    private Companion() {}

    /**
     * An eigenvalue of the companion matrix.
     *
     * @param real its real part
     * @param imaginary its imaginary part
     */
    public record Root(double real, double imaginary) {
        /** Its distance from 0; below 1 for all roots of a stable model. */
        public double modulus() {
            return Math.hypot(real, imaginary);
        }
    }

    /**
     * The Kp by Kp companion matrix: the slopes, above an identity that shifts the lags.
     *
     * @param slopes [A_1 … A_p]
     */
    public static Matrix matrix(Matrix slopes) {
        int size = slopes.rows();
        return Matrix.of(
                slopes.columns(), slopes.columns(), (i, j) -> i < size ? slopes.get(i, j) : i - size == j ? 1 : 0);
    }

    /** The slopes with each variable in units of its residual's standard deviation; the roots are the same. */
    public static Matrix standardSlopes(LinearModel model) {
        int size = model.size();
        double[] deviations = new double[size];
        Arrays.setAll(
                deviations,
                i -> model.covariance().get(i, i) > 0
                        ? Math.sqrt(model.covariance().get(i, i))
                        : 1);
        int columns = model.slopes().columns();
        double[] slopes = model.slopes().toArray();
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                double ratio = deviations[j] / deviations[i];
                for (int column = j; column < columns; column += size) {
                    slopes[i * columns + column] *= ratio;
                }
            }
        }
        return Matrix.adopt(size, columns, slopes);
    }

    /** The eigenvalues by descending modulus. They cost many times a fit: in draws, use {@link Stability}. */
    public static List<Root> roots(LinearModel model) {
        return FeedbackGroups.slopes(standardSlopes(model)).stream()
                .flatMap(group -> eigenvalues(matrix(group)).stream())
                .sorted(LARGEST_FIRST)
                .collect(Collectors.toCollection(ArrayList::new));
    }

    /** Those of any transition matrix, by descending modulus. */
    public static List<Root> eigenvalues(Matrix companion) {
        List<Root> roots = new ArrayList<>();
        if (companion.rows() == 0) {
            return roots;
        }
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(companion.rows(), false, false);
        if (eigen.decompose(Ejml.from(companion))) {
            for (int i = 0; i < companion.rows(); i++) {
                Complex_F64 root = eigen.getEigenvalue(i);
                roots.add(new Root(root.real, root.imaginary));
            }
        } else {
            // EJML's shifts can cycle on matrices with much structure, such as those of subset models.
            double[][] rows = IntStream.range(0, companion.rows())
                    .mapToObj(companion::row)
                    .toArray(double[][]::new);
            for (Complex root :
                    new EigenDecompositionNonSymmetric(MatrixUtils.createRealMatrix(rows)).getEigenvalues()) {
                roots.add(new Root(root.getReal(), root.getImaginary()));
            }
        }
        roots.sort(LARGEST_FIRST);
        return roots;
    }

    /** A(1) = I − A_1 − … − A_p. */
    public static Matrix atOne(Matrix slopes) {
        int size = slopes.rows();
        return Matrix.of(size, size, (i, j) -> {
            double sum = i == j ? 1 : 0;
            for (int column = j; column < slopes.columns(); column += size) {
                sum -= slopes.get(i, column);
            }
            return sum;
        });
    }

    /**
     * The long-run multiplier of the residuals. With imposed unit roots it is the limit of the levels' responses.
     * Otherwise it is the sum of all responses, A(1)⁻¹, and empty if the model is not stable, as the sum then diverges.
     */
    public static Optional<Matrix> longRun(LinearModel model) {
        LinearModel used = ExtraLags.dropped(model);
        return model.facet(Cointegration.class)
                .map(Cointegration::longRun)
                .or(() -> Stability.isStable(used) ? Algebra.inverse(atOne(used.slopes())) : Optional.empty());
    }

    /**
     * As {@link #longRun}, for a method that cannot do without.
     *
     * @throws NoSolutionException if there is no {@link #longRun}
     */
    public static Matrix requireLongRun(LinearModel model) {
        return longRun(model).orElseThrow(Companion::noLongRun);
    }

    static NoSolutionException noLongRun() {
        return new NoSolutionException("The model is not stable, so its responses have no long-run sum."
                + " Difference the trending series, or use the model 'vecm'.");
    }
}
