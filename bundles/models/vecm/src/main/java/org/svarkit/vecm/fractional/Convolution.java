package org.svarkit.vecm.fractional;

import java.util.Arrays;
import org.svarkit.api.Matrix;

/** A one-sided filter as long as its series, in T log T steps by the fast Fourier transform (Jensen and Nielsen 2014). */
final class Convolution {
    private final double[] cosines;
    private final double[] sines;

    private Convolution(int length) {
        cosines = new double[length / 2];
        sines = new double[length / 2];
        Arrays.setAll(cosines, k -> Math.cos(2 * Math.PI * k / length));
        Arrays.setAll(sines, k -> cosines[Math.abs(k - length / 4)]);
    }

    /** Σ_j weights[j] · series[t − j] of each column, cut off at the first row. */
    static Matrix of(double[] weights, Matrix series) {
        int length = 4 * Integer.highestOneBit(series.rows());
        Convolution fourier = new Convolution(length);
        double[] gainReal = Arrays.copyOf(weights, length);
        double[] gainImaginary = new double[length];
        fourier.forward(gainReal, gainImaginary);
        double[][] filtered = new double[series.columns()][];
        for (int column = 0; column < filtered.length; column++) {
            double[] real = Arrays.copyOf(series.column(column), length);
            double[] imaginary = new double[length];
            fourier.forward(real, imaginary);
            for (int k = 0; k < length; k++) {
                double product = real[k] * gainReal[k] - imaginary[k] * gainImaginary[k];
                imaginary[k] = (real[k] * gainImaginary[k] + imaginary[k] * gainReal[k]) / length;
                real[k] = product / length;
            }
            fourier.backward(real, imaginary);
            filtered[column] = real;
        }
        return Matrix.of(series.rows(), filtered.length, (t, column) -> filtered[column][t]);
    }

    /** Leaves the frequencies in bit-reversed order, which a product does not mind and {@link #backward} undoes. */
    private void forward(double[] real, double[] imaginary) {
        for (int half = real.length / 2, stride = 1; half > 0; half /= 2, stride *= 2) {
            for (int start = 0; start < real.length; start += 2 * half) {
                for (int k = 0; k < half; k++) {
                    int low = start + k;
                    double x = real[low] - real[low + half];
                    double y = imaginary[low] - imaginary[low + half];
                    real[low] += real[low + half];
                    imaginary[low] += imaginary[low + half];
                    real[low + half] = x * cosines[k * stride] + y * sines[k * stride];
                    imaginary[low + half] = y * cosines[k * stride] - x * sines[k * stride];
                }
            }
        }
    }

    private void backward(double[] real, double[] imaginary) {
        for (int half = 1, stride = real.length / 2; stride > 0; half *= 2, stride /= 2) {
            for (int start = 0; start < real.length; start += 2 * half) {
                for (int k = 0; k < half; k++) {
                    int low = start + k;
                    double x = real[low + half] * cosines[k * stride] - imaginary[low + half] * sines[k * stride];
                    double y = imaginary[low + half] * cosines[k * stride] + real[low + half] * sines[k * stride];
                    real[low + half] = real[low] - x;
                    imaginary[low + half] = imaginary[low] - y;
                    real[low] += x;
                    imaginary[low] += y;
                }
            }
        }
    }
}
