package org.svarkit.factors.panel;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.statistics.LongRunCovariance;

/** The lag-window estimate of a panel's spectral density, with Bartlett's weights (Kilian and Lütkepohl 2017, section 16.1.2). */
public final class SpectralDensity {
    /** Γ(s), weighted, with the divisor T − 1 of the principal components. */
    private final List<Matrix> autocovariances;

    /** @param values [date, series], centred */
    public SpectralDensity(Matrix values, int width) {
        int dates = values.rows();
        if (2 * width >= dates) {
            throw new InputException(
                    "width", width + " lags are too many for " + dates + " dates. Use less than half as many.");
        }
        autocovariances = IntStream.rangeClosed(0, width)
                .mapToObj(lag -> Algebra.scaled(
                        (1 - lag / (width + 1.0)) * dates / (dates - 1), LongRunCovariance.autocovariance(values, lag)))
                .toList();
    }

    public int width() {
        return autocovariances.size() - 1;
    }

    /** ξ_j = 2πj/(2S + 1). Those beyond j = S mirror the others. */
    public double frequency(int j) {
        return 2 * Math.PI * j / (2 * width() + 1);
    }

    /** The weight of ξ_j and its mirror image in a mean over all frequencies. */
    public double weight(int j) {
        return (j == 0 ? 1.0 : 2.0) / (2 * width() + 1);
    }

    /** The leading eigenpairs at ξ_j, for the first {@code series} series. At zero the vectors are real. */
    public Eigenpairs at(int j, int series, int count) {
        double[][] real = Dense.rows(autocovariances.get(0).block(0, 0, series, series));
        double[][] imaginary = new double[series][series];
        for (int lag = 1; lag <= width(); lag++) {
            Matrix moment = autocovariances.get(lag);
            double cos = Math.cos(lag * frequency(j));
            double sin = Math.sin(lag * frequency(j));
            for (int a = 0; a < series; a++) {
                for (int b = 0; b < series; b++) {
                    real[a][b] += cos * (moment.get(a, b) + moment.get(b, a));
                    imaginary[a][b] -= sin * (moment.get(a, b) - moment.get(b, a));
                }
            }
        }
        if (j > 0) {
            return Eigenpairs.leading(Matrix.ofRows(real), Matrix.ofRows(imaginary), count);
        }
        Eigenpairs pairs = Eigenpairs.leading(real, count);
        return new Eigenpairs(
                pairs.values(),
                Arrays.stream(pairs.vectors())
                        .map(vector -> Arrays.copyOf(vector, 2 * series))
                        .toArray(double[][]::new));
    }

    /** The mean over the frequencies of the sum of all eigenvalues, which is the trace of Γ(0). */
    public double total(int series) {
        return IntStream.range(0, series)
                .mapToDouble(i -> autocovariances.get(0).get(i, i))
                .sum();
    }
}
