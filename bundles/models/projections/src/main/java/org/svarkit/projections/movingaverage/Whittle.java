package org.svarkit.projections.movingaverage;

import java.util.Arrays;
import org.svarkit.api.Cancellation;
import org.svarkit.api.Matrix;

/**
 * Whittle's likelihood of y_t = Σ_l Ψ_l w_(t−l) with standard normal w: −Σ_k (log |det Ψ(ω_k)|² + ‖Ψ(ω_k)⁻¹ y_k‖²), over
 * the Fourier frequencies strictly between 0 and π. It needs no invertibility. Holds working storage for one thread.
 */
final class Whittle {
    private final int size;
    private final int terms;

    /** [frequency][lag]. */
    private final double[][] cosines;

    private final double[][] sines;

    /** The Fourier transform of the data over √T, [frequency][variable]. */
    private final double[][] dataReal;

    private final double[][] dataImaginary;

    /** Ψ(ω), and then its inverse. */
    private final double[] real;

    private final double[] imaginary;
    private final int[] pivots;

    /** @param terms the order of the moving average, plus one */
    Whittle(Matrix values, int terms) {
        int dates = values.rows();
        int frequencies = (dates - 1) / 2;
        size = values.columns();
        this.terms = terms;
        cosines = new double[frequencies][terms];
        sines = new double[frequencies][terms];
        dataReal = new double[frequencies][size];
        dataImaginary = new double[frequencies][size];
        for (int k = 0; k < frequencies; k++) {
            Cancellation.count((long) dates * size);
            double frequency = 2 * Math.PI * (k + 1) / dates;
            Arrays.setAll(cosines[k], lag -> Math.cos(frequency * lag));
            Arrays.setAll(sines[k], lag -> Math.sin(frequency * lag));
            for (int t = 0; t < dates; t++) {
                for (int i = 0; i < size; i++) {
                    dataReal[k][i] += values.get(t, i) * Math.cos(frequency * t) / Math.sqrt(dates);
                    dataImaginary[k][i] -= values.get(t, i) * Math.sin(frequency * t) / Math.sqrt(dates);
                }
            }
        }
        real = new double[size * size];
        imaginary = new double[size * size];
        pivots = new int[size];
    }

    /**
     * With G = Ψ(ω)⁻¹ and w = Gy, a frequency adds −2 Re tr((I − ww*) G dΨ(ω)) to the differential.
     *
     * @param responses [variable][shock][lag]
     * @param gradient overwritten, in the same layout
     */
    double logLikelihood(double[] responses, double[] gradient) {
        Arrays.fill(gradient, 0);
        double[] shockReal = new double[size];
        double[] shockImaginary = new double[size];
        double sum = 0;
        for (int k = 0; k < cosines.length; k++) {
            transfer(responses, k);
            sum -= invert();
            for (int j = 0; j < size; j++) {
                shockReal[j] = 0;
                shockImaginary[j] = 0;
                for (int i = 0; i < size; i++) {
                    shockReal[j] += real[j * size + i] * dataReal[k][i] - imaginary[j * size + i] * dataImaginary[k][i];
                    shockImaginary[j] +=
                            real[j * size + i] * dataImaginary[k][i] + imaginary[j * size + i] * dataReal[k][i];
                }
                sum -= shockReal[j] * shockReal[j] + shockImaginary[j] * shockImaginary[j];
            }
            addGradient(k, shockReal, shockImaginary, gradient);
        }
        return sum;
    }

    private void transfer(double[] responses, int k) {
        for (int cell = 0; cell < real.length; cell++) {
            double along = 0;
            double across = 0;
            for (int lag = 0; lag < terms; lag++) {
                along += responses[cell * terms + lag] * cosines[k][lag];
                across -= responses[cell * terms + lag] * sines[k][lag];
            }
            real[cell] = along;
            imaginary[cell] = across;
        }
    }

    private void addGradient(int k, double[] shockReal, double[] shockImaginary, double[] gradient) {
        for (int i = 0; i < size; i++) {
            // Element i of w*G.
            double rowReal = 0;
            double rowImaginary = 0;
            for (int j = 0; j < size; j++) {
                rowReal += shockReal[j] * real[j * size + i] + shockImaginary[j] * imaginary[j * size + i];
                rowImaginary += shockReal[j] * imaginary[j * size + i] - shockImaginary[j] * real[j * size + i];
            }
            for (int j = 0; j < size; j++) {
                double along = real[j * size + i] - (shockReal[j] * rowReal - shockImaginary[j] * rowImaginary);
                double across = imaginary[j * size + i] - (shockReal[j] * rowImaginary + shockImaginary[j] * rowReal);
                for (int lag = 0, cell = (i * size + j) * terms; lag < terms; lag++) {
                    gradient[cell + lag] -= 2 * (along * cosines[k][lag] + across * sines[k][lag]);
                }
            }
        }
    }

    /** Gauss-Jordan elimination in place, with row pivoting. Returns log |det|². */
    private double invert() {
        double determinant = 1;
        for (int p = 0; p < size; p++) {
            pivots[p] = p;
            for (int i = p + 1; i < size; i++) {
                pivots[p] = square(i * size + p) > square(pivots[p] * size + p) ? i : pivots[p];
            }
            swap(p * size, pivots[p] * size, 1);
            double square = square(p * size + p);
            determinant *= square;
            double byReal = real[p * size + p] / square;
            double byImaginary = -imaginary[p * size + p] / square;
            real[p * size + p] = 1;
            imaginary[p * size + p] = 0;
            addRow(p, p, byReal - 1, byImaginary);
            for (int i = 0; i < size; i++) {
                if (i != p) {
                    double factorReal = -real[i * size + p];
                    double factorImaginary = -imaginary[i * size + p];
                    real[i * size + p] = 0;
                    imaginary[i * size + p] = 0;
                    addRow(p, i, factorReal, factorImaginary);
                }
            }
        }
        for (int p = size - 1; p >= 0; p--) {
            swap(p, pivots[p], size);
        }
        return Math.log(determinant);
    }

    private void addRow(int source, int target, double factorReal, double factorImaginary) {
        for (int j = 0; j < size; j++) {
            double along = real[source * size + j];
            double across = imaginary[source * size + j];
            real[target * size + j] += factorReal * along - factorImaginary * across;
            imaginary[target * size + j] += factorReal * across + factorImaginary * along;
        }
    }

    private double square(int cell) {
        return real[cell] * real[cell] + imaginary[cell] * imaginary[cell];
    }

    /** Two rows, or with the stride K two columns. */
    private void swap(int first, int second, int stride) {
        for (int step = 0; first != second && step < size * stride; step += stride) {
            double along = real[first + step];
            double across = imaginary[first + step];
            real[first + step] = real[second + step];
            imaginary[first + step] = imaginary[second + step];
            real[second + step] = along;
            imaginary[second + step] = across;
        }
    }
}
