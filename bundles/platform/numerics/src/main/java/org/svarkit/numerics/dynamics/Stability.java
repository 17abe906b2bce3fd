package org.svarkit.numerics.dynamics;

import java.util.Optional;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.Cointegration;
import org.svarkit.api.model.LinearModel;

/**
 * Whether all roots of a linear model lie inside the unit circle, by the Schur-Cohn test on det A(z). Its coefficients
 * come from its values on the unit circle. Close calls go to the eigenvalues, which cost far more. A very large model is judged by its {@link GrowthRate}.
 */
public final class Stability {
    /** A bound on the rounding error of the coefficients, relative to the largest value of det A(z). */
    private static final double ROUNDING = 2e-15;

    /** A root this near 1 is a unit root that the model imposes, and not an explosive one. */
    private static final double UNIT_ROOT = 1e-7;

    private Stability() {}

    /** Whether all roots lie inside the unit circle; one that is 1 up to rounding does not. */
    public static boolean isStable(LinearModel model) {
        return quickVerdict(model).orElseGet(() -> largestModulus(model) < 1 - UNIT_ROOT);
    }

    /** Whether a root lies outside the unit circle. */
    public static boolean isExplosive(LinearModel model) {
        return StationaryPart.removed(model)
                .flatMap(Stability::quickVerdict)
                .or(() -> quickVerdict(model))
                .map(stable -> !stable)
                .orElseGet(() -> largestModulus(model) > 1 + UNIT_ROOT);
    }

    /**
     * The modulus beyond which a root is explosive in a way that matters: 1 + 2/T, which an estimated unit root seldom
     * passes (Dickey and Fuller 1979), and at most 1.02.
     */
    public static double notableModulus(LinearModel model) {
        return 1 + Math.min(0.02, 2.0 / model.sample().fittedRows());
    }

    /** Whether a root lies beyond {@link #notableModulus}, and at least doubles a path within so many steps. */
    public static boolean explodesWithin(LinearModel model, int steps) {
        double modulus = Math.max(notableModulus(model), Math.pow(2, 1.0 / steps));
        if (GrowthRate.isNeeded(model) && model.facet(Cointegration.class).isEmpty()) {
            return GrowthRate.of(model) > modulus;
        }
        // Dividing A_j by r^j divides every root by r.
        Matrix slopes = Companion.standardSlopes(model);
        return quickVerdict(Matrix.of(
                        slopes.rows(),
                        slopes.columns(),
                        (i, j) -> slopes.get(i, j) / Math.pow(modulus, 1 + Math.floorDiv(j, slopes.rows()))))
                .map(stable -> !stable)
                .orElseGet(() -> largestModulus(model) > modulus);
    }

    private static Optional<Boolean> quickVerdict(LinearModel model) {
        return GrowthRate.isNeeded(model) && model.facet(Cointegration.class).isEmpty()
                ? Optional.of(GrowthRate.of(model) < 1)
                : quickVerdict(Companion.standardSlopes(model));
    }

    private static double largestModulus(LinearModel model) {
        return Companion.roots(model).get(0).modulus();
    }

    /** Whether the slopes are stable; empty if rounding could decide it. */
    static Optional<Boolean> quickVerdict(Matrix slopes) {
        Optional<Boolean> verdict = Optional.of(true);
        for (Matrix group : FeedbackGroups.slopes(slopes)) {
            Optional<Boolean> own = verdictOfGroup(group);
            if (!own.orElse(true)) {
                return own;
            }
            verdict = own.isEmpty() ? own : verdict;
        }
        return verdict;
    }

    private static Optional<Boolean> verdictOfGroup(Matrix slopes) {
        int degree = slopes.columns();
        int points = degree + 1;
        double[] cosines = new double[points];
        double[] sines = new double[points];
        double[] weights = byCell(slopes);
        cosines[0] = 1;

        for (int k = 1; 2 * k <= points; k++) {
            cosines[k] = Math.cos(2 * Math.PI * k / points);
            sines[k] = Math.sin(2 * Math.PI * k / points);
            cosines[points - k] = cosines[k];
            sines[points - k] = -sines[k];
        }
        double[] polynomial = new double[points];
        double least = Double.POSITIVE_INFINITY;
        double most = 0;
        // The coefficients are real, so the lower half of the circle mirrors the upper.
        for (int k = 0; 2 * k <= points; k++) {
            double[] value = determinant(weights, slopes.rows(), k, cosines, sines);
            double modulus = Math.sqrt(value[0] * value[0] + value[1] * value[1]);
            least = Math.min(least, modulus);
            most = Math.max(most, modulus);
            addWave(polynomial, value, (k == 0 || 2 * k == points ? 1.0 : 2.0) / points, k, cosines, sines);
        }
        double error = ROUNDING * most;
        boolean stable = schurCohn(polynomial, 0, error);
        boolean firm = least > 10 * error
                && stable == schurCohn(polynomial, 0, -error)
                && stable == schurCohn(polynomial, degree, error)
                && stable == schurCohn(polynomial, degree, -error);
        return firm ? Optional.of(stable) : Optional.empty();
    }

    /** [equation][variable][lag], so that each element of A(z) is one run of numbers. */
    private static double[] byCell(Matrix slopes) {
        int size = slopes.rows();
        double[] weights = new double[size * slopes.columns()];
        for (int cell = 0, at = 0; cell < size * size; cell++) {
            for (int row = cell / size, column = cell % size; column < slopes.columns(); column += size) {
                weights[at++] = slopes.get(row, column);
            }
        }
        return weights;
    }

    /** One term of the inverse Fourier transform. */
    private static void addWave(
            double[] polynomial, double[] value, double weight, int k, double[] cosines, double[] sines) {
        for (int j = 0, angle = 0; j < polynomial.length; j++) {
            polynomial[j] += weight * (value[0] * cosines[angle] + value[1] * sines[angle]);
            angle += angle + k >= polynomial.length ? k - polynomial.length : k;
        }
    }

    /** det A(z) at the k-th point of the circle, as {real, imaginary}. */
    private static double[] determinant(double[] weights, int size, int k, double[] cosines, double[] sines) {
        int lags = (cosines.length - 1) / size;
        double[] lagCosines = new double[lags];
        double[] lagSines = new double[lags];
        for (int lag = 0, angle = 0; lag < lags; lag++) {
            angle += angle + k >= cosines.length ? k - cosines.length : k;
            lagCosines[lag] = cosines[angle];
            lagSines[lag] = sines[angle];
        }
        double[] real = new double[size * size];
        double[] imaginary = new double[size * size];
        for (int cell = 0; cell < real.length; cell++) {
            double sumOfReal = 0;
            double sumOfImaginary = 0;
            for (int lag = 0; lag < lags; lag++) {
                sumOfReal += weights[cell * lags + lag] * lagCosines[lag];
                sumOfImaginary += weights[cell * lags + lag] * lagSines[lag];
            }
            real[cell] = -sumOfReal;
            imaginary[cell] = -sumOfImaginary;
        }
        for (int i = 0; i < size; i++) {
            real[i * size + i] += 1;
        }
        return eliminate(real, imaginary, size);
    }

    /** The determinant of a complex matrix, by Gaussian elimination with row pivots. */
    private static double[] eliminate(double[] real, double[] imaginary, int size) {
        double productReal = 1;
        double productImaginary = 0;
        for (int step = 0; step < size; step++) {
            double sign = swapInLargest(real, imaginary, size, step) ? -1 : 1;
            int pivot = step * size + step;
            double a = real[pivot];
            double b = imaginary[pivot];
            double next = sign * (productReal * a - productImaginary * b);
            productImaginary = sign * (productReal * b + productImaginary * a);
            productReal = next;
            for (int at = pivot + size; at < size * size; at += size) {
                double c = (real[at] * a + imaginary[at] * b) / (a * a + b * b);
                double d = (imaginary[at] * a - real[at] * b) / (a * a + b * b);
                for (int j = 1; j < size - step; j++) {
                    real[at + j] -= c * real[pivot + j] - d * imaginary[pivot + j];
                    imaginary[at + j] -= c * imaginary[pivot + j] + d * real[pivot + j];
                }
            }
        }
        return new double[] {productReal, productImaginary};
    }

    private static boolean swapInLargest(double[] real, double[] imaginary, int size, int step) {
        int pivot = step * size + step;
        int best = pivot;
        for (int at = pivot + size; at < size * size; at += size) {
            if (Math.abs(real[at]) + Math.abs(imaginary[at]) > Math.abs(real[best]) + Math.abs(imaginary[best])) {
                best = at;
            }
        }
        for (int j = 0; best != pivot && j < size - step; j++) {
            swap(real, pivot + j, best + j);
            swap(imaginary, pivot + j, best + j);
        }
        return best != pivot;
    }

    private static void swap(double[] values, int first, int second) {
        double kept = values[first];
        values[first] = values[second];
        values[second] = kept;
    }

    /** No zero lies in the unit disc if and only if every reflection coefficient is below 1 in size. */
    private static boolean schurCohn(double[] polynomial, int shifted, double shift) {
        double[] c = polynomial.clone();
        c[shifted] += shift;
        for (int degree = c.length - 1; degree > 0; degree--) {
            double reflection = c[degree] / c[0];
            if (!(Math.abs(reflection) < 1)) {
                return false;
            }
            for (int low = 0, high = degree; low <= high; low++, high--) {
                double kept = c[low];
                c[low] = kept - reflection * c[high];
                c[high] = low == high ? c[low] : c[high] - reflection * kept;
            }
        }
        return true;
    }
}
